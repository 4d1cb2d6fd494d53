package panels

import (
	"strings"
	"time"

	"hvdiag/diag"
	"hvdiag/internal/si"
	"hvdiag/panels/internal/chart"
	"hvdiag/panels/internal/ink"
	"hvdiag/panels/internal/widget"
)

// loopVolts is the top of the loop's gauges: an open source rises to about 9 V.
const loopVolts = 10

// probes are the loop's voltages, in the direction of its current.
var probes = [...]vital{{"out", "hvil.out_voltage"}, {"internal", "hvil.internal_voltage"}, {"lid", "hvil.lid_voltage"}, {"in", "hvil.in_voltage"}}

// hvil is the interlock: the car from above, the loop's voltages, and its dropouts.
func (p *page) hvil(a area) {
	rest, card := a.SplitY(a.H - between(3, 18, a.H, 10))
	p.card(card, check("hvil"), "hvil")
	rest, strip := rest.SplitY(rest.H - between(2, 9, a.H, 5))
	p.dropouts(strip)
	switch {
	case !p.probed():
		p.car(rest)
	case a.W >= 170 && rest.H >= 24:
		top, trend := rest.SplitY(between(17, 62, rest.H, 27))
		car, side := top.SplitX(a.W - 66)
		p.car(car)
		volts, witnesses := side.SplitY(side.H * 3 / 5)
		p.voltages(widget.Box(volts, ink.Faint, accent("Loop voltages")))
		p.witnesses(widget.Box(witnesses, ink.Faint, accent("Two witnesses")))
		p.loopTrend(trend)
	default:
		if rest.H >= 26 {
			var trend area
			rest, trend = rest.SplitY(max(rest.H*7/10, 19))
			p.loopTrend(trend)
		}
		car, table := rest.SplitY(rest.H - len(probes))
		p.car(car)
		volts, witnesses := table.Inset(1, 0).SplitX(table.W - between(32, 32, table.W, 50))
		p.voltages(volts)
		p.witnesses(witnesses.From(2, 0))
	}
}

// probed reports whether the vehicle gives the loop's voltages, and not only a flag.
func (p *page) probed() bool {
	return p.reports(probes[0].reading, probes[1].reading, probes[2].reading, probes[3].reading)
}

// sourceOff reports whether the controller is driving no current round the loop, as when the car is idle.
func (p *page) sourceOff() bool {
	out, ok := p.number("hvil.out_voltage")
	return ok && p.Loop.Class == "unknown" && out < p.Limits.HVILCurrent*p.Limits.HVILNode/2
}

// loopState gives the loop's health, and its state in ever fewer words.
func (p *page) loopState() (health, []string) {
	switch status := p.Reading("hvil.status"); {
	case p.Loop.Class == "ok":
		return good, []string{"closed"}
	case p.Loop.Class != "unknown" && p.Loop.Class != "":
		h := wordHealth(diag.Reading{Name: status.Name, Value: diag.Value{Word: p.Loop.Class}, State: diag.Valid})
		return h, []string{words(p.Loop.Class), p.Loop.Class[strings.LastIndexByte(p.Loop.Class, '_')+1:]}
	case status.State == diag.Valid:
		return unknown, []string{"unknown"}
	default:
		return unknown, forms(status)
	}
}

// window gives the range that a healthy reading lies in.
func window(r diag.Reading) string {
	return strings.TrimSuffix(si.Format(r.Low, r.Unit), " "+r.Unit) + " to " + si.Format(r.High, r.Unit)
}

// probeHealth judges one voltage. It finds fault only where the rules have: one sample proves nothing.
func (p *page) probeHealth(r diag.Reading) health {
	switch h, _ := p.loopState(); {
	case r.State != diag.Valid || r.High <= r.Low:
		return unknown
	case r.Number >= r.Low && r.Number <= r.High:
		return good
	case h > good:
		return h
	}
	return unknown
}

func (p *page) probeValue(a area, r diag.Reading) span {
	if h := p.probeHealth(r); h != unknown {
		return h.say(r.String())
	}
	return value(a, r)
}

