package rules

import (
	"slices"

	"hvdiag/internal/vocab"
)

// BricksOwed reports whether the vehicle has a reply with bricks that has never come.
func (c Context) BricksOwed() bool {
	decoder := c.s.Devices[Vehicle].Decoder
	return decoder != nil && decoder.BricksOwed()
}

// Broadcasts tells whether either profile has a signal for a reading that comes unasked.
func (c Context) Broadcasts(id vocab.Reading) bool {
	broadcasts := func(d Device) bool { return d.Profile != nil && d.Decoder.Broadcasts(id) }
	return slices.ContainsFunc(c.s.Devices[:], broadcasts)
}
