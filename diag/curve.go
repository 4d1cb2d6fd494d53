package diag

import (
	"math"
	"slices"
	"time"
)

// curveRoom is the most samples that a curve holds.
const curveRoom = 512

// curve is a bounded history of one reading. It is a plain value.
type curve struct {
	samples [curveRoom]Sample
	count   int
	// thinned is how far apart samples must be, since it last ran out of room.
	thinned time.Duration
}

func (c *curve) all() []Sample { return c.samples[:c.count] }

// slide adds a sample, and makes room by forgetting the oldest.
func (c *curve) slide(s Sample) {
	if c.count == curveRoom {
		c.count = copy(c.samples[:], c.samples[curveRoom/4:])
	}
	c.samples[c.count] = s
	c.count++
}

// squeeze adds a sample, and makes room by thinning all out, so that it always covers the whole time.
// Of two samples that must become one, the lower stays.
func (c *curve) squeeze(s Sample) {
	lower := func(a, b Sample) Sample {
		if b.Value < a.Value || math.IsNaN(a.Value) {
			a.Value = b.Value
		}
		return a
	}
	if c.count == curveRoom {
		for i := range curveRoom / 2 {
			c.samples[i] = lower(c.samples[2*i], c.samples[2*i+1])
		}
		c.count = curveRoom / 2
		c.thinned = (s.At - c.samples[0].At) / (curveRoom / 2)
	}
	if c.count > 0 && s.At-c.samples[c.count-1].At < c.thinned {
		c.samples[c.count-1] = lower(c.samples[c.count-1], s)
		return
	}
	c.samples[c.count] = s
	c.count++
}

// since returns the samples from a time on.
func (c *curve) since(t time.Duration) []Sample {
	i := c.count
	for i > 0 && c.samples[i-1].At >= t {
		i--
	}
	return c.samples[i:c.count]
}

// digest is a list that keeps its first and its latest items, and counts those between.
type digest[T any] struct {
	items   []T
	omitted int
}

// add appends an item. Of room items, the first half stay for good.
func (l *digest[T]) add(item T, room int) {
	if len(l.items) == room {
		l.items = slices.Delete(l.items, room/2, room/2+1)
		l.omitted++
	}
	l.items = append(l.items, item)
}

func (l *digest[T]) clone() digest[T] { return digest[T]{slices.Clone(l.items), l.omitted} }
