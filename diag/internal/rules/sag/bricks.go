package sag

import (
	"slices"
	"time"

	"hvdiag/diag/internal/reading"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/vocab"
)

// Bricks are read one after another, and later than the current. So a brick is held only against its peers: the
// neighbours that came in the same frame or reply, and so felt the same load.
const (
	// reach is how many neighbours on each side can be peers. With the brick there must be fewestPeers.
	reach, fewestPeers = 4, 3
	// pageTime is how much older a neighbour may be, where a brick's own page is too short.
	pageTime = 250 * time.Millisecond
)

// bricks follows each brick.
type bricks struct {
	// frame is the last one that has been looked at for single bricks, and round is the last sample of the lowest.
	frame, round uint64
	each         []brick
	// loaded counts the times that the car named its lowest brick under enough load to show a weak one.
	loaded tally
	// weakest is the brick that the finding names, from 1, or 0.
	weakest int
}

// brick is what is known of one.
type brick struct {
	ratio  ratio
	sags   sags
	loaded tally
	// felt is the span of the pack's voltage at its last reading.
	felt span
}

// look is one reading of a brick.
type look struct {
	at time.Duration
	// peers is the voltage of the rest, and short how far under that the brick is.
	peers, short float64
	strain
	// flatter is the share by which what stands for the rest can be better than their mean.
	flatter float64
}

// share turns a change of the pack's voltage into that of an ordinary brick.
func (l *look) share(volts float64) float64 { return volts * l.peers / l.volts.high }

// blur is how far apart two sound bricks could be, were they measured at the worst two moments.
func (l *look) blur() float64 { return l.share(l.swing) }

func (b *bricks) makeRoom(count int) {
	if more := count - len(b.each); more > 0 {
		b.each = append(b.each, make([]brick, more)...)
	}
}

// readEach looks at the bricks that have come since the last tick.
func (b *bricks) readEach(c rules.Context, l *load) {
	all, since := c.Bricks(), b.frame
	b.makeRoom(len(all))
	var under strain
	known := false
	for i := range all {
		if all[i].Frame <= since || all[i].State != reading.Valid {
			continue
		}
		if b.frame = max(b.frame, all[i].Frame); !known {
			if under, known = l.strain(c); !known {
				b.frame = c.Frame()
				return
			}
		}
		b.each[i].felt = under.volts
		if peers, ok := peersOf(all, i); ok {
			seen := look{all[i].At, peers, peers - all[i].Volts, under, 0}
			b.each[i].ratio.take(&seen)
			b.each[i].loaded.count(seen.at, telling(c, &seen))
			b.judge(c, i, &seen)
		}
	}
}

// peersOf returns the median of a brick and its peers.
func peersOf(all []reading.Brick, i int) (volts float64, ok bool) {
	var room [2*reach + 1]float64
	own, near := &all[i], all[max(i-reach, 0):min(i+reach+1, len(all))]
	gather := func(age time.Duration) []float64 {
		peers := room[:0]
		for k := range near {
			n := &near[k]
			if n.State == reading.Valid && (n.Frame == own.Frame || (n.At-own.At).Abs() < age) {
				peers = append(peers, n.Volts)
			}
		}
		return peers
	}
	peers := gather(0)
	if len(peers) < fewestPeers && !own.Polled {
		peers = gather(pageTime)
	}
	if len(peers) < fewestPeers {
		return 0, false
	}
	slices.Sort(peers)
	return (peers[(len(peers)-1)/2] + peers[len(peers)/2]) / 2, true
}

// readExtremes looks at the car's own lowest brick, with its highest standing for the rest.
func (b *bricks) readExtremes(c rules.Context, l *load) {
	low := c.Sample(vocab.BrickMin)
	if low.Round == b.round {
		return
	}
	b.round = low.Round
	if !namesLowest(c) || !c.Valid(vocab.BrickMin) {
		return
	}
	under, known := l.strain(c)
	if !known {
		return
	}
	high := c.Sample(vocab.BrickMax).Number
	seen := look{low.At, high, high - low.Number, under, highestSpread}
	lowest := int(c.Sample(vocab.BrickMinNumber).Number) - 1
	b.makeRoom(lowest + 1)
	b.loaded.count(seen.at, telling(c, &seen))
	// No brick is further under the highest than the lowest is, so this can show that any of them has recovered.
	for i := range b.each {
		if i == lowest || b.each[i].sags.waiting > 0 && seen.short < c.Limits().WeakSag {
			b.judge(c, i, &seen)
		}
	}
}

// namesLowest reports whether the car sends its lowest brick, that brick's number and its highest together.
func namesLowest(c rules.Context) bool {
	low := c.Sample(vocab.BrickMin)
	with := func(id vocab.Reading) bool {
		s := c.Sample(id)
		return s.State == reading.Valid && !s.Derived && s.Frame == low.Frame
	}
	return with(vocab.BrickMin) && with(vocab.BrickMax) && with(vocab.BrickMinNumber)
}

// telling reports whether the load was enough to show a brick with twice the resistance of the rest.
func telling(c rules.Context, l *look) bool {
	ohms := c.Sample(vocab.PackResistance).Number
	return l.share(l.amperes.low*ohms) >= c.Limits().WeakSag && fitToJudge(c)
}

// tally counts readings that are far enough apart to be separate measurements.
type tally struct {
	n    int
	last time.Duration
}

const separate = 750 * time.Millisecond

func (t *tally) count(at time.Duration, wanted bool) (counted bool) {
	if counted = wanted && (t.n == 0 || at-t.last >= separate); counted {
		t.n, t.last = t.n+1, at
	}
	return counted
}
