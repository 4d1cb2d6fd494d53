package widget

import (
	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
)

// Sheet is a text that is first laid out, and then drawn as far as it fits.
type Sheet struct {
	// Measure is a row as wide as the sheet.
	Measure canvas.Area

	lines []func(row canvas.Area)
}

// NewSheet returns an empty sheet as wide as the area.
func NewSheet(a canvas.Area) *Sheet { return &Sheet{Measure: a.Row(0)} }

// Len is how many lines it has.
func (s *Sheet) Len() int { return len(s.lines) }

// Custom adds a line that draws itself.
func (s *Sheet) Custom(draw func(row canvas.Area)) { s.lines = append(s.lines, draw) }

// Line adds one line.
func (s *Sheet) Line(spans ...canvas.Span) {
	s.Custom(func(row canvas.Area) { row.Text(0, 0, spans...) })
}

// Gap adds an empty line, unless it would be the first.
func (s *Sheet) Gap() {
	if len(s.lines) > 0 {
		s.Line()
	}
}

// Heading starts a section.
func (s *Sheet) Heading(text string) {
	s.Gap()
	s.Line(canvas.In(ink.Accent, text))
}

// Paragraph adds wrapped text.
func (s *Sheet) Paragraph(text canvas.Span) { s.Item(0, canvas.Span{}, text) }

// Item adds wrapped text at an indent, with a label in the margin of its first line.
func (s *Sheet) Item(indent int, label, text canvas.Span) {
	for n, line := range s.Measure.From(indent, 0).Wrap(text.Text) {
		s.Custom(func(row canvas.Area) {
			if n == 0 {
				row.Sub(0, 0, indent-1, 1).Text(0, 0, label)
			}
			row.Text(indent, 0, canvas.In(text.Ink, line))
		})
	}
}

// Columns adds cells side by side, each wrapped between its column and the next.
func (s *Sheet) Columns(at []int, cells ...canvas.Span) {
	wrapped, height := make([][]string, len(cells)), 0
	for i, cell := range cells {
		column := s.Measure.From(at[i], 0)
		if i+1 < len(at) {
			column.W = min(column.W, at[i+1]-at[i]-1)
		}
		wrapped[i] = column.Wrap(cell.Text)
		height = max(height, len(wrapped[i]))
	}
	for y := range height {
		s.Custom(func(row canvas.Area) {
			for i, lines := range wrapped {
				if y < len(lines) {
					row.Text(at[i], 0, canvas.In(cells[i].Ink, lines[y]))
				}
			}
		})
	}
}

// Draw draws the lines from the first given.
func (s *Sheet) Draw(a canvas.Area, first int) {
	for y := 0; y < a.H && first+y < len(s.lines); y++ {
		s.lines[first+y](a.Row(y))
	}
}
