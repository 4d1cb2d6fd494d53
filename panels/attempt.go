package panels

import (
	"slices"
	"strconv"
	"time"

	"hvdiag/diag"
	"hvdiag/panels/internal/canvas"
	"hvdiag/panels/internal/chart"
	"hvdiag/panels/internal/ink"
	"hvdiag/panels/internal/widget"
)

// offset writes a time from an attempt's start.
func offset(t time.Duration) string {
	return strconv.FormatFloat(t.Round(time.Millisecond).Seconds()+0, 'f', -1, 64) + " s"
}

// lanes are the readings whose moves are drawn, in the order in which they usually come.
var (
	lanes     = []string{"pcs.state", "contactor.negative", "contactor.precharge", "contactor.positive", "contactor.set"}
	laneNames = map[string]string{"pcs.state": "PCS", "contactor.negative": "negative", "contactor.precharge": "relay",
		"contactor.positive": "positive", "contactor.set": "both"}
)

// movesOf returns an attempt's steps without those that only say how each part stood at its start.
func movesOf(try *diag.Precharge) []diag.Step {
	return slices.DeleteFunc(slices.Clone(try.Steps), func(s diag.Step) bool { return s.At <= try.Start && (s.Word == "open" || s.Word == "standby") })
}

func (p *page) attemptPlot(box area, try *diag.Precharge) {
	title := "Link voltage, from " + p.when(try.Start)
	a := widget.Box(box, ink.Faint, accent(title))
	if p.Untimed || (len(try.Curve) == 0 && len(try.Steps) == 0) {
		why := "Only the latest attempts keep their curve."
		if p.Untimed {
			why = noTimes
		} else if !try.Measured {
			why = "No curve: the link's voltage was not known."
		}
		widget.Notice(a, unknown.say(why))
		return
	}
	lanes := slices.DeleteFunc(slices.Clone(lanes), func(reading string) bool {
		return !slices.ContainsFunc(try.Steps, func(s diag.Step) bool { return s.Reading == reading })
	})
	when := diag.Span{To: try.Duration}
	for _, step := range try.Steps {
		when.To = max(when.To, step.At-try.Start)
	}
	curve, fast, slow := since(try.Curve, try.Start), since(try.Fast, try.Start), since(try.Slow, try.Start)
	if n := len(curve); n > 0 {
		when = diag.Span{From: min(curve[0].At, 0), To: max(when.To, curve[n-1].At)}
	}
	when.To += when.To / 6 // so that the last move shows
	height := either(a.H >= 24, 2, 1)
	plot, sequence := a.SplitY(a.H - height*len(lanes))
	c := chart.New(plot, chart.Axes{Scale: chart.Covering("V", 10, []float64{0, try.PackVoltage * headroom}, curve), Span: when, Gutter: 8, Time: offset})
	c.Band(fast, slow)
	if try.Measured {
		c.Level(try.PackVoltage, accent("pack"))
	}
	c.Curve(curve, linkPen)
	if key := []span{legend(box, "link", linkPen)}; len(fast) > 0 {
		widget.Note(box, len(title), append(key, canvas.In(ink.Good, "  ░ expected"))...)
	}
	for i, reading := range lanes {
		row := sequence.Band(i, len(lanes))
		row.Text(0, height-1, muted(laneNames[reading]))
		p.lane(row.From(row.W-c.Field.W, 0), c, try, reading)
	}
}

// since returns a curve with its times counted from start.
func since(curve []diag.Sample, start time.Duration) []diag.Sample {
	curve = slices.Clone(curve)
	for i := range curve {
		curve[i].At -= start
	}
	return curve
}

// lane draws one contactor's states along the chart's time axis, each named where there is room.
func (p *page) lane(row area, c *chart.Chart, try *diag.Precharge, reading string) {
	steps := slices.DeleteFunc(slices.Clone(try.Steps), func(s diag.Step) bool { return s.Reading != reading })
	for i, step := range steps {
		from, to := c.Column(step.At-try.Start), row.W
		if i+1 < len(steps) {
			to = c.Column(steps[i+1].At - try.Start)
		} else if end := c.Column(try.Duration); step.Word != "closed" && from < end { // how it went on after the attempt is not known
			to = end
		}
		glyph, line := '▄', ink.Live
		switch step.Word {
		case "open", "standby":
			glyph, line = '▁', ink.Muted
		case "closed":
			glyph = '▇'
		case "welded", "blocked", "fault":
			glyph, line = '▇', ink.Bad
		}
		stretch := row.Sub(from, 0, max(to-from, 1), row.H)
		stretch.Row(row.H-1).Fill(glyph, line)
		if word := words(step.Word); stretch.W > len(word) || stretch.W == len(word) && to == row.W { // apart from the next
			stretch.Text(0, 0, canvas.In(line, word))
		}
	}
}
