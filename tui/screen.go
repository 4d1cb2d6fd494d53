package tui

import (
	"fmt"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"hvdiag/panels"
	"hvdiag/tui/internal/text"
)

// The smallest window, in cells, and the rows above and below the body.
const (
	minWidth, minHeight = 80, 24
	chromeRows          = 2
)

// screen is what was last drawn, kept so that the mouse can find what it points at.
//
//	header, tab bar | body, a dialog over it | banner | status or timeline, keys
type screen struct {
	content string
	// rows has a line for each row of the window; it is nil where the body shows.
	rows     []text.Line
	body     panels.Body
	timeline timeline
}

func (m *model) tooSmall() bool { return m.width < minWidth || m.height < minHeight }

func (m *model) draw() {
	if m.tooSmall() {
		m.screen = screen{content: m.tooSmallMessage()}
		return
	}
	notices := m.notices()
	banner, room := m.banner(notices), m.height-2*chromeRows
	// A banner takes its rows from the body where that can spare them, and else covers it.
	body := m.drawBody(max(room-len(banner), minHeight-2*chromeRows))
	middle := make([]text.Line, room)
	copy(middle, body.rows)
	copy(middle[room-len(banner):], banner)
	m.screen.body = body.Body
	bodyRows := strings.Split(body.Text, "\n")
	if m.dialog != nil {
		m.coverWithDialog(middle, bodyRows)
	}
	m.screen.rows = slices.Concat([]text.Line{m.header(), m.tabBar()}, middle, []text.Line{m.status(notices), m.footer(notices)})

	rows := make([]string, m.height)
	for y, line := range m.screen.rows {
		if i := y - chromeRows; line == nil && i >= 0 && i < len(bodyRows) {
			rows[y] = bodyRows[i]
		} else {
			rows[y] = m.pen.Fit(line, m.width).String()
		}
	}
	m.screen.content = strings.Join(rows, "\n")
}

// body is a drawn tab: a panel's text, or else the rows of the Routines tab.
type body struct {
	panels.Body
	rows []text.Line
}

func (m *model) drawBody(height int) body {
	if m.panel() == routinesPanel {
		return m.routinesTab(height)
	}
	c := m.cursors[m.tab]
	return body{Body: panels.Draw(m.shown, panels.View{Tab: m.panel(), Width: m.width, Height: height, Theme: m.pen.Theme,
		Row: c.row, Line: c.line, Search: m.search, Actions: m.actions()})}
}

func (m *model) tooSmallMessage() string {
	if m.width == 0 {
		return "" // the size has yet to come
	}
	message := fmt.Sprintf("This window is too small (%dx%d). Please make it at least %dx%d, or press q to quit.", m.width, m.height, minWidth, minHeight)
	if m.run != nil {
		message = m.run.request.Routine.Name + " is running: Esc stops it. " + message
	}
	lines := m.pen.Wrap(panels.Strong, message, m.width-2)
	rows := make([]string, max(m.height-len(lines), 0)/2)
	for _, line := range lines[:min(len(lines), m.height)] {
		rows = append(rows, text.Join(text.Space((m.width-line.Width())/2), line).String())
	}
	return strings.Join(rows, "\n")
}

func (m *model) mouse(msg tea.MouseMsg) {
	at := msg.Mouse()
	_, clicked := msg.(tea.MouseClickMsg)
	switch {
	case at.Y < 0 || at.Y >= len(m.screen.rows):
	case at.Button == tea.MouseWheelUp:
		m.press("up")
	case at.Button == tea.MouseWheelDown:
		m.press("down")
	case at.Button != tea.MouseLeft:
	case m.log != nil && at.Y == m.height-chromeRows && m.screen.timeline.has(at.X): // a click or a drag
		m.seek(m.screen.timeline.timeAt(at.X))
	case !clicked:
	case m.screen.rows[at.Y] != nil:
		m.screen.rows[at.Y].Click(at.X)
	default:
		if target, ok := m.screen.body.At(at.X, at.Y-chromeRows); ok {
			if m.searching = false; target.Key != "" {
				m.press(target.Key)
			} else {
				m.show(target)
			}
		}
	}
}
