package tui

import (
	"fmt"
	"slices"
	"strings"

	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
)

// input draws a field, with a cursor if it has the keyboard.
func input(pen canvas.Pen, typed string, focused bool) canvas.Line {
	line := pen.In(ink.Strong, typed)
	if focused {
		return canvas.Join(line, pen.In(ink.Accent, "▁"))
	}
	return line
}

// listName is the start of a list's row, with the cursor if it is selected.
func listName(pen canvas.Pen, name string, selected bool, width int) canvas.Line {
	tone, cursor := ink.Plain, "  "
	if selected {
		tone, cursor = ink.AccentBadge, "▸ "
	}
	line := pen.In(tone, cursor+name)
	return pen.Fit(canvas.Join(line, pen.In(tone, strings.Repeat(" ", max(width-line.Width(), 0)))), width)
}

func rule(pen canvas.Pen, width int) canvas.Line {
	return pen.In(ink.Faint, strings.Repeat("─", width))
}

// scrolled returns the lines that fit from an offset, which it keeps in range, and a note of those that do not.
func scrolled(pen canvas.Pen, lines []canvas.Line, height int, offset *int, keys string) ([]canvas.Line, canvas.Line) {
	*offset = within(*offset, len(lines)-height+1)
	if len(lines) <= height {
		return lines, nil
	}
	where := fmt.Sprintf("%s scroll: lines %d to %d of %d", keys, *offset+1, *offset+height, len(lines))
	return lines[*offset : *offset+height], pen.In(ink.Accent, where)
}

// paragraphs joins blocks of lines, with a blank line between them if all still fits in a height.
func paragraphs(height int, blocks ...[]canvas.Line) (lines []canvas.Line) {
	blocks = slices.DeleteFunc(blocks, func(b []canvas.Line) bool { return len(b) == 0 })
	spare := height - len(slices.Concat(blocks...))
	for i, block := range blocks {
		if i > 0 && spare >= len(blocks)-i {
			lines = append(lines, nil)
		}
		lines = append(lines, block...)
	}
	return lines
}
