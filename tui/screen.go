package tui

import (
	"fmt"
	"slices"
	"strings"

	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
	"hvdiag/panels"
)

// The smallest window, in cells, and the rows above and below the body.
const (
	minWidth, minHeight = 80, 24
	chromeRows          = 2
)

// window is the terminal's size and theme, which every part that draws shares.
type window struct {
	pen           canvas.Pen
	width, height int
}

func (w *window) tooSmall() bool { return w.width < minWidth || w.height < minHeight }

// screen is what was last drawn, kept so that the mouse can find what it points at.
//
//	header, tab bar | body, a dialog over it | banner | status or timeline, keys
type screen struct {
	content string
	// rows has a line for each row of the window; it is nil where the body shows.
	rows []canvas.Line
}

func (m *model) draw() {
	if m.tooSmall() {
		m.screen, m.tabs.body = screen{content: m.tooSmallMessage()}, panels.Body{}
		return
	}
	m.notices.post(m.journal.around(m.session.notices()))
	banner, room := m.notices.banner(), m.height-2*chromeRows
	// A banner takes its rows from the body where that can spare them, and else covers it.
	body := m.drawBody(max(room-len(banner), minHeight-2*chromeRows))
	middle := make([]canvas.Line, room)
	copy(middle, body.rows)
	copy(middle[room-len(banner):], banner)
	m.tabs.body = body.Body
	bodyRows := strings.Split(body.Text, "\n")
	if m.dialogs.current != nil {
		m.dialogs.cover(middle, bodyRows)
	}
	above := []canvas.Line{header{m.window, m.session}.line(), tabBar{m.window, m.session, m.tabs}.line()}
	status := statusRow{m.window, m.session, m.controls, m.bell}.line(len(m.notices.current))
	m.screen.rows = slices.Concat(above, middle, []canvas.Line{status, m.footer()})

	rows := make([]string, m.height)
	for y, line := range m.screen.rows {
		if i := y - chromeRows; line == nil && i >= 0 && i < len(bodyRows) {
			rows[y] = bodyRows[i]
		} else {
			rows[y] = m.pen.Render(line, m.width)
		}
	}
	m.screen.content = strings.Join(rows, "\n")
}

func (m *model) drawBody(height int) body {
	if m.tabs.panel() == routinesPanel {
		return routinesTab{m.window, m.session, m.workshop, m.tabs.cursor()}.draw(height)
	}
	actions := m.workshop.actions()
	if m.tabs.panel() == panels.HVIL {
		actions = append(actions, m.bell.action())
	}
	return body{Body: m.tabs.drawPanel(height, actions)}
}

// body is a drawn tab: a panel's text, or else the rows of the Routines tab.
type body struct {
	panels.Body
	rows []canvas.Line
}

func (m *model) tooSmallMessage() string {
	if m.width == 0 {
		return "" // the size has yet to come
	}
	message := fmt.Sprintf("This window is too small (%dx%d). Please make it at least %dx%d, or press q to quit.",
		m.width, m.height, minWidth, minHeight)
	if m.workshop.run != nil {
		message = m.workshop.run.request.Routine.Name + " is running: Esc stops it. " + message
	}
	lines := m.pen.Wrap(ink.Strong, message, m.width-2)
	rows := make([]string, max(m.height-len(lines), 0)/2)
	for _, line := range lines[:min(len(lines), m.height)] {
		centred := canvas.Join(canvas.Space((m.width-line.Width())/2), line)
		rows = append(rows, m.pen.Render(centred, centred.Width()))
	}
	return strings.Join(rows, "\n")
}
