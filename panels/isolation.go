package panels

import (
	"math"

	"hvdiag/diag"
	"hvdiag/internal/si"
	"hvdiag/panels/internal/chart"
	"hvdiag/panels/internal/ink"
	"hvdiag/panels/internal/widget"
)

// isolation shows how well the poles are kept from chassis, and where they are not.
func (p *page) isolation(a area) {
	rest := p.card(a, cardRows(a), check("isolation"), "isolation")
	top, trends := rest.SplitY(between(10, 50, a.H, 22) &^ 1)
	charts := p.histories(resistances, poles)
	charts = charts[:min(len(charts), 2)]
	for i, h := range charts {
		p.plot(trends.Column(i, len(charts)), h)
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

// figureIndent is the room for the labels of the isolation's figures.
const figureIndent = 11

// isolationFigures lists the resistance against its limit, each pole's with its error bar, and what a touch would release.
func (p *page) isolationFigures(a area) {
	h, _ := p.leakState()
	label, total := "total", p.Reading("isolation.resistance")
	if measured := p.Reading("isolation.measured"); total.State != diag.Valid && measured.State == diag.Valid {
		label, total = "by poles", measured
	}
	if a.H >= 14 && total.State == diag.Valid && !total.AtLeast && !total.AtMost {
		widget.Digits(a, si.Format(total.Number, total.Unit), h.ink())
		a = a.From(0, widget.DigitRows)
	}
	s := widget.NewSheet(a)
	estimated := seen(p.Reading("isolation.positive_resistance")) || seen(p.Reading("isolation.negative_resistance"))
	roomy := a.H >= either(estimated, 14, 10)
	for _, section := range []func(){
		func() { p.totalFigures(s, label, total, a.H >= 9 || !estimated, roomy) },
		func() { p.poleFigures(s, estimated, a.H >= 11) },
		func() { p.touchFigures(s, a.H >= 11) },
	} {
		if roomy {
			s.Gap()
		}
		section()
	}
	if covers := map[string]string{"pack": "the pack alone", "system": "pack and link"}[p.Leak.Covers]; covers != "" {
		s.Item(figureIndent, muted("measuring"), plain(covers))
	}
	if lag := p.Leak.Cycle; lag > 0 {
		s.Item(figureIndent, muted("lag"), plain("up to "+age(lag)))
	}
	if method := p.leakMethod(); s.Len()+len(a.Wrap(method)) < a.H {
		s.Gap()
		s.Paragraph(muted(method))
	}
	s.Draw(a, 0)
}

// leakMethod says how the vehicle measures its isolation, where that is known.
func (p *page) leakMethod() string {
	if switched := p.Profile.Circuit.BridgeSwitched; switched > 0 {
		return "The car switches " + si.Format(switched, "ohm") + " across each pole in turn, so healthy poles swing. A leak pins one near chassis."
	}
	return ""
}

func (p *page) totalFigures(s *widget.Sheet, label string, total diag.Reading, gauged, labelled bool) {
	h, level := p.leakState()
	rest := s.Measure.From(figureIndent, 0)
	if total.State == diag.Valid && h != unknown {
		s.Item(figureIndent, muted(label), h.say(fitting(rest.From(2, 0), total.String()+", "+level, total.String())))
	} else {
		s.Item(figureIndent, muted(label), value(rest, total))
		if h != unknown || p.reports("isolation.status") {
			s.Item(figureIndent, muted("level"), h.say(level))
		}
	}
	if gauged {
		p.ohmGauge(s, total, h.ink(), labelled)
	}
	if limit := p.Reading("isolation.limit"); limit.State == diag.Valid {
		s.Item(figureIndent, muted("limit"), plain(limit.String()+" ("+si.Format(p.Limits.IsolationLow, "")+" Ω/V)"))
	}
}

func (p *page) poleFigures(s *widget.Sheet, estimated, fully bool) {
	rest := s.Measure.From(figureIndent, 0)
	switch {
	case estimated:
		positive, negative := p.Reading("isolation.positive_resistance"), p.Reading("isolation.negative_resistance")
		s.Item(figureIndent, muted("positive"), value(rest, positive))
		p.ohmGauge(s, positive, ink.Positive, false)
		s.Item(figureIndent, muted("negative"), value(rest, negative))
		p.ohmGauge(s, negative, ink.Negative, fully)
	case p.reports("isolation.positive_voltage", "isolation.pulse_sample", "isolation.positive_resistance"):
		s.Item(figureIndent, muted("each pole"), muted("no estimate yet"+either(fully, ": it takes two whole phases of the monitor's test", "")))
	default:
		s.Item(figureIndent, muted("each pole"), value(rest, diag.Reading{State: diag.Unreported}))
	}
}

// touchFigures adds the Y capacitance, and what it would drive through a body.
func (p *page) touchFigures(s *widget.Sheet, fully bool) {
	rest := s.Measure.From(figureIndent, 0)
	if r := p.Reading("isolation.y_capacitance"); seen(r) {
		s.Item(figureIndent, muted("Y cap."), value(rest, r))
	}
	energy := p.Reading("isolation.touch_energy")
	if energy.State != diag.Valid {
		s.Item(figureIndent, muted("touch"), muted(fitting(rest, "energy not known without Y capacitance", "energy not known")))
		return
	}
	text := strong(energy.String() + ", limit " + si.Format(p.Limits.TouchEnergy, "J"))
	if energy.Number > p.Limits.TouchEnergy {
		text = noted.say(energy.String() + ", over " + si.Format(p.Limits.TouchEnergy, "J"))
	}
	s.Item(figureIndent, muted("touch"), text)
	if current := p.Reading("isolation.touch_current"); fully && current.State == diag.Valid {
		s.Item(figureIndent, span{}, plain(current.String()+" through a body at first"))
	}
}

// ohmGauge adds a track that places a resistance, with its error bar, against the limit.
func (p *page) ohmGauge(s *widget.Sheet, r diag.Reading, i ink.Ink, labelled bool) {
	if r.State != diag.Valid {
		return
	}
	s.Custom(func(row area) {
		g := widget.NewGauge(row.From(figureIndent, 0))
		if limit, ok := p.number("isolation.limit"); ok {
			g.Shade(ohms.Share(p.degraded(limit)), ink.Doubtful)
			g.Shade(ohms.Share(limit), ink.Wrong)
			g.Mark(ohms.Share(limit), '┼', ink.Bad)
		}
		if r.AtLeast || r.AtMost || r.Error > 0 {
			g.Whiskers(either(r.AtMost, 0, ohms.Share(r.Number-r.Error)), either(r.AtLeast, 1, ohms.Share(r.Number+r.Error)), i)
		}
		g.Mark(ohms.Share(r.Number), '●', i)
	})
	if labelled {
		s.Custom(func(row area) {
			row = row.From(figureIndent, 0)
			row.Text(0, 0, muted(ohms.Label(ohms.Low)))
			row.Center(0, muted(ohms.Label(math.Sqrt(ohms.Low*ohms.High))))
			row.Right(0, muted(ohms.Label(ohms.High)))
		})
	}
}

// degraded is the resistance under which there is a warning, given that under which there is a fault.
func (p *page) degraded(limit float64) float64 {
	return limit * p.Limits.IsolationDegraded / p.Limits.IsolationLow
}
