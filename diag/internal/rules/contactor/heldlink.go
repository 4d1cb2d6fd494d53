package contactor

import (
	"math"

	"hvdiag/diag/internal/rules"
	"hvdiag/internal/vocab"
)

// decayShare is the fall, as a share of pack voltage from the first half of the weld's time to the second, that
// tells a slow decay from a weld.
const decayShare = 0.003

// heldLink looks for a link that stays at pack voltage when nothing but a weld could hold it there.
type heldLink struct {
	// shows names the contactors that must then be welded, or is "".
	shows vocab.Word
	held  rules.Streak
	// halves average the link over each half of the weld's time, so that noise is not taken for a fall.
	halves [2]mean
}

type mean struct{ sum, count float64 }

func (m *mean) add(x float64) { m.sum, m.count = m.sum+x, m.count+1 }

func (m *mean) value() float64 { return m.sum / m.count }

// follow is given the link's share of pack voltage.
func (h *heldLink) follow(c rules.Context, share float64) {
	suspect, least := weldSuspect(c), rules.Seconds(c.Limits().WeldTime)
	if suspect == "" || !(math.Abs(share-1) <= c.Limits().WeldRatio) {
		*h = heldLink{}
		return
	}
	long := h.held.Held(c, true, least, vocab.LinkVoltage, vocab.PackVoltage, vocab.ContactorSet)
	if c.Now()-h.held.Since < least/2 {
		h.halves[0].add(share)
	} else {
		h.halves[1].add(share)
	}
	if !long {
		return
	}
	halfStep := c.Sample(vocab.LinkVoltage).Step / c.PackVoltage() / 2
	if h.shows == "" && h.halves[0].value()-h.halves[1].value() > decayShare+halfStep {
		*h = heldLink{}
		return
	}
	h.shows = suspect
}

// weldSuspect names the contactors that must be welded if the link is at pack voltage now, or "".
func weldSuspect(c rules.Context) vocab.Word {
	contactors := c.Contactors()
	if contactors.Closed() || c.Word(vocab.ContactorPrecharge) == vocab.Closed {
		return ""
	}
	positive, negative := c.Word(vocab.ContactorPositive), c.Word(vocab.ContactorNegative)
	if positive != vocab.Closed && negative != vocab.Closed {
		if (contactors.Open() || contactors.State == vocab.Welded) && !c.LinkFed() {
			return vocab.Both
		}
		return ""
	}

	// One contactor is closed, so the other is the suspect, unless something else feeds the link. A car calls the
	// pair "closing" whenever just one is closed, so here that word does not prove a precharge. It is believed only
	// where a converter could be raising the link and its own state is not known.
	fed := c.Word(vocab.PCSState) == vocab.Precharge || c.InFEIM() || c.FastCharging()
	if c.Boosted() && !c.Valid(vocab.PCSState) {
		fed = c.LinkFed()
	}
	if fed {
		return ""
	}
	return whichOf(rules.IsOpen(positive), rules.IsOpen(negative))
}
