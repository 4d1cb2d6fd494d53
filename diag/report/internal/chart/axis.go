package chart

import (
	"math"
	"strconv"
	"strings"

	"hvdiag/internal/si"
)

// Axis says how one direction of a chart is scaled and labelled. It grows to fit the data.
type Axis struct {
	// Unit follows each tick's number. On a Log axis it gets an SI prefix.
	Unit string
	Log  bool
	// Span is the least that the axis covers, so that noise does not look like an event.
	Span float64
	// Zero makes it reach 0. Tight ends it at the data, not at the next tick.
	Zero, Tight bool
	// Whole puts ticks only on whole numbers. Bare puts none.
	Whole, Bare bool

	low, high, step float64
	seen            bool
	from, to        float64 // on the picture
}

// plottable reports whether a value has a place on an axis.
func plottable(v float64) bool { return math.Abs(v) < 1e15 }

// logFloor is where a logarithmic axis puts a dead short, which has no logarithm.
const logFloor = 1e3

func (a *Axis) scaled(v float64) float64 {
	if a.Log {
		return math.Log10(max(v, logFloor))
	}
	return v
}

func (a *Axis) include(v float64) {
	if !plottable(v) {
		return
	}
	if v = a.scaled(v); !a.seen {
		a.low, a.high, a.seen = v, v, true
	}
	a.low, a.high = min(a.low, v), max(a.high, v)
}

// settle fixes the range, with about that many ticks, between two places on the picture.
func (a *Axis) settle(ticks, from, to float64) {
	if a.from, a.to = from, to; a.Zero {
		a.include(0)
	}
	if lack := max(a.Span, 1e-6, 1e-6*math.Abs(a.high)) - (a.high - a.low); lack > 0 {
		below := lack / 2
		if a.low >= 0 {
			below = min(below, a.low) // a positive quantity stays so
		}
		a.low, a.high = a.low-below, a.high+lack-below
	}
	if a.step = si.RoundStep((a.high - a.low) / ticks); a.Log || a.Whole {
		a.step = max(a.step, 1)
	}
	if !a.Tight {
		// Noise just under zero is not worth a tick of its own.
		a.low = min(a.low, math.Floor(a.low/a.step+0.05)*a.step)
		a.high = math.Ceil(a.high/a.step+0.05) * a.step
	}
}

func (a *Axis) place(v float64) float64 {
	return a.from + (a.scaled(v)-a.low)/(a.high-a.low)*(a.to-a.from)
}

type tick struct {
	place float64
	label string
}

func (a *Axis) ticks() (ticks []tick) {
	decimals := max(0, -int(math.Floor(math.Log10(a.step)+1e-9)))
	for n := math.Ceil(a.low/a.step - 1e-9); n*a.step <= a.high+a.step*1e-9 && !a.Bare; n++ {
		v := float64(int64(n)) * a.step // never -0
		label := strconv.FormatFloat(v, 'f', decimals, 64) + " "
		if a.Log {
			thousands := min(max(int(v)/3, 0), 4)
			prefix := []string{"", "k", "M", "G", "T"}[thousands]
			label = strconv.FormatFloat(math.Pow(10, v-3*float64(thousands)), 'f', 0, 64) + " " + prefix
			v = math.Pow(10, v)
		}
		ticks = append(ticks, tick{a.place(v), strings.TrimSpace(label + a.Unit)})
	}
	return ticks
}
