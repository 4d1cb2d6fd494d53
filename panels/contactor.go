package panels

import (
	"strings"

	"hvdiag/diag"
	"hvdiag/panels/internal/canvas"
	"hvdiag/panels/internal/ink"
	"hvdiag/panels/internal/widget"
)

// contact is the state of a contactor: the car's word, a finding's that overrules it, or "" if it is not known.
type contact struct {
	word string
	// reading is what the car says. Ganged is set where that is of both contactors together.
	reading diag.Reading
	ganged  bool
}

// contact returns the state of the positive or negative contactor, of the set, or of the precharge relay.
func (p *page) contact(pole string) contact {
	c := contact{reading: p.Reading("contactor." + pole)}
	if set := p.Reading("contactor.set"); pole != "precharge" && !seen(c.reading) && set.State != diag.Unreported {
		c.reading, c.ganged = set, true
	}
	if c.reading.State == diag.Valid {
		c.word = c.reading.Word
	}
	if c.ganged && c.word == "welded" && pole != "set" {
		c.word = "welded?"
	}
	if pole == "precharge" {
		return c
	}
	if f := p.lasting("contactor.welded"); f != nil && f.Detail["set"].Word != "fastcharge" {
		switch which := f.Detail["contactor"].Word; {
		case pole == "set", which == pole, which == "both":
			c.word = "welded"
		case which != "positive" && which != "negative":
			c.word = "welded?"
		case c.ganged:
			c.word = ""
		}
	} else if f := p.lasting("contactor.stuck_open"); f != nil {
		switch which := f.Detail["contactor"].Word; {
		case pole == "set":
			c.word = "stuck open"
		case which == pole:
			c.word = "stuck"
		case which != "positive" && which != "negative":
			c.word = "stuck?"
		}
	}
	return c
}

// joins reports whether the contactor may be conducting.
func (c contact) joins() bool { return c.word != "" && c.word != "open" && c.word != "blocked" }

// switchWidth is the width of a contactor's symbol.
const switchWidth = 5

// draw draws the symbol from column x.
func (c contact) draw(a area, x, y int) {
	symbol, in := "○ ? ○", ink.Muted
	switch c.word {
	case "open":
		symbol, in = "○ ╱ ○", ink.Strong
	case "closed":
		symbol, in = "●━━━●", ink.Live
	case "closing", "opening":
		symbol, in = "●╌╌╌○", ink.Live
	case "blocked", "stuck":
		symbol, in = "○ ╱ ○", ink.Bad
	case "welded":
		symbol, in = "●███●", ink.Bad
	case "welded?", "stuck?":
		symbol, in = "● ? ●", ink.Bad
	}
	a.Text(x, y, canvas.In(in, symbol))
	if c.word == "closed" {
		a.Set(x, y, '●', ink.Strong)
		a.Set(x+switchWidth-1, y, '●', ink.Strong)
	}
}

// label says the state in words.
func (c contact) label(a area) span {
	switch c.word {
	case "":
		if c.reading.State == diag.Valid {
			return muted("not known")
		}
		return value(a, c.reading)
	case "welded":
		return failed.shout("WELDED")
	case "blocked", "welded?", "stuck", "stuck?", "stuck open":
		return failed.say(c.word)
	}
	return strong(c.word)
}

// switches draws the two contactors, the precharge relay around the positive one, and the state of the set between them.
func (p *page) switches(a area, r rails) {
	p.link(a, p.target(p.part("contactors")))
	x := (a.W - switchWidth) / 2
	for _, pole := range []struct {
		name      string
		y, labelY int
	}{{"positive", r.top, r.top - 1}, {"negative", r.bottom, r.bottom + 1}} {
		c := p.contact(pole.name)
		liveWire.row(a, 0, x-1, pole.y)
		p.rail(pole.name).row(a, x+switchWidth, a.W-1, pole.y)
		c.draw(a, x, pole.y)
		if c.ganged && !strings.HasPrefix(c.word, "welded") {
			a.Center(pole.labelY, muted(pole.name))
		} else {
			a.Center(pole.labelY, muted(pole.name+" "), c.label(a.From(len(pole.name)+1, 0)))
		}
	}
	inside := a.Sub(0, r.top+1, a.W, r.bottom-r.top-1)
	if p.part("precharge_relay") != nil {
		p.prechargeBranch(a.From(0, r.top))
		inside = inside.From(0, 2)
	}
	p.contactorSet(inside)
}

// prechargeBranch draws the relay and its resistor under the positive contactor, whose row is the area's first.
func (p *page) prechargeBranch(a area) {
	const width = 17
	x, c, after := (a.W-width)/2, p.contact("precharge"), p.rail("positive")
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
	p.link(a.Sub(0, 1, a.W, 2), p.target(p.part("precharge_relay")))
}

// contactorSet draws, between the two contactors, a box with their state as a set.
func (p *page) contactorSet(a area) {
	d, set := p.part("contactors"), p.contact("set")
	h, text := p.health(d), a.Inset(2, 0).Row(0)
	var lines []span
	if set.reading.State != diag.Unreported || set.word != "" || !p.reports("contactor.positive", "contactor.negative") {
		lines = append(lines, set.label(text))
	}
	if reason := p.Reading("contactor.block_reason"); set.word == "blocked" && reason.State == diag.Valid && reason.Word != "none" {
		lines = append(lines, plain(reason.String()))
	} else if note, ok := p.remark(text, d, troubles[set.word]); ok {
		lines = append(lines, note)
	}
	height := 2
	for _, line := range lines {
		height += len(text.Wrap(line.Text))
	}
	if p.part("precharge_relay") == nil {
		a.VLine((a.W-switchWidth)/2+switchWidth/2, 0, a.H-1, '╎', ink.Faint) // what moves them
	}
	box := a.Sub(max(a.W-23, 2)/2, max(a.H-height+1, 0)/2, min(a.W-2, 23), height)
	box.Fill(' ', ink.Plain)
	h.box(box, either(h > good, canvas.In(h.ink(), d.short), h.say(d.short)))
	widget.Notice(box.Inset(1, 1), lines...)
}
