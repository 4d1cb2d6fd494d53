package player

import (
	"slices"
	"time"
)

// Mark is a place where the state's score rose.
type Mark struct {
	// The rise lies between From and To, which are about 50 ms apart, or a five-hundredth of To if that is more.
	From, To time.Duration
	Rise     int64
	// low and high are the same bounds, as counts of entries.
	low, high int
}

// Next pauses on the very frame at which the score next rises, and returns the state just before
// that frame. If there is no such frame in what has been read, it does not move.
func (p *Player[S]) Next() (before S, ok bool) {
	for _, mark := range p.index.extent().marks {
		if before, ok = p.stopAtRise(max(mark.low, p.cursor.fed), mark.high, false); ok {
			break
		}
	}
	return before, ok
}

// Previous is as Next, backwards.
func (p *Player[S]) Previous() (before S, ok bool) {
	for _, mark := range slices.Backward(p.index.extent().marks) {
		if before, ok = p.stopAtRise(mark.low, min(mark.high, p.cursor.fed-1), true); ok {
			break
		}
	}
	return before, ok
}

// stopAtRise bisects a stretch of entries for the first or the last rise in it.
func (p *Player[S]) stopAtRise(low, high int, last bool) (before S, ok bool) {
	if low >= high {
		return before, false
	}
	from := func(c cursor[S], entries int) cursor[S] {
		c = c.clone()
		p.fail(p.index.move(&c, after(entries)))
		return c
	}
	below := from(p.cursor, low)
	least, most := p.index.score(below.state)+1, p.index.score(from(below, high).state)
	if most < least {
		return before, false
	}
	if last {
		least = most
	}
	for low+1 < high {
		middle := (low + high) / 2
		if probe := from(below, middle); p.index.score(probe.state) < least {
			low, below = middle, probe
		} else {
			high = middle
		}
	}
	p.cursor = below.clone()
	p.stopAt(after(high))
	return below.state, true
}
