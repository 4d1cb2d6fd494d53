package tui

import (
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"hvdiag/panels"
	"hvdiag/tui/internal/text"
)

// binding is a row of a key table. The same rows handle the keys, and fill the help and the footer.
type binding struct {
	// keys are apart by spaces, and do is told which of them was pressed. Bars join keys that mean the same.
	keys string
	do   func(which int)
	// label stands for the keys where they are shown. A row with no hint is left out of the footer.
	label, hint, help string
	// off is set where the keys do nothing at present.
	off bool
}

// group is a part of the help.
type group struct {
	title    string
	bindings []binding
}

// table is every key of the panels, in the order of the footer.
func (m *model) table() []group {
	source := m.liveKeys
	if m.log != nil {
		source = m.playerKeys
	}
	return []group{m.routineKeys(), m.tabKeys(), source(), m.generalKeys()}
}

func (m *model) tabKeys() group {
	on := func(tab panels.Tab) bool { return m.tab == tabOf(tab) }
	lines := "scroll"
	if on(panels.Bus) {
		lines = "signal"
	}
	return group{"Tabs and lists", []binding{
		{keys: "1 2 3 4 5 6 7 8", label: "1-8", help: "show that tab", do: func(tab int) { m.tab = tab }},
		{keys: "shift+tab tab", label: "tab", help: "next tab; shift goes back", do: either(m.turnTab)},
		{keys: "up|k down|j", label: "↑ ↓", hint: "select", help: "select in a list; also k j", do: either(m.moveRow), off: m.screen.body.Rows < 2},
		{keys: "g G", label: "g G", help: "first and last of a list", do: either(func(by int) { m.moveRow(by * m.screen.body.Rows) })},
		{keys: "shift+up|K shift+down|J", label: "K J", hint: lines, help: "scroll; on Bus, the signal", do: either(m.moveLine), off: m.screen.body.Lines < 2},
		{keys: "pgup pgdown", label: "pgup pgdn", help: "scroll by a page", do: either(m.turnPage)},
		{keys: "enter", label: "enter", hint: "show", help: "show the finding's panel", do: only(m.showSelected), off: m.selectedFinding() == nil},
		binding{keys: "/", label: "/", hint: "search", help: "search on Bus", do: only(m.beginSearch)}.hintIf(on(panels.Bus)),
		{keys: "esc", label: "esc", help: "dismiss a notice or search", do: only(m.dismiss)},
	}}
}

func (m *model) generalKeys() group {
	return group{"General", []binding{
		{keys: "b", label: "b", help: "bell on each HVIL dropout", do: only(m.toggleBell)},
		{keys: "w", label: "w", hint: "save report", help: "save the HTML report", do: only(m.saveReport)},
		{keys: "i", label: "i", help: "the source and its notices", do: only(func() { m.open(about{}) })},
		{keys: "t", label: "t", help: "light or dark colours", do: only(m.toggleLight)},
		{keys: "?|f1", label: "?", hint: "help", help: "this help", do: only(func() { m.open(help{}) })},
		m.quitKey(),
	}}
}

func (m *model) quitKey() binding {
	return binding{keys: "q|ctrl+c", label: "q", hint: "quit", help: "quit, stopping a routine", do: only(m.quit)}
}

// bindings are the keys that work at present. The first that has a key gets it.
func (m *model) bindings() (bindings []binding) {
	switch {
	case m.tooSmall():
		bindings = []binding{m.stopKey(), m.quitKey()}
	case m.dialog != nil:
		bindings = append(m.dialog.keys(m), m.scrollKey(), m.quitKey())
	case m.searching:
		bindings = m.searchKeys()
	default:
		for _, g := range m.table() {
			bindings = append(bindings, g.bindings...)
		}
	}
	return slices.DeleteFunc(bindings, func(b binding) bool { return b.off })
}

func (m *model) key(msg tea.KeyPressMsg) {
	if msg.Mod.Contains(tea.ModAlt) { // which is how Esc arrives when another key follows at once
		m.press("esc")
		msg.Mod &^= tea.ModAlt
		if name := msg.String(); len(name) == 1 {
			msg.Text = name
		}
	}
	if !m.press(msg.String()) {
		m.write(msg.Text)
	}
}

// press does what a key is bound to, if anything.
func (m *model) press(key string) bool {
	for _, b := range m.bindings() {
		for which, names := range strings.Fields(b.keys) {
			if slices.Contains(strings.Split(names, "|"), key) {
				m.toast = toast{}
				b.do(which)
				return true
			}
		}
	}
	if field := m.field(); field != nil && key == "ctrl+u" {
		*field = ""
	} else if field != nil && *field != "" && (key == "backspace" || key == "ctrl+h") {
		runes := []rune(*field)
		*field = string(runes[:len(runes)-1])
	}
	return false
}

// maxTyped is the most that a field holds, in bytes: more than any name.
const maxTyped = 64

// write adds typed or pasted text to the field that has the keyboard. A pasted line end confirms nothing.
func (m *model) write(typed string) {
	if field := m.field(); field != nil && len(*field)+len(typed) <= maxTyped {
		*field += strings.Trim(typed, "\r\n")
	}
}

func (m *model) field() *string {
	if form, ok := m.dialog.(interface{ field() *string }); ok && !m.tooSmall() {
		return form.field()
	}
	if m.searching && m.dialog == nil {
		return &m.search
	}
	return nil
}

func (b binding) hintIf(wanted bool) binding {
	if !wanted {
		b.hint = ""
	}
	return b
}

// only adapts what a single key does.
func only(do func()) func(int) { return func(int) { do() } }

// either adapts what a pair of keys does: -1 for the first, +1 for the second.
func either(do func(by int)) func(int) { return func(which int) { do(2*which - 1) } }

func (m *model) toggleLight() {
	theme := m.pen.Theme
	theme.Light = !theme.Light
	m.pen = text.NewPen(theme)
}

func (m *model) toggleBell() {
	if m.bell = !m.bell; m.bell {
		m.say(panels.Accent, "The bell is on: it rings on each interlock dropout.")
	} else {
		m.say(panels.Accent, "The bell is off.")
	}
}
