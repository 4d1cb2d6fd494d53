package panels

import (
	"hvdiag/diag"
	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
	"hvdiag/panels/internal/widget"
)

// switchgear is the middle of the schematic: the contactors and the precharge relay.
type switchgear struct {
	car  vehicle
	page *page
}

// draw draws the two contactors, the precharge relay around the positive one, and the state of the set between them.
func (sw switchgear) draw(a area, r rails) {
	sw.page.link(a, sw.car.target(sw.car.part(vocab.PartContactors)))
	x := (a.W - switchWidth) / 2
	for _, pole := range []struct {
		name      vocab.Word
		y, labelY int
	}{{vocab.Positive, r.top, r.top - 1}, {vocab.Negative, r.bottom, r.bottom + 1}} {
		c := sw.car.power().contact(pole.name)
		liveWire.row(a, 0, x-1, pole.y)
		sw.car.power().rail(pole.name).row(a, x+switchWidth, a.W-1, pole.y)
		c.draw(a, x, pole.y)
		if c.ganged && c.word != vocab.Welded && c.word != maybeWelded {
			a.Center(pole.labelY, muted(string(pole.name)))
		} else {
			a.Center(pole.labelY, muted(string(pole.name)+" "), c.label(a.From(len(pole.name)+1, 0)))
		}
	}
	inside := a.Sub(0, r.top+1, a.W, r.bottom-r.top-1)
	if sw.car.part(vocab.PartPrechargeRelay) != nil {
		sw.prechargeBranch(a.From(0, r.top))
		inside = inside.From(0, 2)
	}
	sw.contactorSet(inside)
}

// prechargeBranch draws the relay and its resistor under the positive contactor, whose row is the area's first.
func (sw switchgear) prechargeBranch(a area) {
	const width = 17
	x, c, after := (a.W-width)/2, sw.car.power().contact(vocab.Precharge), sw.car.power().rail(vocab.Positive)
	a.Set(x, 0, liveWire.teeDown, ink.Live)
	a.Text(x, 1, canvas.In(ink.Live, "┗━"))
	c.draw(a, x+2, 1)
	after.row(a, x+2+switchWidth, x+width-2, 1)
	a.Text(x+9, 1, canvas.In(after.ink, "╱╲╱╲╱"))
	a.Set(x+width-1, 1, after.bottomRight, after.ink)
	a.Set(x+width-1, 0, after.teeDown, after.ink)
	if c.reading.State == diag.Unreported {
		a.Center(2, muted("precharge relay"))
	} else {
		a.Center(2, muted("precharge "), c.label(a.From(10, 0)))
	}
	sw.page.link(a.Sub(0, 1, a.W, 2), sw.car.target(sw.car.part(vocab.PartPrechargeRelay)))
}

// contactorSet draws, between the two contactors, a box with their state as a set.
func (sw switchgear) contactorSet(a area) {
	d, set := sw.car.part(vocab.PartContactors), sw.car.power().contact(vocab.Set)
	h, text := sw.car.health(d), a.Inset(2, 0).Row(0)
	var lines []span
	eachPole := sw.car.reports(vocab.ContactorPositive, vocab.ContactorNegative)
	if set.reading.State != diag.Unreported || set.word != "" || !eachPole {
		lines = append(lines, set.label(text))
	}
	blocked := set.word == vocab.Blocked
	reason := sw.car.Reading(vocab.BlockReason)
	if blocked && reason.State == diag.Valid && view.Word(reason) != vocab.None {
		lines = append(lines, plain(reason.String()))
	} else if note, ok := sw.car.remark(text, d, troubleWords[set.word]); ok {
		lines = append(lines, note)
	}
	height := 2
	for _, line := range lines {
		height += len(text.Wrap(line.Text))
	}
	if sw.car.part(vocab.PartPrechargeRelay) == nil {
		a.VLine((a.W-switchWidth)/2+switchWidth/2, 0, a.H-1, '╎', ink.Faint) // what moves them
	}
	box := a.Sub(max(a.W-23, 2)/2, max(a.H-height+1, 0)/2, min(a.W-2, 23), height)
	box.Fill(' ', ink.Plain)
	h.box(box, either(h > good, canvas.In(h.ink(), d.short), h.marked(d.short)))
	widget.Notice(box.Inset(1, 1), lines...)
}
