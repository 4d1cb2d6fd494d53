package isolation

import (
	"cmp"
	"math"
	"slices"
	"time"

	"hvdiag/diag/internal/rules"
	"hvdiag/internal/vocab"
)

// Summary is the isolation as it stands. diag.Leak describes its fields.
type Summary struct {
	Level, Location, Pole vocab.Word
	Placed                bool
	StackPosition         float64
	Brick                 int
	Cycle                 time.Duration
	Covers                vocab.Word
	SystemOK              bool
}

// Summary sums the isolation up.
func (a *Area) Summary(c rules.Context) Summary {
	s := Summary{
		Level: a.level.word(), Location: cmp.Or(a.reportedSide, a.side.found, vocab.Unknown), Pole: a.place.pole(c),
		Cycle: a.cycle(c), SystemOK: a.systemOK,
	}
	if a.caughtUp(c) {
		s.Covers = a.cover.extent
	}
	if a.place.found {
		s.Placed, s.StackPosition = true, math.Round(a.place.position*1000)/1000
		if count := len(c.Bricks()); s.Location != vocab.External && bricksCounted(c) {
			s.Brick = min(int(a.place.position*float64(count))+1, count)
		}
	}
	return s
}

// Coverage says how far the isolation could be checked.
func (a *Area) Coverage(c rules.Context) rules.Coverage {
	inputs := []vocab.Reading{vocab.IsolationResistance, vocab.IsolationStatus, vocab.PulseSample}
	coverage := rules.CoverageOf(c, a.everOK, inputs...)
	coverage.Possible = coverage.Possible || (c.Circuit().BridgeSwitched > 0 && c.Reports(vocab.NegativeVoltage))
	switch {
	case c.Valid(vocab.IsolationResistance) && !c.Sample(vocab.IsolationResistance).AtLeast:
		coverage.Why = "there is no pack voltage to work the limit out from"
	case !c.Seen(vocab.IsolationResistance) && len(c.Profile().Polls) > 0:
		coverage.Why = "the car gives it only when asked, and no reply was seen"
	case !slices.ContainsFunc(inputs, c.Seen):
		coverage.Why = "no isolation reading was seen in a known layout"
	}
	return coverage
}
