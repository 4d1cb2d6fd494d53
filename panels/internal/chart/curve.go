package chart

import (
	"image"

	"hvdiag/diag"
	"hvdiag/internal/canvas/ink"
)

// Pen is how a curve is drawn.
type Pen struct {
	Ink ink.Ink
	// Letter draws the curve where there is only ASCII; zero is an asterisk.
	Letter rune
	// Dotted leaves out every other dot. Stepped holds each value until the next, as a state does.
	Dotted, Stepped bool
}

// Curve joins the samples. It breaks where one is not a number, and ends at the last.
func (c *Chart) Curve(samples []diag.Sample, pen Pen) {
	if len(c.dots) == 0 {
		return
	}
	var last image.Point
	joined := false
	for _, s := range samples {
		if !finite(s.Value) || s.At > c.span.To {
			joined = false
			continue
		}
		at := image.Pt(c.x(s.At), c.y(s.Value))
		switch {
		case s.At < c.span.From:
		case !joined:
			c.dot(at, pen)
		case pen.Stepped:
			c.line(last, image.Pt(at.X, last.Y), pen)
			c.line(image.Pt(at.X, last.Y), at, pen)
		default:
			c.line(last, at, pen)
		}
		last, joined = at, true
	}
}

func (c *Chart) line(from, to image.Point, pen Pen) {
	d := to.Sub(from)
	steps := max(d.X, -d.X, d.Y, -d.Y, 1)
	for i := range steps + 1 {
		c.dot(from.Mul(2*steps).Add(d.Mul(2*i)).Add(image.Pt(steps, steps)).Div(2*steps), pen)
	}
}

// braille gives each dot's bit in a character from U+2800, by row and column.
var braille = [down][across]uint8{{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}}

func (c *Chart) dot(at image.Point, pen Pen) {
	if pen.Dotted && at.X%2 == 1 {
		return
	}
	x, y := at.X/across, at.Y/down
	dots := &c.dots[y*c.Field.W+x]
	*dots |= braille[at.Y%down][at.X%across]
	switch {
	case !c.Field.ASCII():
		c.Field.Set(x, y, 0x2800+rune(*dots), pen.Ink)
	case pen.Letter != 0:
		c.Field.Set(x, y, pen.Letter, pen.Ink)
	default:
		c.Field.Set(x, y, '*', pen.Ink)
	}
}
