package panels

import (
	"fmt"

	"hvdiag/diag"
	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/vocab"
	"hvdiag/panels/internal/chart"
	"hvdiag/panels/internal/widget"
)

// leastSagChart is the fewest rows in which the chart of sag can be read.
const leastSagChart = 7

// underLoad is the battery's other view: its resistance, its sag against its current, and each brick's resistance.
func (t devicesTab) underLoad(a area, d *part) {
	s := widget.NewSheet(a.Inset(2, 0))
	s.Custom(func(row area) { t.car.resistance(row.From(row.Text(0, 0, muted("resistance ")), 0)) })
	if f := t.car.Finding(vocab.BatteryWeakBrick); f != nil {
		text := fmt.Sprintf("Brick %.0f is weak: it has %.1f ± %.1f times the resistance of the rest.",
			f.Detail["brick"].Number, f.Detail["resistance_ratio"].Number, f.Detail["resistance_ratio_error"].Number)
		s.Item(2, severities[f.Severity].mark(), strong(text))
	}
	if lacks := t.car.Sag.Lacks; lacks != "" {
		s.Item(2, unknown.mark(), muted(lacks))
	}
	bricks := heatMap{t.car, byResistance(t.car)}
	spare := a.H - s.Len() - 2
	grid := gridFor(len(bricks.values), a.W-4, min(spare/2, spare-leastSagChart)-2)
	a, below := a.SplitY(a.H - max(grid.height(), 2) - 2)
	bricks.draw(below, grid)
	a, plot := a.SplitY(max(min(s.Len()+2, a.H-leastSagChart), 4))
	t.car.charts().sag(plot)
	t.page.detail(a, s, t.car.health(d).marked(d.title+" under load"))
}

// resistance writes the pack's, or that there is none.
func (car vehicle) resistance(a area) {
	r := car.Reading(vocab.PackResistance)
	if r.State != diag.Valid && r.State != diag.Stale {
		a.Text(0, 0, muted(fitting(a, "not judged: needs a load", "not judged")))
		return
	}
	a.Text(0, 0, value(a, r))
}

// sag plots how far the voltage fell against how far the current rose. The slope is the pack's resistance.
func (ch charts) sag(box area) {
	const title = "Sag against current"
	a, points := widget.Panel(box, ink.Faint, accent(title)), ch.car.Sag.Points
	if len(points) == 0 {
		widget.Notice(a, unknown.marked("the load has not changed"))
		return
	}
	step := ch.car.Limits.LoadStep
	amperes, volts := []float64{0, step}, []float64{0}
	for _, p := range points {
		amperes, volts = append(amperes, p.Amperes), append(volts, p.Volts)
	}
	along := chart.Covering("A", 1, amperes)
	ohms, known := ch.car.Number(vocab.PackResistance)
	if known {
		volts = append(volts, ohms*along.High)
	}
	plot := chart.NewScatter(a, chart.Covering("V", 2, volts), along)
	if known {
		plot.Slope(ohms, chart.Pen{Ink: ink.Faint, Letter: '.', Dotted: true})
	}
	for _, p := range points {
		plot.Dot(p.Amperes, p.Volts, chart.Pen{Ink: ink.Accent})
	}
	widget.Note(box, len(title), muted("changes in 1 s"))
}
