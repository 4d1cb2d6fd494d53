package sag

import (
	"math"
	"time"
)

// ratio fits a brick's resistance against its peers', from how much further it moves between two readings than
// they do. The peers serve as the ammeter, so it does not matter when the current was measured.
type ratio struct {
	fit   line
	pairs float64
	// These are of the reading that the next one is held against.
	at                 time.Duration
	peers, short, blur float64
}

const (
	// leastMove is how far, in volts, the peers must move, and brickNoise is how well a difference can be read.
	leastMove, brickNoise = 0.03, 0.0015
	// pairTime is the most between two readings, so that the charge stays about the same.
	pairTime    = 20 * time.Second
	ratioMemory = 0.98
)

func (r *ratio) take(l *look) {
	move, blur := r.peers-l.peers, l.blur()
	switch {
	case r.peers == 0 || l.at-r.at > pairTime:
	case math.Abs(move) >= max(leastMove, 2*(blur+r.blur)):
		r.fit.add(move, l.short-r.short, ratioMemory)
		r.pairs = ratioMemory*r.pairs + 1
	case blur > r.blur || l.at-r.at < pairTime/2 && blur > r.blur/2:
		return // the earlier reading is the steadier, or as good and further from the next load
	}
	r.at, r.peers, r.short, r.blur = l.at, l.peers, l.short, blur
}

// value returns the brick's resistance over its peers', and the error of that. It is not ok without enough load.
func (r *ratio) value() (times, doubt float64, ok bool) {
	if r.pairs == 0 {
		return 0, 0, false
	}
	noise := max(math.Sqrt(r.fit.misfit()/max(r.pairs-1, 1)), brickNoise)
	times, doubt = 1+r.fit.slope(), 2*noise/math.Sqrt(r.fit.xx)
	return times, doubt, doubt <= mostError*times/2
}
