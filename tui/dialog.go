package tui

import (
	"slices"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
)

// dialogWidth keeps a dialog's lines short enough to read in a wide window, in cells.
const dialogWidth = 104

// A dialog lies over the body and has the keyboard. One with a field() gets what is typed.
type dialog interface {
	keys() []binding
	// page lays it out for the room inside its frame.
	page(pen canvas.Pen, width, height int) page
}

// A ticker is a dialog that waits for something, and looks for it on each tick.
type ticker interface{ tick(now time.Time) }

// An editor is a dialog that gets every key which it has not bound, q too, and what is pasted.
type editor interface{ edit(tea.Msg) }

// page is a dialog's content. Its lines scroll if they must; the pinned ones under them always show.
type page struct {
	title         string
	tone          ink.Ink
	lines, pinned []canvas.Line
}

// dialogs shows one dialog at a time, and has the keys that most of them share.
type dialogs struct {
	*window
	tabs *tabSet
	// current is nil while none is open.
	current dialog
	scroll  int
}

func (d *dialogs) open(next dialog) { d.current, d.scroll = next, 0 }

func (d *dialogs) close() { d.current = nil }

func (d *dialogs) closeKey(keys, hint string) binding {
	return binding{keys: keys, label: "esc", hint: hint, do: only(d.close)}
}

// leaveKey closes a dialog that takes no typing, for the tab of that number.
func (d *dialogs) leaveKey() binding {
	return binding{keys: tabNumbers, do: func(tab int) { d.current, d.tabs.current = nil, tab }}
}

func (d *dialogs) scrollKey() binding {
	return binding{keys: "up down pgup pgdown", do: func(which int) { d.scroll += [...]int{-1, 1, -10, 10}[which] }}
}

// cover dims the rows of the body, and puts the dialog over their middle.
func (d *dialogs) cover(rows []canvas.Line, body []string) {
	width := min(d.width, dialogWidth)
	p := d.current.page(d.pen, width-4, len(rows)-2)
	lines, foot := scrolled(d.pen, p.lines, max(len(rows)-2-len(p.pinned), 1), &d.scroll, "↑ ↓")
	box := d.pen.Box(p.tone, d.pen.In(ink.Strong, p.title), foot, slices.Concat(lines, p.pinned), width)
	left, top := (d.width-width)/2, max(len(rows)-len(box), 0)/3
	for y, row := range rows {
		behind := row.Text()
		if row == nil && y < len(body) {
			behind = ansi.Strip(body[y])
		}
		rows[y] = d.pen.In(ink.Faint, behind)
		if y >= top && y < top+len(box) {
			rows[y] = canvas.Join(d.pen.Fit(rows[y].Cut(0, left), left), box[y-top], rows[y].Cut(left+width, d.width))
		}
	}
}
