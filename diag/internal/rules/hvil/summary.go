package hvil

import (
	"cmp"
	"time"

	"hvdiag/diag/internal/rules"
	"hvdiag/internal/vocab"
)

// keptDropouts is how many the strip on the screen can show.
const keptDropouts = 64

// Span is a stretch of time.
type Span struct{ From, To time.Duration }

// dropouts counts the times that the loop broke, and keeps the latest in a ring.
type dropouts struct {
	count int
	spans [keptDropouts]Span
}

func (d *dropouts) follow(now time.Duration, wasBroken, broken bool) {
	switch {
	case wasBroken:
		d.spans[(d.count-1)%keptDropouts].To = now
	case broken:
		d.spans[d.count%keptDropouts] = Span{now, now}
		d.count++
	}
}

// Summary is the loop as it stands. diag.Loop describes its fields.
type Summary struct {
	Class    vocab.Word
	SeenOK   bool
	OKAt     time.Duration
	Dropouts int
	Spans    []Span
}

// Class returns OK, Unknown, or the class of the present fault.
func (a *Area) Class(c rules.Context) vocab.Word {
	if a.class == "" && (c.Word(vocab.HVILStatus) == vocab.OK || c.Word(vocab.HVILMeasured) == vocab.OK) {
		return vocab.OK
	}
	return cmp.Or(a.class, vocab.Unknown)
}

// Summary sums the loop up.
func (a *Area) Summary(c rules.Context) Summary {
	s := Summary{Class: a.Class(c), SeenOK: a.okSinceFault, OKAt: a.okAt, Dropouts: a.dropouts.count}
	for i := max(s.Dropouts-keptDropouts, 0); i < s.Dropouts; i++ {
		s.Spans = append(s.Spans, a.dropouts.spans[i%keptDropouts])
	}
	return s
}

// Coverage says how far the interlock could be checked.
func (a *Area) Coverage(c rules.Context) rules.Coverage {
	coverage := rules.CoverageOf(c, a.everOK, vocab.HVILStatus, vocab.HVILOut, vocab.HVILInternal)
	if c.Sample(vocab.HVILStatus).Word == vocab.Unknown {
		coverage.Why = "the car did not test the loop"
		if reason := c.Profile().Model().Habits.HVILUntested; reason != "" {
			coverage.Why += ": " + reason
		}
	}
	return coverage
}
