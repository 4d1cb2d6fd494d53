// Package widget has the small parts that the tabs are made of: boxes, gauges, large digits and
// text that scrolls. It knows nothing of cars.
package widget

import (
	"math"
	"strings"

	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
)

// cell tells which of width cells a share from 0 to 1 falls in.
func cell(width int, share float64) int {
	if !(share > 0) {
		return 0
	}
	return int(math.Round(min(share, 1) * float64(max(width-1, 0))))
}

// Bar fills the area from the left by a share from 0 to 1.
func Bar(a canvas.Area, share float64, i ink.Ink) {
	a.Fill('░', ink.Faint)
	a.Sub(0, 0, cell(a.W+1, share), a.H).Fill('█', i)
}

// Gauge is a track along the first row of an area. Places on it are shares from 0 to 1.
type Gauge struct{ canvas.Area }

// NewGauge draws the track.
func NewGauge(a canvas.Area) Gauge {
	a.HLine(0, a.W-1, 0, '─', ink.Faint)
	return Gauge{a.Row(0)}
}

// Window marks where the needle should be.
func (g Gauge) Window(from, to float64) {
	left, right := cell(g.W, from), cell(g.W, to)
	g.HLine(left, right, 0, '═', ink.Good)
	g.Sub(left, 0, right-left+1, 1).Tint(ink.Expected)
}

// Shade tints the track from its left end.
func (g Gauge) Shade(to float64, ground ink.Ground) { g.Sub(0, 0, cell(g.W, to)+1, 1).Tint(ground) }

// Whiskers draws an error bar. An end that lies off the track is an arrow.
func (g Gauge) Whiskers(from, to float64, i ink.Ink) {
	left, right := cell(g.W, from), cell(g.W, to)
	g.HLine(left, right, 0, '─', i)
	g.Set(left-1, 0, '├', i)
	g.Set(right+1, 0, '┤', i)
	if from <= 0 {
		g.Set(0, 0, '◂', i)
	}
	if to >= 1 {
		g.Set(g.W-1, 0, '▸', i)
	}
}

// Mark puts a glyph on the track.
func (g Gauge) Mark(at float64, glyph rune, i ink.Ink) { g.Set(cell(g.W, at), 0, glyph, i) }

// DigitRows is the height of large digits.
const DigitRows = 3

// The large characters, each three cells and a gap wide, in blocks and in ASCII.
const digitOrder = "0123456789-"

var (
	blockDigits = [DigitRows][]rune{
		[]rune("█▀█ ▄█  ▀▀█ ▀▀█ █ █ █▀▀ █▀▀ ▀▀█ █▀█ █▀█     "),
		[]rune("█ █  █  █▀▀  ▀█ ▀▀█ ▀▀█ █▀█   █ █▀█ ▀▀█ ▀▀▀ "),
		[]rune("▀▀▀ ▀▀▀ ▀▀▀ ▀▀▀   ▀ ▀▀▀ ▀▀▀   ▀ ▀▀▀ ▀▀▀     "),
	}
	strokeDigits = [DigitRows][]rune{
		[]rune(" _       _   _       _   _   _   _   _      "),
		[]rune("| |   |  _|  _| |_| |_  |_    | |_| |_|  _  "),
		[]rune("|_|   | |_   _|   |  _| |_|   | |_|  _|     "),
	}
)

// Digits writes a quantity such as "370.4 V" with its number large, and returns the column after it.
func Digits(a canvas.Area, quantity string, i ink.Ink) (x int) {
	font, point := blockDigits, '▀'
	if a.ASCII() {
		font, point = strokeDigits, '.'
	}
	number, unit, _ := strings.Cut(quantity, " ")
	for _, digit := range number {
		n := strings.IndexRune(digitOrder, digit)
		if n < 0 {
			a.Set(x, DigitRows-1, point, i)
			x += 2
			continue
		}
		for y, row := range font {
			a.Text(x, y, canvas.In(i, string(row[4*n:4*n+3])))
		}
		x += 4
	}
	return a.Text(x, DigitRows-1, canvas.In(i, unit))
}
