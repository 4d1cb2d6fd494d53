package panels

import (
	"time"

	"hvdiag/internal/si"
	"hvdiag/panels/internal/chart"
	"hvdiag/panels/internal/ink"
	"hvdiag/panels/internal/widget"
)

// dropouts draws the whole source as a strip, on which each dropout keeps at least a cell.
func (p *page) dropouts(box area) {
	if !p.probed() && !p.reports("hvil.status") {
		return
	}
	title := []span{muted("no dropouts")}
	h, _ := p.loopState()
	switch n := len(p.Loop.Spans); {
	case n > 0 && h > good:
		title = []span{failed.say(count(p.Loop.Dropouts, "dropout")), plain(", now")}
	case n > 0 && !p.Untimed:
		title = []span{failed.say(count(p.Loop.Dropouts, "dropout")), plain(", " + age(p.At-p.Loop.Spans[n-1].To) + " ago")}
	case p.Loop.Dropouts > 0:
		title = []span{failed.say(count(p.Loop.Dropouts, "dropout"))}
	case h == unknown && !p.Loop.SeenOK && p.Loop.OKAt == 0:
		title = []span{unknown.say("dropouts not judged")}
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
	if p.Untimed {
		a.Text(0, 0, muted(noTimes))
		return
	}
	from, to := time.Duration(0), max(p.At, time.Second)
	if p.Loop.Dropouts > len(p.Loop.Spans) && len(p.Loop.Spans) > 0 { // the earliest are no longer kept
		from = p.Loop.Spans[0].From
	}
	left := a.Text(0, a.H-1, muted(chart.Clock(from))) + 1
	strip := a.Sub(left, 0, a.Right(a.H-1, muted(chart.Clock(to)))-1-left, a.H)
	strip.HLine(0, strip.W-1, strip.H-1, '·', ink.Faint)
	column := func(t time.Duration) int {
		return min(int(float64(t-from)/float64(max(to-from, 1))*float64(strip.W)), strip.W-1)
	}
	for _, s := range p.Loop.Spans {
		strip.Sub(column(s.From), 0, column(s.To)-column(s.From)+1, strip.H).Fill('▇', ink.Bad)
	}
}

// age writes how long ago something was, in a few characters.
func age(t time.Duration) string {
	switch t = max(t, 0); {
	case t >= 100*time.Minute:
		return si.Format(float64(t/time.Hour), "") + " h"
	case t >= 100*time.Second:
		return si.Format(float64(t/time.Minute), "") + " min"
	case t >= time.Second:
		return si.Format(t.Truncate(100*time.Millisecond).Seconds(), "") + " s"
	}
	return si.Format(float64(t/time.Millisecond), "") + " ms"
}
