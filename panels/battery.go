package panels

import (
	"strconv"

	"hvdiag/diag"
	"hvdiag/panels/internal/ink"
	"hvdiag/panels/internal/widget"
)

// battery shows the pack's vitals over its bricks, and its history if there is room.
func (p *page) battery(a area, d *part) {
	s := widget.NewSheet(a.Inset(2, 0))
	p.partFindings(s, d)
	s.Gap()
	p.batteryVitals(s)
	spare := a.H - s.Len() - 2
	grid := gridFor(len(p.Bricks), a.W-4, spare-2)
	if spare -= grid.height() + 2; spare >= 6 {
		var trends area
		a, trends = a.SplitY(a.H - spare)
		p.trends(trends, d.trend)
	}
	a, bricks := a.SplitY(a.H - grid.height() - 2)
	p.heatMap(bricks, grid)
	p.detail(a, s, p.health(d).say(d.title))
}

// reach is a quantity with two ends, such as the lowest and the highest brick.
type reach struct{ label, low, joint, high string }

var reaches = []reach{
	{"bricks", "brick.voltage_min", " to ", "brick.voltage_max"},
	{"temperature", "pack.temperature_min", " to ", "pack.temperature_max"},
	{"CAC", "cac.min", " to ", "cac.max"},
	{"voltage limit", "limit.voltage_min", " to ", "limit.voltage_max"},
	{"current limit", "limit.charge_current", " in, ", "limit.discharge_current"},
	{"power limit", "limit.regen_power", " in, ", "limit.discharge_power"},
}

// batteryVitals adds the vitals, in two columns if the sheet is wide.
func (p *page) batteryVitals(s *widget.Sheet) {
	const indent = 15
	var rows []func(area)
	add := func(label string, draw func(area)) {
		rows = append(rows, func(row area) {
			row.Text(0, 0, muted(label))
			draw(row.From(indent, 0))
		})
	}
	single := func(label, name string) { add(label, func(a area) { a.Text(0, 0, value(a, p.Reading(name))) }) }
	add("pack", func(a area) {
		x := a.Text(0, 0, value(a, p.Reading("pack.voltage")))
		if current := p.Reading("pack.current"); current.State == diag.Valid {
			a.Text(x, 0, muted(" at "), strong(current.String()))
		}
	})
	add("charge", func(a area) {
		charge := p.Reading("pack.soc")
		if x := a.Text(0, 0, value(a, charge)); charge.State == diag.Valid {
			widget.Bar(a.Sub(x+2, 0, 18, 1), charge.Number/100, ink.Accent)
		}
	})
	single("health (SOH)", "pack.soh")
	for _, r := range reaches {
		add(r.label, func(a area) { p.reach(a, r) })
	}
	for _, v := range []vital{{"mode", "pack.mode"}, {"balancing", "pack.balancing"}, {"energy, full", "pack.energy"},
		{"range", "pack.range"}, {"SOH test", "pack.soh_test"}, {"bleed drop", "brick.bleed_drop"}} {
		if seen(p.Reading(v.reading)) {
			single(v.label, v.reading)
		}
	}
	columns := max(s.Measure.W/43, 1)
	height := (len(rows) + columns - 1) / columns
	for y := range height {
		s.Custom(func(row area) {
			for i := y; i < len(rows); i += height {
				rows[i](row.Column(i/height, columns))
			}
		})
	}
}

func (p *page) reach(a area, r reach) {
	low, high := p.Reading(r.low), p.Reading(r.high)
	half := a.Sub(0, 0, a.W/2-3, 1)
	switch {
	case low.State == diag.Stale && high.State == diag.Stale:
		a.Text(0, 0, muted("stale"))
		return
	case low.State == high.State && low.State != diag.Valid:
		a.Text(0, 0, value(a, low))
		return
	}
	x := a.Text(0, 0, value(half, low), muted(r.joint), value(half, high))
	if r.joint != " to " {
		a.Text(x, 0, muted(" out"))
	}
}

// brickName gives a brick's number, counted from the negative end.
func brickName(i int) string { return strconv.Itoa(i + 1) }
