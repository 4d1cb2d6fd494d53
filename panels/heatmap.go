package panels

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"hvdiag/diag"
	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/si"
	"hvdiag/panels/internal/widget"
)

// heatMap colours each brick by its voltage.
type heatMap struct{ car vehicle }

// grid is how the heat map lays out its bricks.
type grid struct{ columns, rows, cellWidth, cellHeight int }

// firstBrick is the name under which a profile gives the lowest brick's voltage.
const firstBrick = "brick.1"

// gridMargin is the room for the number of each row's first brick.
const gridMargin = 4

// height counts the rows of bricks and that of the key.
func (g grid) height() int { return g.rows*g.cellHeight + 1 }

// gridFor returns the layout with the largest cells that fits, else the one with the smallest.
func gridFor(bricks, width, height int) (g grid) {
	if bricks == 0 {
		return grid{}
	}
	for _, cell := range [][2]int{{7, 3}, {7, 2}, {6, 1}, {4, 1}, {2, 1}, {1, 1}} {
		columns := max((width-gridMargin)/cell[0], 1)
		for _, round := range []int{48, 32, 24, 16, 12, 8} {
			if round <= columns {
				columns = round
				break
			}
		}
		g = grid{columns, (bricks + columns - 1) / columns, max((width-gridMargin)/columns, 1), cell[1]}
		if g.height() <= height {
			break
		}
	}
	return g
}

// spread is how the bricks that have a current reading lie.
type spread struct {
	lowest, highest int
	// median is the middle of the colours, and reach is how far from it they end, in volts.
	median, reach float64
}

func spreadOf(bricks []diag.Reading) (s spread, ok bool) {
	const least = 0.01 // V: a smaller spread is not worth the strongest colours
	var volts []float64
	for i, b := range bricks {
		if b.State != diag.Valid {
			continue
		}
		if len(volts) == 0 || b.Number < bricks[s.lowest].Number {
			s.lowest = i
		}
		if len(volts) == 0 || b.Number > bricks[s.highest].Number {
			s.highest = i
		}
		volts = append(volts, b.Number)
	}
	if len(volts) == 0 {
		return s, false
	}
	slices.Sort(volts)
	s.median = volts[len(volts)/2]
	s.reach = max(s.median-volts[0], volts[len(volts)-1]-s.median, least)
	return s, true
}

// step tells which of the heat map's colours a voltage has.
func (s spread) step(volts float64) int {
	const half = ink.HeatSteps / 2
	return half + int(math.Round((volts-s.median)/s.reach*half))
}

// levels stand in for the colours in a cell that is too small for a number.
var levels = [ink.HeatSteps]rune{'↓', '−', '·', '·', '·', '+', '↑'}

func (m heatMap) draw(box area, g grid) {
	a := widget.Box(box, ink.Faint, accent("Bricks"))
	if len(m.car.Bricks) == 0 {
		why := "this car does not report it"
		if m.car.Profile.Reports(firstBrick) {
			why = "not seen: only some buses carry them"
		}
		a.Text(0, 0, unknown.marked(why))
		return
	}
	s, known := spreadOf(m.car.Bricks)
	for i, b := range m.car.Bricks {
		x, y := gridMargin+i%g.columns*g.cellWidth, i/g.columns*g.cellHeight
		if i%g.columns == 0 {
			a.Sub(0, y, gridMargin-1, 1).Right(0, muted(brickName(i)))
		}
		m.brick(a.Sub(x, y, g.cellWidth, g.cellHeight), b, i, s)
	}
	key := a.Row(a.H - 1)
	if !known {
		key.Text(0, 0, unknown.marked("no brick has a current reading"))
		return
	}
	low, high := m.car.Bricks[s.lowest], m.car.Bricks[s.highest]
	note := []span{muted("spread "), strong(millivolts(high.Number-low.Number) + " mV")}
	if apart := (high.At - low.At).Abs(); apart >= time.Second { // a changing load looks like a spread
		note = append(note, muted(", read "+age(apart)+" apart"))
	}
	widget.Note(box, len("Bricks"), note...)
	x := key.Text(0, 0, muted("↓ "+brickName(s.lowest)+": "), strong(si.Brick(low.Number)),
		muted("  ↑ "+brickName(s.highest)+": "), strong(si.Brick(high.Number)))
	scale := []span{muted("−" + millivolts(s.reach) + " ")}
	for step, level := range levels {
		scale = append(scale, canvas.In(ink.Heat+ink.Ink(step), either(g.cellWidth < 4, string(level), " ")))
	}
	scale = append(scale, muted(" +"+millivolts(s.reach)+" mV"))
	if a.Colorless() && g.cellWidth >= 4 {
		scale = []span{muted(either(g.cellWidth < 6, "in mV", "at most "+millivolts(s.reach)+" mV"))}
	}
	if from := muted(" from " + si.Brick(s.median)); x+2+key.Width(scale...)+key.Width(from) <= key.W {
		key.Right(0, append(scale, from)...)
	} else if x+2+key.Width(scale...) <= key.W {
		key.Right(0, scale...)
	}
}

func millivolts(volts float64) string { return strconv.Itoa(int(math.Round(volts * 1000))) }

// brick draws one cell: the voltage if it fits, else the millivolts from the median, else a level.
func (m heatMap) brick(cell area, b diag.Reading, i int, s spread) {
	if cell.W > 3 {
		cell.W--
	}
	cell.H = min(cell.H, 2)
	if b.State != diag.Valid {
		cell.Center(cell.H-1, muted(fitting(cell, append(slices.Clone(whyNoValue[b.State]), "?")...)))
		return
	}
	step := min(max(s.step(b.Number), 0), ink.HeatSteps-1)
	in, glyph := ink.Heat+ink.Ink(step), levels[step]
	mark := ""
	switch {
	case b.Number > m.car.Limits.BrickMax || b.Number < m.car.Limits.BrickMin:
		in, glyph, mark = ink.BadBadge, '✗', "✗"
	case s.lowest == s.highest:
	case i == s.lowest:
		mark = "↓"
	case i == s.highest:
		mark = "↑"
	}
	cell.Fill(' ', in)
	switch off := b.Number - s.median; {
	case cell.W >= 5:
		cell.Center(cell.H-1, canvas.In(in, strings.TrimSuffix(si.Brick(b.Number), " V")))
		cell.Sub(0, 0, cell.W, cell.H-1).Center(0, canvas.In(in, mark+brickName(i)))
	case cell.W >= 3 && math.Abs(off) < 0.0995:
		cell.Right(0, canvas.In(in, either(off >= 0.0005, "+", "")+millivolts(off)))
	default:
		cell.Set(cell.W/2, 0, glyph, in)
	}
}

// brickName gives a brick's number, counted from the negative end.
func brickName(i int) string { return strconv.Itoa(i + 1) }
