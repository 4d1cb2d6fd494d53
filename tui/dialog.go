package tui

import (
	"fmt"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"hvdiag/panels"
	"hvdiag/tui/internal/text"
)

// dialogWidth keeps a dialog's lines short enough to read in a wide window, in cells.
const dialogWidth = 104

// A dialog lies over the body and has the keyboard. One with a field() gets what is typed.
type dialog interface {
	keys(m *model) []binding
	// page lays it out for the room inside its frame.
	page(m *model, width, height int) page
}

// page is a dialog's content. Its lines scroll if they must; the pinned ones under them always show.
type page struct {
	title         string
	tone          panels.Tone
	lines, pinned []text.Line
}

func (m *model) open(d dialog) { m.dialog, m.scroll = d, 0 }

func (m *model) closeKey(keys, hint string) binding {
	return binding{keys: keys, label: "esc", hint: hint, do: only(func() { m.dialog = nil })}
}

// leaveKey closes a dialog that takes no typing, for the tab of that number.
func (m *model) leaveKey() binding {
	return binding{keys: "1 2 3 4 5 6 7 8", do: func(tab int) { m.dialog, m.tab = nil, tab }}
}

func (m *model) scrollKey() binding {
	return binding{keys: "up down pgup pgdown", do: func(which int) { m.scroll += [...]int{-1, 1, -10, 10}[which] }}
}

// coverWithDialog dims the rows of the body, and puts the dialog over their middle.
func (m *model) coverWithDialog(rows []text.Line, body []string) {
	width := min(m.width, dialogWidth)
	p := m.dialog.page(m, width-4, len(rows)-2)
	lines, foot := m.scrolled(p.lines, max(len(rows)-2-len(p.pinned), 1), &m.scroll, "↑ ↓")
	box := m.pen.Box(p.tone, m.pen.In(panels.Strong, p.title), foot, slices.Concat(lines, p.pinned), width)
	left, top := (m.width-width)/2, max(len(rows)-len(box), 0)/3
	for y, row := range rows {
		behind := row.String()
		if row == nil && y < len(body) {
			behind = body[y]
		}
		rows[y] = m.pen.In(panels.Faint, ansi.Strip(behind))
		if y >= top && y < top+len(box) {
			rows[y] = text.Join(m.pen.Fit(rows[y].Cut(0, left), left), box[y-top], rows[y].Cut(left+width, m.width))
		}
	}
}

// scrolled returns the lines that fit from an offset, which it keeps in range, and a note of those that do not.
func (m *model) scrolled(lines []text.Line, height int, offset *int, keys string) (shown []text.Line, note text.Line) {
	*offset = within(*offset, len(lines)-height+1)
	if len(lines) <= height {
		return lines, nil
	}
	return lines[*offset : *offset+height], m.pen.In(panels.Accent, fmt.Sprintf("%s scroll: lines %d to %d of %d", keys, *offset+1, *offset+height, len(lines)))
}

// help lists the key table.
type help struct{}

func (help) keys(m *model) []binding {
	return []binding{m.closeKey("esc|enter|?|space", "close"), m.leaveKey()}
}

func (help) page(m *model, width, height int) page {
	var columns [2][]text.Line
	groups := m.table()
	for i, g := range []group{groups[1], groups[0], groups[2], groups[3]} {
		column := &columns[i/2]
		if len(*column) > 0 {
			*column = append(*column, nil)
		}
		*column = append(*column, m.pen.In(panels.Strong, g.title))
		for _, b := range g.bindings {
			if b.help != "" {
				*column = append(*column, m.pen.Hang(m.pen.Fit(m.pen.In(panels.Accent, m.keyLabel(b)), 10), panels.Plain, b.help, width/2-1)...)
			}
		}
	}
	lines := make([]text.Line, max(len(columns[0]), len(columns[1])))
	copy(lines, columns[0])
	for y, line := range columns[1] {
		lines[y] = text.Join(m.pen.Fit(lines[y], width/2+1), line)
	}
	mouse := m.pen.Wrap(panels.Muted, "The mouse works on tabs, parts, lists, keys and the timeline.", width)
	return page{title: "Keys", tone: panels.Accent, lines: paragraphs(height, lines, mouse)}
}

// about describes the source.
type about struct{}

func (about) keys(m *model) []binding {
	return []binding{m.closeKey("esc|enter|i|space", "close"), m.leaveKey()}
}

func (about) page(m *model, width, _ int) page {
	p := page{title: "Source", tone: panels.Accent}
	add := func(label, value string) {
		if value != "" {
			p.lines = append(p.lines, m.pen.Hang(m.pen.Fit(m.pen.In(panels.Muted, label), 11), panels.Plain, value, width)...)
		}
	}
	s, source := m.shown, m.options.Source
	add("Name", m.sourceName())
	add("Kind", m.tap.Source().Format)
	add("Scenario", m.scenario.Description)
	if source.Adapter != nil {
		add("Mode", source.Adapter().Mode)
	}
	if source.Recording != nil {
		path, _ := source.Recording()
		add("Recording", path)
	}
	add("Vehicle", m.vehicle())
	add("Frames", fmt.Sprintf("%s so far; %s lost, %s, %s with a wrong length or checksum",
		thousands(s.Frames), thousands(s.Lost), counted(s.Errors, "error frame"), thousands(s.Dropped)))
	for _, check := range s.Checks {
		add(check.Name, strings.TrimSuffix(string(check.Result)+": "+check.Why, ": "))
	}
	for _, n := range m.notices() {
		p.lines = append(append(p.lines, nil), m.pen.Hang(m.pen.In(panels.Warn, "▲ "), panels.Plain, n.text, width)...)
	}
	return p
}
