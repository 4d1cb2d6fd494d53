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

// headroom keeps a pack's voltage clear of a chart's top edge.
const headroom = 1.04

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
		return chart.New(a, chart.Axes{Scale: scale, Gutter: 6, Span: diag.Span{From: from, To: max(p.At, from+time.Second)}})
	case r.State != diag.Valid:
		widget.Notice(a, unknown.say(r.String()))
	case p.Untimed:
		widget.Notice(a, unknown.say(noTimes))
	default:
		widget.Notice(a, unknown.say("no history yet"))
	}
	return nil
}

// history names one of the charts of recent history, by the reading that leads it.
type history string

const (
	voltages    history = "pack.voltage"
	currents    history = "pack.current"
	resistances history = "isolation.resistance"
	poles       history = "isolation.positive_voltage"
	loopOutput  history = "hvil.out_voltage"
)

// histories returns the charts that have something to show, the wanted ones first. If none has, it is the first wanted.
func (p *page) histories(wanted ...history) (has []history) {
	for _, h := range slices.Concat(wanted, []history{voltages, currents, resistances, poles, loopOutput}) {
		if !slices.Contains(has, h) && (len(p.Traces[string(h)]) > 0 || (h == voltages && len(p.Traces["link.voltage"]) > 0)) {
			has = append(has, h)
		}
	}
	return either(len(has) > 0 && !p.Untimed, has, wanted[:1])
}

func (p *page) plot(box area, h history) {
	switch h {
	case voltages:
		p.voltageTrend(box)
	case currents:
		p.currentTrend(box)
	case resistances:
		p.resistanceTrend(box)
	case poles:
		p.poleTrend(box)
	case loopOutput:
		p.loopTrend(box)
	}
}

// trends fills the area with a chart, and a second under or beside it if there is room. It returns those left over.
func (p *page) trends(a area, wanted ...history) []history {
	charts := p.histories(wanted...)
	count := min(len(charts), either(a.H >= 18 || a.W >= 90, 2, 1))
	for i, h := range charts[:count] {
		p.plot(either(a.H >= 18, a.Band(i, count), a.Column(i, count)), h)
	}
	return charts[count:]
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
	scale := chart.Covering("V", 10, []float64{0}, pack, link)
	scale.High *= headroom
	c := p.trend(box, title, scale, "pack.voltage", "link.voltage")
	if c == nil {
		return
	}
	c.Curve(pack, packPen)
	c.Curve(link, linkPen)
	var key []span
	if len(pack) > 0 {
		key = append(key, legend(box, either(len(link) > 0, "pack  ", "pack"), packPen))
	}
	if len(link) > 0 {
		key = append(key, legend(box, "link", linkPen))
	}
	widget.Note(box, len(title), key...)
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
	widget.Note(box, len(title), canvas.In(above.Ink, either(box.W >= 56, "positive above  ", "+ ")),
		canvas.In(below.Ink, either(box.W >= 56, "negative below", "−")))
}
