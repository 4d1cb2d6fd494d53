// Package canvas is the screen's text layout: a grid of character cells to draw on, and lines
// that are put together before they have a place. Whatever is drawn, the result has exactly the
// size that was asked for, and text stays text.
package canvas

import (
	"strings"
	"unicode/utf8"

	"github.com/charmbracelet/x/ansi"

	"hvdiag/internal/canvas/ink"
)

// cell is one place on the screen.
type cell struct {
	char   rune
	ink    ink.Ink
	ground ink.Ground
}

const (
	blank = 0  // the char of a cell that was never drawn on
	tail  = -1 // the char of the second cell of a wide character
)

// Theme suits the drawing to a terminal. The zero value is for a dark one with colour and Unicode.
type Theme struct{ Light, NoColor, ASCII bool }

// Palette is the theme's colours.
func (t Theme) Palette() *ink.Palette {
	switch {
	case t.NoColor:
		return ink.Colorless
	case t.Light:
		return ink.Light
	}
	return ink.Dark
}

// Canvas is the grid.
type Canvas struct {
	width, height int
	cells         []cell
	palette       *ink.Palette
	theme         Theme
}

// New returns a blank canvas.
func New(width, height int, theme Theme) *Canvas {
	width, height = max(width, 0), max(height, 0)
	return &Canvas{width, height, make([]cell, width*height), theme.Palette(), theme}
}

// Area returns the whole canvas, to draw on.
func (c *Canvas) Area() Area { return Area{canvas: c, W: c.width, H: c.height} }

// put writes one cell, and rubs out the other half of a wide character that lay there.
func (c *Canvas) put(x, y int, char rune, i ink.Ink) {
	row := c.cells[y*c.width : (y+1)*c.width]
	if row[x].char == tail {
		row[x-1].char = blank
	}
	if x+1 < len(row) && row[x+1].char == tail {
		row[x+1].char = blank
	}
	row[x].char, row[x].ink = char, i
}

// String gives the rows, with one escape code for each run of cells that look alike.
func (c *Canvas) String() string {
	var text strings.Builder
	text.Grow(3 * len(c.cells))
	line := make([]byte, 0, 8*c.width)
	for y := range c.height {
		if y > 0 {
			text.WriteByte('\n')
		}
		line = c.appendRow(line[:0], c.cells[y*c.width:(y+1)*c.width])
		text.Write(line)
	}
	return text.String()
}

func (c *Canvas) appendRow(b []byte, row []cell) []byte {
	var last cell
	styled := false
	for _, at := range row {
		// An empty cell shows no ink, so it need not end a run, unless that ink has a ground of its own.
		if at.char == blank {
			at.char, at.ink = ' ', ink.Plain
			if last.ink < ink.GoodBadge {
				at.ink = last.ink
			}
		}
		if at.ink != last.ink || at.ground != last.ground {
			if styled {
				b = append(b, ansi.ResetStyle...)
			}
			ground, letter := c.palette.Codes(at.ground, at.ink)
			b = append(b, ground...)
			b = append(b, letter...)
			last, styled = at, ground != "" || letter != ""
		}
		if at.char != tail {
			b = utf8.AppendRune(b, at.char)
		}
	}
	if styled {
		b = append(b, ansi.ResetStyle...)
	}
	return b
}
