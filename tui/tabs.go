package tui

import (
	"slices"

	"hvdiag/diag"
	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
	"hvdiag/panels"
)

// routinesPanel stands for the one tab that package panels does not draw.
const routinesPanel panels.Tab = -1

// tabName has a tab's name for a wide window, a narrow one, and one too narrow for that.
type tabName struct {
	panel               panels.Tab
	wide, narrow, short string
}

var tabs = [...]tabName{
	{panels.HighVoltage, "High Voltage", "High Voltage", "HV"},
	{panels.Devices, "HV Devices", "Devices", "Devices"},
	{panels.HVIL, "HVIL", "HVIL", "HVIL"},
	{panels.Isolation, "Isolation", "Isolation", "Isol."},
	{panels.Precharge, "Precharge", "Precharge", "Prech."},
	{panels.Findings, "Findings", "Findings", "Findings"},
	{routinesPanel, "Routines", "Routines", "Routines"},
	{panels.Bus, "Bus", "Bus", "Bus"},
}

// cursor is the place in a tab, as panels.View has it.
type cursor struct{ row, line int }

// tabNumbers are the keys of the tabs.
const tabNumbers = "1 2 3 4 5 6 7 8"

// tabSet is where the user is: the tab, the cursor in each, and the search.
type tabSet struct {
	*window
	session *session
	notices *noticeBoard

	current   int
	cursors   [len(tabs)]cursor
	search    string
	searching bool
	// resistance is set while the battery is shown under load.
	resistance bool
	// visited is the finding that was last jumped to on a live bus, from 1.
	visited int
	// body is the present tab as it was last drawn, which tells how far its cursors can go.
	body panels.Body
}

func (ts *tabSet) cursor() *cursor { return &ts.cursors[ts.current] }

func (ts *tabSet) drawPanel(height int, actions []panels.Action) panels.Body {
	return panels.Draw(ts.session.shown, panels.View{
		Tab: ts.panel(), Width: ts.width, Height: height, Theme: panels.Theme(ts.pen.Theme),
		Row: ts.cursor().row, Line: ts.cursor().line, Search: ts.search, Actions: actions,
		Resistance: ts.resistance,
	})
}

func tabOf(panel panels.Tab) int {
	return slices.IndexFunc(tabs[:], func(t tabName) bool { return t.panel == panel })
}

func (ts *tabSet) panel() panels.Tab { return tabs[ts.current].panel }

func (ts *tabSet) turn(by int) { ts.current = (ts.current + by + len(tabs)) % len(tabs) }

func (ts *tabSet) moveRow(by int) {
	if row := within(ts.row()+by, ts.body.Rows); row != ts.cursors[ts.current].row {
		ts.cursors[ts.current] = cursor{row: row}
	}
}

func (ts *tabSet) row() int { return within(ts.cursors[ts.current].row, ts.body.Rows) }

func (ts *tabSet) moveLine(by int) {
	c, lines := &ts.cursors[ts.current], ts.body.Lines
	c.line = within(within(c.line, lines)+by, lines)
}

func (ts *tabSet) turnPage(by int) {
	if by *= ts.height / 3; ts.panel() == panels.Bus || ts.body.Lines < 2 {
		ts.moveRow(by)
	} else {
		ts.moveLine(by)
	}
}

func (ts *tabSet) show(t panels.Target) {
	ts.current = tabOf(t.Tab)
	ts.cursors[ts.current] = cursor{t.Row, t.Line}
}

// showFinding goes to the panel that shows a finding, and selects it on Findings too.
func (ts *tabSet) showFinding(f *diag.Finding) {
	row := slices.IndexFunc(ts.session.shown.Findings, func(g diag.Finding) bool { return g.Code == f.Code })
	ts.cursors[tabOf(panels.Findings)] = cursor{row: row}
	ts.show(panels.Locate(ts.session.shown, f.Code))
	ts.resistance = view.Code(f) == vocab.BatteryWeakBrick
	tone, mark := severityStyle(f.Severity)
	ts.notices.say(tone, "%s %s: %s", mark, f.Code, f.Summary)
}

