package panels

import (
	"hvdiag/diag"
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
	if c := p.check(d.name); c.Why != "" {
		s.Item(2, unknown.mark(), muted(sentence("Not judged: "+c.Why)))
	}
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
