package panels

import (
	"hvdiag/diag"
	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/vocab"
	"hvdiag/panels/internal/widget"
)

// batteryVitals is the table of the pack's readings.
type batteryVitals struct{ car vehicle }

// valueRange is a quantity with two ends, such as the lowest and the highest brick.
type valueRange struct {
	label string
	low   vocab.Reading
	joint string
	high  vocab.Reading
}

var ranges = []valueRange{
	{"bricks", vocab.BrickMin, " to ", vocab.BrickMax},
	{"temperature", vocab.PackTemperatureMin, " to ", vocab.PackTemperatureMax},
	{"CAC", vocab.CACMin, " to ", vocab.CACMax},
	{"voltage limit", vocab.LimitVoltageMin, " to ", vocab.LimitVoltageMax},
	{"current limit", vocab.LimitChargeCurrent, " in, ", vocab.LimitDischargeCurrent},
	{"power limit", vocab.LimitRegenPower, " in, ", vocab.LimitDischargePower},
}

// addTo adds the vitals, in two columns if the sheet is wide.
func (b batteryVitals) addTo(s *widget.Sheet) {
	const indent = 15
	var rows []func(area)
	add := func(label string, draw func(area)) {
		rows = append(rows, func(row area) {
			row.Text(0, 0, muted(label))
			draw(row.From(indent, 0))
		})
	}
	single := func(label string, name vocab.Reading) {
		add(label, func(a area) { a.Text(0, 0, value(a, b.car.Reading(name))) })
	}
	add("pack", func(a area) {
		x := a.Text(0, 0, value(a, b.car.Reading(vocab.PackVoltage)))
		if current := b.car.Reading(vocab.PackCurrent); current.State == diag.Valid {
			a.Text(x, 0, muted(" at "), strong(current.String()))
		}
	})
	add("charge", func(a area) {
		charge := b.car.Reading(vocab.PackSOC)
		if x := a.Text(0, 0, value(a, charge)); charge.State == diag.Valid {
			widget.Bar(a.Sub(x+2, 0, 18, 1), charge.Number/100, ink.Accent)
		}
	})
	single("health (SOH)", vocab.PackSOH)
	if seen(b.car.Reading(vocab.PackCurrent)) {
		add("resistance", b.car.resistance)
	}
	for _, r := range ranges {
		add(r.label, func(a area) { b.ends(a, r) })
	}
	for _, v := range []vital{
		{"mode", vocab.PackMode},
		{"balancing", vocab.PackBalancing},
		{"energy, full", vocab.PackEnergy},
		{"range", vocab.PackRange},
		{"SOH test", vocab.PackSOHTest},
		{"bleed drop", vocab.BrickBleedDrop},
	} {
		if seen(b.car.Reading(v.reading)) {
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

func (b batteryVitals) ends(a area, r valueRange) {
	low, high := b.car.Reading(r.low), b.car.Reading(r.high)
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