func (ts *tabSet) showSelected() { ts.showFinding(ts.selectedFinding()) }

// selectedFinding is the one under the cursor of the Findings tab, while that is shown.
func (ts *tabSet) selectedFinding() *diag.Finding {
	if row := ts.cursors[ts.current].row; ts.panel() == panels.Findings && row < len(ts.session.shown.Findings) {
		return &ts.session.shown.Findings[row]
	}
	return nil
}

// onBattery reports whether the battery is the part that is shown.
func (ts *tabSet) onBattery() bool {
	return ts.panel() == panels.Devices && panels.Device(ts.session.shown, ts.row()) == string(vocab.PartBattery)
}

// switchBatteryView turns the battery between its voltages and its resistance. From elsewhere it goes to the latter.
func (ts *tabSet) switchBatteryView() {
	ts.resistance = !ts.resistance || !ts.onBattery()
	ts.show(panels.Target{Tab: panels.Devices})
}

func (ts *tabSet) beginSearch() {
	ts.show(panels.Target{Tab: panels.Bus})
	ts.searching, ts.search = true, ""
}

func (ts *tabSet) searchKeys() []binding {
	return []binding{
		{keys: "enter", label: "enter", hint: "keep", do: only(func() { ts.searching = false })},
		{keys: "esc", label: "esc", hint: "clear", do: only(func() { ts.searching, ts.search = false, "" })},
		{keys: "up down", label: "↑ ↓", hint: "select", do: either(ts.moveRow)},
	}
}

// visitFinding goes round the findings, each on its own panel.
func (ts *tabSet) visitFinding(by int) {
	count := len(ts.session.shown.Findings)
	if count == 0 {
		ts.notices.say(ink.Muted, "There is no finding.")
		return
	}
	ts.visited = (max(ts.visited+by, 0)+count-1)%count + 1
	ts.showFinding(&ts.session.shown.Findings[ts.visited-1])
}

func (ts *tabSet) keys(lookUp func()) group {
	on := func(tab panels.Tab) bool { return ts.current == tabOf(tab) }
	lines := "scroll"
	if on(panels.Bus) {
		lines = "signal"
	}
	batteryHint := "resistance"
	if ts.resistance {
		batteryHint = "voltages"
	}
	search, searchHint := ts.beginSearch, "search"
	if on(panels.Findings) {
		search, searchHint = lookUp, "look up a code"
	}
	return group{"Tabs and lists", []binding{
		{keys: tabNumbers, label: "1-8", help: "show that tab", do: func(tab int) { ts.current = tab }},
		{keys: "shift+tab tab", label: "tab", help: "next tab; shift goes back", do: either(ts.turn)},
		{keys: "up|k down|j", label: "↑ ↓", hint: "select", help: "select in a list; also k j",
			do: either(ts.moveRow), off: ts.body.Rows < 2},
		{keys: "g G", label: "g G", help: "first and last of a list",
			do: either(func(by int) { ts.moveRow(by * ts.body.Rows) })},
		{keys: "shift+up|K shift+down|J", label: "K J", hint: lines, help: "scroll; on Bus, the signal",
			do: either(ts.moveLine), off: ts.body.Lines < 2},
		{keys: "pgup pgdown", label: "pgup pgdn", help: "scroll by a page", do: either(ts.turnPage)},
		{keys: "enter", label: "enter", hint: "show", help: "show the finding's panel",
			do: only(ts.showSelected), off: ts.selectedFinding() == nil},
		binding{keys: "v", label: "v", hint: batteryHint, help: "battery resistance or volts",
			do: only(ts.switchBatteryView)}.hintIf(ts.onBattery()),
		binding{keys: "/", label: "/", hint: searchHint, help: "search on Bus or Findings",
			do: only(search)}.hintIf(on(panels.Bus) || on(panels.Findings)),
		{keys: "esc", label: "esc", help: "dismiss a notice or search", do: only(ts.dismiss)},
	}}
}

// dismiss puts away the notices that are showing, or else the search.
func (ts *tabSet) dismiss() {
	if !ts.notices.dismiss() {
		ts.search = ""
	}
}
