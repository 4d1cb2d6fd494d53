// Package chart plots curves against time, in braille dots or in ASCII.
package chart

import (
	"math"
	"strings"
	"time"

	"hvdiag/diag"
	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/si"
)

// Chart is a pair of axes.
type Chart struct {
	// Field is where the curves go.
	Field canvas.Area

	scale Scale
	span  diag.Span
	dots  []uint8 // the braille dots that are set, by cell
}

// Axes says what a chart covers.
type Axes struct {
	Scale
	diag.Span
	// Gutter is the least room for the labels of values. Time writes those of times; nil is Clock.
	Gutter int
	Time   func(time.Duration) string
}

// New draws the axes: values down the left, and times in the last row.
func New(a canvas.Area, axes Axes) *Chart {
	c, axis := frame(a, axes.Scale, axes.Gutter)
	c.span = diag.Span{From: axes.From, To: max(axes.To, axes.From+time.Millisecond)}
	if axes.Time == nil {
		axes.Time = func(t time.Duration) string { return strings.TrimSuffix(Clock(t), ".0") }
	}
	c.times(axis, axes.Time)
	return c
}

// frame draws the values down the left, and returns the bare axis in the last row.
func frame(a canvas.Area, values Scale, gutter int) (c *Chart, axis canvas.Area) {
	scale, ticks := values.onRows(a.H - 1)
	labels := make([]canvas.Span, len(ticks))
	for i, v := range ticks {
		labels[i] = canvas.In(ink.Muted, scale.Label(v))
		gutter = max(gutter, min(a.Width(labels[i]), a.W/3))
	}
	c = &Chart{Field: a.Sub(gutter+2, 0, a.W, a.H-1), scale: scale}
	c.dots = make([]uint8, c.Field.W*c.Field.H)
	a.VLine(gutter+1, 0, a.H-2, '│', ink.Faint)
	for i, v := range ticks {
		a.Sub(0, 0, gutter, a.H-1).Right(c.Row(v), labels[i])
		a.Set(gutter+1, c.Row(v), '┤', ink.Faint)
	}
	a.Set(gutter+1, a.H-1, '╰', ink.Faint)
	axis = a.From(gutter+2, a.H-1)
	axis.HLine(0, axis.W-1, 0, '─', ink.Faint)
	return c, axis
}

// times labels the time axis.
func (c *Chart) times(a canvas.Area, label func(time.Duration) string) {
	room := max(9, a.W/10) // cells to a label
	step := timeStep((c.span.To - c.span.From) / time.Duration(max(a.W/room, 2)))
	free := 0
	for t := c.span.From / step * step; t <= c.span.To; t += step {
		x, text := c.Column(t), canvas.In(ink.Muted, label(t)+" ")
		if t >= c.span.From && x >= free && x+1+a.Width(text) <= a.W {
			free = a.Text(x, 0, canvas.In(ink.Faint, "┴"), text)
		}
	}
}

// timeStep returns a round time no shorter than step, nor than a tenth of a second.
func timeStep(step time.Duration) time.Duration {
	unit := time.Second
	switch {
	case step > 30*time.Minute:
		unit = time.Hour
	case step > 30*time.Second:
		unit = time.Minute
	case step > 20*time.Second:
		return 30 * time.Second
	}
	return time.Duration(math.Round(si.RoundStep(max(float64(step)/float64(unit), 0.1)) * float64(unit)))
}

// A cell has this many braille dots.
const across, down = 2, 4

func (c *Chart) x(t time.Duration) int {
	share := float64(t-c.span.From) / float64(c.span.To-c.span.From)
	return int(math.Round(min(max(share, 0), 1) * float64(c.Field.W*across-1)))
}

func (c *Chart) y(v float64) int {
	return int(math.Round((1 - c.scale.Share(v)) * float64(c.Field.H*down-1)))
}

// Column tells where in the field a time falls.
func (c *Chart) Column(t time.Duration) int { return c.x(t) / across }

// Row tells where in the field a value falls.
func (c *Chart) Row(v float64) int { return c.y(v) / down }

// Level draws a dashed line at a value, with a label on it.
func (c *Chart) Level(v float64, label canvas.Span) {
	row := c.Row(v)
	c.Field.HLine(0, c.Field.W-1, row, '╌', ink.Faint)
	c.Field.Text(1, row, canvas.In(label.Ink, " "+label.Text+" "))
}

// Zone tints the rows whose middle lies between two values, or the nearest row if there is none.
func (c *Chart) Zone(low, high float64, g ink.Ground) {
	top, bottom := (c.y(high)+down/2)/down, (c.y(low)+down/2)/down
	if top == bottom {
		top = c.Row((low + high) / 2)
		bottom = top + 1
	}
	c.Field.Sub(0, top, c.Field.W, bottom-top).Tint(g)
}

// Band shades all that lies between two curves. Where a tint cannot be seen, it is dotted.
func (c *Chart) Band(upper, lower []diag.Sample) {
	if len(upper) == 0 || len(lower) == 0 {
		return
	}
	at := func(x int) time.Duration {
		return c.span.From + time.Duration(float64(c.span.To-c.span.From)*float64(x)/float64(c.Field.W))
	}
	for x := range c.Column(max(upper[len(upper)-1].At, lower[len(lower)-1].At)) + 1 {
		high, low := valueAt(upper, at(x+1)), valueAt(lower, at(x))
		if !finite(high) || !finite(low) {
			continue
		}
		column := c.Field.Sub(x, c.Row(high), 1, c.Row(low)-c.Row(high)+1)
		column.Tint(ink.Expected)
		if c.Field.Colorless() {
			column.Fill('░', ink.Faint)
		}
	}
}

// valueAt reads a curve between its samples. After the last it stays level; before the first it is NaN.
func valueAt(curve []diag.Sample, t time.Duration) float64 {
	if t < curve[0].At {
		return math.NaN()
	}
	for i, next := range curve[1:] {
		if last := curve[i]; t < next.At {
			return last.Value + (next.Value-last.Value)*float64(t-last.At)/float64(next.At-last.At)
		}
	}
	return curve[len(curve)-1].Value
}
