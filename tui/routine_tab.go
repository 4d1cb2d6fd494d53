package tui

import (
	"slices"

	"hvdiag/diag"
	"hvdiag/panels"
	"hvdiag/routines"
	"hvdiag/tui/internal/text"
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
func (m *model) routinesTab(height int) body {
	catalogue, c := routines.Catalogue(), &m.cursors[m.tab]
	c.row = within(c.row, len(catalogue))
	width := listWidth
	if m.live != nil && m.width >= dialogWidth {
		width += wayWidth
	}
	var journal []text.Line
	if spare := height - fullHeight; spare >= minJournalHeight {
		journal, height = m.journalBox(spare), fullHeight
	}
	list, detail := make([]text.Line, height-2), make([]text.Line, height-2)
	first := within(c.row-len(list)/2, len(catalogue)-len(list)+1)
	for y, r := range catalogue[first:min(len(catalogue), first+len(list))] {
		list[y] = m.routineRow(r, first+y == c.row, width > listWidth).OnClick(func() {
			if c.row == first+y {
				m.prepare(r, nil)
			}
			*c = cursor{row: first + y}
		})
	}
	selected := catalogue[c.row]
	all := m.routineDetail(selected, min(m.width-width, dialogWidth)-4)
	shown, more := m.scrolled(all, len(detail), &c.line, "K J")
	copy(detail, shown)
	var legend text.Line
	if m.live != nil {
		legend = m.pen.In(panels.Muted, "✓ ready  ✗ ? not now")
	}
	rows := m.pen.Box(panels.Faint, m.pen.In(panels.Accent, "Routines"), legend, list, width)
	for y, line := range m.pen.Box(panels.Faint, m.pen.In(panels.Accent, selected.Title), more, detail, m.width-width) {
		rows[y] = text.Join(rows[y], line)
	}
	return body{panels.Body{Rows: len(catalogue), Lines: len(all) - len(shown) + 1}, append(rows, journal...)}
}

func (m *model) routineRow(r *routines.Routine, selected, withWay bool) text.Line {
	line := m.listName(r.Name, selected, nameWidth)
	if m.live == nil {
		return line
	}
	request, way, _ := m.request(r)
	readiness := diag.Pass
	for _, g := range m.guards(request) {
		if g.Result != diag.Pass && readiness != diag.Fail {
			readiness = g.Result
		}
	}
	if way != "" {
		line = text.Join(line, m.pen.In(guardStyle(readiness, " ", "")))
	}
	if withWay {
		line = text.Join(line, m.pen.In(panels.Muted, " "+string(way)))
	}
	return line
}

func (m *model) routineDetail(r *routines.Routine, width int) []text.Line {
	lines := append(m.pen.Wrap(panels.Strong, r.Purpose, width), nil)
	if m.live == nil {
		lines = append(lines, m.pen.Wrap(panels.Muted, "A log can run no routine. Connect an adapter, or try it on the simulator: run hvdiag with no source.", width)...)
	} else {
		request, way, whyNot := m.request(r)
		lines = slices.Concat(lines, m.wayLines(way, whyNot, width), []text.Line{nil}, m.guardLines(m.guards(request), width))
	}
	return slices.Concat(lines, []text.Line{nil}, m.dangerLines(r, width))
}

// journalBox lists the latest runs, newest first.
func (m *model) journalBox(height int) []text.Line {
	lines, records := make([]text.Line, height-2), m.journal.records
	lines[0] = m.pen.In(panels.Muted, "No routine has been run yet.")
	for y := range min(len(lines), len(records)) {
		r := records[len(records)-1-y]
		tone, _, word := outcomeStyle(r.Outcome)
		lines[y] = text.Join(m.pen.In(panels.Muted, r.Started.Local().Format("2 Jan 15:04  ")), m.pen.Fit(m.pen.In(panels.Plain, r.Routine), nameWidth-1),
			m.pen.Fit(m.pen.In(tone, word), 14), m.pen.In(panels.Muted, r.Source+"  "), m.pen.In(panels.Plain, r.Summary))
	}
	return m.pen.Box(panels.Faint, m.pen.In(panels.Accent, "Journal"), nil, lines, m.width)
}
