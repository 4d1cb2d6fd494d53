package panels

import (
	"image"
	"slices"

	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/si"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
	"hvdiag/panels/internal/widget"
)

// loopPicture is the interlock loop, with the break drawn where it is.
type loopPicture struct{ car vehicle }

// place is where on the loop something can go wrong.
type place int

const (
	connectors place = iota
	vehicleLoop
	lidSwitch
	controller
)

// suspects gives the places that each class of fault points at, in the direction of the current.
var suspects = map[vocab.Word][]place{
	vocab.InternalOpen: {connectors}, vocab.VehicleOpen: {vehicleLoop}, vocab.LidOpen: {lidSwitch},
	vocab.VehicleOrLidOpen: {vehicleLoop, lidSwitch}, vocab.Open: {connectors, vehicleLoop, lidSwitch},
	vocab.CurrentSource: {controller}, vocab.NoSupply: {controller},
}

// ring is the loop's wire. Its current leaves the right side upwards, runs left along the top,
// and returns along the bottom.
type ring struct{ left, top, right, bottom int }

// draw draws the wire, solid as far as the break and dashed after it.
func (r ring) draw(a area, before, after ink.Ink, broken func(image.Point) bool) {
	in, across, down := before, '─', '│'
	at, step := image.Pt(r.right, (r.top+r.bottom)/2), image.Pt(0, -1)
	corners := map[image.Point]rune{
		{r.right, r.top}:    '╮',
		{r.left, r.top}:     '╭',
		{r.left, r.bottom}:  '╰',
		{r.right, r.bottom}: '╯',
	}
	for range 2 * (r.right - r.left + r.bottom - r.top) {
		if broken(at) {
			in, across, down = after, '╌', '╎'
		}
		glyph := across
		if corner, ok := corners[at]; ok {
			glyph, step = corner, image.Pt(step.Y, -step.X)
		} else if step.X == 0 {
			glyph = down
		}
		a.Set(at.X, at.Y, glyph, in)
		at = at.Add(step)
	}
}

// inks gives the wire's inks, and whether current is known to flow all the way round.
func (l loopPicture) inks() (before, after ink.Ink, whole bool) {
	h, _ := l.car.loop().state()
	at := suspects[l.car.LoopClass()]
	switch {
	case l.car.LoopClass() == vocab.InverterOpen, l.car.LoopClass() == vocab.InverterMissing:
		// the inverters are not on the wire
		if l.car.Is(vocab.HVILMeasured, vocab.OK) {
			return ink.Good, ink.Good, true
		}
		return ink.Muted, ink.Muted, false
	case len(at) > 0:
		return ink.Accent, ink.Muted, false
	}
	return h.ink(), h.ink(), h != unknown
}

// draw draws a loop whose voltages are known, from the controller through the bay and the vehicle and back.
func (l loopPicture) draw(a area) {
	compressorWidth, controllerWidth := between(12, 20, a.W, 18), between(7, 12, a.W, 11)
	margin := max(a.W-52, 0) / 12
	bay := a.From(margin+compressorWidth+1+margin, 0).Inset(0, a.H/14)
	bay.Frame(canvas.Dashed, ink.Faint)
	widget.Label(bay, 1, muted(either(l.car.Has(vocab.PartHVC), "ancillary bay", "battery")))
	top := max(a.H*2/7, 2)
	r := ring{margin + compressorWidth/2, top, a.W - 2 - margin/2 - controllerWidth/2, a.H - 1 - top}
	first, last := a.W-bay.W+6+margin, r.right-controllerWidth/2-5-margin/2 // the columns of the probes
	middle := (first + last + 1) / 2
	places := [...]image.Point{connectors: {middle, r.top}, vehicleLoop: {r.left, r.top}, lidSwitch: {middle, r.bottom}}

	at := suspects[l.car.LoopClass()]
	before, after, whole := l.inks()
	r.draw(a, before, after, func(here image.Point) bool {
		return !whole && (len(at) == 0 || at[0] == controller || here == places[at[0]])
	})
	for i, point := range []image.Point{{last, r.top}, {first, r.top}, {first, r.bottom}, {last, r.bottom}} {
		l.probe(a, point, probes[i], either(point.Y == r.top, -1, 1))
	}
	for where, name := range map[place]string{connectors: "connectors", lidSwitch: "lid switch"} {
		point, label := places[where], muted(name)
		if slices.Contains(at, where) {
			label.Ink = ink.Bad
		}
		a.Around(point.X, point.Y+map[place]int{connectors: -1, lidSwitch: 1}[where], label)
		a.Around(point.X, point.Y, canvas.In(l.placeHealth(where).ink(), "■■■"))
	}
	name := either(l.car.Has(vocab.PartCompressor), "compressor", "vehicle")
	l.node(a, r, r.left, compressorWidth, name, l.placeHealth(vehicleLoop))
	l.node(a, r, r.right, controllerWidth, either(l.car.Has(vocab.PartHVC), "HVC", "BMS"), l.placeHealth(controller))
	l.breaks(a, places[:])
	l.caption(a.Sub(first-4, a.H/2, r.right-controllerWidth/2-first+4, 1))
}

