package battery

import (
	"math"

	"hvdiag/diag/internal/rules"
	"hvdiag/internal/vocab"
)

// A tester reads bricks and current one after another, and a load can come and go between two replies. It would
// not leave both extremes within steadyVolts for steadySamples in a row, one of them at the same brick. The other is
// one of the many that are alike, and noise picks which.
const (
	steadyVolts   = 0.01
	steadySamples = 3
)

// loadSpread is in volts: what a steady load may add where the current is not known. A Leaf at 427 A shows 57 mV.
const loadSpread = 0.1

// steady counts the samples in a row in which an extreme brick has stayed as it was.
type steady struct {
	first brick
	frame uint64
	count int
	// alike counts the latest of them that were of the brick with this number.
	number, alike int
}

func (s *steady) holds(b brick, condition bool) bool {
	if !condition || math.Abs(b.volts-s.first.volts) > steadyVolts {
		*s = steady{first: b}
	}
	if condition && b.frame != s.frame {
		if b.number != s.number {
			s.number, s.alike = b.number, 0
		}
		s.frame, s.count, s.alike = b.frame, s.count+1, s.alike+1
	}
	return s.count >= steadySamples
}

// polledApart reports whether a wide spread between polled bricks is their own, and not a load's doing.
// held is what would be said of bricks that are broadcast.
func (a *Area) polledApart(c rules.Context, lowest, highest brick, wide, held bool) bool {
	unloaded := wide && c.Now() >= a.loadedUntil
	low, high := a.steadyLow.holds(lowest, unloaded), a.steadyHigh.holds(highest, unloaded)
	settled := low && high && max(a.steadyLow.alike, a.steadyHigh.alike) >= steadySamples
	switch current := c.Sample(vocab.PackCurrent); {
	case !c.Valid(vocab.PackCurrent):
		return settled && highest.volts-lowest.volts > loadSpread+c.Limits().Imbalance
	case !current.Polled: // no load can have been missed
		return wide && a.resting(c)
	case lowest.frame == current.Frame && highest.frame == current.Frame:
		return held
	}
	return settled
}
