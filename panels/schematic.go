package panels

import (
	"slices"
	"strings"

	"hvdiag/diag"
	"hvdiag/panels/internal/canvas"
	"hvdiag/panels/internal/ink"
	"hvdiag/panels/internal/widget"
)

// rails are the rows of the two poles in the schematic. A large one has room for large digits above them.
type rails struct {
	top, bottom int
	large       bool
}

// schematic draws the battery, the contactors and all that hangs on the link.
func (p *page) schematic(a area) {
	r := rails{top: 1, bottom: a.H - 2, large: a.H >= 15 && a.W >= 104}
	if r.large {
		r.top += widget.DigitRows + 1
	}
	pack, rest := a.SplitX(between(21, 23, a.W, 44))
	p.packBox(pack, r)
	if p.Profile.Monitor {
		p.monitorAlone(rest, r)
		return
	}
	switches, link := rest.SplitX(between(19, 19, a.W, 33))
	p.switches(switches, r)
	p.linkHeader(link, r)
	p.loads(link, r)
	link.Text(1, r.bottom+1, p.caution(link.From(1, 0)))
}

func (p *page) packBox(box area, r rails) {
	battery := p.part("battery")
	h, pyro := p.health(battery), p.part("pyro")
	if pyro != nil && p.health(pyro) > good { // the fuse is in the same box
		h = max(h, p.health(pyro))
	}
	a := h.box(box, h.say(battery.title))
	p.link(box, p.target(battery))
	for y, sign := range map[int]rune{r.top: '+', r.bottom: '−'} {
		box.Set(box.W-1, y, liveWire.intoRightSide, ink.Live)
		box.Set(box.W-2, y, sign, ink.Live)
	}
	a.W--
	if volts := p.Reading("pack.voltage"); r.large && volts.State == diag.Valid {
		widget.Digits(a, volts.String(), ink.Strong)
		a = a.From(0, widget.DigitRows)
	}
	p.packVitals(a)
}

// packVitals fills the battery's box, the most telling first.
func (p *page) packVitals(a area) {
	s := widget.NewSheet(a)
	add := func(vitals ...vital) {
		for _, v := range vitals {
			if r := p.Reading(v.reading); r.State != diag.Unreported {
				s.Custom(func(row area) { pair(row, v.label, r) })
			}
		}
	}
	s.Custom(func(row area) { pair(row, "voltage", p.Reading("pack.voltage")) })
	if volts, ok := p.number("pack.voltage"); ok && volts < liveVolts {
		s.Line(canvas.In(ink.Live, "bricks stay live"))
	}
	add(vital{"current", "pack.current"}, vital{"mode", "pack.mode"}, vital{"charge", "pack.soc"})
	if charge, ok := p.number("pack.soc"); ok {
		s.Custom(func(row area) { widget.Bar(row, charge/100, ink.Accent) })
	}
	if p.part("pyro") != nil {
		add(vital{"pyro", "pyro.status"})
	}
	var missing []vital
	for _, v := range []vital{{"lowest", "brick.voltage_min"}, {"highest", "brick.voltage_max"}, {"warmest", "pack.temperature_max"},
		{"coolest", "pack.temperature_min"}, {"health", "pack.soh"}, {"energy", "pack.energy"}, {"range", "pack.range"}} {
		if seen(p.Reading(v.reading)) {
			add(v)
		} else if v.label != "energy" && v.label != "range" { // those are worked out, not reported
			missing = append(missing, v)
		}
	}
	for _, v := range missing {
		s.Custom(func(row area) { pair(row, v.label, p.Reading(v.reading)) })
	}
	s.Draw(a, 0)
}

// linkHeader gives the link's voltage, above its positive rail.
func (p *page) linkHeader(a area, r rails) {
	volts, wire := p.Reading("link.voltage"), p.linkWire()
	var state span
	switch wire {
	case liveWire:
		state = canvas.In(ink.LiveBadge, " LIVE ")
	case lowWire:
		state = muted("reads low")
	}
	a.Text(1, r.top-1, muted("DC link "), value(a.From(17, 0), volts), plain(" "), state)
	if r.large && volts.State == diag.Valid {
		widget.Digits(a.From(1, 1), volts.String(), either(wire == liveWire, ink.Live, ink.Strong))
	}
}

