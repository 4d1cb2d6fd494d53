package panels

import (
	"math"
	"slices"
	"time"

	"hvdiag/diag"
	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/vocab"
	"hvdiag/panels/internal/chart"
	"hvdiag/panels/internal/widget"
)

// charts draws the readings' recent history.
type charts struct{ car vehicle }

// headroom keeps a pack's voltage clear of a chart's top edge.
const headroom = 1.04

const noTimes = "this log has no times to plot against"

// frame frames a chart of the readings' recent history. If there is nothing to plot it says why, and returns nil.
func (ch charts) frame(box area, title string, scale chart.Scale, names ...vocab.Reading) *chart.Chart {
	a := widget.Panel(box, ink.Faint, accent(title))
	from := time.Duration(math.MaxInt64)
	for _, name := range names {
		if i := slices.IndexFunc(ch.car.Trace(name), func(s diag.Sample) bool { return !math.IsNaN(s.Value) }); i >= 0 {
			from = min(from, ch.car.Trace(name)[i].At)
		}
	}
	switch r := ch.car.Reading(names[0]); {
	case from <= ch.car.At && !ch.car.Untimed:
		when := diag.Span{From: from, To: max(ch.car.At, from+time.Second)}
		return chart.New(a, chart.Axes{Scale: scale, Gutter: 6, Span: when})
	case r.State != diag.Valid:
		widget.Notice(a, unknown.marked(r.String()))
	case ch.car.Untimed:
		widget.Notice(a, unknown.marked(noTimes))
	default:
		widget.Notice(a, unknown.marked("no history yet"))
	}
	return nil
}

// history is one of the charts of recent history.
type history struct {
	// The chart has something to show if any of its readings has a trace.
	readings []vocab.Reading
	draw     func(charts, area)
}

var (
	voltages    = &history{[]vocab.Reading{vocab.PackVoltage, vocab.LinkVoltage}, charts.voltages}
	currents    = &history{[]vocab.Reading{vocab.PackCurrent}, charts.current}
	resistances = &history{[]vocab.Reading{vocab.IsolationResistance}, charts.resistance}
	poles       = &history{[]vocab.Reading{vocab.PositiveVoltage}, charts.poles}
	loopOutput  = &history{[]vocab.Reading{vocab.HVILOut}, charts.loopOutput}

	// histories are in the order in which they fill spare room.
	histories = []*history{voltages, currents, resistances, poles, loopOutput}
)

func (ch charts) plot(box area, h *history) { h.draw(ch, box) }

// available returns the charts that have something to show, the wanted ones first. If none has, it is the first wanted.
func (ch charts) available(wanted ...*history) (has []*history) {
	traced := func(r vocab.Reading) bool { return len(ch.car.Trace(r)) > 0 }
	for _, h := range slices.Concat(wanted, histories) {
		if !slices.Contains(has, h) && slices.ContainsFunc(h.readings, traced) {
			has = append(has, h)
		}
	}
	return either(len(has) > 0 && !ch.car.Untimed, has, wanted[:1])
}

// fill fills the area with a chart, and a second under or beside it if there is room. It returns those left over.
func (ch charts) fill(a area, wanted ...*history) []*history {
	charts := ch.available(wanted...)
	count := min(len(charts), either(a.H >= 18 || a.W >= 90, 2, 1))
	for i, h := range charts[:count] {
		ch.plot(either(a.H >= 18, a.Band(i, count), a.Column(i, count)), h)
	}
	return charts[count:]
}

// trace returns a reading's history, up to the present if the reading is current.
func (ch charts) trace(name vocab.Reading) []diag.Sample {
	samples := ch.car.Trace(name)
	if v, ok := ch.car.Number(name); ok && len(samples) > 0 {
		return append(slices.Clip(samples), diag.Sample{At: ch.car.At, Value: v})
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

func (ch charts) voltages(box area) {
	const title = "Voltage"
	pack, link := ch.trace(vocab.PackVoltage), ch.trace(vocab.LinkVoltage)
	scale := chart.Covering("V", 10, []float64{0}, pack, link)
	scale.High *= headroom
	c := ch.frame(box, title, scale, vocab.PackVoltage, vocab.LinkVoltage)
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

func (ch charts) current(box area) {
	const title = "Pack current"
	current := ch.trace(vocab.PackCurrent)
	if c := ch.frame(box, title, chart.Covering("A", 10, []float64{0}, current), vocab.PackCurrent); c != nil {
		c.Curve(current, chart.Pen{Ink: ink.Accent})
		widget.Note(box, len(title), muted("discharge is positive"))
	}
}

func (ch charts) loopOutput(box area) {
	const title = "Loop voltage out"
	volts := ch.trace(vocab.HVILOut)
	c := ch.frame(box, title, chart.Covering("V", 1, []float64{0, loopVolts}, volts), vocab.HVILOut)
	if c == nil {
		return
	}
	if r := ch.car.Reading(vocab.HVILOut); r.High > r.Low {
		c.Zone(r.Low, r.High, ink.Expected)
		widget.Note(box, len(title), canvas.In(ink.Good, "should be "+window(r)))
	}
	c.Level(ch.car.Limits.HVILOpen, muted("open loop"))
	c.Curve(volts, chart.Pen{Ink: ink.Accent, Stepped: true})
}

func (ch charts) resistance(box area) {
	const least = 1000 // ohms at the foot of the chart: a dead short is drawn there
	ohms, limits := ch.trace(vocab.IsolationResistance), ch.trace(vocab.IsolationLimit)
	scale := chart.Covering("ohm", 0, nil, ohms, limits).Logarithmic(least)
	c := ch.frame(box, "Resistance", scale, vocab.IsolationResistance)
	if c == nil {
		return
	}
	if limit := ch.car.Reading(vocab.IsolationLimit); limit.State == diag.Valid {
		c.Zone(0, ch.car.isolation().degraded(limit.Number), ink.Doubtful)
		c.Zone(0, limit.Number, ink.Wrong)
	}
	limitPen := chart.Pen{Ink: ink.Bad, Letter: '-', Dotted: true, Stepped: true}
	pen := chart.Pen{Ink: ink.Accent, Stepped: true}
	c.Curve(limits, limitPen)
	c.Curve(ohms, pen)
	widget.Note(box, len("Resistance"), legend(box, "value  ", pen), legend(box, "limit", limitPen))
}

func (ch charts) poles(box area) {
	const title = "Poles to chassis"
	positive, negative := ch.trace(vocab.PositiveVoltage), ch.trace(vocab.NegativeVoltage)
	scale := chart.Covering("V", 10, []float64{0}, positive, negative)
	scale.High = max(scale.High, -scale.Low)
	scale.Low = -scale.High
	c := ch.frame(box, title, scale, vocab.PositiveVoltage, vocab.NegativeVoltage)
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
