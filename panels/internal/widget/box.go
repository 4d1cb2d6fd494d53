package widget

import (
	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
)

// Box frames the area, with a title in its top edge, and returns the inside.
func Box(a canvas.Area, frame ink.Ink, title ...canvas.Span) canvas.Area {
	inside := a.Frame(canvas.Round, frame)
	Label(a.Inset(1, 0), 0, title...)
	return inside
}

// Panel is a box where the area is high enough to spare the rows, else a titled rule above it.
func Panel(a canvas.Area, frame ink.Ink, title ...canvas.Span) canvas.Area {
	if a.H >= 8 {
		return Box(a, frame, title...)
	}
	return Rule(a, frame, title...)
}

// Rule draws a titled line along the top of the area, and returns what lies under it.
func Rule(a canvas.Area, line ink.Ink, title ...canvas.Span) canvas.Area {
	a.HLine(0, a.W-1, 0, '─', line)
	Label(a.Inset(1, 0), 0, title...)
	return a.Sub(1, 1, a.W-2, a.H)
}

// Label writes spans over a line, with a space either side.
func Label(a canvas.Area, x int, spans ...canvas.Span) {
	if len(spans) > 0 {
		a.Set(x, 0, ' ', ink.Plain)
		a.Set(a.Text(x+1, 0, spans...), 0, ' ', ink.Plain)
	}
}

// Note writes spans over the right end of a box's top edge, if there is room beside a title of that width.
func Note(box canvas.Area, title int, spans ...canvas.Span) {
	if x := box.W - box.Width(spans...) - 4; x > title+3 && x < box.W-4 {
		Label(box, x, spans...)
	}
}

// Notice writes paragraphs in the middle of an area that has nothing else to show.
func Notice(a canvas.Area, paragraphs ...canvas.Span) {
	const measure = 72 // cells to a line that is easy to read
	column := a.Sub(0, 0, measure, 1)
	var lines []canvas.Span
	for _, p := range paragraphs {
		for _, line := range column.Wrap(p.Text) {
			lines = append(lines, canvas.In(p.Ink, line))
		}
	}
	for n, line := range lines {
		a.Center(max(a.H-len(lines), 0)/2+n, line)
	}
}

// Window returns the first of count rows to show in height rows, so that the cursor is in view.
func Window(count, height, cursor int) int { return max(min(cursor-height/2, count-height), 0) }

// Scrollbar draws, down the right edge of a box, which part of count rows is in view.
func Scrollbar(box canvas.Area, first, shown, count int) {
	if count <= shown || shown <= 0 {
		return
	}
	track := box.H - 2
	size := max(track*shown/count, 1)
	top := 1 + (track-size)*first/(count-shown)
	box.VLine(box.W-1, top, top+size-1, '┃', ink.Accent)
	if first+shown < count {
		more := canvas.In(ink.Accent, "↓ more")
		Label(box.Row(box.H-1), box.W-box.Width(more)-4, more)
	}
}
