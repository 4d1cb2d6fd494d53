package chart

import (
	"image"
	"math"

	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/si"
)

// Scatter plots one value against another.
type Scatter struct {
	chart *Chart
	along Scale
}

// NewScatter draws the axes: one scale down the left, and the other in the last row.
func NewScatter(a canvas.Area, up, along Scale) Scatter {
	const room = 9 // cells to a label
	c, axis := frame(a, up, 0)
	s := Scatter{c, along}
	step, free := si.RoundStep((along.High-along.Low)/float64(max(axis.W/room, 2))), 0
	for n := math.Ceil(along.Low / step); n*step <= along.High; n++ {
		x, text := s.at(n*step, 0).X/across, canvas.In(ink.Muted, along.Label(n*step)+" ")
		if x >= free && x+axis.Width(text) <= axis.W {
			free = axis.Text(x, 0, canvas.In(ink.Faint, "┴"), text)
		}
	}
	return s
}

func (s Scatter) at(x, y float64) image.Point {
	return image.Pt(int(math.Round(s.along.Share(x)*float64(s.chart.Field.W*across-1))), s.chart.y(y))
}

// Dot marks one pair of values.
func (s Scatter) Dot(x, y float64, pen Pen) {
	if len(s.chart.dots) > 0 {
		s.chart.dot(s.at(x, y), pen)
	}
}

// Slope draws the line y = slope × x from side to side.
func (s Scatter) Slope(slope float64, pen Pen) {
	if low, high := s.along.Low, s.along.High; len(s.chart.dots) > 0 {
		s.chart.line(s.at(low, slope*low), s.at(high, slope*high), pen)
	}
}
