package reading

import (
	"math"
	"time"

	"hvdiag/internal/vocab"
)

// Shown is a reading as it stood at one moment, with all that is needed to show it.
type Shown struct {
	Name, Label, Unit string
	State             State
	// Stale is set if its value was valid, but too old by then.
	Stale bool
	At    time.Duration

	Number          float64
	Word            vocab.Word
	Error           float64
	AtLeast, AtMost bool
	// Low and High bound a healthy value, where a rule knows them.
	Low, High float64
}

// Show returns a sample of a reading as it stands at a time.
func Show(id vocab.Reading, s *Sample, now time.Duration) Shown {
	spec := id.Spec()
	r := Shown{Name: spec.Name, Label: spec.Label, Unit: spec.Unit, State: s.State, At: s.At}
	if s.State == Valid {
		r.Number, r.Word, r.Stale = tidy(s.Number), s.Word, now > s.Expires
		r.Error, r.AtLeast, r.AtMost = s.Error, s.AtLeast, s.AtMost
	}
	return r
}

// tidy drops what arithmetic adds beyond the ninth decimal, so that 49.69 × 1000 is 49690.
func tidy(v float64) float64 {
	if size := math.Abs(v); size < 1e-3 || size > 1e6 {
		return v
	}
	return math.Round(v*1e9) / 1e9
}
