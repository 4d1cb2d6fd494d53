package panels

import (
	"hvdiag/diag"
	"hvdiag/panels/internal/canvas"
	"hvdiag/panels/internal/ink"
	"hvdiag/panels/internal/widget"
)

// devices shows every part coloured by its health, and the chosen one's vitals.
func (p *page) devices(a area) {
	parts := p.parts()
	cursor := p.row(len(parts))
	board, detail := a.SplitX(between(36, 36, a.W, 66))
	p.board(board.Sub(0, 0, board.W-1, board.H), parts, cursor)
	if d := parts[cursor]; d.name == "battery" {
		p.battery(detail, d)
	} else {
		p.device(detail, d)
	}
}

// board draws the parts along the high-voltage path, which runs down from the battery through the
// contactors: either side of it, or if they are few on its left.
func (p *page) board(a area, parts []*part, cursor int) {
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
		p.boardBox(box, d, i == cursor)
		p.link(box, Target{Tab: Devices, Row: i})
		if d.name == "hvc" || d.name == "charge_port" || len(parts) == 1 { // these are not on the path
			continue
		}
		y := top + height/2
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
		if last = y; d.name == "contactors" {
			wire = p.linkWire()
		}
	}
	if end, ok := map[rune]rune{wire.cross: wire.teeUp, wire.branchLeftward: wire.bottomRight, wire.branchRightward: wire.bottomLeft}[joint]; ok {
		a.Set(trunk, last, end, wire.ink)
	}
	p.boardFoot(a.From(0, rows*height))
}

// boardFoot says how the link stands, and fills what room is left with the events.
func (p *page) boardFoot(a area) {
	y := 0
	if text := a.From(1, 0); !p.Profile.Monitor {
		text.Text(0, 0, muted("DC link "), value(text.From(8, 0), p.Reading("link.voltage")))
		y = text.Paragraph(1, p.caution(text))
	}
	if a.H-y >= 5 {
		p.latestEvents(a.From(0, y))
	}
}

func (p *page) boardBox(box area, d *part, chosen bool) {
	h := p.health(d)
	title := h.say(fitting(box.Inset(3, 0), d.title, d.short))
	if chosen {
		title = canvas.In(looks[h].badge, "▸"+title.Text)
	}
	inside := box.Sub(1, 1, box.W-2, 1)
	if box.H >= 3 {
		inside = h.box(box)
	}
	if chosen {
		box.Inset(1, 1).Tint(ink.Selected)
	}
	widget.Label(box.Sub(1, 0, box.W-2, 1), 0, title)
	if y := p.summary(inside, d); y+len(inside.Wrap(d.job)) <= inside.H {
		inside.Paragraph(inside.H-len(inside.Wrap(d.job)), muted(d.job))
	}
}

func (p *page) device(a area, d *part) {
	s := widget.NewSheet(a.Inset(2, 0))
	p.partFindings(s, d)
	s.Gap()
	readings := make([]string, len(d.vitals))
	for i, v := range d.vitals {
		readings[i] = v.reading
	}
	if d.name == "pcs" || d.name == "hvc" {
		readings = append(readings, "lv.voltage")
	}
	if d.name == "contactors" {
		readings = append(readings, "link.voltage", "pack.voltage")
		if p.reports("divider.voltage_1") {
			readings = append(readings, "divider.voltage_1", "divider.voltage_2", "divider.voltage_3", "divider.voltage_4")
		}
	}
	p.table(s, readings)
	s.Gap()
	s.Paragraph(muted(d.job))
	if height := s.Len() + 2; a.H-height >= 6 {
		var trend area
		a, trend = a.SplitY(height)
		p.trends(trend, d.trend)
	}
	p.detail(a, s, p.health(d).say(fitting(a.Column(0, 3), d.title, d.short)))
}

// table adds readings, each beside its full label.
func (p *page) table(s *widget.Sheet, names []string) {
	indent := 0
	for _, name := range names {
		indent = max(indent, len(p.Reading(name).Label)+2)
	}
	indent = min(indent, s.Measure.W-14)
	for _, name := range names {
		r := p.Reading(name)
		label := r.Label
		if len(label) >= indent {
			s.Paragraph(muted(label))
			label = ""
		}
		text := value(s.Measure.From(indent, 0), r)
		if r.Is("disabled") {
			text = plain("not sensed here, as is normal on a wired loop")
		}
		s.Item(indent, muted(label), text)
	}
}

// partFindings adds what is held against a part, each with its first step.
func (p *page) partFindings(s *widget.Sheet, d *part) {
	for i := range p.Findings {
		if f := &p.Findings[i]; d.concerns(f) {
			h, text := severities[f.Severity], strong(f.Summary)
			if !f.Active {
				text = plain("Earlier: " + f.Summary)
			}
			s.Item(2, h.mark(), text)
			if len(f.NextSteps) > 0 && f.Severity != diag.Info {
				s.Item(7, accent("  Next"), plain(f.NextSteps[0]))
			}
		}
	}
}
