package tui

import (
	"slices"
	"strconv"

	"hvdiag/diag"
	"hvdiag/panels"
	"hvdiag/tui/internal/text"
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

func tabOf(panel panels.Tab) int {
	return slices.IndexFunc(tabs[:], func(t tabName) bool { return t.panel == panel })
}

func (m *model) panel() panels.Tab { return tabs[m.tab].panel }

func (m *model) turnTab(by int) { m.tab = (m.tab + by + len(tabs)) % len(tabs) }

func (m *model) moveRow(by int) {
	if row := within(m.row()+by, m.screen.body.Rows); row != m.cursors[m.tab].row {
		m.cursors[m.tab] = cursor{row: row}
	}
}

func (m *model) row() int { return within(m.cursors[m.tab].row, m.screen.body.Rows) }

func (m *model) moveLine(by int) {
	c, lines := &m.cursors[m.tab], m.screen.body.Lines
	c.line = within(within(c.line, lines)+by, lines)
}

func (m *model) turnPage(by int) {
	if by *= m.height / 3; m.panel() == panels.Bus || m.screen.body.Lines < 2 {
		m.moveRow(by)
	} else {
		m.moveLine(by)
	}
}

// within returns the nearest index of a list of that length, or 0.
func within(i, length int) int { return max(min(i, length-1), 0) }

func (m *model) show(t panels.Target) {
	m.tab = tabOf(t.Tab)
	m.cursors[m.tab] = cursor{t.Row, t.Line}
}

// showFinding goes to the panel that shows a finding, and selects it on Findings too.
func (m *model) showFinding(f *diag.Finding) {
	m.cursors[tabOf(panels.Findings)] = cursor{row: slices.IndexFunc(m.shown.Findings, func(g diag.Finding) bool { return g.Code == f.Code })}
	m.show(panels.Locate(m.shown, f.Code))
	tone, mark := severityStyle(f.Severity)
	m.say(tone, "%s %s: %s", mark, f.Code, f.Summary)
}

func (m *model) showSelected() { m.showFinding(m.selectedFinding()) }

// selectedFinding is the one under the cursor of the Findings tab, while that is shown.
func (m *model) selectedFinding() *diag.Finding {
	if row := m.cursors[m.tab].row; m.panel() == panels.Findings && row < len(m.shown.Findings) {
		return &m.shown.Findings[row]
	}
	return nil
}

func (m *model) beginSearch() {
	m.show(panels.Target{Tab: panels.Bus})
	m.searching, m.search = true, ""
}

func (m *model) searchKeys() []binding {
	return []binding{
		{keys: "enter", label: "enter", hint: "keep", do: only(func() { m.searching = false })},
		{keys: "esc", label: "esc", hint: "clear", do: only(func() { m.searching, m.search = false, "" })},
		{keys: "up down", label: "↑ ↓", hint: "select", do: either(m.moveRow)},
		{keys: "ctrl+c", do: only(m.quit)},
	}
}

// tabBar is the widest form of the tabs' names that fits. The present tab's is never cut.
func (m *model) tabBar() text.Line {
	worst := m.tabSeverities()
	var names [len(tabs)]string
	for i, t := range tabs {
		names[i] = t.wide
	}
	if bar := m.drawTabs(names, worst, true); bar.Width() <= m.width {
		return bar
	}
	for i, t := range tabs {
		names[i] = t.narrow
	}
	bar := m.drawTabs(names, worst, false)
	for i := 0; i < len(tabs) && bar.Width() > m.width; i++ {
		if i != m.tab {
			names[i] = tabs[i].short
			bar = m.drawTabs(names, worst, false)
		}
	}
	return bar
}

func (m *model) drawTabs(names [len(tabs)]string, worst [len(tabs)]diag.Severity, wide bool) (bar text.Line) {
	left, right := "▐", "▌"
	if m.pen.NoColor || m.pen.ASCII {
		left, right = "[", "]"
	}
	for i, name := range names {
		numberTone, nameTone := panels.Accent, panels.Plain
		markTone, mark := severityStyle(worst[i])
		if i == m.tab {
			numberTone, nameTone, markTone = panels.AccentBadge, panels.AccentBadge, panels.AccentBadge
		}
		// In a narrow bar the mark takes the place of the space, and neighbours share an edge.
		label := text.Join(m.pen.In(numberTone, strconv.Itoa(i+1)), m.pen.In(markTone, mark), m.pen.In(nameTone, name))
		if wide {
			label = text.Join(m.pen.In(numberTone, strconv.Itoa(i+1)+" "), m.pen.In(nameTone, name), m.pen.In(markTone, " "+mark))
		}
		switch {
		case i == m.tab:
			label = text.Join(m.pen.In(panels.Accent, left), label, m.pen.In(panels.Accent, right))
		case wide:
			label = text.Join(text.Space(1), label, text.Space(1))
		case i != m.tab+1:
			label = text.Join(text.Space(1), label)
		}
		bar = append(bar, label.OnClick(func() { m.tab, m.searching = i, false })...)
	}
	return bar
}

// tabSeverities gives each tab the worst of the present faults and warnings that it shows.
func (m *model) tabSeverities() (worst [len(tabs)]diag.Severity) {
	for i := range m.shown.Findings {
		if f := &m.shown.Findings[i]; f.Active && f.Severity != diag.Info {
			for _, tab := range [...]int{tabOf(panels.Locate(m.shown, f.Code).Tab), tabOf(panels.Findings)} {
				if worst[tab] != diag.Fault {
					worst[tab] = f.Severity
				}
			}
		}
	}
	return worst
}

func severityStyle(s diag.Severity) (panels.Tone, string) {
	switch s {
	case diag.Fault:
		return panels.Bad, "✗"
	case diag.Warning:
		return panels.Warn, "▲"
	case diag.Info:
		return panels.Accent, "•"
	}
	return panels.Plain, " "
}
