package rules

import (
	"time"

	"hvdiag/internal/vocab"
)

// DeadPack is in volts: less is no pack, but a controller with none attached.
const DeadPack = 20

// StatusLag is how long after the contacts part a status that is sent ten times a second can say so.
const StatusLag = 120 * time.Millisecond

var powerInputs = Inputs(vocab.ContactorSet, vocab.PackMode)

// power is what nearly every area needs to know of the pack and its contactors. It is followed before any of them runs.
type power struct {
	contactors  Contactors
	packVoltage float64
}

// Contactors is the recent history of the pack's contactors, taken as a set.
type Contactors struct {
	// State is their present word, or "" while it is not known. Previous is the one before.
	State, Previous vocab.Word
	// Since is when State began, and PreviousUntil the last time that a sample still said Previous.
	Since, PreviousUntil time.Duration
	// LastSample is when the latest sample came, and ClosedAt when they last closed.
	LastSample, ClosedAt time.Duration
}

func (p *power) follow(c Context) {
	k := &p.contactors
	if state := c.Word(vocab.ContactorSet); state != k.State {
		k.State, k.Previous, k.Since, k.PreviousUntil = state, k.State, c.Now(), k.LastSample
		if k.Closed() {
			k.ClosedAt = c.Now()
		}
	}
	if c.New(vocab.ContactorSet) {
		k.LastSample = c.Now()
	}
	if volts := c.Number(vocab.PackVoltage); volts > DeadPack {
		p.packVoltage = volts
	}
}

// Closed reports whether they are known to be closed.
func (k *Contactors) Closed() bool { return k.State == vocab.Closed }

// Open reports whether they are known to be open.
func (k *Contactors) Open() bool { return IsOpen(k.State) }

// IsOpen reports whether a contactor in that state is open.
func IsOpen(state vocab.Word) bool { return state == vocab.Open || state == vocab.Blocked }

// Contactors returns the recent history of the pack's contactors. It is only to be read.
func (c Context) Contactors() *Contactors { return &c.s.power.contactors }

// PackVoltage returns the last pack voltage above DeadPack, however old, or 0 if there has been none.
func (c Context) PackVoltage() float64 { return c.s.power.packVoltage }

// Boosted reports whether the vehicle precharges with its converter, and not through a resistor.
func (c Context) Boosted() bool { return c.s.Circuit.Precharge == "boost" }

// InFEIM reports whether the converter is raising the link with the contactors open, to measure its isolation.
func (c Context) InFEIM() bool { return c.Word(vocab.PackMode) == vocab.FEIM }

// FastCharging reports whether a DC charger is connected to the link, or about to be.
func (c Context) FastCharging() bool {
	state := c.Word(vocab.FastChargeSet)
	return state == vocab.Closed || state == vocab.Closing
}

// Precharging reports whether anything says that the link is being raised.
func (c Context) Precharging() bool {
	return c.Contactors().State == vocab.Closing || c.Word(vocab.PCSState) == vocab.Precharge ||
		(c.Word(vocab.ContactorPrecharge) == vocab.Closed && c.Word(vocab.ContactorNegative) != vocab.Open)
}

// LinkFed reports whether something other than the pack's contactors can be holding the link up.
func (c Context) LinkFed() bool {
	return c.Precharging() || c.InFEIM() || c.FastCharging() || c.Word(vocab.PackMode) == vocab.Charge
}
