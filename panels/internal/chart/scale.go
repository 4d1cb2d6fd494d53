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

// Decades returns the logarithmic scale of whole powers of ten that holds s, but nothing under floor.
func (s Scale) Decades(floor float64) Scale {
	low := math.Floor(math.Log10(max(s.Low, floor)))
	high := max(math.Ceil(math.Log10(max(s.High, floor))), low+1)
	return Scale{Low: math.Pow(10, low), High: math.Pow(10, high), Unit: s.Unit, Log: true}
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

// rounded widens the scale to round values, and returns about n of those that lie on it.
func (s Scale) rounded(n int) (Scale, []float64) {
	var ticks []float64
	if s.Log {
		for v := s.Low; v < s.High*1.001; v *= 10 {
			ticks = append(ticks, v)
		}
		return s, ticks
	}
	if s.High <= s.Low {
		s.High = s.Low + max(1, math.Abs(s.Low)/10)
	}
	step := roundStep((s.High - s.Low) / float64(max(n, 2)))
	const slack = 0.05 // of a step: a reading a hair past a round value does not earn another
	first, last := math.Floor(s.Low/step+slack), math.Ceil(s.High/step-slack)
	for i := range int(min(last-first, 50)) + 1 {
		ticks = append(ticks, (first+float64(i))*step+0) // adding 0 turns -0 into 0
	}
	s.Low, s.High = first*step, last*step
	return s, ticks
}

// roundStep returns the least of 1, 2, 5, 10, 20 and so on that is no smaller than step.
func roundStep(step float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(step)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= step {
			return factor * power
		}
	}
	return 10 * power
}

// Label writes a round value briefly.
func (s Scale) Label(v float64) string {
	if s.Log {
		number, unit, _ := strings.Cut(si.Format(v, s.Unit), " ")
		number, _, _ = strings.Cut(number, ".")
		return number + " " + unit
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