// voltages puts each of the four beside what it should be: on a row each, or with a gauge on a row of its own.
func (p *page) voltages(a area) {
	const valueAt, windowAt, gaugeAt = 9, 19, 45
	for i, probe := range probes {
		r, band := p.Reading(probe.reading), a.Band(i, len(probes))
		band.Text(0, 0, muted(probe.label))
		band.Text(valueAt, 0, p.probeValue(band.From(valueAt, 0), r))
		if r.State != diag.Valid {
			continue
		}
		judged := r.High > r.Low && !p.sourceOff()
		switch {
		case judged:
			band.Text(windowAt, 0, muted("should be "), plain(window(r)))
		case p.sourceOff():
			band.Text(windowAt, 0, muted("the source is off"))
		}
		track := band.From(gaugeAt, 0)
		if a.H >= 2*len(probes) {
			track = band.From(0, 1)
			track.Text(0, 0, muted("0 V"))
			track = track.Sub(4, 0, track.Right(0, muted("10 V"))-5, 1)
		}
		if track.W >= 10 {
			gauge := widget.NewGauge(track)
			if judged {
				gauge.Window(r.Low/loopVolts, r.High/loopVolts)
			}
			gauge.Mark(r.Number/loopVolts, '●', p.probeHealth(r).ink())
		}
	}
}

// witnesses sets what the car reports beside what the voltages show.
func (p *page) witnesses(a area) {
	const indent = 10
	s, rest := widget.NewSheet(a), a.From(indent, 0)
	status, measured, nodes := p.Reading("hvil.status"), p.Reading("hvil.measured"), p.Reading("hvil.nodes")
	if measured.State == diag.Unreported {
		measured.State = diag.Unseen
	}
	s.Item(indent, muted("car says"), value(rest, status))
	s.Item(indent, muted("voltages"), value(rest, measured))
	if nodes.State == diag.Valid && nodes.Number == 0 {
		s.Item(indent, muted("nodes"), strong("HVIL over CAN"))
	} else {
		s.Item(indent, muted("nodes"), value(rest, nodes))
	}
	if said, shown := wordHealth(status), wordHealth(measured); p.present(check("hvil")) > good && (said == good && shown > good) {
		s.Paragraph(warned.say("the car has not noticed"))
	} else if p.sourceOff() {
		s.Paragraph(muted("normal while the car is idle"))
	}
	s.Draw(a, 0)
}

// dropouts draws the whole source as a strip, on which each dropout keeps at least a cell.
func (p *page) dropouts(box area) {
	title := []span{accent("Dropouts  "), muted("none so far")}
	if n := len(p.Loop.Spans); n > 0 {
		title[1] = failed.say(count(p.Loop.Dropouts, "dropout"))
		if h, _ := p.loopState(); h > good {
			title = append(title, plain(", the last goes on"))
		} else if !p.Untimed {
			title = append(title, plain(", the last ended "+age(p.At-p.Loop.Spans[n-1].To)+" ago"))
		}
	} else if p.check("hvil").Result == diag.Unknown {
		title[1] = unknown.say("none seen, but the loop has not been judged")
	}
	a := widget.Rule(box, ink.Faint, title...)
	if p.Untimed {
		a.Text(0, 0, muted("this log has no times to plot against"))
		return
	}
	from, to := time.Duration(0), max(p.At, time.Second)
	if p.Loop.Dropouts > len(p.Loop.Spans) && len(p.Loop.Spans) > 0 { // the earliest are no longer kept
		from = p.Loop.Spans[0].From
	}
	left := a.Text(0, a.H-1, muted(chart.Clock(from))) + 1
	strip := a.Sub(left, 0, a.Right(a.H-1, muted(chart.Clock(to)))-1-left, a.H)
	strip.HLine(0, strip.W-1, strip.H-1, '▁', ink.Faint)
	column := func(t time.Duration) int {
		return min(int(float64(t-from)/float64(max(to-from, 1))*float64(strip.W)), strip.W-1)
	}
	for _, s := range p.Loop.Spans {
		for x := max(column(s.From), 0); x <= column(s.To); x++ {
			strip.VLine(x, 0, strip.H-1, '█', ink.Bad)
		}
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
