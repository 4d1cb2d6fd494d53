package panels

import (
	"slices"
	"strings"

	"hvdiag/diag"
	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/vocab"
	"hvdiag/panels/internal/widget"
)

// schematic is the circuit on the High Voltage tab.
type schematic struct {
	car  vehicle
	page *page
}

// rails are the rows of the two poles in the schematic. A large one has room for large digits above them.
type rails struct {
	top, bottom int
	large       bool
}

// draw draws the battery, the contactors and all that hangs on the link.
func (sc schematic) draw(a area) {
	r := rails{top: 1, bottom: a.H - 2, large: a.H >= 15 && a.W >= 104}
	if r.large {
		r.top += widget.DigitRows + 1
	}
	pack, rest := a.SplitX(between(21, 23, a.W, 44))
	sc.packBox(pack, r)
	if sc.car.Profile.Monitor {
		sc.monitorAlone(rest, r)
		return
	}
	switches, link := rest.SplitX(between(19, 19, a.W, 33))
	switchgear(sc).draw(switches, r)
	sc.linkHeader(link, r)
	sc.loads(link, r)
	link.Text(1, r.bottom+1, sc.car.power().caution(link.From(1, 0)))
}

func (sc schematic) packBox(box area, r rails) {
	battery := sc.car.part(vocab.PartBattery)
	h, pyro := sc.car.health(battery), sc.car.part(vocab.PartPyro)
	if pyro != nil && sc.car.health(pyro) > good { // the fuse is in the same box
		h = max(h, sc.car.health(pyro))
	}
	a := h.box(box, h.marked(battery.title))
	sc.page.link(box, sc.car.target(battery))
	for y, sign := range map[int]rune{r.top: '+', r.bottom: '−'} {
		box.Set(box.W-1, y, liveWire.intoRightSide, ink.Live)
		box.Set(box.W-2, y, sign, ink.Live)
	}
	a.W--
	if volts := sc.car.Reading(vocab.PackVoltage); r.large && volts.State == diag.Valid {
		widget.Digits(a, volts.String(), ink.Strong)
		a = a.From(0, widget.DigitRows)
	}
	sc.packVitals(a)
}

// packVitals fills the battery's box, the most telling first.
func (sc schematic) packVitals(a area) {
	s := widget.NewSheet(a)
	add := func(vitals ...vital) {
		for _, v := range vitals {
			if r := sc.car.Reading(v.reading); r.State != diag.Unreported {
				s.Custom(func(row area) { pair(row, v.label, r) })
			}
		}
	}
	s.Custom(func(row area) { pair(row, "voltage", sc.car.Reading(vocab.PackVoltage)) })
	if volts, ok := sc.car.Number(vocab.PackVoltage); ok && volts < liveVolts {
		s.Line(canvas.In(ink.Live, "bricks stay live"))
	}
	add(vital{"current", vocab.PackCurrent}, vital{"mode", vocab.PackMode}, vital{"charge", vocab.PackSOC})
	if charge, ok := sc.car.Number(vocab.PackSOC); ok {
		s.Custom(func(row area) { widget.Bar(row, charge/100, ink.Accent) })
	}
	if sc.car.part(vocab.PartPyro) != nil {
		add(vital{"pyro", vocab.PyroStatus})
	}
	var missing []vital
	for _, v := range []vital{
		{"lowest", vocab.BrickMin},
		{"highest", vocab.BrickMax},
		{"warmest", vocab.PackTemperatureMax},
		{"coolest", vocab.PackTemperatureMin},
		{"health", vocab.PackSOH},
		{"energy", vocab.PackEnergy},
		{"range", vocab.PackRange},
	} {
		if seen(sc.car.Reading(v.reading)) {
			add(v)
		} else if !v.reading.Spec().Derived {
			missing = append(missing, v)
		}
	}
	for _, v := range missing {
		s.Custom(func(row area) { pair(row, v.label, sc.car.Reading(v.reading)) })
	}
	s.Draw(a, 0)
}

// linkHeader gives the link's voltage, above its positive rail.
func (sc schematic) linkHeader(a area, r rails) {
	volts, wire := sc.car.Reading(vocab.LinkVoltage), sc.car.power().linkWire()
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
func (sc schematic) loads(a area, r rails) {
	const narrowest, roomy = 10, 30 // cells to a box
	loads := slices.DeleteFunc(sc.car.parts(), func(d *part) bool { return !d.load })
	crowded := a.W < narrowest*len(loads)
	last := len(loads) - 1
	if crowded && loads[last].name == vocab.PartFastCharge && sc.car.health(loads[last]) <= good {
		loads = loads[:last]
	}
	count := len(loads)
	if count == 0 || a.W >= roomy*(count+1) {
		count++
	}
	positive, negative := sc.car.power().rail(vocab.Positive), sc.car.power().rail(vocab.Negative)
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
		inside, box := hang(column, r, positive, negative, sc.car.health(loads[i]))
		sc.load(inside, loads[i])
		sc.page.link(box, sc.car.target(loads[i]))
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

func (sc schematic) load(a area, d *part) {
	h := sc.car.health(d)
	name := []string{fitting(a, d.title, d.short)}
	if len(name[0]) > a.W {
		name = strings.Fields(d.short)
	}
	a.Center(0, h.mark())
	for n, line := range name {
		a.Center(1+n, canvas.In(h.ink(), line))
	}
	partBox{sc.car}.fill(a.From(0, 3), d)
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
func (sc schematic) monitorAlone(a area, r rails) {
	column, rest := a.SplitX(between(30, 40, a.W, 60))
	x := column.W / 2
	for y, corner := range map[int]rune{r.top: liveWire.topRight, r.bottom: liveWire.bottomRight} {
		liveWire.row(a, 0, x-1, y)
		a.Set(x, y, corner, ink.Live)
	}
	h, level := sc.car.isolation().state()
	inside, box := hang(column, r, liveWire, liveWire, h)
	resistance := value(inside, sc.car.Reading(vocab.IsolationResistance))
	widget.Notice(inside, muted("insulation monitor"), resistance, h.marked(level))
	sc.page.link(box, Target{Tab: Isolation})
	why := "An insulation monitor alone. It does not report contactors, interlock or link: treat all as live."
	widget.Notice(rest.Inset(1, 0), muted(why))
}
