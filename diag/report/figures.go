package report

import (
	"fmt"
	"html/template"
	"math"
	"slices"
	"time"

	"hvdiag/diag"
	"hvdiag/diag/report/internal/chart"
	"hvdiag/internal/plain"
	"hvdiag/internal/prose"
	"hvdiag/internal/si"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
)

// figure is a chart on the page. Key explains its numbered marks.
type figure struct {
	Title, Caption string
	SVG            template.HTML
	Key            []string
}

// Charts are in pixels of a page that is 720 wide, as A4 is within its margins.
const wide, narrow, tall = 720, 352, 170

const (
	chartedAttempts = 2
	maxMarks        = 8
)

var volts = chart.Axis{Unit: "V", Span: 50, Zero: true}

func newFigure(caption string, c chart.Chart) figure {
	c.Height = tall
	return figure{Title: c.Title, Caption: caption, SVG: template.HTML(c.SVG())} // chart escapes its text
}

// clock is a time axis, in a unit that suits the length of the source.
type clock struct {
	zero, unit time.Duration
	symbol     string
}

func clockFor(s *diag.Snapshot) clock {
	if s.At > 20*time.Minute {
		return clock{unit: time.Minute, symbol: "min"}
	}
	return clock{unit: time.Second, symbol: "s"}
}

func (c clock) at(t time.Duration) float64 { return float64(t-c.zero) / float64(c.unit) }

func (c clock) points(samples []diag.Sample) []chart.Point {
	return each(samples, func(s diag.Sample) chart.Point { return chart.Point{X: c.at(s.At), Y: s.Value} })
}

func (c clock) axis() chart.Axis { return chart.Axis{Unit: c.symbol, Tight: true, Span: 0.01} }

// trace is a reading's recent history, and the name and class to draw it with.
type trace struct {
	reading     vocab.Reading
	name, class string
}

// lines draws those traces that have anything to show. A value holds until the next sample.
func lines(s *diag.Snapshot, traces ...trace) (series []chart.Series) {
	for _, t := range traces {
		samples := view.Of(s).Trace(t.reading)
		if s.Untimed || !slices.ContainsFunc(samples, func(x diag.Sample) bool { return !math.IsNaN(x.Value) }) {
			continue
		}
		if r := view.Of(s).Reading(t.reading); r.State == diag.Valid && samples[len(samples)-1].At < s.At {
			samples = append(slices.Clip(samples), diag.Sample{At: s.At, Value: r.Number})
		}
		series = append(series, chart.Series{Name: t.name, Class: t.class, Points: clockFor(s).points(samples)})
	}
	return series
}

// level is a line across a chart at one value.
func level(name, class string, from, to, value float64) chart.Series {
	return chart.Series{Name: name, Class: class, Points: []chart.Point{{X: from, Y: value}, {X: to, Y: value}}}
}

func linkFigures(s *diag.Snapshot) []figure {
	series := lines(s, trace{vocab.PackVoltage, "pack", "guide"}, trace{vocab.LinkVoltage, "link", "first"})
	if len(series) < 2 {
		return nil
	}
	// The engine keeps a longer history of the pack, which here would look like a link that is missing.
	pack, start := series[0].Points, series[1].Points[0].X
	if first := slices.IndexFunc(pack, func(p chart.Point) bool { return p.X >= start }); first > 0 {
		series[0].Points = pack[first:]
	}
	return []figure{newFigure("The link feeds the rest of the car. "+
		"It follows the pack while the contactors are closed, and falls once they open.",
		chart.Chart{Title: "Pack and link voltage", Width: wide, X: clockFor(s).axis(), Y: volts, Series: series})}
}

// prechargeFigures shows the latest attempts, those that went wrong before those that did not.
func prechargeFigures(s *diag.Snapshot) []figure {
	var failed, fine []diag.Precharge
	for _, p := range s.Precharges {
		if len(p.Curve) > 0 && view.Outcome(&p) == vocab.OK {
			fine = append(fine, p)
		} else if len(p.Curve) > 0 {
			failed = append(failed, p)
		}
	}
	attempts := slices.Concat(fine, failed)
	attempts = attempts[max(len(attempts)-chartedAttempts, 0):]
	byStart := func(a, b diag.Precharge) int { return int(a.Start.Milliseconds() - b.Start.Milliseconds()) }
	slices.SortFunc(attempts, byStart)
	return each(attempts, func(p diag.Precharge) figure { return attemptFigure(s, p, widthFor(len(attempts))) })
}

