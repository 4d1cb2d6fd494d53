// Package story adds an event whenever the pack's mode, the contactors or the interlock take a new state.
package story

import (
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/vocab"
)

// told are the readings whose changes are events, with the words that lead each.
var told = [...]struct {
	id   vocab.Reading
	lead string
}{
	{vocab.PackMode, "mode "},
	{vocab.ContactorSet, "contactors "},
	{vocab.FastChargeSet, "fast-charge contactors "},
	{vocab.HVILStatus, "HVIL "},
}

var inputs = rules.Inputs(vocab.PackMode, vocab.ContactorSet, vocab.FastChargeSet, vocab.HVILStatus)

// Area remembers the last word of each reading.
type Area struct{ words [len(told)]vocab.Word }

// Run tells what has changed.
func (a *Area) Run(c rules.Context) {
	if !c.Due(inputs) {
		return
	}
	for i, t := range told {
		now, was := c.Word(t.id), a.words[i]
		if now == "" || now == was {
			continue
		}
		a.words[i] = now
		if noNews := t.id == vocab.FastChargeSet && was == "" && now == vocab.Open; !noNews {
			c.Tell(t.lead, now)
		}
	}
}
