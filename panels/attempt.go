package panels

import (
	"slices"
	"strconv"
	"time"

	"hvdiag/diag"
	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/vocab"
	"hvdiag/panels/internal/chart"
	"hvdiag/panels/internal/widget"
)

// attemptPlot is one precharge's curve, over the moves of its contactors.
type attemptPlot struct{ car vehicle }

// offset writes a time from an attempt's start.
func offset(t time.Duration) string {
	return strconv.FormatFloat(t.Round(time.Millisecond).Seconds()+0, 'f', -1, 64) + " s"
}

// lanes are the readings whose moves are drawn, in the order in which they usually come.
var (
	lanes = []vocab.Reading{
		vocab.PCSState,
		vocab.ContactorNegative,
		vocab.ContactorPrecharge,
		vocab.ContactorPositive,
		vocab.ContactorSet,
	}
	laneNames = map[vocab.Reading]string{
		vocab.PCSState:           "PCS",
		vocab.ContactorNegative:  "negative",
		vocab.ContactorPrecharge: "relay",
		vocab.ContactorPositive:  "positive",
		vocab.ContactorSet:       "both",
	}
)

// laneName names the part that a step moves.
func laneName(step diag.Step) string {
	if reading, ok := vocab.ReadingNamed(step.Reading); ok {
		return laneNames[reading]
	}
	return ""
}

func atRest(s diag.Step) bool {
	return vocab.Word(s.Word) == vocab.Open || vocab.Word(s.Word) == vocab.Standby
}

// movesOf returns an attempt's steps without those that only say how each part stood at its start.
func movesOf(try *diag.Precharge) []diag.Step {
	unmoved := func(s diag.Step) bool { return s.At <= try.Start && atRest(s) }
	return slices.DeleteFunc(slices.Clone(try.Steps), unmoved)
}

func (p attemptPlot) draw(box area, try *diag.Precharge) {
	title := "Link voltage, from " + p.car.when(try.Start)
	a := widget.Box(box, ink.Faint, accent(title))
	if p.car.Untimed || (len(try.Curve) == 0 && len(try.Steps) == 0) {
		why := "Only the latest attempts keep their curve."
		if p.car.Untimed {
			why = noTimes
		} else if !try.Measured {
			why = "No curve: the link's voltage was not known."
		}
		widget.Notice(a, unknown.marked(why))
		return
	}
	lanes := slices.DeleteFunc(slices.Clone(lanes), func(reading vocab.Reading) bool {
		return !slices.ContainsFunc(try.Steps, func(s diag.Step) bool { return s.Reading == reading.String() })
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
	scale := chart.Covering("V", 10, []float64{0, try.PackVoltage * headroom}, curve)
	c := chart.New(plot, chart.Axes{Scale: scale, Span: when, Gutter: 8, Time: offset})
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
func (p attemptPlot) lane(row area, c *chart.Chart, try *diag.Precharge, reading vocab.Reading) {
	steps := slices.DeleteFunc(slices.Clone(try.Steps), func(s diag.Step) bool { return s.Reading != reading.String() })
	for i, step := range steps {
		word := vocab.Word(step.Word)
		from, to := c.Column(step.At-try.Start), row.W
		if i+1 < len(steps) {
			to = c.Column(steps[i+1].At - try.Start)
		} else if end := c.Column(try.Duration); word != vocab.Closed && from < end {
			// how it went on after the attempt is not known
			to = end
		}
		glyph, line := '▄', ink.Live
		switch word {
		case vocab.Open, vocab.Standby:
			glyph, line = '▁', ink.Muted
		case vocab.Closed:
			glyph = '▇'
		case vocab.Welded, vocab.Blocked, vocab.Fault:
			glyph, line = '▇', ink.Bad
		}
		stretch := row.Sub(from, 0, max(to-from, 1), row.H)
		stretch.Row(row.H-1).Fill(glyph, line)
		if stretch.W > len(word) || stretch.W == len(word) && to == row.W { // apart from the next
			stretch.Text(0, 0, canvas.In(line, word.Plain()))
		}
	}
}
