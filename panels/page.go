package panels

import (
	"slices"

	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
	"hvdiag/panels/internal/widget"
)

// page is what a tab shares with the user: the cursors and buttons that come in, and the places to click that go out.
type page struct {
	asked View
	body  Body
}

// link makes an area lead somewhere when it is clicked.
func (p *page) link(a area, to Target) { p.body.spots = append(p.body.spots, spot{a.Bounds(), to}) }

// row gives the tab's list count rows, and returns the one under the cursor.
func (p *page) row(count int) int {
	p.body.Rows = count
	return max(min(p.asked.Row, count-1), 0)
}

// line is as row, for the second cursor.
func (p *page) line(count int) int {
	p.body.Lines = count
	return max(min(p.asked.Line, count-1), 0)
}

// detail frames a sheet that the second cursor scrolls, with the buttons on its top edge.
func (p *page) detail(box area, s *widget.Sheet, title ...span) {
	inside, first := widget.Box(box, ink.Faint, title...), 0
	if s.Len() > inside.H {
		first = p.line(s.Len() - inside.H + 1)
	}
	s.Draw(inside, first)
	widget.Scrollbar(box, first, inside.H, s.Len())
	p.buttons(box.Inset(2, 0).From(box.Width(title...)+1, 0).Row(0))
}

// buttons draws the view's actions at the right of a row, as many as fit, and returns how much of it is left.
func (p *page) buttons(row area) int {
	const least = 12 // cells to a button whose label is cut short
	for _, action := range slices.Backward(p.asked.Actions) {
		key, label := canvas.In(ink.AccentBadge, " "+action.Key+" "), plain(" "+action.Label+" ")
		if row.W < min(row.Width(key, label), least) {
			break
		}
		var button area
		row, button = row.SplitX(max(row.W-row.Width(key, label), 0))
		button.Text(0, 0, key, label)
		button.Tint(ink.Selected)
		p.link(button, Target{Tab: p.asked.Tab, Row: p.asked.Row, Line: p.asked.Line, Key: action.Key})
		row.W = max(row.W-1, 0)
	}
	return row.W
}

// list draws, in a box, those of count entries that are around the cursor. Each is height rows high.
func (p *page) list(box area, count, cursor, height int, draw func(entry area, i int)) {
	shown := max((box.H-2)/height, 1)
	first := widget.Window(count, shown, cursor)
	for i := first; i < min(first+shown, count); i++ {
		entry := box.Inset(1, 1).Sub(0, (i-first)*height, box.W, height)
		if i == cursor {
			entry.Tint(ink.Selected)
			entry.Text(0, 0, accent("▸"))
		}
		draw(entry.Sub(2, 0, entry.W-3, height), i)
		p.link(entry, Target{Tab: p.asked.Tab, Row: i})
	}
	widget.Scrollbar(box, first, shown, count)
}
