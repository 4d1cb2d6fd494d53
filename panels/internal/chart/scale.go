package chart

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"hvdiag/diag"
	"hvdiag/internal/si"
)

// Scale is the range of values that a chart or a gauge covers.
type Scale struct {
	Low, High float64
	Unit      string
	// Log gives each power of ten the same room.
	Log bool
}

// Covering returns a scale that holds the curves and the other values, and is at least span high,
// so that noise does not fill the chart.
func Covering(unit string, span float64, values []float64, curves ...[]diag.Sample) Scale {
	s := Scale{Low: math.Inf(1), High: math.Inf(-1), Unit: unit}
	hold := func(v float64) {
		if finite(v) {
			s.Low, s.High = min(s.Low, v), max(s.High, v)
		}
	}
	for _, v := range values {
		hold(v)
	}
	for _, curve := range curves {
		for _, sample := range curve {
			hold(sample.Value)
		}
	}
	if s.Low > s.High {
		s.Low, s.High = 0, 0
	}
	if short := span - (s.High - s.Low); short > 0 {
		below := short / 2
		if s.Low >= 0 {
			below = min(below, s.Low)
		}
		s.Low, s.High = s.Low-below, s.High+short-below
	}
	return s
}

// Logarithmic returns a logarithmic scale that holds s and at least two powers of ten, but nothing under floor.
func (s Scale) Logarithmic(floor float64) Scale {
	low := max(s.Low/2, floor)
	return Scale{Low: low, High: max(s.High, 100*low), Unit: s.Unit, Log: true}
}

// finite reports whether a value can be drawn. The bound leaves room to subtract two of them.
func finite(v float64) bool { return math.Abs(v) < 1e300 }

// Share tells how far up the scale a value is, from 0 to 1. One beyond an end is at that end.
func (s Scale) Share(v float64) float64 {
	v = min(max(v, s.Low), s.High)
	share := (v - s.Low) / (s.High - s.Low)
	if s.Log {
		share = math.Log(v/s.Low) / math.Log(s.High/s.Low)
	}
	if math.IsNaN(share) {
		return 0.5
	}
	return share
}

// onRows widens the scale so that round values fall in the middle of evenly spaced rows, and returns those values.
func (s Scale) onRows(rows int) (Scale, []float64) {
	low, high, leastStep, value := s.Low, s.High, 0.0, func(v float64) float64 { return v }
	if s.Log {
		low, high, leastStep = math.Log10(low), math.Log10(high), 1
		value = func(v float64) float64 { return math.Pow(10, v) }
	}
	if high-low <= 1e-9*math.Abs(low)+1e-30 { // as good as level
		low, high = low-max(1, math.Abs(low)/10), high+max(1, math.Abs(low)/10)
	}
	perRow, every := rowStep(low, high, leastStep, max(rows, 2))
	first := math.Round(low / perRow)
	var ticks []float64
	for row := range rows {
		if n := first + float64(row); math.Mod(n, every) == 0 {
			ticks = append(ticks, value(n*perRow))
		}
	}
	const margin = 0.375 // of a row: from its middle to its outermost dots
	s.Low, s.High = value((first-margin)*perRow), value((first+float64(rows-1)+margin)*perRow)
	return s, ticks
}

// rowStep returns the least value to a row that holds low to high with a round value every few rows, and how few.
func rowStep(low, high, leastStep float64, rows int) (perRow, every float64) {
	perRow, every = math.Inf(1), 1
	most := max((rows-1)/2, 1)
	if leastStep == 0 { // labels are to be had wherever they are wanted
		most = min(most, max(rows/5, 5))
	}
	for spacing := max(min(rows/3, 2), rows/10); spacing <= most; spacing++ {
		n := float64(max(spacing, 1))
		step := si.RoundStep(max(n*(high-low)/float64(rows), leastStep))
		for math.Round(high*n/step)-math.Round(low*n/step) >= float64(rows) {
			step = si.RoundStep(1.5 * step)
		}
		if step/n < 0.87*perRow { // fewer labels must buy a larger curve
			perRow, every = step/n, n
		}
	}
	return perRow, every
}

// Label writes a round value briefly.
func (s Scale) Label(v float64) string {
	if s.Log {
		number, unit, _ := strings.Cut(si.Format(v, s.Unit), " ")
		number, _, _ = strings.Cut(number, ".")
		return number + " " + unit
	}
	if v == 0 {
		v = 0 // not -0
	}
	return strings.TrimSpace(strconv.FormatFloat(v, 'g', 7, 64) + " " + s.Unit)
}

// Clock writes a time since the first frame as a player does: 0:12.4, or 1:02:03 past the hour.
func Clock(t time.Duration) string {
	t = max(t, 0)
	if t >= time.Hour {
		return fmt.Sprintf("%d:%02d:%02d", t/time.Hour, t/time.Minute%60, t/time.Second%60)
	}
	return fmt.Sprintf("%d:%02d.%d", t/time.Minute, t/time.Second%60, t/(time.Second/10)%10)
}
