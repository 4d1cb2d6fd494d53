package diag

import (
	"time"

	"hvdiag/can"
	"hvdiag/diag/internal/vehicle"
)

// maxJitter is how far a frame's time may lie behind the latest, as it does between the buses of
// one logger. A longer step back means that the logger's clock started again.
const maxJitter = time.Second

// These bound one step of the clock and the sum of them, so that no corrupt time can overflow it.
const (
	maxStep = 365 * 24 * time.Hour
	latest  = 200 * maxStep
)

// clock turns a source's times into a time since the first frame that never goes back.
type clock struct {
	now time.Duration
	// source is the source's time at now.
	source time.Duration
	// started is set once there is a time zero, timed once a frame has had a time.
	started, timed, untimed bool
	pace                    pace
}

// step is take for the usual frame, which comes soon after the last. It reports whether this is one.
func (c *clock) step(f *can.Frame) bool {
	if !c.timed || f.Is(can.Untimed) || f.Time < c.source ||
		uint64(f.Time-c.source) > uint64(maxStep) || c.now >= latest {
		return false
	}
	c.now, c.source = c.now+f.Time-c.source, f.Time
	return true
}

// take moves the clock to a frame.
func (c *clock) take(f *can.Frame) (restarted bool) {
	if f.Is(can.Untimed) {
		c.untimed = !c.timed
		return false
	}
	c.timed, c.untimed = true, false
	return c.advance(f.Time)
}

// advance moves the clock to a time of the source's, and reports whether that clock started again.
func (c *clock) advance(t time.Duration) (restarted bool) {
	switch {
	case !c.started:
		c.started, c.source = true, t
	case t > c.source:
		if step := min(uint64(t-c.source), uint64(maxStep)); c.now < latest {
			c.now += time.Duration(step)
		}
		c.source = t
	case t < c.source-maxJitter:
		c.source, restarted = t, true
	}
	return restarted
}

// pace is the message by which time is counted in a log that has none: the quickest that is being sent.
type pace struct {
	key    vehicle.Key
	period time.Duration
	// missed adds up the periods of the other messages that have come since it last did.
	missed time.Duration
}

// mostMissed is how much of that shows that the message has stopped.
const mostMissed = 2 * time.Second

// count takes a frame with no time, whose message has a period. Lost frames make this clock slow, never fast.
func (c *clock) count(key vehicle.Key, period time.Duration) {
	switch p := &c.pace; {
	case period == 0:
	case key == p.key || p.period == 0 || period < p.period || p.missed > mostMissed:
		c.now, *p = c.now+period, pace{key: key, period: period}
	default:
		p.missed += period
	}
}
