package panels

import (
	"math"
	"slices"
	"strconv"

	"hvdiag/diag"
	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
	"hvdiag/panels/internal/widget"
)

// heatMap colours each brick by one measure.
type heatMap struct {
	car vehicle
	measure
}

// grid is how the heat map lays out its bricks.
type grid struct{ columns, rows, cellWidth, cellHeight int }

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
	// median is the middle of the colours, and reach is how far from it they end.
	median, reach float64
}

func spreadOf(bricks []diag.Reading, least float64) (s spread, ok bool) {
	var values []float64
	for i, b := range bricks {
		if b.State != diag.Valid {
			continue
		}
		if len(values) == 0 || b.Number < bricks[s.lowest].Number {
			s.lowest = i
		}
		if len(values) == 0 || b.Number > bricks[s.highest].Number {
			s.highest = i
		}
		values = append(values, b.Number)
	}
	if len(values) == 0 {
		return s, false
	}
	slices.Sort(values)
	s.median = values[len(values)/2]
	s.reach = max(s.median-values[0], values[len(values)-1]-s.median, least)
	return s, true
}

// step tells which of the heat map's colours a value has.
func (s spread) step(value float64) int {
	const half = ink.HeatSteps / 2
	return half + int(math.Round((value-s.median)/s.reach*half))
}

// levels stand in for the colours in a cell that is too small for a number.
var levels = [ink.HeatSteps]rune{'↓', '−', '·', '·', '·', '+', '↑'}

func (m heatMap) draw(box area, g grid) {
	a := widget.Box(box, ink.Faint, accent(m.title))
	if len(m.values) == 0 {
		a.Text(0, 0, unknown.marked(m.whyNone))
		return
	}
	s, known := spreadOf(m.values, m.least)
	for i, b := range m.values {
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
	low, high := m.values[s.lowest], m.values[s.highest]
	widget.Note(box, len(m.title), m.note(low, high)...)
	x := key.Text(0, 0, muted("↓ "+brickName(s.lowest)+": "), strong(m.full(low.Number)),
		muted("  ↑ "+brickName(s.highest)+": "), strong(m.full(high.Number)))
	scale := []span{muted("−" + m.small(s.reach) + " ")}
	for step, level := range levels {
		scale = append(scale, canvas.In(ink.Heat+ink.Ink(step), either(g.cellWidth < 4, string(level), " ")))
	}
	scale = append(scale, muted(" +"+m.small(s.reach)+" "+m.smallUnit))
	if a.Colorless() && g.cellWidth >= 4 {
		scale = []span{muted(either(g.cellWidth < 6, "in "+m.smallUnit, "at most "+m.small(s.reach)+" "+m.smallUnit))}
	}
	if from := muted(" from " + m.full(s.median)); x+2+key.Width(scale...)+key.Width(from) <= key.W {
		key.Right(0, append(scale, from)...)
	} else if x+2+key.Width(scale...) <= key.W {
		key.Right(0, scale...)
	}
}

// brick draws one cell: the value if it fits, else how far it is from the median, else a level.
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
	case m.wrong(i):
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
		cell.Center(cell.H-1, canvas.In(in, m.bare(b.Number)))
		cell.Sub(0, 0, cell.W, cell.H-1).Center(0, canvas.In(in, mark+brickName(i)))
	case cell.W >= 3 && math.Abs(off*m.smallPerUnit) < 99.5:
		cell.Right(0, canvas.In(in, either(off*m.smallPerUnit >= 0.5, "+", "")+m.small(off)))
	default:
		cell.Set(cell.W/2, 0, glyph, in)
	}
}

// brickName gives a brick's number, counted from the negative end.
func brickName(i int) string { return strconv.Itoa(i + 1) }
