package panels

import (
	"hvdiag/diag"
	"hvdiag/panels/internal/canvas"
	"hvdiag/panels/internal/ink"
)

// wire is how a conductor is drawn: heavy if it is live, thin if it reads low, dashed if nothing is known.
type wire struct {
	ink                             ink.Ink
	across, down                    rune
	teeDown, teeUp, cross           rune
	topLeft, topRight               rune
	bottomLeft, bottomRight         rune
	intoTop, intoBottom             rune // where it meets a box
	intoLeftSide, intoRightSide     rune
	branchLeftward, branchRightward rune
}

var (
	liveWire    = &wire{ink.Live, '━', '┃', '┳', '┻', '╋', '┏', '┓', '┗', '┛', '┸', '┰', '┥', '┝', '┫', '┣'}
	lowWire     = &wire{ink.Plain, '─', '│', '┬', '┴', '┼', '┌', '┐', '└', '┘', '┴', '┬', '┤', '├', '┤', '├'}
	unknownWire = &wire{ink.Muted, '╌', '╎', '┬', '┴', '┼', '┌', '┐', '└', '┘', '┴', '┬', '┤', '├', '┤', '├'}
)

func (w *wire) row(a area, x0, x1, y int)    { a.HLine(x0, x1, y, w.across, w.ink) }
func (w *wire) column(a area, x, y0, y1 int) { a.VLine(x, y0, y1, w.down, w.ink) }

// liveVolts is where DC becomes a hazard to touch: voltage class B of ISO 6469-3.
const liveVolts = 60

// rail tells how one pole of the link is drawn. It is live if the link reads high, or if anything
// may join it to the battery, whatever the link reads.
func (p *page) rail(pole string) *wire {
	volts, known := p.number("link.voltage")
	switch {
	case known && volts >= liveVolts, p.contact(pole).joins(), pole == "positive" && p.contact("precharge").joins():
		return liveWire
	case known:
		return lowWire
	}
	return unknownWire
}

// linkWire is the more dangerous of the two rails.
func (p *page) linkWire() *wire {
	if p.rail("positive") == liveWire {
		return liveWire
	}
	return p.rail("negative")
}

// caution says what the link's state means for whoever is about to touch it, as fully as fits.
func (p *page) caution(a area) span {
	volts, known := p.number("link.voltage")
	switch wire := p.linkWire(); {
	case wire == liveWire && known && volts < liveVolts:
		return canvas.In(ink.Live, fitting(a, "It reads low, but a pole may be joined to the battery.", "low, but may be joined to the pack"))
	case wire == liveWire:
		return canvas.In(ink.Live, fitting(a, "Heavy orange conductors carry high voltage.", "heavy lines carry high voltage"))
	case wire == lowWire:
		return muted(fitting(a, "A low reading does not prove it dead: that takes a meter.", "only a meter can prove it dead"))
	}
	return muted(fitting(a, "Its voltage is not known: treat it as live.", "not known: treat it as live"))
}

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