func widthFor(figures int) float64 {
	if figures > 1 {
		return narrow
	}
	return wide
}

func attemptFigure(s *diag.Snapshot, p diag.Precharge, width float64) figure {
	c := clock{zero: p.Start, unit: time.Second, symbol: "s"}
	curve := c.points(p.Curve)
	picture := chart.Chart{Title: fmt.Sprintf("Attempt at %s: %s", moment(p.Start), prose.Spaced(p.Outcome)),
		Width: width, X: c.axis(), Y: volts}
	if len(p.Fast) > 0 && len(p.Slow) > 0 {
		expected := chart.Series{Name: "expected", Class: "band", Points: c.points(p.Fast), Under: c.points(p.Slow)}
		picture.Series = append(picture.Series, expected)
	}
	if p.Measured {
		pack := level("pack", "guide", curve[0].X, curve[len(curve)-1].X, p.PackVoltage)
		picture.Series = append(picture.Series, pack)
	}
	picture.Series = append(picture.Series, chart.Series{Name: "link", Class: "first", Points: curve})
	var key []string
	for _, step := range moves(p.Steps) {
		picture.Marks = append(picture.Marks, c.at(step.At))
		key = append(key, plain.Text(s.Reading(step.Reading).Label+" "+prose.Spaced(step.Word)))
	}
	f := newFigure("", picture)
	f.Key = key
	return f
}

// moves leaves out the steps that only say where each part started from.
func moves(steps []diag.Step) (kept []diag.Step) {
	moved := map[string]bool{}
	for _, step := range steps {
		atRest := vocab.Word(step.Word) == vocab.Open || vocab.Word(step.Word) == vocab.Standby
		if moved[step.Reading] = moved[step.Reading] || !atRest; moved[step.Reading] {
			kept = append(kept, step)
		}
	}
	return kept[:min(len(kept), maxMarks)]
}

func isolationFigures(s *diag.Snapshot) (figures []figure) {
	resistance, x := lines(s, trace{vocab.IsolationResistance, "the car's reading", "first"}), clockFor(s).axis()
	if len(resistance) > 0 {
		resistance = append(resistance, lines(s, trace{vocab.IsolationLimit, "limit", "limit"})...)
	} else {
		resistance, x = lastIsolation(s), chart.Axis{Bare: true, Tight: true}
	}
	poles := lines(s, trace{vocab.PositiveVoltage, "positive", "second"},
		trace{vocab.NegativeVoltage, "negative", "first"})
	width := widthFor(min(len(resistance), 1) + min(len(poles), 1))
	if len(resistance) > 0 {
		ohms := chart.Axis{Unit: "Ω", Log: true, Span: 1}
		figures = append(figures, newFigure("Higher is better. The scale is logarithmic.",
			chart.Chart{Title: "Resistance to chassis", Width: width, X: x, Y: ohms, Series: resistance}))
	}
	if len(poles) > 0 {
		figures = append(figures, newFigure("A leak pulls its pole towards chassis, at 0 V.",
			chart.Chart{Title: "Poles against chassis", Width: width, X: clockFor(s).axis(), Y: volts, Series: poles}))
	}
	return figures
}

// lastIsolation stands in for a history that there is none of, as in a log without times, or on a
// bus that has only the pole voltages.
func lastIsolation(s *diag.Snapshot) (series []chart.Series) {
	r, name := view.Of(s).Reading(vocab.IsolationResistance), "last reading"
	if r.State != diag.Valid {
		r, name = view.Of(s).Reading(vocab.IsolationMeasured), "estimate"
	}
	if r.State == diag.Valid {
		series = append(series, level(name+": "+r.String(), "first", 0, 1, r.Number))
		if limit := view.Of(s).Reading(vocab.IsolationLimit); limit.State == diag.Valid {
			series = append(series, level("limit", "limit", 0, 1, limit.Number))
		}
	}
	return series
}

