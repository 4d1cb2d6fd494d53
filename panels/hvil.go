package panels

import (
	"strings"

	"hvdiag/diag"
	"hvdiag/internal/si"
	"hvdiag/panels/internal/ink"
	"hvdiag/panels/internal/widget"
)

// loopVolts is the top of the loop's gauges: an open source rises to about 9 V.
const loopVolts = 10

// probes are the loop's voltages, in the direction of its current.
var probes = [...]vital{{"out", "hvil.out_voltage"}, {"internal", "hvil.internal_voltage"}, {"lid", "hvil.lid_voltage"}, {"in", "hvil.in_voltage"}}

// hvil is the interlock: the car from above, the loop's voltages, and its dropouts.
func (p *page) hvil(a area) {
	rest := p.card(a, cardRows(a), check("hvil"), "hvil")
	rest, strip := rest.SplitY(rest.H - between(1, 8, a.H, 4))
	p.dropouts(strip)
	if !p.probed() {
		p.flagged(rest)
		return
	}
	wide := a.W >= 170 && rest.H >= 20
	if rows := min(between(11, 42, a.H, 24)+len(probes), 28); rest.H-rows >= 6 {
		var trend area
		rest, trend = rest.SplitY(rows)
		p.loopTrend(trend)
	}
	switch {
	case wide:
		car, side := rest.SplitX(a.W - 62)
		p.car(car.Sub(0, 0, car.W-1, car.H))
		volts, witnesses := side.SplitY(min(side.H-6, 14))
		p.voltages(widget.Box(volts, ink.Faint, accent("Loop voltages")))
		p.witnesses(widget.Box(witnesses, ink.Faint, accent("Two witnesses")))
	case rest.H >= 11+len(probes):
		car, table := rest.SplitY(rest.H - len(probes))
		p.car(car)
		volts, witnesses := table.Inset(1, 0).SplitX(table.W - between(34, 32, table.W, 50))
		p.voltages(volts)
		p.witnesses(witnesses.From(2, 0))
	default:
		car, table := rest.SplitY(rest.H - 3)
		p.car(car)
		p.briefVoltages(table)
	}
}

// flagged is the tab's middle for a vehicle that gives no voltages: the car, over the link's history.
func (p *page) flagged(a area) {
	car, rest := a.SplitY(either(a.H >= 24, between(17, 55, a.H, 25), a.H))
	p.car(car.Inset(max(car.W-140, 0)/2, 0))
	if rest.H > 0 {
		p.plot(rest.Column(0, 2), p.histories(voltages)[0])
		p.latestEvents(rest.Column(1, 2))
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

// probeValue gives a voltage after its mark, if it has one.
func (p *page) probeValue(a area, r diag.Reading) []span {
	if h := p.probeHealth(r); h != unknown {
		return []span{h.say(""), strong(r.String())}
	}
	return []span{value(a, r)}
}

// expectation says what a voltage should be.
func (p *page) expectation(r diag.Reading, lead string) []span {
	switch {
	case r.State != diag.Valid:
		return nil
	case p.sourceOff():
		return []span{muted("the source is off")}
	case r.High > r.Low:
		return []span{muted(lead), plain(window(r))}
	}
	return nil
}

// briefVoltages puts the voltages in two rows, as they lie in the picture, and the witnesses in a third.
func (p *page) briefVoltages(a area) {
	a = a.From(1, 0)
	left, right := a.SplitX(44)
	for i, at := range [...]area{right.Row(0), left.Row(0), left.Row(1), right.Row(1)} {
		r, x := p.Reading(probes[i].reading), either(i == 1 || i == 2, 9, 4)
		at.Text(0, 0, muted(probes[i].label))
		at.Text(x, 0, p.probeValue(at.From(x, 0), r)...)
		at.Text(x+9, 0, p.expectation(r, "normal ")...)
	}
	x := 0
	for _, w := range p.testimony(a.Column(0, 3)) {
		x = a.Text(x, 2, w[0], plain(" "), w[1], plain("   "))
	}
}

// voltages puts each of the four beside what it should be: on a row each, or with a gauge on a row of its own.
func (p *page) voltages(a area) {
	const valueAt, windowAt, gaugeAt = 9, 19, 45
	for i, probe := range probes {
		r, band := p.Reading(probe.reading), a.Band(i, len(probes))
		band.Text(0, 0, muted(probe.label))
		band.Text(valueAt, 0, p.probeValue(band.From(valueAt, 0), r)...)
		if r.State != diag.Valid {
			continue
		}
		band.Text(windowAt, 0, p.expectation(r, "should be ")...)
		track := band.From(gaugeAt, 0)
		if a.H >= 2*len(probes) {
			track = band.From(0, 1)
			track.Text(0, 0, muted("0 V"))
			track = track.Sub(4, 0, track.Right(0, muted("10 V"))-5, 1)
		}
		if track.W >= 10 {
			gauge := widget.NewGauge(track)
			if r.High > r.Low {
				gauge.Window(r.Low/loopVolts, r.High/loopVolts)
			}
			gauge.Mark(r.Number/loopVolts, '●', p.probeHealth(r).ink())
		}
	}
}

// testimony sets what the car reports beside what the voltages show, each after its label.
func (p *page) testimony(room area) [][2]span {
	measured, nodes := p.Reading("hvil.measured"), p.Reading("hvil.nodes")
	if measured.State == diag.Unreported { // it is the rules' own
		measured.State = diag.Unseen
	}
	return [][2]span{{muted("car says"), value(room, p.Reading("hvil.status"))}, {muted("voltages"), value(room, measured)},
		{muted("nodes"), either(nodes.State == diag.Valid && nodes.Number == 0, strong("HVIL over CAN"), value(room, nodes))}}
}

func (p *page) witnesses(a area) {
	const indent = 10
	s := widget.NewSheet(a)
	for _, w := range p.testimony(a.From(indent, 0)) {
		s.Item(indent, w[0], w[1])
	}
	if p.present(check("hvil")) > good && p.Reading("hvil.status").Is("ok") && wordHealth(p.Reading("hvil.measured")) > good {
		s.Paragraph(warned.say("the car has not noticed"))
	} else if p.sourceOff() {
		s.Paragraph(muted("normal while the car is idle"))
	}
	amps, node := p.Limits.HVILCurrent, p.Limits.HVILNode
	primer := "The controller drives " + si.Format(amps, "A") + " round the loop. Each node is " + si.Format(node, "ohm") + ", and so drops " +
		si.Format(amps*node, "V") + ". Open, the voltage is high as far as the break, and near 0 after it."
	if s.Len()+len(a.Wrap(primer)) < a.H {
		s.Gap()
		s.Paragraph(muted(primer))
	}
	s.Draw(a, 0)
}
