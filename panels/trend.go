package panels

import (
	"math"
	"slices"
	"time"

	"hvdiag/diag"
	"hvdiag/panels/internal/canvas"
	"hvdiag/panels/internal/chart"
	"hvdiag/panels/internal/ink"
	"hvdiag/panels/internal/widget"
)

const noTimes = "this log has no times to plot against"

// trend frames a chart of the readings' recent history. If there is nothing to plot it says why, and returns nil.
func (p *page) trend(box area, title string, scale chart.Scale, names ...string) *chart.Chart {
	a := widget.Panel(box, ink.Faint, accent(title))
	from := time.Duration(math.MaxInt64)
	for _, name := range names {
		if i := slices.IndexFunc(p.Traces[name], func(s diag.Sample) bool { return !math.IsNaN(s.Value) }); i >= 0 {
			from = min(from, p.Traces[name][i].At)
		}
	}
	switch r := p.Reading(names[0]); {
	case from <= p.At && !p.Untimed:
		return chart.New(a, chart.Axes{Scale: scale, Span: diag.Span{From: from, To: max(p.At, from+time.Second)}})
	case r.State != diag.Valid:
		widget.Notice(a, unknown.say(r.String()))
	case p.Untimed:
		widget.Notice(a, unknown.say(noTimes))
	default:
		widget.Notice(a, unknown.say("no history yet"))
	}
	return nil
}

// trends draws a chart, and a second under or beside it if there is room.
func (p *page) trends(a area, first, second func(*page, area)) {
	switch {
	case a.H >= 18:
		first(p, a.Band(0, 2))
		second(p, a.Band(1, 2))
	case a.W >= 90:
		first(p, a.Column(0, 2))
		second(p, a.Column(1, 2))
	case a.H > 0:
		first(p, a)
	}
}

// trace returns a reading's history, up to the present if the reading is current.
func (p *page) trace(name string) []diag.Sample {
	samples := p.Traces[name]
	if v, ok := p.number(name); ok && len(samples) > 0 {
		return append(slices.Clip(samples), diag.Sample{At: p.At, Value: v})
	}
	return samples
}

// legend is a curve's name beside a piece of it.
func legend(a area, name string, pen chart.Pen) span {
	piece := "⠒⠒"
	switch {
	case a.ASCII() && pen.Letter != 0:
		piece = string([]rune{pen.Letter, pen.Letter})
	case a.ASCII():
		piece = "**"
	case pen.Dotted:
		piece = "⠂⠂"
	}
	return canvas.In(pen.Ink, piece+" "+name)
}

var (
	packPen = chart.Pen{Ink: ink.Accent, Letter: '.', Dotted: true}
	linkPen = chart.Pen{Ink: ink.Live}
)

func (p *page) voltageTrend(box area) {
	const title = "Voltage"
	pack, link := p.trace("pack.voltage"), p.trace("link.voltage")
	c := p.trend(box, title, chart.Covering("V", 10, []float64{0}, pack, link), "pack.voltage", "link.voltage")
	if c == nil {
		return
	}
	c.Curve(pack, packPen)
	c.Curve(link, linkPen)
	if len(link) == 0 {
		widget.Note(box, len(title), legend(box, "pack", packPen))
	} else {
		widget.Note(box, len(title), legend(box, "pack  ", packPen), legend(box, "link", linkPen))
	}
}

func (p *page) currentTrend(box area) {
	const title = "Pack current"
	current := p.trace("pack.current")
	if c := p.trend(box, title, chart.Covering("A", 10, []float64{0}, current), "pack.current"); c != nil {
		c.Curve(current, chart.Pen{Ink: ink.Accent})
		widget.Note(box, len(title), muted("discharge is positive"))
	}
}

func (p *page) loopTrend(box area) {
	const title = "Loop voltage out"
	volts := p.trace("hvil.out_voltage")
	c := p.trend(box, title, chart.Covering("V", 1, []float64{0, loopVolts}, volts), "hvil.out_voltage")
	if c == nil {
		return
	}
	if r := p.Reading("hvil.out_voltage"); r.High > r.Low {
		c.Zone(r.Low, r.High, ink.Expected)
		widget.Note(box, len(title), canvas.In(ink.Good, "should be "+window(r)))
	}
	c.Level(p.Limits.HVILOpen, muted("open loop"))
	c.Curve(volts, chart.Pen{Ink: ink.Accent, Stepped: true})
}

func (p *page) resistanceTrend(box area) {
	const least = 1000 // ohms at the foot of the chart: a dead short is drawn there
	ohms, limits := p.trace("isolation.resistance"), p.trace("isolation.limit")
	scale := chart.Covering("ohm", 0, nil, ohms, limits).Logarithmic(least)
	c := p.trend(box, "Resistance", scale, "isolation.resistance")
	if c == nil {
		return
	}
	if limit := p.Reading("isolation.limit"); limit.State == diag.Valid {
		c.Zone(0, p.degraded(limit.Number), ink.Doubtful)
		c.Zone(0, limit.Number, ink.Wrong)
	}
	limitPen, pen := chart.Pen{Ink: ink.Bad, Letter: '-', Dotted: true, Stepped: true}, chart.Pen{Ink: ink.Accent, Stepped: true}
	c.Curve(limits, limitPen)
	c.Curve(ohms, pen)
	widget.Note(box, len("Resistance"), legend(box, "value  ", pen), legend(box, "limit", limitPen))
}

func (p *page) poleTrend(box area) {
	const title = "Poles to chassis"
	positive, negative := p.trace("isolation.positive_voltage"), p.trace("isolation.negative_voltage")
	scale := chart.Covering("V", 10, []float64{0}, positive, negative)
	scale.High = max(scale.High, -scale.Low)
	scale.Low = -scale.High
	c := p.trend(box, title, scale, "isolation.positive_voltage", "isolation.negative_voltage")
	if c == nil {
		return
	}
	above, below := chart.Pen{Ink: ink.Positive, Letter: '+'}, chart.Pen{Ink: ink.Negative, Letter: '-'}
	c.Level(0, muted("chassis"))
	c.Curve(positive, above)
	c.Curve(negative, below)
	widget.Note(box, len(title), canvas.In(above.Ink, fitting(box.From(38, 0), "positive above  ", "+ ")),
		canvas.In(below.Ink, fitting(box.From(36, 0), "negative below", "−")))
}
