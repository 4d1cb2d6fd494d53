package panels

import (
	"hvdiag/diag"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
	"hvdiag/panels/internal/widget"
)

// devicesTab is the HV Devices tab.
type devicesTab struct {
	car  vehicle
	page *page
}

// draw shows every part coloured by its health, and the chosen one's vitals.
func (t devicesTab) draw(a area) {
	parts := t.car.parts()
	cursor := t.page.row(len(parts))
	left, detail := a.SplitX(between(36, 36, a.W, 66))
	board(t).draw(left.Sub(0, 0, left.W-1, left.H), parts, cursor)
	switch d := parts[cursor]; {
	case d.name != vocab.PartBattery:
		t.device(detail, d)
	case t.page.asked.Resistance:
		t.underLoad(detail, d)
	default:
		t.battery(detail, d)
	}
}

func (t devicesTab) device(a area, d *part) {
	s := widget.NewSheet(a.Inset(2, 0))
	t.partFindings(s, d)
	s.Gap()
	readings := make([]vocab.Reading, len(d.vitals))
	for i, v := range d.vitals {
		readings[i] = v.reading
	}
	readings = append(readings, d.related...)
	if d.name == vocab.PartContactors && t.car.reports(vocab.Divider[0]) {
		readings = append(readings, vocab.Divider[:]...)
	}
	t.table(s, readings)
	s.Gap()
	s.Paragraph(muted(d.job))
	if height := s.Len() + 2; a.H-height >= 6 {
		var trend area
		a, trend = a.SplitY(height)
		t.car.charts().fill(trend, d.trend)
	}
	t.page.detail(a, s, t.car.health(d).marked(fitting(a.Column(0, 3), d.title, d.short)))
}

// table adds readings, each beside its full label.
func (t devicesTab) table(s *widget.Sheet, names []vocab.Reading) {
	indent := 0
	for _, name := range names {
		indent = max(indent, len(t.car.Reading(name).Label)+2)
	}
	indent = min(indent, s.Measure.W-14)
	for _, name := range names {
		r := t.car.Reading(name)
		label := r.Label
		if len(label) >= indent {
			s.Paragraph(muted(label))
			label = ""
		}
		text := value(s.Measure.From(indent, 0), r)
		if view.Is(r, vocab.Disabled) {
			text = plain("not sensed here, as is normal on a wired loop")
		}
		s.Item(indent, muted(label), text)
	}
}

// partFindings adds what is held against a part, each with its first step.
func (t devicesTab) partFindings(s *widget.Sheet, d *part) {
	if c := t.car.Check(d.check); c.Why != "" {
		s.Item(2, unknown.mark(), muted(withFullStop("Not judged: "+c.Why)))
	}
	for i := range t.car.Findings {
		if f := &t.car.Findings[i]; d.concerns(f) {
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

// battery shows the pack's vitals over its bricks, and its history if there is room.
func (t devicesTab) battery(a area, d *part) {
	s := widget.NewSheet(a.Inset(2, 0))
	t.partFindings(s, d)
	s.Gap()
	batteryVitals{t.car}.addTo(s)
	spare := a.H - s.Len() - 2
	grid := gridFor(len(t.car.Bricks), a.W-4, spare-2)
	if spare -= grid.height() + 2; spare >= 6 {
		var trends area
		a, trends = a.SplitY(a.H - spare)
		if len(t.car.Sag.Points) > 0 {
			t.car.charts().sag(trends.Column(1, 2))
			trends = trends.Column(0, 2)
		}
		t.car.charts().fill(trends, d.trend)
	}
	a, bricks := a.SplitY(a.H - grid.height() - 2)
	heatMap{t.car, byVoltage(t.car)}.draw(bricks, grid)
	t.page.detail(a, s, t.car.health(d).marked(d.title))
}
