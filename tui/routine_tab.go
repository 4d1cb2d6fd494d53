package tui

import (
	"slices"

	"hvdiag/diag"
	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
	"hvdiag/panels"
	"hvdiag/routines"
)

// The Routines tab's list holds the longest name, a mark and a way, in cells.
const (
	nameWidth = 27
	listWidth = nameWidth + 2 + 4
	wayWidth  = 10
)

// The journal gets the rows that the longest routine's details leave over, if they are enough.
const fullHeight, minJournalHeight = 26, 5

// routinesTab is the catalogue, beside the selected routine with its guards as they stand.
type routinesTab struct {
	*window
	session  *session
	workshop *workshop
	cursor   *cursor
}

func (t routinesTab) draw(height int) body {
	catalogue, c := t.workshop.catalogue(), t.cursor
	c.row = within(c.row, len(catalogue))
	width := listWidth
	if t.session.live != nil && t.width >= dialogWidth {
		width += wayWidth
	}
	var journal []canvas.Line
	if spare := height - fullHeight; spare >= minJournalHeight {
		journal, height = t.journalBox(spare), fullHeight
	}
	list, detail := make([]canvas.Line, height-2), make([]canvas.Line, height-2)
	first := within(c.row-len(list)/2, len(catalogue)-len(list)+1)
	for y, r := range catalogue[first:min(len(catalogue), first+len(list))] {
		list[y] = t.entry(r, first+y == c.row, width > listWidth).OnClick(func() {
			if c.row == first+y {
				t.workshop.prepare(r, nil)
			}
			*c = cursor{row: first + y}
		})
	}
	selected := catalogue[c.row]
	all := t.detail(selected, min(t.width-width, dialogWidth)-4)
	shown, more := scrolled(t.pen, all, len(detail), &c.line, "K J")
	copy(detail, shown)
	var legend canvas.Line
	if t.session.live != nil {
		legend = t.pen.In(ink.Muted, "✓ ready  ✗ ? not now")
	}
	rows := t.pen.Box(ink.Faint, t.pen.In(ink.Accent, "Routines"), legend, list, width)
	for y, line := range t.pen.Box(ink.Faint, t.pen.In(ink.Accent, selected.Title), more, detail, t.width-width) {
		rows[y] = canvas.Join(rows[y], line)
	}
	return body{panels.Body{Rows: len(catalogue), Lines: len(all) - len(shown) + 1}, append(rows, journal...)}
}

func (t routinesTab) entry(r *routines.Routine, selected, withWay bool) canvas.Line {
	line := listName(t.pen, r.Name, selected, nameWidth)
	if t.session.live == nil {
		return line
	}
	request, way, _ := t.workshop.request(r)
	readiness := diag.Pass
	for _, g := range t.workshop.guards(request) {
		if g.Result != diag.Pass && readiness != diag.Fail {
			readiness = g.Result
		}
	}
	if way != "" {
		line = canvas.Join(line, t.pen.In(guardStyle(readiness, " ", "")))
	}
	if withWay {
		line = canvas.Join(line, t.pen.In(ink.Muted, " "+string(way)))
	}
	return line
}

func (t routinesTab) detail(r *routines.Routine, width int) []canvas.Line {
	lines := append(t.pen.Wrap(ink.Strong, r.Purpose, width), nil)
	if t.session.live == nil {
		why := "A log can run no routine. Connect an adapter, or try it on the simulator: run hvdiag with no source."
		lines = append(lines, t.pen.Wrap(ink.Muted, why, width)...)
	} else {
		request, way, whyNot := t.workshop.request(r)
		guards := guardLines(t.pen, t.workshop.guards(request), width)
		lines = slices.Concat(lines, wayLines(t.pen, way, whyNot, width), []canvas.Line{nil}, guards)
	}
	return slices.Concat(lines, []canvas.Line{nil}, t.workshop.dangerLines(t.pen, r, width))
}

// journalBox lists the latest runs, newest first.
func (t routinesTab) journalBox(height int) []canvas.Line {
	lines, records := make([]canvas.Line, height-2), t.workshop.journal.records
	lines[0] = t.pen.In(ink.Muted, "No routine has been run yet.")
	for y := range min(len(lines), len(records)) {
		r := records[len(records)-1-y]
		tone, _, word := outcomeStyle(r.Outcome)
		started := t.pen.In(ink.Muted, r.Started.Local().Format("2 Jan 15:04  "))
		lines[y] = canvas.Join(started, t.pen.Fit(t.pen.In(ink.Plain, r.Routine), nameWidth-1),
			t.pen.Fit(t.pen.In(tone, word), 14), t.pen.In(ink.Muted, r.Source+"  "), t.pen.In(ink.Plain, r.Summary))
	}
	return t.pen.Box(ink.Faint, t.pen.In(ink.Accent, "Journal"), nil, lines, t.width)
}
