package sim

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
)

// Part is a setting that stands for a part of the circuit or of its controller, which can break.
type Part struct{ key *key }

// Parts returns all that the scenario's make has.
func (s *Scenario) Parts() (parts []Part) {
	for i := range keys {
		if k := &keys[i]; k.part && (!k.optional || slices.Contains(s.make().Has, k.name)) {
			parts = append(parts, Part{k})
		}
	}
	return parts
}

// Name is the setting's.
func (p Part) Name() string { return p.key.name }

// Fixed tells whether it can only be set under car, and not along the timeline.
func (p Part) Fixed() bool { return p.key.fixed }

// Break returns a value from anywhere in the part's range. Nothing says that it does any harm.
func (p Part) Break(r *rand.Rand) string {
	const leastOhms, mostOhms = 0.1, 100e6 // stand for the ends 0 and open, between which there is no middle
	k := p.key
	low, high := number(k.low), number(k.high)
	switch {
	case k.kind == reflect.Bool:
		return "false"
	case len(k.words) > 0:
		return k.words[1+r.IntN(len(k.words)-1)] // the first is the sound one
	case k.kind == reflect.Int:
		return fmt.Sprint(int(low) + r.IntN(int(high-low)+1))
	case r.IntN(4) == 0: // most parts fail all the way
		return []string{k.low, k.high}[r.IntN(2)]
	case math.IsInf(high, 1):
		low, high = max(low, leastOhms), mostOhms
	}
	if low > 0 && high > 100*low { // evenly over the orders of magnitude
		return fmt.Sprintf("%.4g", low*math.Pow(high/low, r.Float64()))
	}
	return fmt.Sprintf("%.4g", low+(high-low)*r.Float64())
}
