package picture

import (
	"image"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/unicode/runenames"
)

// A shape says how much ink a point of a cell has, from 0 to 1, in pixels from the cell's centre.
// Lines, blocks and braille are shapes and not a font's glyphs, so that they join from cell to cell.
type shape func(x, y float64) float64

// Half a cell, and half the width of a light line, in pixels.
const (
	halfWidth  = cellWidth / 2.0
	halfHeight = cellHeight / 2.0
	stroke     = 1.0
)

func shapeOf(r rune) shape {
	switch {
	case r >= '─' && r <= '╿':
		return lines(runenames.Name(r))
	case r >= '▀' && r <= '▟':
		return block(r)
	case r >= '⠀' && r <= '⣿':
		return braille(r)
	}
	return nil
}

// mask samples the shape 16 times a pixel, which smooths curves.
func (s shape) mask() *image.Alpha {
	mask := image.NewAlpha(image.Rect(0, 0, cellWidth, cellHeight))
	for i := range mask.Pix {
		x, y, ink := float64(i%cellWidth)-halfWidth, float64(i/cellWidth)-halfHeight, 0.0
		for j := range 16 {
			ink += s(x+(float64(j%4)+0.5)/4, y+(float64(j/4)+0.5)/4)
		}
		mask.Pix[i] = uint8(ink / 16 * 0xff)
	}
	return mask
}

func solid(inside func(x, y float64) bool) shape {
	return func(x, y float64) float64 {
		if inside(x, y) {
			return 1
		}
		return 0
	}
}

// An arm is a line from a cell's centre to one of its edges.
type arm struct {
	dx, dy, half float64
	double       bool
}

func (a arm) covers(x, y, half float64) bool {
	return x*a.dx+y*a.dy > -half && math.Abs(x*a.dy+y*a.dx) < half
}

// armsOf reads a character's name, such as "BOX DRAWINGS DOWN LIGHT AND RIGHT HEAVY".
func armsOf(name string) (arms []arm) {
	var weight arm
	for part := range strings.SplitSeq(strings.Replace(name, "DOUBLE DASH", "DASH", 1), " AND ") {
		has := func(word string) bool { return slices.Contains(strings.Fields(part), word) }
		switch {
		case has("LIGHT"), has("SINGLE"):
			weight = arm{half: stroke}
		case has("HEAVY"):
			weight = arm{half: 2 * stroke}
		case has("DOUBLE"):
			weight = arm{half: 3 * stroke, double: true}
		}
		add := func(word, axis string, dx, dy float64) {
			if has(word) || has(axis) {
				arms = append(arms, arm{dx, dy, weight.half, weight.double})
			}
		}
		add("LEFT", "HORIZONTAL", -1, 0)
		add("RIGHT", "HORIZONTAL", 1, 0)
		add("UP", "VERTICAL", 0, -1)
		add("DOWN", "VERTICAL", 0, 1)
	}
	return arms
}

func lines(name string) shape {
	if strings.Contains(name, "DIAGONAL") {
		return diagonal(!strings.HasSuffix(name, "RIGHT"), !strings.HasSuffix(name, "LEFT"))
	}
	arms := armsOf(name)
	if strings.Contains(name, "ARC") {
		return arc(arms[0].dx+arms[1].dx, arms[0].dy+arms[1].dy)
	}
	dashed := strings.Contains(name, "DASH")
	return solid(func(x, y float64) bool {
		inked := false
		for _, a := range arms {
			if a.double && a.covers(x, y, stroke) || dashed && math.Mod(math.Abs(x*a.dx+y*a.dy)+1, halfWidth) < 2 {
				return false
			}
			inked = inked || a.covers(x, y, a.half)
		}
		return inked
	})
}

// arc joins the middle of a side to the middle of the top or bottom.
func arc(dx, dy float64) shape {
	return solid(func(x, y float64) bool {
		return math.Abs(math.Hypot(x*dx-halfWidth, min(y*dy-halfWidth, 0))-halfWidth) < stroke
	})
}

func diagonal(rising, falling bool) shape {
	return solid(func(x, y float64) bool {
		near := func(x float64) bool {
			return math.Abs(x*halfHeight-y*halfWidth) < stroke*math.Hypot(halfWidth, halfHeight)
		}
		return rising && near(-x) || falling && near(x)
	})
}

func block(r rune) shape {
	if r >= '░' && r <= '▓' {
		return func(_, _ float64) float64 { return float64(r-'░'+1) / 4 }
	}
	return solid(func(x, y float64) bool {
		across, down := int((x+halfWidth)*8/cellWidth), int((y+halfHeight)*8/cellHeight) // in eighths
		switch {
		case r == '▀':
			return down < 4
		case r <= '█':
			return down >= 8-int(r-'▀')
		case r <= '▏':
			return across < 8-int(r-'█')
		case r == '▐':
			return across >= 4
		case r == '▔':
			return down == 0
		case r == '▕':
			return across == 7
		}
		// A bit for each quadrant of ▖ to ▟, in reading order.
		quadrants := [...]int{4, 8, 1, 13, 9, 7, 11, 2, 6, 14}
		return quadrants[r-'▖']>>(down/4*2+across/4)&1 != 0
	})
}

func braille(r rune) shape {
	const pitch, radius = halfWidth, 2.1
	bits := [4][2]rune{{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}}
	return solid(func(x, y float64) bool {
		x, y = x+halfWidth, y+halfHeight
		return r&bits[int(y/pitch)][int(x/pitch)] != 0 &&
			math.Hypot(math.Mod(x, pitch)-pitch/2, math.Mod(y, pitch)-pitch/2) < radius
	})
}