// placeHealth is failed for a suspect, and good where the whole loop is.
func (l loopPicture) placeHealth(where place) health {
	if slices.Contains(suspects[l.car.LoopClass()], where) {
		return failed
	}
	if before, _, _ := l.inks(); before == ink.Good {
		return good
	}
	return unknown
}

// probe draws a measuring point, with its name outside the loop and its voltage inside.
func (l loopPicture) probe(a area, at image.Point, v vital, outwards int) {
	r := l.car.Reading(v.reading)
	a.Set(at.X, at.Y, '●', l.car.loop().probeHealth(r).ink())
	a.Around(at.X, at.Y+outwards, muted(v.label))
	a.Around(at.X, at.Y-outwards, l.car.loop().probeValue(a.Sub(0, 0, 9, 1), r)...)
}

// node draws a box on one of the ring's sides.
func (l loopPicture) node(a area, r ring, x, width int, name string, h health) {
	box := a.Sub(x-width/2, (r.top+r.bottom)/2-1, width, 3)
	box.Fill(' ', ink.Plain)
	h.box(box)
	box.Set(width/2, 0, '┴', h.ink())
	box.Set(width/2, 2, '┬', h.ink())
	label := canvas.In(h.ink(), name)
	if h != unknown && len(name)+4 <= width {
		label = h.marked(name)
	}
	box.Center(1, label)
}

// breaks marks where the loop is open, or else where it was.
func (l loopPicture) breaks(a area, places []image.Point) {
	mark := func(class vocab.Word, badge func(string) span, word string) {
		at := suspects[class]
		if len(at) > 1 {
			word += "?"
		}
		for _, where := range at {
			if where != controller {
				a.Around(places[where].X, places[where].Y, badge(word))
			}
		}
	}
	for i := range l.car.Findings {
		f := &l.car.Findings[i]
		if !f.Active && view.Area(f) == vocab.AreaHVIL && len(suspects[l.car.LoopClass()]) == 0 {
			mark(view.Code(f).Name(), warned.badge, "WAS OPEN")
		}
	}
	mark(l.car.LoopClass(), failed.badge, "OPEN")
}

// caption says the loop's state in the middle of it.
func (l loopPicture) caption(row area) {
	h, state := l.car.loop().state()
	switch {
	case l.car.loop().sourceOff():
		state = []string{"unknown: the source is off", "source off"}
	case h == good:
		state = []string{"loop closed"}
	}
	if f := l.car.lasting(vocab.HVILHighResistance); f != nil && f.Detail["extra_ohm"].Number > 0 {
		state = append([]string{si.Format(f.Detail["extra_ohm"].Number, "ohm") + " too much resistance"}, state...)
	}
	row.Center(0, h.marked(fitting(row.From(2, 0), state...)))
}

// drawFlag draws a loop of which the vehicle gives only one flag.
func (l loopPicture) drawFlag(a area) {
	const width = 11
	top := a.H / 5
	r := ring{3, top, a.W - 2 - width/2, a.H - 1 - top}
	h, state := l.car.loop().state()
	r.draw(a, h.ink(), h.ink(), func(image.Point) bool { return h != good })
	l.node(a, r, r.right, width, "battery", l.placeHealth(controller))
	inside := a.Sub(r.left+2, r.top+1, r.right-width/2-r.left-3, r.bottom-r.top-1)
	lines := []span{
		h.marked("loop " + state[0]),
		muted("This car gives one flag for the whole loop: no voltages, and not where a break is."),
	}
	if h == unknown {
		lines[0] = h.marked("loop: " + state[0])
	}
	widget.Notice(inside, lines...)
	if x := (r.left + r.right) / 2; h == failed {
		a.Around(x, r.top, h.badge("OPEN, somewhere"))
	} else if _, was := l.car.past(a, inArea(vocab.AreaHVIL)); was {
		a.Around(x, r.top, warned.badge("WAS OPEN"))
	}
}
