package tui

import (
	"slices"
	"strings"

	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/prose"
)

// menu is a dialog with a list to choose from, which typing narrows.
type menu struct {
	dialogs  *dialogs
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
		described := strings.Contains(strings.ToLower(i.description), filter)
		return slices.Index([]bool{name == filter, strings.Contains(name, filter), described}, true)
	}
	found = slices.DeleteFunc(slices.Clone(u.items), func(i item) bool { return rank(i) < 0 })
	slices.SortStableFunc(found, func(a, b item) int { return rank(a) - rank(b) })
	return found
}

func (u *menu) keys() []binding {
	found := u.matches()
	move := func(which int) { u.selected = within(u.selected+[...]int{-1, 1, -10, 10}[which], len(found)) }
	return []binding{
		{keys: "pgup pgdown", do: func(which int) { move(which + 2) }},
		{keys: "up|shift+tab down|tab", label: "↑ ↓", hint: "select", do: move},
		{keys: "enter", label: "enter", hint: "choose",
			do: only(func() { u.choose(found[u.selected]) }), off: len(found) == 0},
		u.dialogs.closeKey("esc", "close"),
	}
}

func (u *menu) choose(i item) {
	u.dialogs.close()
	i.choose()
}

func (u *menu) page(pen canvas.Pen, width, height int) page {
	found, nameWidth := u.matches(), 0
	for _, i := range u.items {
		nameWidth = min(max(nameWidth, len(i.name)), width/3)
	}
	lines := make([]canvas.Line, min(len(u.items), height-3-descriptionRows))
	first := within(u.selected-len(lines)/2, len(found)-len(lines)+1)
	for y := range min(len(lines), len(found)) {
		i := found[first+y]
		name := listName(pen, i.name, first+y == u.selected, nameWidth+3)
		line := canvas.Join(name, pen.In(ink.Muted, " "+i.description))
		lines[y] = line.OnClick(func() { u.choose(i) })
	}
	described := make([]canvas.Line, descriptionRows)
	if len(found) > 0 {
		copy(described, pen.Wrap(ink.Plain, found[u.selected].description, width))
	} else {
		lines[0] = pen.In(ink.Muted, "  Nothing matches.")
	}
	filter := pen.Spread(canvas.Join(pen.In(ink.Muted, "Type to narrow: "), input(pen, u.filter, true)),
		pen.In(ink.Muted, prose.Thousands(min(u.selected+1, len(found)))+" of "+prose.Thousands(len(found))), width)
	all := slices.Concat([]canvas.Line{filter, nil}, lines, []canvas.Line{rule(pen, width)}, described)
	return page{title: u.title, tone: ink.Accent, lines: all}
}
