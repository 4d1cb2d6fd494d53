package panels

import (
	"time"

	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/vocab"
	"hvdiag/panels/internal/chart"
	"hvdiag/panels/internal/widget"
)

// dropoutStrip shows when the interlock loop was open.
type dropoutStrip struct{ car vehicle }

// draw draws the whole source as a strip, on which each dropout keeps at least a cell.
func (d dropoutStrip) draw(box area) {
	if !d.car.loop().probed() && !d.car.reports(vocab.HVILStatus) {
		return
	}
	title := []span{muted("no dropouts")}
	h, _ := d.car.loop().state()
	switch n := len(d.car.Loop.Spans); {
	case n > 0 && h > good:
		title = []span{failed.marked(count(d.car.Loop.Dropouts, "dropout")), plain(", now")}
	case n > 0 && !d.car.Untimed:
		ago := age(d.car.At - d.car.Loop.Spans[n-1].To)
		title = []span{failed.marked(count(d.car.Loop.Dropouts, "dropout")), plain(", " + ago + " ago")}
	case d.car.Loop.Dropouts > 0:
		title = []span{failed.marked(count(d.car.Loop.Dropouts, "dropout"))}
	case h == unknown && !d.car.Loop.SeenOK && d.car.Loop.OKAt == 0:
		title = []span{unknown.marked("dropouts not judged")}
	}
	a := box.From(1, 0)
	switch {
	case box.H > 2:
		a = widget.Box(box, ink.Faint, title...)
	case box.H == 2:
		a = widget.Rule(box, ink.Faint, title...)
	default:
		a = a.From(max(a.Text(0, 0, title...)+2, 16), 0)
	}
	if d.car.Untimed {
		a.Text(0, 0, muted(noTimes))
		return
	}
	from, to := time.Duration(0), max(d.car.At, time.Second)
	if d.car.Loop.Dropouts > len(d.car.Loop.Spans) && len(d.car.Loop.Spans) > 0 { // the earliest are no longer kept
		from = d.car.Loop.Spans[0].From
	}
	left := a.Text(0, a.H-1, muted(chart.Clock(from))) + 1
	strip := a.Sub(left, 0, a.Right(a.H-1, muted(chart.Clock(to)))-1-left, a.H)
	strip.HLine(0, strip.W-1, strip.H-1, '·', ink.Faint)
	column := func(t time.Duration) int {
		return min(int(float64(t-from)/float64(max(to-from, 1))*float64(strip.W)), strip.W-1)
	}
	for _, s := range d.car.Loop.Spans {
		strip.Sub(column(s.From), 0, column(s.To)-column(s.From)+1, strip.H).Fill('▇', ink.Bad)
	}
}