// brickFigures shows each brick, or the lowest and the highest where the car tells no more.
func brickFigures(s *diag.Snapshot) []figure {
	c := chart.Chart{Title: "Voltage of each brick", Width: wide, X: chart.Axis{Tight: true, Whole: true},
		Y: chart.Axis{Unit: "V", Span: 1.5 * s.Limits.Imbalance}}
	var fresh, old []chart.Point
	for i, b := range s.Bricks {
		if point := (chart.Point{X: float64(i + 1), Y: b.Number}); b.State == diag.Valid {
			fresh = append(fresh, point)
		} else if b.State == diag.Stale {
			old = append(old, point)
		}
	}
	all := slices.Concat(fresh, old)
	if len(all) == 0 {
		return brickEnds(s, c)
	}
	slices.SortStableFunc(all, func(a, b chart.Point) int { return int(math.Round(1e6 * (a.Y - b.Y))) })
	low, high := all[0], all[len(all)-1]
	median := level("median", "guide", 0.5, float64(len(s.Bricks))+0.5, all[len(all)/2].Y)
	c.Series = append(brickLimits(s, len(s.Bricks), low.Y, high.Y), median)
	byAge := []chart.Series{
		{Name: "brick", Class: "first", Points: fresh}, {Name: "brick, stale", Class: "guide", Points: old},
	}
	for _, dots := range byAge {
		if dots.Dots = true; len(dots.Points) > 0 {
			c.Series = append(c.Series, dots)
		}
	}
	if high.Y > low.Y {
		c.Labels = []chart.Label{
			{Point: high, Text: fmt.Sprintf("brick %.0f: %s", high.X, si.Brick(high.Y))},
			{Point: low, Text: fmt.Sprintf("brick %.0f: %s", low.X, si.Brick(low.Y)), Below: true},
		}
	}
	caption := fmt.Sprintf("A brick is a row of cells. These %d lie within %.0f mV of one another.",
		len(all), 1000*(high.Y-low.Y))
	loaded := func(amps diag.Sample) bool { return math.Abs(amps.Value) > s.Limits.RestCurrent }
	if s.Sag.Moved > 0 {
		caption = fmt.Sprintf("A brick is a row of cells. "+
			"These %d were read in turn while the load moved each by up to "+
			"%.0f mV, so that much of any difference is the load's.", len(all), 1000*s.Sag.Moved)
	} else if slices.ContainsFunc(view.Of(s).Trace(vocab.PackCurrent), loaded) {
		caption += " The car reports them in turn, so a changing load adds to that spread: " +
			"only at rest is it an imbalance."
	}
	return []figure{newFigure(caption, c)}
}

func brickEnds(s *diag.Snapshot, c chart.Chart) []figure {
	low, high := view.Of(s).Reading(vocab.BrickMin), view.Of(s).Reading(vocab.BrickMax)
	if !hasValue(low) || !hasValue(high) {
		return nil
	}
	c.Title, c.X.Bare = "Lowest and highest brick", true
	c.Series = append(brickLimits(s, 2, low.Number, high.Number), chart.Series{Name: "all bricks", Class: "band",
		Points: level("", "", 0.5, 2.5, high.Number).Points, Under: level("", "", 0.5, 2.5, low.Number).Points})
	c.Labels = []chart.Label{
		{Point: chart.Point{X: 1, Y: low.Number}, Text: "lowest: " + low.String(), Below: true},
		{Point: chart.Point{X: 2, Y: high.Number}, Text: "highest: " + high.String()},
	}
	extremes := []chart.Point{c.Labels[0].Point, c.Labels[1].Point}
	c.Series = append(c.Series, chart.Series{Class: "first", Dots: true, Points: extremes})
	return []figure{newFigure("A brick is a row of cells. This source does not give each one.", c)}
}

// brickLimits draws a limit only where a brick is near it, as the whole range would hide the spread.
func brickLimits(s *diag.Snapshot, bricks int, low, high float64) (series []chart.Series) {
	const near = 0.1 // V
	if high > s.Limits.BrickMax-near {
		series = append(series, level("upper limit", "limit", 0.5, float64(bricks)+0.5, s.Limits.BrickMax))
	}
	if low < s.Limits.BrickMin+near {
		series = append(series, level("lower limit", "limit", 0.5, float64(bricks)+0.5, s.Limits.BrickMin))
	}
	return series
}
