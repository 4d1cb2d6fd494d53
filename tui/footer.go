package tui

import (
	"strings"

	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
)

// footer is the last row: the keys, unless there is something to say. Help and quit are always there.
func (m *model) footer() canvas.Line {
	var left, right canvas.Line
	var hints []canvas.Line
	for _, b := range m.bindings() {
		if b.hint == "" {
			continue
		}
		key, _, _ := strings.Cut(b.keys[strings.LastIndex(b.keys, " ")+1:], "|")
		label := m.pen.In(ink.Accent, " "+keyLabel(m.pen, b))
		hint := canvas.Join(label, m.pen.In(ink.Muted, " "+b.hint+" ")).AsKey(key)
		if key == "?" || key == "q" {
			right = canvas.Join(right, hint)
		} else {
			hints = append(hints, hint)
		}
	}
	if m.tabs.searching && m.dialogs.current == nil {
		left = canvas.Join(m.pen.In(ink.Strong, " Search: "), input(m.pen, m.tabs.search, true), canvas.Space(2))
	} else if news := m.notices.news(m.dialogs.current != nil); news != nil {
		if news.Width()+right.Width() > m.width {
			return news
		}
		return m.pen.Spread(news, right, m.width)
	}
	for _, hint := range hints {
		if left.Width()+hint.Width()+right.Width() <= m.width {
			left = canvas.Join(left, hint)
		}
	}
	return m.pen.Spread(left, right, m.width)
}

// asciiArrows keeps the arrow keys apart from the keys < and >.
var asciiArrows = strings.NewReplacer("↑ ↓", "up down", "←", "<-", "→", "->")

func keyLabel(pen canvas.Pen, b binding) string {
	if pen.ASCII {
		return asciiArrows.Replace(b.label)
	}
	return b.label
}
