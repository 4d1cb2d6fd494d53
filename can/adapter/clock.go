package adapter

import (
	"math"
	"time"

	"hvdiag/can/adapter/internal/device"
)

const (
	// maxLead is how far frame times may differ from the host's to keep their spacing.
	maxLead = time.Second
	// maxStretch is how much of that lead late deliveries may use up.
	maxStretch = maxLead * 3 / 4
	// maxJump is how much more than the host's an adapter's clock may advance between two
	// frames before it counts as having been set.
	maxJump = 5 * time.Second
	// The two clocks are compared once a driftWindow, and left alone within driftAllowed.
	driftWindow  = 2 * time.Second
	driftAllowed = 25 * time.Millisecond
	// slewRatio slows a clock that is ahead by 1 %, which no measurement here feels.
	slewRatio = 100
)

// clock gives frames their times: spaced as the adapter stamped them, close to the host's time,
// and never before a time already given out.
type clock struct {
	batch time.Duration // how late the adapter may deliver
	last  time.Duration // the latest time given out
	skew  time.Duration // added to the host's time, once frames have come faster than life

	tied     bool
	stamp    time.Duration // the previous frame's, as the adapter gave it
	arrival  time.Duration // when that frame came
	position time.Duration // and where it belongs on our clock
	waited   bool          // last was moved by silence since

	windowEnd time.Duration
	leastLag  time.Duration // of the frames in the window
	excess    time.Duration // lead that is being slewed away
	stretch   time.Duration // lead gained in the window
}

// untie forgets the adapter's clock, which starts anew when it is plugged in again.
func (c *clock) untie() { c.tied = false }

// quiet returns the time up to which the bus is known to have been silent.
func (c *clock) quiet(now time.Duration) time.Duration {
	if t := now + c.skew - c.batch; t > c.last {
		c.last, c.waited = t, true
	}
	return c.last
}

// frame returns the time of a frame that arrives now.
func (c *clock) frame(now time.Duration, stamp device.Stamp) time.Duration {
	if !stamp.Valid {
		if c.tied {
			return c.quiet(now) // leave room for the stamped frames behind it
		}
		c.last = max(c.last, now+c.skew)
		return c.last
	}
	if step, ok := c.step(now, stamp); ok {
		c.advance(now, step)
	} else {
		c.tie(now, stamp)
	}
	if late := c.last - c.position; c.waited && 0 < late && c.excess+c.stretch+late <= maxStretch {
		// Silence was announced too soon. One longer interval harms less than many of none,
		// and the lead that this gives absorbs the next such delay.
		c.position, c.stretch = c.last, c.stretch+late
	}
	if c.position >= c.last {
		c.last, c.waited = c.position, false
	}
	c.skew = max(c.skew, c.last-now-maxLead)
	c.stamp, c.arrival = stamp.Time, now
	return c.last
}

// step is the time since the previous frame by the adapter's clock, if that can be believed.
func (c *clock) step(now time.Duration, stamp device.Stamp) (time.Duration, bool) {
	step, elapsed := stamp.Time-c.stamp, now-c.arrival
	if stamp.Wrap > 0 { // the host's clock tells how often it wrapped
		step += (elapsed - step).Round(stamp.Wrap)
	}
	return step, c.tied && -maxLead < step && step < elapsed+maxJump
}

func (c *clock) tie(now time.Duration, stamp device.Stamp) {
	c.position = max(c.last, now+c.skew)
	if stamp.Wrap == 0 && (now+c.skew-stamp.Time).Abs() < maxLead {
		c.position = stamp.Time // it is the host's own clock, or as good
	}
	c.tied, c.excess, c.stretch = true, 0, 0
	c.windowEnd, c.leastLag = now+driftWindow, now+c.skew-c.position
}

// advance moves on by a step, and corrects drift by the frame that was delayed least.
func (c *clock) advance(now, step time.Duration) {
	if now >= c.windowEnd {
		c.excess, c.stretch = 0, 0
		if c.leastLag > driftAllowed {
			c.position += c.leastLag
		} else if c.leastLag < -driftAllowed {
			c.excess = -c.leastLag
		}
		c.windowEnd, c.leastLag = now+driftWindow, math.MaxInt64
	}
	slew := min(c.excess, max(step, 0)/slewRatio)
	c.position += step - slew
	c.excess -= slew
	c.leastLag = min(c.leastLag, now+c.skew-c.position)
}
