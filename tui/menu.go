package tui

import (
	"slices"
	"strings"

	"hvdiag/panels"
	"hvdiag/tui/internal/text"
)

// menu is a dialog with a list to choose from, which typing narrows.
type menu struct {
	title    string
	items    []item
	filter   string
	selected int
	// applied is the filter that selected belongs to.
	applied string
}

type item struct {
	name, description string
	choose            func()
}

// descriptionRows is the room for the selected item's description.
const descriptionRows = 3

func (u *menu) field() *string { return &u.filter }

// matches puts an exact name first, then the names that hold the filter, then the descriptions that do.
func (u *menu) matches() (found []item) {
	if u.filter != u.applied {
		u.applied, u.selected = u.filter, 0
	}
	filter := strings.ToLower(strings.TrimSpace(u.filter))
	rank := func(i item) int {
		name := strings.ToLower(i.name)
		return slices.Index([]bool{name == filter, strings.Contains(name, filter), strings.Contains(strings.ToLower(i.description), filter)}, true)
	}
	found = slices.DeleteFunc(slices.Clone(u.items), func(i item) bool { return rank(i) < 0 })
	slices.SortStableFunc(found, func(a, b item) int { return rank(a) - rank(b) })
	return found
}

func (u *menu) keys(m *model) []binding {
	found := u.matches()
	move := func(which int) { u.selected = within(u.selected+[...]int{-1, 1, -10, 10}[which], len(found)) }
	return []binding{
		{keys: "pgup pgdown", do: func(which int) { move(which + 2) }},
		{keys: "up|shift+tab down|tab", label: "↑ ↓", hint: "select", do: move},
		{keys: "enter", label: "enter", hint: "choose", do: only(func() { m.choose(found[u.selected]) }), off: len(found) == 0},
		m.closeKey("esc", "close"),
	}
}

func (m *model) choose(i item) {
	m.dialog = nil
	i.choose()
}

func (u *menu) page(m *model, width, height int) page {
	found, nameWidth := u.matches(), 0
	for _, i := range u.items {
		nameWidth = min(max(nameWidth, len(i.name)), width/3)
	}
	lines := make([]text.Line, min(len(u.items), height-3-descriptionRows))
	first := within(u.selected-len(lines)/2, len(found)-len(lines)+1)
	for y := range min(len(lines), len(found)) {
		i := found[first+y]
		line := text.Join(m.listName(i.name, first+y == u.selected, nameWidth+3), m.pen.In(panels.Muted, " "+i.description))
		lines[y] = line.OnClick(func() { m.choose(i) })
	}
	described := make([]text.Line, descriptionRows)
	if len(found) > 0 {
		copy(described, m.pen.Wrap(panels.Plain, found[u.selected].description, width))
	} else {
		lines[0] = m.pen.In(panels.Muted, "  Nothing matches.")
	}
	filter := m.pen.Spread(text.Join(m.pen.In(panels.Muted, "Type to narrow: "), m.input(u.filter, true)),
		m.pen.In(panels.Muted, thousands(min(u.selected+1, len(found)))+" of "+thousands(len(found))), width)
	return page{title: u.title, tone: panels.Accent, lines: slices.Concat([]text.Line{filter, nil}, lines, []text.Line{m.rule(width)}, described)}
}

// listName is the start of a list's row, with the cursor if it is selected.
func (m *model) listName(name string, selected bool, width int) text.Line {
	tone, cursor := panels.Plain, "  "
	if selected {
		tone, cursor = panels.AccentBadge, "▸ "
	}
	line := m.pen.In(tone, cursor+name)
	return m.pen.Fit(text.Join(line, m.pen.In(tone, strings.Repeat(" ", max(width-line.Width(), 0)))), width)
}

func (m *model) rule(width int) text.Line {
	return m.pen.In(panels.Faint, strings.Repeat("─", width))
}
