package canvas

import (
	"strings"

	"hvdiag/internal/canvas/ink"
)

// Span is a piece of text in one ink.
type Span struct {
	Text string
	Ink  ink.Ink

	click Click
}

// In returns text in an ink.
func In(i ink.Ink, text string) Span { return Span{Text: text, Ink: i} }

// Width tells how many cells spans take.
func (a Area) Width(spans ...Span) (width int) {
	for _, s := range spans {
		width += measure(a.canvas.theme.prepare(s.Text))
	}
	return width
}

// Text writes spans from x, and returns the column after them. What does not fit ends in an ellipsis.
func (a Area) Text(x, y int, spans ...Span) int {
	if x = max(x, 0); !a.holds(x, y) {
		return x
	}
	for _, s := range spans {
		for _, r := range a.canvas.theme.prepare(s.Text) {
			width := cells(r)
			if x+width > a.W {
				a.Set(a.W-1, y, '…', s.Ink)
				return a.W
			}
			if width > 0 {
				a.canvas.put(a.x+x, a.y+y, r, s.Ink)
			}
			if width > 1 {
				a.canvas.put(a.x+x+1, a.y+y, tail, s.Ink)
			}
			x += width
		}
	}
	return x
}

// Right writes spans against the right edge, and returns the column where they begin.
func (a Area) Right(y int, spans ...Span) int {
	x := max(a.W-a.Width(spans...), 0)
	a.Text(x, y, spans...)
	return x
}

// Center writes spans in the middle of a row.
func (a Area) Center(y int, spans ...Span) { a.Around(a.W/2, y, spans...) }

// Around writes spans with their middle at x, or as near as the edges allow.
func (a Area) Around(x, y int, spans ...Span) {
	width := a.Width(spans...)
	a.Text(min(x-width/2, a.W-width), y, spans...)
}

// Wrap breaks text into lines no wider than the area, between words where it can.
// A number stays with its unit.
func (a Area) Wrap(text string) []string { return wrap(a.canvas.theme.prepare(text), a.W, true) }

func wrap(text string, width int, keepUnits bool) (lines []string) {
	for text != "" && width > 0 {
		end := fit(text, width, keepUnits)
		lines, text = append(lines, text[:end]), strings.TrimLeft(text[end:], " ")
	}
	return lines
}

// fit returns where the first line of text ends.
func fit(text string, room int, keepUnits bool) int {
	gap := 0
	for i, r := range text {
		if r == ' ' && i > 0 && (gap == 0 || !keepUnits || text[i-1] < '0' || text[i-1] > '9') {
			gap = i
		}
		if room -= cells(r); room >= 0 || i == 0 {
			continue
		}
		if gap > 0 {
			return gap
		}
		return i
	}
	return len(text)
}

// Paragraph writes wrapped text from row y, and returns the row after it.
// If it runs out of rows, the last one ends in an ellipsis.
func (a Area) Paragraph(y int, s Span) int {
	lines := a.Wrap(s.Text)
	for n, line := range lines {
		if y == a.H-1 {
			line = strings.Join(lines[n:], " ")
		}
		a.Text(0, y, In(s.Ink, line))
		y++
	}
	return y
}
