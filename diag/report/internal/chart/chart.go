// Package chart draws line and dot charts as inline SVG. It gives each element a class, and leaves
// the colours to the page.
package chart

import (
	"fmt"
	"html"
	"slices"
	"strings"
)

// Point is a place in the data's units. A Y that is not a number breaks a line.
type Point struct{ X, Y float64 }

// Series is a line, or with Under the band between two, or with Dots the points alone.
// One with a Name is in the legend.
type Series struct {
	Name, Class   string
	Points, Under []Point
	Dots          bool
}

// Label is words at a point, above it unless Below is set.
type Label struct {
	Point
	Text  string
	Below bool
}

// Chart is one picture. Marks are numbered moments, drawn as upright lines.
type Chart struct {
	// Title is for those who cannot see it.
	Title         string
	Width, Height float64
	X, Y          Axis
	Series        []Series
	Labels        []Label
	Marks         []float64
}

// In pixels: the room around the plot, for the legend and the ticks' labels, and between ticks.
const (
	left, right, top, bottom = 56, 18, 30, 22
	xTickRoom, yTickRoom     = 52, 24
	letterWidth              = 6 // about, at the page's 11 px
	markRadius               = 7
)

type picture struct {
	Chart
	strings.Builder
}

// SVG draws the chart. Its text is escaped.
func (c Chart) SVG() string {
	p := &picture{Chart: c}
	p.fit()
	p.add(`<svg class="chart" viewBox="0 0 %.0f %.0f" role="img" aria-label="%s">`,
		c.Width, c.Height, html.EscapeString(c.Title))
	p.grid()
	p.marks()
	for _, s := range c.Series {
		p.series(s)
	}
	for _, l := range c.Labels {
		p.label(l)
	}
	p.legend()
	p.add("</svg>")
	return p.String()
}

func (p *picture) add(format string, args ...any) { fmt.Fprintf(p, format+"\n", args...) }

func (p *picture) text(x, y float64, class, text string) {
	p.add(`<text x="%.1f" y="%.1f" class="%s">%s</text>`, x, y, class, html.EscapeString(text))
}

func (p *picture) fit() {
	for _, s := range p.Series {
		for _, point := range slices.Concat(s.Points, s.Under) {
			p.X.include(point.X)
			p.Y.include(point.Y)
		}
	}
	for _, x := range p.Marks {
		p.X.include(x)
	}
	ceiling := float64(top)
	if len(p.Marks) > 0 {
		ceiling += 2 * markRadius
	}
	p.X.settle((p.Width-left-right)/xTickRoom, left, p.Width-right)
	p.Y.settle((p.Height-ceiling-bottom)/yTickRoom, p.Height-bottom, ceiling)
}

func (p *picture) grid() {
	for _, t := range p.Y.ticks() {
		p.add(`<path class="grid" d="M%d %.1fH%.0f"/>`, left, t.place, p.X.to)
		p.text(left-6, t.place+4, "tick end", t.label)
	}
	p.add(`<path class="axis" d="M%d %.1fH%.0f"/>`, left, p.Y.from, p.X.to)
	for _, t := range p.X.ticks() {
		p.add(`<path class="axis" d="M%.1f %.1fv4"/>`, t.place, p.Y.from)
		p.text(p.within(t.place, t.label, 0), p.Y.from+16, "tick middle", t.label)
	}
}

// within moves the middle of some text so that none of it is left of an edge or off the picture.
func (p *picture) within(x float64, text string, edge float64) float64 {
	half := float64(len([]rune(text))) * letterWidth / 2
	return min(max(x, edge+half), p.Width-half)
}

// marks sets each number above its line, moved along where it would cover the one before.
func (p *picture) marks() {
	free := 0.0
	for i, at := range p.Marks {
		x, y := p.X.place(at), p.Y.to-markRadius-3
		badge := min(max(x, free), p.Width-markRadius*float64(2*(len(p.Marks)-i)))
		free = badge + 2*markRadius + 1
		p.add(`<path class="mark" d="M%.1f %.1fV%.1fL%.1f %.1f"/>`, x, p.Y.from, p.Y.to+4, badge, y)
		p.add(`<circle class="badge" cx="%.1f" cy="%.1f" r="%d"/>`, badge, y, markRadius)
		p.text(badge, y+3.5, "badge middle", fmt.Sprint(i+1))
	}
}

func (p *picture) series(s Series) {
	switch {
	case s.Under != nil:
		back := slices.Clone(s.Under)
		slices.Reverse(back)
		p.add(`<path class="area %s" d="%sZ"/>`, s.Class, p.path(slices.Concat(s.Points, back)))
	case s.Dots:
		for _, point := range s.Points {
			if plottable(point.Y) {
				p.add(`<circle class="dot %s" cx="%.1f" cy="%.1f" r="2.6"/>`,
					s.Class, p.X.place(point.X), p.Y.place(point.Y))
			}
		}
	default:
		p.add(`<path class="line %s" d="%s"/>`, s.Class, p.path(s.Points))
	}
}

// path joins the points. Each stretch begins with a step of no length, which shows a lone point.
func (p *picture) path(points []Point) string {
	var d strings.Builder
	joined := false
	for _, point := range points {
		format := "M%.1f %.1fh0"
		if joined {
			format = "L%.1f %.1f"
		}
		if joined = plottable(point.Y); joined {
			fmt.Fprintf(&d, format, p.X.place(point.X), p.Y.place(point.Y))
		}
	}
	return d.String()
}

func (p *picture) label(l Label) {
	y := p.Y.place(l.Y) - 8
	if l.Below && y+22 < p.Y.from {
		y += 24
	}
	p.text(p.within(p.X.place(l.X), l.Text, left), y, "label middle", l.Text)
}

func (p *picture) legend() {
	x := float64(left)
	for _, s := range p.Series {
		switch {
		case s.Name == "":
			continue
		case s.Under != nil:
			p.add(`<path class="area %s" d="M%.0f 4h16v9h-16Z"/>`, s.Class, x)
		case s.Dots:
			p.add(`<circle class="dot %s" cx="%.0f" cy="8.5" r="3"/>`, s.Class, x+12)
		default:
			p.add(`<path class="line %s" d="M%.0f 8.5h16"/>`, s.Class, x)
		}
		p.text(x+21, 12, "tick", s.Name)
		x += 32 + float64(len([]rune(s.Name)))*letterWidth
	}
}
