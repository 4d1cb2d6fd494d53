package vehicle

import (
	"math"
	"strings"
	"time"

	"hvdiag/can/dbc"
)

// A message with no checksum can be corrupt and look whole. The key jumps gives the largest change of a signal that
// is believed at once. After a larger one the signal keeps its value, until the next frame bears the change out.

// slowPeriod is that of a message whose first value is not kept waiting for a second.
const slowPeriod = time.Second

// addJumps gives each signal the size that stands under the beginning of its name.
func (c *compiler) addJumps(m *message) error {
	for _, prefix := range inOrder(m.Jumps) {
		size, found := m.Jumps[prefix], false
		for i := range m.Signals {
			if s := &c.signals[m.first+i]; strings.HasPrefix(s.Name, prefix.Value) {
				s.jump, found = &size, true
			}
		}
		if !found || !(size >= 0) {
			return prefix.Errorf("jumps takes the beginning of the name of a signal of %s, and a size of 0 or more",
				m.Name)
		}
	}
	return nil
}

// withoutJumps leaves out those of a frame's values that nothing bears out yet.
func (d *Decoder) withoutJumps(m *message, values []dbc.Value) []dbc.Value {
	kept := values[:0]
	for _, v := range values {
		size, s := d.signals[m.first+v.Index].jump, &d.slots[m.first+v.Index]
		if size == nil || s.believes(v.Physical, *size, d.current(s)) || !s.sent && m.MessageSpec.Period >= slowPeriod {
			kept = append(kept, v)
		}
		s.lastSent, s.sent = v.Physical, true
	}
	return kept
}

// believes reports whether a value is near the one that was sent before it, or near the one that the slot holds.
// A quantity may also have gone far the same way twice, but a state, whose size is 0, must be repeated.
func (s *slot) believes(value, size float64, holds bool) bool {
	earlier, now := s.lastSent-s.value, value-s.value
	switch {
	case s.sent && math.Abs(value-s.lastSent) <= size:
		return true
	case !holds:
		return false
	}
	return math.Abs(now) <= size || size > 0 && math.Abs(earlier) > size && earlier*now > 0
}
