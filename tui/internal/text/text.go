// Package text lays out the styled, clickable lines that surround the panels. Whatever goes
// through a Pen is inert in the terminal and in the theme's character set.
package text

import (
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"hvdiag/internal/plain"
	"hvdiag/panels"
)

// span is text in one style.
type span struct {
	code, text string
	width      int
	click      func()
}

// Line is one row of styled text.
type Line []span

// Pen writes lines in a theme.
type Pen struct {
	panels.Theme
	codes map[panels.Tone]string
}

// NewPen returns a pen for a theme.
func NewPen(theme panels.Theme) Pen { return Pen{theme, map[panels.Tone]string{}} }

// In writes text in a tone.
func (p Pen) In(tone panels.Tone, text string) Line {
	code, known := p.codes[tone]
	if !known {
		code, _, _ = strings.Cut(p.Style(tone).Render("x"), "x")
		p.codes[tone] = code
	}
	text = p.Fold(plain.Text(text))
	return Line{{code: code, text: text, width: ansi.StringWidth(text)}}
}

// Wrap writes a paragraph in lines of at most a width.
func (p Pen) Wrap(tone panels.Tone, text string, width int) (lines []Line) {
	// Only spaces break a line, so that a flag or a routine's name stays in one piece.
	row, width := "", max(width, 2)
	for word := range strings.FieldsSeq(p.Fold(plain.Text(text))) {
		if row != "" && ansi.StringWidth(row)+1+ansi.StringWidth(word) <= width {
			row += " " + word
			continue
		}
		for piece := range strings.SplitSeq(ansi.Hardwrap(word, width, false), "\n") {
			if row != "" {
				lines = append(lines, p.In(tone, row))
			}
			row = piece
		}
	}
	return append(lines, p.In(tone, row))
}

// Hang writes a paragraph to the right of a label.
func (p Pen) Hang(label Line, tone panels.Tone, text string, width int) []Line {
	lines := p.Wrap(tone, text, width-label.Width())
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
	return Join(line.Cut(0, width-1), p.In(panels.Muted, "…")).Cut(0, width)
}

// Spread puts one line at each end of a width. The left one is cut if both do not fit.
func (p Pen) Spread(left, right Line, width int) Line {
	return p.Fit(Join(p.Fit(left, width-right.Width()), right), width)
}

// Box frames lines, with a margin of one cell at each side within the width.
func (p Pen) Box(tone panels.Tone, title, foot Line, lines []Line, width int) []Line {
	edge := func(left string, label Line, right string) Line {
		if label.Width() > 0 {
			label = Join(Space(1), label.Cut(0, width-6), Space(1))
		}
		return Join(p.In(tone, left+"─"), label, p.In(tone, strings.Repeat("─", max(width-3-label.Width(), 0))+right))
	}
	box := []Line{edge("╭", title, "╮")}
	for _, line := range lines {
		box = append(box, Join(p.In(tone, "│ "), p.Fit(line, width-4), p.In(tone, " │")))
	}
	return append(box, edge("╰", foot, "╯"))
}

// Space is a blank line of a width.
func Space(width int) Line {
	if width <= 0 {
		return nil
	}
	return Line{{text: strings.Repeat(" ", width), width: width}}
}

// Join puts lines side by side.
func Join(parts ...Line) Line { return slices.Concat(parts...) }

// Width is the line's width in cells.
func (l Line) Width() (width int) {
	for _, s := range l {
		width += s.width
	}
	return width
}

// Cut returns the cells from one column up to another. A wide character that is cut through becomes a space.
func (l Line) Cut(from, to int) (line Line) {
	for _, s := range l {
		left, right := max(from, 0), min(to, s.width)
		from, to = from-s.width, to-s.width
		if left >= right {
			continue
		}
		if right-left < s.width {
			s.text, s.width = ansi.Cut(s.text, left, right), right-left
			if ansi.StringWidth(s.text) > s.width {
				s.text = " " + ansi.TruncateLeft(s.text, 2, "")
			}
			s.text += strings.Repeat(" ", max(s.width-ansi.StringWidth(s.text), 0))
		}
		line = append(line, s)
	}
	return line
}

// OnClick returns the line with something to do when it is clicked.
func (l Line) OnClick(do func()) Line {
	line := Join(l)
	for i := range line {
		line[i].click = do
	}
	return line
}

// Click does what a click in a column asks for.
func (l Line) Click(x int) {
	for _, s := range l {
		if x >= 0 && x < s.width && s.click != nil {
			s.click()
		}
		x -= s.width
	}
}

// String returns the line with its escape codes.
func (l Line) String() string {
	var b strings.Builder
	for _, s := range l {
		b.WriteString(s.code)
		b.WriteString(s.text)
		if s.code != "" {
			b.WriteString(ansi.ResetStyle)
		}
	}
	return b.String()
}
