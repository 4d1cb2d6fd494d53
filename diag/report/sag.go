package report

import (
	"fmt"
	"math"
	"slices"

	"hvdiag/diag"
	"hvdiag/diag/report/internal/chart"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
)

// underLoad says what the source lacks to judge the pack under load. A source with no pack has nothing to add.
func underLoad(s *diag.Snapshot) string {
	if !hasValue(view.Of(s).Reading(vocab.PackCurrent)) {
		return ""
	}
	return s.Sag.Lacks
}

func (p *sheet) underLoad(s *diag.Snapshot) {
	if lacks := underLoad(s); lacks != "" {
		p.heading("Under load")
		p.line(2, lacks)
	}
}

// sagFigures shows the pack's sag against its current, and each brick's resistance.
func sagFigures(s *diag.Snapshot) (figures []figure) {
	width := widthFor(min(len(s.Sag.Points), 1) + min(len(s.Sag.Bricks), 1))
	if len(s.Sag.Points) > 0 {
		figures = append(figures, packSag(s, width))
	}
	if len(s.Sag.Bricks) > 0 {
		figures = append(figures, brickResistances(s, width))
	}
	return figures
}

func packSag(s *diag.Snapshot, width float64) figure {
	points := each(s.Sag.Points, func(p diag.SagPoint) chart.Point { return chart.Point{X: p.Amperes, Y: p.Volts} })
	c := chart.Chart{
		Title: "Sag against current", Width: width,
		X: chart.Axis{Unit: "A", Span: s.Limits.LoadStep, Zero: true}, Y: chart.Axis{Unit: "V", Span: 2, Zero: true},
		Series: []chart.Series{{Name: "change of load", Class: "first", Dots: true, Points: points}},
	}
	caption := "Each dot is a change of current within about a second, and how far the voltage fell with it."
	if r := view.Of(s).Reading(vocab.PackResistance); hasValue(r) {
		most := points[len(points)-1].X
		ends := []chart.Point{{}, {X: most, Y: r.Number * most}}
		c.Series = append(c.Series, chart.Series{Name: r.String(), Class: "second", Points: ends})
		caption += " The slope is the pack's resistance, which rises with age, with cold and at low charge."
	}
	return newFigure(caption, c)
}

func brickResistances(s *diag.Snapshot, width float64) figure {
	var points []chart.Point
	doubt := 0.0
	for i, b := range s.Sag.Bricks {
		if b.State == diag.Valid {
			points, doubt = append(points, chart.Point{X: float64(i + 1), Y: b.Number}), max(doubt, b.Error)
		}
	}
	worst := slices.MaxFunc(points, func(a, b chart.Point) int { return int(math.Round(100 * (a.Y - b.Y))) })
	weak := worst.Y > 100*s.Limits.WeakFactor
	c := chart.Chart{
		Title: "Resistance of each brick", Width: width,
		X: chart.Axis{Tight: true, Whole: true}, Y: chart.Axis{Unit: "%", Span: 50},
		Series: []chart.Series{
			level("weak", "limit", 0.5, float64(len(s.Sag.Bricks))+0.5, 100*s.Limits.WeakFactor),
			{Name: "brick", Class: "first", Dots: true, Points: points},
		},
		Labels: []chart.Label{{Point: worst, Text: fmt.Sprintf("brick %.0f: %.0f %%", worst.X, worst.Y), Below: weak}},
	}
	caption := fmt.Sprintf("%d of %d bricks, each against the neighbours that were read with it, to within ± %.0f %%.",
		len(points), len(s.Sag.Bricks), math.Ceil(doubt))
	return newFigure(caption, c)
}
