package tui

import (
	"cmp"
	"strings"

	"hvdiag/diag"
	"hvdiag/diag/report"
	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
)

// lookUp is a dialog that explains a code as it is typed, and until then the selected finding.
type lookUp struct {
	*prompt
	dialogs  *dialogs
	session  *session
	selected string

	// found and nearest are what was made of asked, so that a redraw need not look again.
	asked          string
	found, nearest []diag.Explanation
}

func (m *model) openLookUp() {
	l := &lookUp{dialogs: m.dialogs, session: m.session}
	l.prompt = newPrompt("Look up a code", "Type a code, such as BMS_a035, P0AA6 or hvil.open, or a word.")
	if f := m.dialogs.tabs.selectedFinding(); f != nil {
		l.selected = f.Code
	}
	m.dialogs.open(l)
}

func (l *lookUp) keys() []binding {
	return []binding{l.dialogs.closeKey("esc", "close"), l.dialogs.scrollKey()}
}

// look prefers what a code means on this vehicle.
func (l *lookUp) look(code string) {
	l.asked, l.found, l.dialogs.scroll = code, nil, 0
	if p := l.session.shown.Profile; p != nil {
		l.found, l.nearest = diag.Explain(code, p)
	}
	if l.found == nil {
		l.found, l.nearest = diag.Explain(code)
	}
}

func (l *lookUp) page(pen canvas.Pen, width, height int) page {
	p := l.prompt.page(pen, width, height)
	code := cmp.Or(strings.TrimSpace(l.input.Value()), l.selected)
	if code == "" {
		return p
	}
	if code != l.asked {
		l.look(code)
	}
	var text strings.Builder
	_ = report.Explain(&text, report.Style{Width: width}, code, l.found, l.nearest) // a Builder cannot fail
	p.lines = append(p.lines, nil)
	for line := range strings.Lines(text.String()) {
		tone := ink.Plain
		if !strings.HasPrefix(line, " ") {
			tone = ink.Strong
		}
		p.lines = append(p.lines, pen.In(tone, strings.TrimSuffix(line, "\n")))
	}
	return p
}
