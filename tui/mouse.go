package tui

import (
	tea "charm.land/bubbletea/v2"

	"hvdiag/internal/canvas"
)

func (m *model) mouse(msg tea.MouseMsg) {
	at := msg.Mouse()
	_, clicked := msg.(tea.MouseClickMsg)
	replay, _ := m.controls.(*playerControls)
	switch {
	case at.Y < 0 || at.Y >= len(m.screen.rows):
	case at.Button == tea.MouseWheelUp:
		m.press("up")
	case at.Button == tea.MouseWheelDown:
		m.press("down")
	case at.Button != tea.MouseLeft:
	case replay != nil && at.Y == m.height-chromeRows && replay.timeline.has(at.X): // a click or a drag
		replay.seek(replay.timeline.timeAt(at.X))
	case !clicked:
	case m.screen.rows[at.Y] != nil:
		m.clickLine(m.screen.rows[at.Y].At(at.X))
	default:
		m.clickPanel(at.X, at.Y-chromeRows)
	}
}

func (m *model) clickLine(click canvas.Click) {
	if click.Do != nil {
		click.Do()
	} else if click.Key != "" {
		m.press(click.Key)
	}
}

func (m *model) clickPanel(x, y int) {
	target, ok := m.tabs.body.At(x, y)
	if !ok {
		return
	}
	if m.tabs.searching = false; target.Key != "" {
		m.press(target.Key)
	} else {
		m.tabs.show(target)
	}
}
