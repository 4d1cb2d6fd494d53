package sag

import (
	"fmt"
	"math"
	"slices"

	"hvdiag/diag/internal/reading"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/si"
	"hvdiag/internal/vocab"
)

// Summary is what the load has shown.
type Summary struct {
	Points []Point
	// Bricks has each brick's resistance in percent of its peers'. It is empty if none is known.
	Bricks []reading.Shown
	// Moved is how far the load moved an ordinary brick while the present ones were read, or 0 if hardly at all.
	Moved float64
	// Lacks says what could not be judged, and what would give it. It is "" if all was.
	Lacks string
}

// Summary returns what the load has shown so far.
func (a *Area) Summary(c rules.Context) Summary {
	s := Summary{Moved: a.bricks.moved(c), Lacks: a.lacks(c)}
	for _, p := range a.pack.points {
		if p.Amperes != 0 {
			s.Points = append(s.Points, p)
		}
	}
	shown, known := make([]reading.Shown, min(len(c.Bricks()), len(a.bricks.each))), false
	for i := range shown {
		shown[i].Unit = "%"
		r := &a.bricks.each[i].ratio
		if times, doubt, ok := r.value(); ok {
			shown[i] = reading.Shown{Unit: "%", State: reading.Valid, At: r.at, Number: 100 * times, Error: 100 * doubt}
			known = true
		}
	}
	if known {
		s.Bricks = shown
	}
	return s
}

// steadyVolts is as far as a brick can move under a load that counts as steady.
const steadyVolts = 0.01

func (b *bricks) moved(c rules.Context) float64 {
	all := span{math.Inf(1), math.Inf(-1)}
	for i := range min(len(c.Bricks()), len(b.each)) {
		if felt := b.each[i].felt; c.Bricks()[i].State == reading.Valid && felt.high > 0 {
			all = all.with(felt)
		}
	}
	if moved := (all.high - all.low) / float64(len(c.Bricks())); moved > steadyVolts {
		return moved
	}
	return 0
}

func (a *Area) lacks(c rules.Context) string {
	limits, pack := c.Limits(), c.Sample(vocab.PackResistance)
	switch {
	case !c.Reports(vocab.PackCurrent) || !c.Reports(vocab.PackVoltage):
		return "The pack's resistance needs its current and voltage, and this car does not report both."
	case a.load.amperes.count == 0 || a.load.volts.count == 0:
		return "The pack's resistance needs its current and voltage, and this source does not have both."
	case pack.State != reading.Valid && a.pack.largest < limits.LoadStep:
		return fmt.Sprintf("To judge the pack's resistance and find a weak brick, record one firm acceleration "+
			"(a rise of %.0f A within a second) and the stop after it.", limits.LoadStep)
	case pack.State != reading.Valid:
		return "To judge the pack's resistance, record several firm accelerations, " +
			"with current and voltage read at least once a second."
	case a.bricks.weakest > 0 || a.bricks.judged(c):
		return ""
	case len(c.Bricks()) == 0 && !namesLowest(c):
		return "No weak brick could show: this source has neither each brick's voltage nor the number of the lowest."
	case !fitToJudge(c):
		return fmt.Sprintf("A weak brick is not looked for under %.0f %% charge or %s. Charge and warm the pack, "+
			"then record a firm acceleration.", limits.WeakCharge, si.Format(limits.WeakCold, "degC"))
	}
	bricks := c.PackVoltage() / max(c.Sample(vocab.BrickMax).Number, limits.BrickMin)
	amperes := 10 * math.Ceil(limits.WeakSag*bricks/pack.Number/10)
	return fmt.Sprintf("To rule out a weak brick, record firm accelerations until every brick has been read twice "+
		"at over %.0f A, and the stop after them.", amperes)
}

// judged reports whether every brick has been seen often enough under a load that would show it to be weak.
func (b *bricks) judged(c rules.Context) bool {
	each := b.each[:min(len(c.Bricks()), len(b.each))]
	unloaded := func(one brick) bool { return one.loaded.n < sagsNeeded }
	waiting := slices.ContainsFunc(b.each, func(one brick) bool { return one.sags.waiting > 0 })
	return !waiting && (b.loaded.n >= sagsNeeded || len(each) > 0 && !slices.ContainsFunc(each, unloaded))
}
