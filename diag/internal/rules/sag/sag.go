// Package sag follows how the pack and its bricks give way under load. It works out their resistances, and finds a
// brick that sags more than the rest.
package sag

import (
	"slices"

	"hvdiag/diag/internal/rules"
	"hvdiag/internal/vocab"
)

var inputs = rules.Inputs(vocab.PackVoltage, vocab.PackCurrent, vocab.BrickMin)

// Area is the state of the rules on sag.
type Area struct {
	load   load
	pack   pack
	bricks bricks
}

// Detach makes a copy independent of the original.
func (a *Area) Detach() { a.bricks.each = slices.Clone(a.bricks.each) }

// Run gathers each sample, and works on them ten times a second.
func (a *Area) Run(c rules.Context) {
	if !c.Due(inputs) {
		return
	}
	if c.Ticking() {
		a.load.amperes.close()
		a.load.volts.close()
		a.pack.follow(c, &a.load)
		a.bricks.readEach(c, &a.load)
	}
	a.load.amperes.take(c.Sample(vocab.PackCurrent))
	a.load.volts.take(c.Sample(vocab.PackVoltage))
	a.bricks.readExtremes(c, &a.load)
	if c.Ticking() {
		a.bricks.note(c)
	}
}
