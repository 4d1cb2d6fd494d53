package diag

import (
	"time"

	"hvdiag/diag/internal/reading"
	"hvdiag/internal/vocab"
)

var powerInputs = reading.MaskOf(vocab.ContactorSet, vocab.PackMode)

// powerState is what several rules need to know of the contactors.
type powerState struct {
	// set is the pack contactors' word, "" while unknown, and was the one before.
	set, was string
	// since is when set began, and seenAt the last time that a sample still said was.
	since, seenAt, lastSample time.Duration
	// closedAt is when they last closed.
	closedAt time.Duration
	// pack is the last pack voltage that was one, or 0.
	pack float64
}

// deadPack is in volts: less is no pack, but a controller with none attached.
const deadPack = 20

func (d *diagnosis) followPower() {
	p := &d.power
	if set := d.Word(vocab.ContactorSet); set != p.set {
		p.set, p.was, p.since, p.seenAt = set, p.set, d.Now, p.lastSample
		if p.closed() {
			p.closedAt = d.Now
		}
	}
	if d.New(vocab.ContactorSet) {
		p.lastSample = d.Now
		d.judged[contactorsCheck] = true
	}
	if pack := d.Number(vocab.PackVoltage); pack > deadPack {
		p.pack = pack
	}
}

func (p *powerState) closed() bool { return p.set == "closed" }

func (p *powerState) open() bool { return isOpen(p.set) }

func isOpen(contactor string) bool { return contactor == "open" || contactor == "blocked" }

func (d *diagnosis) inFEIM() bool { return d.Word(vocab.PackMode) == "feim" }

func (d *diagnosis) fastCharging() bool {
	fast := d.Word(vocab.FastChargeSet)
	return fast == "closed" || fast == "closing"
}

// precharging reports whether anything says that the link is being raised.
func (d *diagnosis) precharging() bool {
	return d.power.set == "closing" || d.Word(vocab.PCSState) == "precharge" ||
		(d.Word(vocab.ContactorPrecharge) == "closed" && d.Word(vocab.ContactorNegative) != "open")
}

// linkFed reports whether something other than the pack contactors can be holding the link up.
func (d *diagnosis) linkFed() bool {
	return d.precharging() || d.inFEIM() || d.fastCharging() || d.Word(vocab.PackMode) == "charge"
}
