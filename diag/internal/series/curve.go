// Package series holds histories that take bounded memory, however long a source runs.
package series

import (
	"math"
	"time"
)

// Point is a value at a time. A NaN value marks a break in a curve.
type Point struct {
	At    time.Duration
	Value float64
}

// curveRoom is the most points that a curve holds.
const curveRoom = 512

// Curve is the history of one reading. It is a plain value, so a copy shares nothing.
type Curve struct {
	points [curveRoom]Point
	count  int
	// spacing is how far apart points must be, since the curve last ran out of room.
	spacing time.Duration
}

// All returns the points, oldest first.
func (c *Curve) All() []Point { return c.points[:c.count] }

// Since returns the points from a time on.
func (c *Curve) Since(t time.Duration) []Point {
	i := c.count
	for i > 0 && c.points[i-1].At >= t {
		i--
	}
	return c.points[i:c.count]
}

// Slide adds a point, and makes room by forgetting the oldest.
func (c *Curve) Slide(p Point) {
	if c.count == curveRoom {
		c.count = copy(c.points[:], c.points[curveRoom/4:])
	}
	c.points[c.count] = p
	c.count++
}

// Squeeze adds a point, and makes room by thinning all out, so that the curve always covers the whole time.
// Of two points that must become one, the lower value stays.
func (c *Curve) Squeeze(p Point) {
	if c.count == curveRoom {
		for i := range curveRoom / 2 {
			c.points[i] = lower(c.points[2*i], c.points[2*i+1])
		}
		c.count = curveRoom / 2
		c.spacing = (p.At - c.points[0].At) / (curveRoom / 2)
	}
	if c.count > 0 && p.At-c.points[c.count-1].At < c.spacing {
		c.points[c.count-1] = lower(c.points[c.count-1], p)
		return
	}
	c.points[c.count] = p
	c.count++
}

func lower(a, b Point) Point {
	if b.Value < a.Value || math.IsNaN(a.Value) {
		a.Value = b.Value
	}
	return a
}
