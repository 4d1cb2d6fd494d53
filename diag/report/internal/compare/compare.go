package compare

import (
	"fmt"
	"math"
	"slices"

	"hvdiag/diag"
	"hvdiag/internal/vocab"
)

// Comparison says what became of the faults and warnings of one report in a later one.
type Comparison struct {
	Before, After *Report
	// Fixed and Untested hold the earlier findings, Remaining and New the later ones.
	Fixed, Remaining, New, Untested []Change
	Moved                           []Move
	// Car says whether the two are of one car, and Doubt why they may not be.
	Car   Sameness
	Doubt string
	// Apart is set if the later source is of another car, and so can prove nothing.
	Apart bool
}

// Change is a finding in a comparison. Why says, of an untested one, what the later source lacks.
type Change struct {
	Finding
	Why string
}

// Move is a reading that differs.
type Move struct {
	Reading       vocab.Reading
	Before, After Value
}

// Sameness says whether two reports are of one car.
type Sameness string

// Only a VIN in both shows that they are.
const (
	Same      Sameness = "same"
	Different Sameness = "different"
	NotKnown  Sameness = "unknown"
)

// Of compares two reports. Of their readings it looks at those in the findings' evidence, and those of interest.
func Of(before, after *Report, ofInterest []vocab.Reading) *Comparison {
	c := &Comparison{Before: before, After: after}
	c.Car, c.Doubt = sameness(before, after)
	// Each scenario of the simulator has a VIN of its own, though two may stand for one car before and after.
	// The later one may be an older log, which has no mark. But no simulation proves the repair of a real car.
	staged := before.Source.Simulated && before.Profile == after.Profile
	if c.Apart = c.Car == Different && !staged; c.Car == Different && staged && after.Source.Simulated {
		c.Doubt = "Two simulated cars stand here for one car, before and after its repair."
	}
	for _, f := range before.Findings {
		if f.Severity == diag.Info || after.finding(f.Code) != nil {
			continue
		}
		if why := c.whyUntested(&f); why != "" {
			c.Untested = append(c.Untested, Change{f, why})
		} else {
			c.Fixed = append(c.Fixed, Change{Finding: f})
		}
	}
	for _, f := range after.Findings {
		switch was := before.finding(f.Code); {
		case was != nil && (was.Severity != diag.Info || f.Severity != diag.Info), before.predates(&f):
			c.Remaining = append(c.Remaining, Change{Finding: f})
		case f.Severity != diag.Info:
			c.New = append(c.New, Change{Finding: f})
		}
	}
	c.Moved = moves(before, after, ofInterest)
	return c
}

// sincePowerUp are the findings that came with the power-up's steps.
var sincePowerUp = []vocab.Code{vocab.ContactorNotClosing, vocab.ControllerFault, vocab.BatteryStackOpen}

// predates reports whether a report has a later finding's cause, and is too old to have the finding itself.
func (r *Report) predates(f *Finding) bool {
	return r.PowerUp == nil && slices.Contains(sincePowerUp, f.Code) && r.finding(f.CausedBy) != nil
}

func sameness(before, after *Report) (Sameness, string) {
	const not = "These are not the same car: "
	switch {
	case before.Source.Simulated != after.Source.Simulated:
		return Different, not + "one is simulated, and the other is not marked so."
	case before.VIN != "" && after.VIN != "" && before.VIN != after.VIN:
		return Different, fmt.Sprintf("%sthe first has the VIN %s, and the second %s.", not, before.VIN, after.VIN)
	case before.VIN != "" && before.VIN == after.VIN:
		return Same, ""
	case before.Profile != "" && after.Profile != "" && before.Profile != after.Profile:
		return Different, fmt.Sprintf("%sthe first is a %s, and the second a %s.", not, before.Profile, after.Profile)
	case len(before.Bricks) > 0 && len(after.Bricks) > 0 && len(before.Bricks) != len(after.Bricks):
		return NotKnown, fmt.Sprintf("These may not be the same car or pack: "+
			"the first shows %d bricks, and the second %d.",
			len(before.Bricks), len(after.Bricks))
	}
	return NotKnown, ""
}

// A number has moved if it differs by this share, or for a brick by brickMove volts, and by more than the noise
// on a reading near 0.
const (
	moveShare = 0.05
	brickMove = 0.02
)

var noise = map[string]float64{"V": 0.3, "A": 5, "degC": 5, "%": 2}

func moves(before, after *Report, ofInterest []vocab.Reading) (moved []Move) {
	var cited []string
	for _, f := range slices.Concat(before.Findings, after.Findings) {
		for _, e := range f.Evidence {
			cited = append(cited, e.Reading)
		}
	}
	for id := range vocab.Reading(len(vocab.Readings())) {
		was, is := before.value(id), after.value(id)
		wanted := slices.Contains(cited, id.String()) || slices.Contains(ofInterest, id)
		if was == nil || is == nil || !wanted {
			continue
		}
		least := max(moveShare*max(math.Abs(was.Number), math.Abs(is.Number)), noise[id.Spec().Unit])
		if id == vocab.BrickMin || id == vocab.BrickMax {
			least = brickMove
		}
		if was.Word != is.Word || math.Abs(was.Number-is.Number) > least {
			moved = append(moved, Move{id, *was, *is})
		}
	}
	// The evidence of the root cause comes first.
	place := func(m Move) int { return slices.Index(append(cited, m.Reading.String()), m.Reading.String()) }
	slices.SortStableFunc(moved, func(a, b Move) int { return place(a) - place(b) })
	return moved
}
