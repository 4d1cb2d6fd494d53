package tui

import (
	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
)

// help lists the key table.
type help struct {
	dialogs *dialogs
	groups  func() []group
}

func (h help) keys() []binding {
	return []binding{h.dialogs.closeKey("esc|enter|?|space", "close"), h.dialogs.leaveKey()}
}

func (h help) page(pen canvas.Pen, width, height int) page {
	var columns [2][]canvas.Line
	groups := h.groups()
	for i, g := range []group{groups[1], groups[0], groups[2], groups[3]} {
		column := &columns[i/2]
		if len(*column) > 0 {
			*column = append(*column, nil)
		}
		*column = append(*column, pen.In(ink.Strong, g.title))
		for _, b := range g.bindings {
			if b.help != "" {
				label := pen.Fit(pen.In(ink.Accent, keyLabel(pen, b)), 10)
				*column = append(*column, pen.Hang(label, ink.Plain, b.help, width/2-1)...)
			}
		}
	}
	mouse := pen.Wrap(ink.Muted, "The mouse works on tabs, parts, lists, keys and the timeline.", width/2)
	columns[0] = paragraphs(height, columns[0], mouse)
	lines := make([]canvas.Line, max(len(columns[0]), len(columns[1])))
	copy(lines, columns[0])
	for y, line := range columns[1] {
		lines[y] = canvas.Join(pen.Fit(lines[y], width/2+1), line)
	}
	return page{title: "Keys", tone: ink.Accent, lines: lines}
}
