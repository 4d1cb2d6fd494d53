package canvas

import (
	"image"

	"hvdiag/internal/canvas/ink"
)

// Area is a rectangle of a canvas, with coordinates of its own. What falls outside is not drawn.
type Area struct {
	W, H int

	canvas *Canvas
	x, y   int
}

// Sub returns the part of a rectangle that lies within the area.
func (a Area) Sub(x, y, w, h int) Area {
	left, top := min(max(x, 0), a.W), min(max(y, 0), a.H)
	return Area{canvas: a.canvas, x: a.x + left, y: a.y + top,
		W: max(min(x+w, a.W)-left, 0), H: max(min(y+h, a.H)-top, 0)}
}

// Row returns one row of the area.
func (a Area) Row(y int) Area { return a.Sub(0, y, a.W, 1) }

// From returns all that is right of x and below y, those included.
func (a Area) From(x, y int) Area { return a.Sub(x, y, a.W-x, a.H-y) }

// Inset returns the area without a margin.
func (a Area) Inset(x, y int) Area { return a.Sub(x, y, a.W-2*x, a.H-2*y) }

// SplitX cuts the area before column x.
func (a Area) SplitX(x int) (left, right Area) { return a.Sub(0, 0, x, a.H), a.From(x, 0) }

// SplitY cuts the area above row y.
func (a Area) SplitY(y int) (top, bottom Area) { return a.Sub(0, 0, a.W, y), a.From(0, y) }

// Column returns the i-th of n columns of equal width.
func (a Area) Column(i, n int) Area { return a.Sub(a.W*i/n, 0, a.W*(i+1)/n-a.W*i/n, a.H) }

// Band returns the i-th of n bands of equal height.
func (a Area) Band(i, n int) Area { return a.Sub(0, a.H*i/n, a.W, a.H*(i+1)/n-a.H*i/n) }

// Bounds tells where on the canvas the area lies.
func (a Area) Bounds() image.Rectangle { return image.Rect(a.x, a.y, a.x+a.W, a.y+a.H) }

// ASCII reports whether the canvas has only ASCII to draw with.
func (a Area) ASCII() bool { return a.canvas.theme.ASCII }

// Colorless reports whether inks look alike and grounds cannot be seen.
func (a Area) Colorless() bool { return a.canvas.palette.Colorless }

func (a Area) holds(x, y int) bool { return x >= 0 && y >= 0 && x < a.W && y < a.H }

// Set draws one of the drawings' own glyphs.
func (a Area) Set(x, y int, glyph rune, i ink.Ink) {
	if !a.holds(x, y) {
		return
	}
	if a.canvas.theme.ASCII {
		glyph = asciiRune(glyph)
	}
	a.canvas.put(a.x+x, a.y+y, glyph, i)
}

// HLine repeats a glyph from x0 to x1, both included.
func (a Area) HLine(x0, x1, y int, glyph rune, i ink.Ink) {
	for x := max(x0, 0); x <= min(x1, a.W-1); x++ {
		a.Set(x, y, glyph, i)
	}
}

// VLine repeats a glyph from y0 to y1, both included.
func (a Area) VLine(x, y0, y1 int, glyph rune, i ink.Ink) {
	for y := max(y0, 0); y <= min(y1, a.H-1); y++ {
		a.Set(x, y, glyph, i)
	}
}

// Fill draws a glyph in every cell.
func (a Area) Fill(glyph rune, i ink.Ink) {
	for y := range a.H {
		a.HLine(0, a.W-1, y, glyph, i)
	}
}

// Tint lays a ground behind the area, whatever is drawn on it before or after.
func (a Area) Tint(g ink.Ground) {
	for y := range a.H {
		row := a.canvas.cells[(a.y+y)*a.canvas.width+a.x:]
		for x := range a.W {
			row[x].ground = g
		}
	}
}

// Border is the glyphs of a frame: four corners from the top left, then across and down.
type Border [6]rune

// The borders.
var (
	Round  = Border{'╭', '╮', '╰', '╯', '─', '│'}
	Dashed = Border{'╭', '╮', '╰', '╯', '╌', '╎'}
)

// Frame draws a border along the area's edge, and returns the inside less a column each side.
func (a Area) Frame(b Border, i ink.Ink) Area {
	right, bottom := a.W-1, a.H-1
	a.HLine(1, right-1, 0, b[4], i)
	a.HLine(1, right-1, bottom, b[4], i)
	a.VLine(0, 1, bottom-1, b[5], i)
	a.VLine(right, 1, bottom-1, b[5], i)
	a.Set(0, 0, b[0], i)
	a.Set(right, 0, b[1], i)
	a.Set(0, bottom, b[2], i)
	a.Set(right, bottom, b[3], i)
	return a.Inset(2, 1)
}
