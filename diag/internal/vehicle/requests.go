package vehicle

import (
	"slices"

	"hvdiag/internal/vocab"
)

// Telltales lists the reads whose replies can show that the vehicle is this one, in the profile's order.
// With byContent it leaves out those that do so by their length alone.
func (m *Model) Telltales(byContent bool) []Read {
	var telling []*message
	for _, f := range m.fingerprints {
		if f.when != nil || !byContent {
			telling = appendNew(telling, f.messages...)
		}
	}
	return readsOf(telling)
}

// RequestsFor lists the reads that a reading is taken from.
func (m *Model) RequestsFor(id vocab.Reading) []Read {
	var messages []*message
	for _, s := range m.sources[id] {
		for _, slot := range s.inputs {
			messages = appendNew(messages, m.signals[slot].message)
		}
	}
	return readsOf(messages)
}

func readsOf(messages []*message) (reads []Read) {
	for _, m := range messages {
		if m.reply != nil && !m.reply.inDBC {
			reads = append(reads, m.reply.Read)
		}
	}
	return reads
}

// Fits reports whether a VIN begins as this make's do.
func (s *VINSpec) Fits(vin string) bool { return beginsWithAny(vin, s.Prefixes) && !s.Excludes(vin) }

// HasOwnCodes reports whether the model says which of the car's ECUs hold the codes of the high-voltage system.
func (m *Model) HasOwnCodes() bool {
	return slices.ContainsFunc(m.ECUs, func(e ECU) bool { return len(e.Codes) > 0 && !e.Functional() })
}
