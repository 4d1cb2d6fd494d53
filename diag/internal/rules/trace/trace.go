// Package trace keeps the histories that the screen and the reports draw as charts.
package trace

import (
	"iter"
	"math"
	"time"

	"hvdiag/diag/internal/rules"
	"hvdiag/diag/internal/series"
	"hvdiag/internal/vocab"
)

// wholeSource is the spacing of a history that covers the whole source, and not just its latest part.
const wholeSource = 0

// traced are the readings with a history, and the least time between its points.
var traced = [...]struct {
	id      vocab.Reading
	spacing time.Duration
}{
	{vocab.PackVoltage, 200 * time.Millisecond},
	{vocab.PackCurrent, 200 * time.Millisecond},
	{vocab.LinkVoltage, rules.Tick},
	{vocab.HVILOut, rules.Tick},
	{vocab.PositiveVoltage, 400 * time.Millisecond},
	{vocab.NegativeVoltage, 400 * time.Millisecond},
	{vocab.IsolationResistance, wholeSource},
	{vocab.IsolationLimit, wholeSource},
}

// Area holds the histories.
type Area struct{ curves [len(traced)]series.Curve }

// Run adds a point to each history that is due one.
func (a *Area) Run(c rules.Context) {
	if !c.Ticking() || c.Untimed() {
		return
	}
	for i, t := range traced {
		curve, point := &a.curves[i], series.Point{At: c.Sample(t.id).At, Value: c.Number(t.id)}
		last := series.Point{At: -time.Hour, Value: math.NaN()}
		if points := curve.All(); len(points) > 0 {
			last = points[len(points)-1]
		}
		due := point.At > last.At && point.At-last.At >= t.spacing*9/10
		if math.IsNaN(point.Value) { // one break stands for the whole time without a value
			point.At, due = c.Now(), !math.IsNaN(last.Value)
		}
		switch {
		case !due:
		case t.spacing == wholeSource:
			curve.Squeeze(point)
		default:
			curve.Slide(point)
		}
	}
}

// Histories yields each reading that has a history, with its points.
func (a *Area) Histories() iter.Seq2[vocab.Reading, []series.Point] {
	return func(yield func(vocab.Reading, []series.Point) bool) {
		for i, t := range traced {
			if points := a.curves[i].All(); len(points) > 0 && !yield(t.id, points) {
				return
			}
		}
	}
}
