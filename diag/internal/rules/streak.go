package rules

import (
	"time"

	"hvdiag/internal/vocab"
)

// SamplesToHold is how many samples of each input a measured finding needs. Messages come at 1 to 100 Hz, so every
// power-up and power-down mixes old and new values for a moment.
const SamplesToHold = 2

// Streak follows how long a condition on up to four readings has been true.
type Streak struct {
	// On is set while the condition holds, which it has done from Since.
	On    bool
	Since time.Duration
	// base is each input's count of samples before that.
	base [4]uint64
}

// Samples returns how many samples the slowest of the valid inputs has brought while the condition held.
func (s *Streak) Samples(c Context, condition bool, inputs ...vocab.Reading) uint64 {
	if !condition {
		s.On = false
		return 0
	}
	if !s.On {
		s.On, s.Since = true, c.Now()
		for i, id := range inputs {
			if s.base[i] = c.Sample(id).Round; c.New(id) {
				s.base[i]--
			}
		}
	}
	fewest, found := uint64(0), false
	for i, id := range inputs {
		if n := c.Sample(id).Round - s.base[i]; c.Valid(id) && (n < fewest || !found) {
			fewest, found = n, true
		}
	}
	return fewest
}

// Held reports whether the condition has lasted for a time, and for SamplesToHold samples of its slowest input.
func (s *Streak) Held(c Context, condition bool, least time.Duration, inputs ...vocab.Reading) bool {
	return s.Samples(c, condition, inputs...) >= SamplesToHold && c.Now()-s.Since >= least
}

// Seconds turns a limit into a duration. It gives at most a year, so that no sum of times can overflow.
func Seconds(s float64) time.Duration {
	const year = 365 * 24 * time.Hour
	return time.Duration(min(s, year.Seconds()) * float64(time.Second))
}
