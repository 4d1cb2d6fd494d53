package panels

import (
	"hvdiag/diag"
	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
)

// What a finding makes of a contactor's word. Those with a question mark do not know which of the two it is.
const (
	maybeWelded vocab.Word = "welded?"
	stuck       vocab.Word = "stuck"
	maybeStuck  vocab.Word = "stuck?"
	stuckOpen   vocab.Word = "stuck open"
)

// contactorReadings are those of the two poles, of both as a set, and of the precharge relay.
var contactorReadings = map[vocab.Word]vocab.Reading{
	vocab.Positive:  vocab.ContactorPositive,
	vocab.Negative:  vocab.ContactorNegative,
	vocab.Set:       vocab.ContactorSet,
	vocab.Precharge: vocab.ContactorPrecharge,
}

// aboutFastCharge reports whether a finding is of the fast-charge contactors, and not of the pack's.
func aboutFastCharge(f *diag.Finding) bool {
	return vocab.Part(f.Detail["set"].Word) == vocab.PartFastCharge
}

// contact is the state of a contactor: the car's word, a finding's that overrules it, or "" if it is not known.
type contact struct {
	word vocab.Word
	// reading is what the car says. Ganged is set where that is of both contactors together.
	reading diag.Reading
	ganged  bool
}

// contact returns the state of the positive or negative contactor, of the set, or of the precharge relay.
func (p powerPath) contact(pole vocab.Word) contact {
	c := contact{reading: p.car.Reading(contactorReadings[pole])}
	set := p.car.Reading(vocab.ContactorSet)
	if pole != vocab.Precharge && !seen(c.reading) && set.State != diag.Unreported {
		c.reading, c.ganged = set, true
	}
	c.word = view.Word(c.reading)
	if c.ganged && c.word == vocab.Welded && pole != vocab.Set {
		c.word = maybeWelded
	}
	if pole == vocab.Precharge {
		return c
	}
	if f := p.car.lasting(vocab.ContactorWelded); f != nil && !aboutFastCharge(f) {
		switch which := vocab.Word(f.Detail["contactor"].Word); {
		case pole == vocab.Set, which == pole, which == vocab.Both:
			c.word = vocab.Welded
		case which != vocab.Positive && which != vocab.Negative:
			c.word = maybeWelded
		case c.ganged:
			c.word = ""
		}
	} else if f := p.car.lasting(vocab.ContactorStuckOpen); f != nil {
		switch which := vocab.Word(f.Detail["contactor"].Word); {
		case pole == vocab.Set:
			c.word = stuckOpen
		case which == pole:
			c.word = stuck
		case which != vocab.Positive && which != vocab.Negative:
			c.word = maybeStuck
		}
	}
	return c
}

// joins reports whether the contactor may be conducting.
func (c contact) joins() bool { return c.word != "" && c.word != vocab.Open && c.word != vocab.Blocked }

// switchWidth is the width of a contactor's symbol.
const switchWidth = 5

// draw draws the symbol from column x.
func (c contact) draw(a area, x, y int) {
	symbol, in := "○ ? ○", ink.Muted
	switch c.word {
	case vocab.Open:
		symbol, in = "○ ╱ ○", ink.Strong
	case vocab.Closed:
		symbol, in = "●━━━●", ink.Live
	case vocab.Closing, vocab.Opening:
		symbol, in = "●╌╌╌○", ink.Live
	case vocab.Blocked, stuck:
		symbol, in = "○ ╱ ○", ink.Bad
	case vocab.Welded:
		symbol, in = "●███●", ink.Bad
	case maybeWelded, maybeStuck:
		symbol, in = "● ? ●", ink.Bad
	}
	a.Text(x, y, canvas.In(in, symbol))
	if c.word == vocab.Closed {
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
	case vocab.Welded:
		return failed.badge("WELDED")
	case vocab.Blocked, maybeWelded, stuck, maybeStuck, stuckOpen:
		return failed.marked(string(c.word))
	}
	return strong(string(c.word))
}
