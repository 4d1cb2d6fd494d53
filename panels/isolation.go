package panels

import (
	"hvdiag/diag"
	"hvdiag/internal/si"
	"hvdiag/panels/internal/canvas"
	"hvdiag/panels/internal/chart"
	"hvdiag/panels/internal/ink"
	"hvdiag/panels/internal/widget"
)

// isolation shows how well the poles are kept from chassis, and where they are not.
func (p *page) isolation(a area) {
	rest := p.card(a, cardRows(a)-1, check("isolation"), "isolation")
	var charts []func(area)
	poles := len(p.Traces["isolation.positive_voltage"])+len(p.Traces["isolation.negative_voltage"]) > 0
	if seen(p.Reading("isolation.resistance")) || !poles {
		charts = append(charts, p.resistanceTrend)
	}
	if poles {
		charts = append(charts, p.poleTrend)
	}
	top, trends := rest.SplitY(between(10, 48, a.H, 22))
	if !poles && !p.reports("isolation.resistance") {
		charts = []func(area){p.voltageTrend, p.latestEvents}
	}
	for i, draw := range charts {
		draw(trends.Column(i, len(charts)))
	}
	picture, figures := top.SplitX(a.W - between(36, 40, a.W, 76))
	p.leakPicture(picture)
	p.isolationFigures(widget.Box(figures, ink.Faint, accent("Isolation")))
}

// leakState gives the isolation's health, and its level in a word.
func (p *page) leakState() (health, string) {
	switch level := p.Leak.Level; level {
	case "ok":
		return good, level
	case "degraded", "low":
		return troubles[level], level
	}
	return unknown, "unknown"
}

// ohms is the scale of the gauges of resistance.
var ohms = chart.Scale{Low: 1e4, High: 1e8, Unit: "ohm", Log: true}

// isolationFigures lists the resistance against its limit, each pole's with its error bar, and what a touch would release.
func (p *page) isolationFigures(a area) {
	const indent = 10
	h, level := p.leakState()
	total, limit := p.Reading("isolation.resistance"), p.Reading("isolation.limit")
	label := "total"
	if measured := p.Reading("isolation.measured"); total.State != diag.Valid && measured.State == diag.Valid {
		label, total = "by poles", measured
	}
	if a.H >= 14 && total.State == diag.Valid && !total.AtLeast && !total.AtMost {
		widget.Digits(a, si.Format(total.Number, total.Unit), h.ink())
		a = a.From(0, widget.DigitRows)
	}
	s, rest := widget.NewSheet(a), a.From(indent, 0)
	roomy := a.H >= 13
	item := func(label string, r diag.Reading) { s.Item(indent, muted(label), value(rest, r)) }
	gauge := func(r diag.Reading, i ink.Ink) {
		if r.State == diag.Valid {
			s.Custom(func(row area) { p.ohmGauge(row.From(indent, 0), r, i) })
		}
	}
	if total.State == diag.Valid && h != unknown {
		s.Item(indent, muted(label), h.say(fitting(rest.From(2, 0), total.String()+", "+level, total.String(), si.Format(total.Number, total.Unit))))
	} else if item("total", total); h != unknown || p.reports("isolation.status") {
		s.Item(indent, muted("level"), h.say(level))
	}
	gauge(total, h.ink())
	if limit.State == diag.Valid {
		s.Item(indent, muted("limit"), plain(limit.String()+" ("+si.Format(p.Limits.IsolationLow, "")+" Ω/V)"))
	}
	if roomy {
		s.Gap()
	}
	positive, negative := p.Reading("isolation.positive_resistance"), p.Reading("isolation.negative_resistance")
	switch {
	case seen(positive) || seen(negative):
		item("positive", positive)
		gauge(positive, ink.Positive)
		item("negative", negative)
		gauge(negative, ink.Negative)
		if a.H >= 10 {
			s.Custom(func(row area) { ohmLabels(row.From(indent, 0)) })
		}
	case p.reports("isolation.positive_voltage", "isolation.pulse_sample"):
		s.Item(indent, muted("each pole"), muted(either(roomy, "no estimate yet: it takes two whole phases of the monitor's test", "no estimate yet")))
	default:
		s.Item(indent, muted("each pole"), muted(fitting(rest, "this car does not report it", "not reported")))
	}
	if roomy {
		s.Gap()
	}
	p.touch(s, indent, a.H >= 10)
	if lag := p.Leak.Cycle; lag > 0 && s.Len() < a.H {
		s.Item(indent, muted("lag"), plain("up to "+age(lag)))
	}
	s.Draw(a, 0)
}

// touch adds the Y capacitance, and what it would drive through a body.
func (p *page) touch(s *widget.Sheet, indent int, fully bool) {
	rest := s.Measure.From(indent, 0)
	if r := p.Reading("isolation.y_capacitance"); seen(r) {
		s.Item(indent, muted("Y cap."), value(rest, r))
	}
	energy := p.Reading("isolation.touch_energy")
	if energy.State != diag.Valid {
		s.Item(indent, muted("touch"), muted(fitting(rest, "energy not known without Y capacitance", "energy not known")))
		return
	}
	text := strong(energy.String() + ", limit " + si.Format(p.Limits.TouchEnergy, "J"))
	if energy.Number > p.Limits.TouchEnergy {
		text = noted.say(energy.String() + ", over " + si.Format(p.Limits.TouchEnergy, "J"))
	}
	s.Item(indent, muted("touch"), text)
	if current := p.Reading("isolation.touch_current"); fully && current.State == diag.Valid {
		s.Item(indent, span{}, plain(current.String()+" through a body at first"))
	}
}

// ohmGauge places a resistance, with its error bar, against the limit.
func (p *page) ohmGauge(row area, r diag.Reading, i ink.Ink) {
	g := widget.NewGauge(row)
	if limit, ok := p.number("isolation.limit"); ok {
		g.Shade(ohms.Share(limit*p.Limits.IsolationDegraded/p.Limits.IsolationLow), ink.Doubtful)
		g.Shade(ohms.Share(limit), ink.Wrong)
		g.Mark(ohms.Share(limit), '┼', ink.Bad)
	}
	switch {
	case r.AtLeast:
		g.Whiskers(ohms.Share(r.Number), 1, i)
	case r.AtMost:
		g.Whiskers(0, ohms.Share(r.Number), i)
	case r.Error > 0:
		g.Whiskers(ohms.Share(r.Number-r.Error), ohms.Share(r.Number+r.Error), i)
	}
	g.Mark(ohms.Share(r.Number), '●', i)
}

func ohmLabels(row area) {
	for _, v := range []float64{1e4, 1e6, 1e8} {
		row.Around(int(ohms.Share(v)*float64(row.W-1)+0.5), 0, canvas.In(ink.Muted, ohms.Label(v)))
	}
}
