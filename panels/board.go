package panels

import (
	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/vocab"
	"hvdiag/panels/internal/widget"
)

// board is the left side of the HV Devices tab, with a box for each part.
type board struct {
	car  vehicle
	page *page
}

// draw draws the parts along the high-voltage path, which runs down from the battery through the
// contactors: either side of it, or if they are few on its left.
func (b board) draw(a area, parts []*part, cursor int) {
	const tallest, few = 9, 5
	columns, trunk := 2, a.W/2
	if len(parts) <= few {
		columns, trunk = 1, a.W-2
	}
	rows := (len(parts) + columns - 1) / columns
	width, height := trunk-either(columns == 1, 2, a.W/40), min(max((a.H-2)/rows, min(a.H/rows, 3), 2), tallest)
	wire, last, joint := liveWire, -1, rune(0)
	for i, d := range parts {
		left, top := i%columns == 0, i/columns*height
		box := a.Sub(either(left, 0, a.W-width), top, width, height)
		b.box(box, d, i == cursor)
		b.page.link(box, Target{Tab: Devices, Row: i})
		if d.name == vocab.PartHVC || d.name == vocab.PartChargePort || len(parts) == 1 { // these are not on the path
			continue
		}
		y := top + height/2
		if d.load {
			wire = b.car.power().linkWire()
		}
		switch joint = either(left, wire.branchLeftward, wire.branchRightward); {
		case last < 0:
			joint = wire.topRight
		case last == y:
			joint = wire.cross
		default:
			wire.column(a, trunk, last+1, y-1)
		}
		wire.row(a, either(left, width, trunk), either(left, trunk, a.W-width-1), y)
		a.Set(either(left, width-1, a.W-width), y, either(left, wire.intoRightSide, wire.intoLeftSide), wire.ink)
		a.Set(trunk, y, joint, wire.ink)
		last = y
	}
	ends := map[rune]rune{
		wire.cross:           wire.teeUp,
		wire.branchLeftward:  wire.bottomRight,
		wire.branchRightward: wire.bottomLeft,
	}
	if end, ok := ends[joint]; ok {
		a.Set(trunk, last, end, wire.ink)
	}
	b.foot(a.From(0, rows*height))
}

// foot says how the link stands, and fills what room is left with the events.
func (b board) foot(a area) {
	y := 0
	if text := a.From(1, 0); !b.car.Profile.Monitor {
		text.Text(0, 0, muted("DC link "), value(text.From(8, 0), b.car.Reading(vocab.LinkVoltage)))
		y = text.Paragraph(1, b.car.power().caution(text))
	}
	if a.H-y >= 5 {
		eventList(b).drawLatest(a.From(0, y))
	}
}

func (b board) box(box area, d *part, chosen bool) {
	h := b.car.health(d)
	title := h.marked(fitting(box.Inset(3, 0), d.title, d.short))
	if chosen {
		title = canvas.In(styles[h].badge, "▸"+title.Text)
	}
	inside := box.Sub(1, 1, box.W-2, 1)
	if box.H >= 3 {
		inside = h.box(box)
	}
	if chosen {
		box.Inset(1, 1).Tint(ink.Selected)
	}
	widget.Label(box.Sub(1, 0, box.W-2, 1), 0, title)
	y := partBox{b.car}.fill(inside, d)
	if y+len(inside.Wrap(d.job)) <= inside.H {
		inside.Paragraph(inside.H-len(inside.Wrap(d.job)), muted(d.job))
	}
}
