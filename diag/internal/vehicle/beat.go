package vehicle

import (
	"time"

	"hvdiag/can"
)

// slowestBeat is the longest period that is fine enough to count time by.
const slowestBeat = 200 * time.Millisecond

// Beat returns the time that a frame stands for in a log with no times: its message's period, or 0 if that is long,
// unknown, or not that of each frame.
func (m *Model) Beat(f *can.Frame) time.Duration {
	c := m.channel(KeyOf(f))
	if c == nil || c.replies || f.Is(can.Error|can.Remote) {
		return 0
	}
	first := c.messages[0]
	if first.Irregular || first.Event || first.MessageSpec.Period > slowestBeat {
		return 0
	}
	for _, s := range first.Signals {
		if s.Multiplexer { // its period is that of a round of its pages
			return 0
		}
	}
	return first.MessageSpec.Period
}