// loads hangs a box for each part between the rails, and the link's capacitor if there is room.
func (p *page) loads(a area, r rails) {
	const narrowest, roomy = 10, 30 // cells to a box
	loads := slices.DeleteFunc(p.parts(), func(d *part) bool { return !d.load })
	if last := len(loads) - 1; a.W < narrowest*len(loads) && loads[last].name == "fastcharge" && p.health(loads[last]) <= good {
		loads = loads[:last]
	}
	count := len(loads)
	if count == 0 || a.W >= roomy*(count+1) {
		count++
	}
	positive, negative := p.rail("positive"), p.rail("negative")
	from := 0
	for i := range count {
		column := a.Column(i, count)
		x := a.W*i/count + column.W/2
		upper, lower := positive.teeDown, negative.teeUp
		if i == count-1 {
			upper, lower = positive.topRight, negative.bottomRight
		}
		positive.row(a, from, x-1, r.top)
		negative.row(a, from, x-1, r.bottom)
		a.Set(x, r.top, upper, positive.ink)
		a.Set(x, r.bottom, lower, negative.ink)
		from = x + 1
		if i == len(loads) {
			capacitor(column.Sub(0, r.top+1, column.W, r.bottom-r.top-1), positive, negative)
			return
		}
		inside, box := hang(column, r, positive, negative, p.health(loads[i]))
		p.load(inside, loads[i])
		p.link(box, p.target(loads[i]))
	}
}

// hang draws a box between the rails, joined to each, and returns its inside and the box.
func hang(a area, r rails, positive, negative *wire, h health) (inside, box area) {
	const tallest, widest = 9, 35
	x, height := a.W/2, min(r.bottom-r.top-1, tallest)
	top := (r.top + r.bottom + 1 - height) / 2
	box = a.Sub(0, top, a.W, height).Inset(max(a.W/20, (a.W-widest)/2), 0)
	inside = h.box(box)
	positive.column(a, x, r.top+1, top-1)
	negative.column(a, x, top+height, r.bottom-1)
	a.Set(x, top, positive.intoTop, positive.ink)
	a.Set(x, top+height-1, negative.intoBottom, negative.ink)
	if box.W < 19 {
		inside = box.Inset(1, 1)
	}
	return inside, box
}

func (p *page) load(a area, d *part) {
	h := p.health(d)
	name := []string{fitting(a, d.title, d.short)}
	if len(name[0]) > a.W {
		name = strings.Fields(d.short)
	}
	a.Center(0, h.mark())
	for n, line := range name {
		a.Center(1+n, canvas.In(h.ink(), line))
	}
	p.summary(a.From(0, 3), d)
}

func capacitor(a area, positive, negative *wire) {
	x, y := a.W/2, a.H/2-1
	positive.column(a, x, 0, y-1)
	negative.column(a, x, y+2, a.H-1)
	positive.row(a, x-3, x+3, y)
	negative.row(a, x-3, x+3, y+1)
	a.Set(x, y, positive.teeUp, positive.ink)
	a.Set(x, y+1, negative.teeDown, negative.ink)
	a.Text(x+5, y, muted("link"))
	a.Text(x+5, y+1, muted("capacitor"))
}

// monitorAlone draws an insulation monitor across the poles, which is all that is known of such a system.
func (p *page) monitorAlone(a area, r rails) {
	column, rest := a.SplitX(between(30, 40, a.W, 60))
	x := column.W / 2
	for y, corner := range map[int]rune{r.top: liveWire.topRight, r.bottom: liveWire.bottomRight} {
		liveWire.row(a, 0, x-1, y)
		a.Set(x, y, corner, ink.Live)
	}
	h, level := p.leakState()
	inside, box := hang(column, r, liveWire, liveWire, h)
	widget.Notice(inside, muted("insulation monitor"), value(inside, p.Reading("isolation.resistance")), h.say(level))
	p.link(box, Target{Tab: Isolation})
	widget.Notice(rest.Inset(1, 0), muted("An insulation monitor alone. It does not report contactors, interlock or link: treat all as live."))
}
