package canvas

import (
	"slices"
	"strings"

	"hvdiag/internal/canvas/ink"
)

// Line is one row of text that has yet to get its place. Lines come from a Pen.
type Line []Span

// Pen writes lines in a theme.
type Pen struct{ Theme }

// In writes text in an ink.
func (p Pen) In(in ink.Ink, text string) Line { return Line{In(in, p.prepare(text))} }

// Wrap writes a paragraph in lines of at most a width; an empty one takes a line too.
// Only spaces break a line, so that a flag or a routine's name stays in one piece.
func (p Pen) Wrap(in ink.Ink, text string, width int) (lines []Line) {
	text = strings.Join(strings.Fields(p.prepare(text)), " ")
	if text == "" {
		return []Line{{In(in, "")}}
	}
	for _, row := range wrap(text, max(width, 2), false) {
		lines = append(lines, Line{In(in, row)})
	}
	return lines
}

// Render draws a line on a row of a width, and returns that with its escape codes.
func (p Pen) Render(line Line, width int) string {
	row := New(width, 1, p.Theme)
	row.Area().Text(0, 0, p.Fit(line, width)...)
	return row.String()
}

// Hang writes a paragraph to the right of a label.
func (p Pen) Hang(label Line, in ink.Ink, text string, width int) []Line {
	lines := p.Wrap(in, text, width-label.Width())
	for i := range lines {
		lines[i] = Join(label, lines[i])
		label = Space(label.Width())
	}
	return lines
}

// Fit pads a line to a width, or cuts it there and marks the cut.
func (p Pen) Fit(line Line, width int) Line {
	if spare := width - line.Width(); spare >= 0 {
		return Join(line, Space(spare))
	}
	return Join(line.Cut(0, width-1), p.In(ink.Muted, "…")).Cut(0, width)
}

// Spread puts one line at each end of a width. The left one is cut if both do not fit.
func (p Pen) Spread(left, right Line, width int) Line {
	return p.Fit(Join(p.Fit(left, width-right.Width()), right), width)
}

// Box frames lines, with a margin of one cell at each side within the width.
func (p Pen) Box(in ink.Ink, title, foot Line, lines []Line, width int) []Line {
	edge := func(left string, label Line, right string) Line {
		if label.Width() > 0 {
			label = Join(Space(1), label.Cut(0, width-6), Space(1))
		}
		return Join(p.In(in, left+"─"), label, p.In(in, strings.Repeat("─", max(width-3-label.Width(), 0))+right))
	}
	box := []Line{edge("╭", title, "╮")}
	for _, line := range lines {
		box = append(box, Join(p.In(in, "│ "), p.Fit(line, width-4), p.In(in, " │")))
	}
	return append(box, edge("╰", foot, "╯"))
}

// Space is a blank line of a width.
func Space(width int) Line {
	if width <= 0 {
		return nil
	}
	return Line{{Text: strings.Repeat(" ", width)}}
}

// Join puts lines side by side.
func Join(parts ...Line) Line { return slices.Concat(parts...) }

// Width is the line's width in cells.
func (l Line) Width() (width int) {
	for _, s := range l {
		width += measure(s.Text)
	}
	return width
}

// Cut returns the cells from one column up to another. A wide character that is cut through becomes a space.
func (l Line) Cut(from, to int) (line Line) {
	x := 0
	for _, s := range l {
		var kept strings.Builder
		for _, r := range s.Text {
			width := cells(r)
			switch shown := min(x+width, to) - max(x, from); {
			case shown <= 0:
			case shown == width:
				kept.WriteRune(r)
			default:
				kept.WriteByte(' ')
			}
			x += width
		}
		if s.Text = kept.String(); s.Text != "" {
			line = append(line, s)
		}
	}
	return line
}

// Text is the line without its inks.
func (l Line) Text() string {
	var text strings.Builder
	for _, s := range l {
		text.WriteString(s.Text)
	}
	return text.String()
}

// Click is what a click on a piece of text asks for: a function to call, a key to press, or nothing.
type Click struct {
	Do  func()
	Key string
}

// OnClick returns the line with something to do when it is clicked.
func (l Line) OnClick(do func()) Line { return l.with(Click{Do: do}) }

// AsKey returns the line as a button: a click on it counts as that key.
func (l Line) AsKey(key string) Line { return l.with(Click{Key: key}) }

func (l Line) with(click Click) Line {
	line := Join(l)
	for i := range line {
		line[i].click = click
	}
	return line
}

// At tells what a click in a column asks for.
func (l Line) At(x int) Click {
	for _, s := range l {
		width := measure(s.Text)
		if x >= 0 && x < width {
			return s.click
		}
		x -= width
	}
	return Click{}
}
