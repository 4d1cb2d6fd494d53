package diag

import (
	"time"

	"hvdiag/diag/internal/reading"
	"hvdiag/internal/vocab"
)

// roundsToHold is how many samples of each input a measured finding needs. Messages come at 1 to
// 100 Hz, so every power-up and power-down mixes old and new values for a moment.
const roundsToHold = 2

// streak follows how long a condition on up to four readings has been true.
type streak struct {
	on    bool
	since time.Duration
	base  [4]uint64
}

// rounds returns how many samples the slowest of the valid inputs has brought while the condition held.
func (s *streak) rounds(set *reading.Set, condition bool, inputs ...vocab.Reading) uint64 {
	if !condition {
		s.on = false
		return 0
	}
	if !s.on {
		s.on, s.since = true, set.Now
		for i, id := range inputs {
			if s.base[i] = set.Samples[id].Round; set.New(id) {
				s.base[i]--
			}
		}
	}
	fewest, found := uint64(0), false
	for i, id := range inputs {
		if n := set.Samples[id].Round - s.base[i]; set.Valid(id) && (n < fewest || !found) {
			fewest, found = n, true
		}
	}
	return fewest
}

// held reports whether the condition has lasted for a time, and for two rounds of its slowest input.
func (s *streak) held(set *reading.Set, condition bool, least time.Duration, inputs ...vocab.Reading) bool {
	return s.rounds(set, condition, inputs...) >= roundsToHold && set.Now-s.since >= least
}
