package tui

import (
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"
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
	return []group{m.workshop.keys(), m.tabs.keys(m.openLookUp), m.controls.keys(), m.generalKeys()}
}

func (m *model) generalKeys() group {
	return group{"General", []binding{
		{keys: "b", label: "b", help: "bell on each HVIL dropout", do: only(m.bell.toggle)},
		m.switcher.key(),
		{keys: "w", label: "w", hint: "save report", help: "save the HTML report",
			do: only(reportSaver{m.session, m.notices}.save)},
		{keys: "i", label: "i", help: "the source and its notices",
			do: m.opens(about{m.dialogs, m.session, m.notices})},
		{keys: "t", label: "t", help: "light or dark colours", do: only(func() { m.pen.Light = !m.pen.Light })},
		{keys: "?|f1", label: "?", hint: "help", help: "this help", do: m.opens(help{m.dialogs, m.table})},
		m.quitKey(),
	}}
}

// opens is what a key does that opens a dialog.
func (m *model) opens(d dialog) func(int) { return func(int) { m.dialogs.open(d) } }

func (m *model) quitKey() binding {
	return binding{keys: "q|ctrl+c", label: "q", hint: "quit", help: "quit, stopping a routine", do: only(m.quit)}
}

// bindings are the keys that work at present. The first that has a key gets it.
func (m *model) bindings() (bindings []binding) {
	_, editing := m.dialogs.current.(editor)
	interrupt := binding{keys: "ctrl+c", do: only(m.quit)}
	switch {
	case m.tooSmall():
		bindings = []binding{m.workshop.stopKey(), m.quitKey()}
	case editing:
		bindings = append(m.dialogs.current.keys(), interrupt)
	case m.dialogs.current != nil:
		bindings = append(m.dialogs.current.keys(), m.dialogs.scrollKey(), m.quitKey())
	case m.tabs.searching:
		bindings = append(m.tabs.searchKeys(), interrupt)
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
		m.write(msg, msg.Text)
	}
}

// press does what a key is bound to, if anything.
func (m *model) press(key string) bool {
	for _, b := range m.bindings() {
		for which, names := range strings.Fields(b.keys) {
			if slices.Contains(strings.Split(names, "|"), key) {
				m.notices.toast = toast{}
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
func (m *model) write(msg tea.Msg, typed string) {
	if d, ok := m.dialogs.current.(editor); ok && !m.tooSmall() {
		d.edit(msg)
	} else if field := m.field(); field != nil && len(*field)+len(typed) <= maxTyped {
		*field += strings.Trim(typed, "\r\n")
	}
}

func (m *model) field() *string {
	if form, ok := m.dialogs.current.(interface{ field() *string }); ok && !m.tooSmall() {
		return form.field()
	}
	if m.tabs.searching && m.dialogs.current == nil {
		return &m.tabs.search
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
