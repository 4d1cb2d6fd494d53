package sim

import "time"

// contactor is a relay: a coil moves an armature, which presses the contacts together.
type contactor struct {
	driven   bool          // the controller drives the coil
	drivenAt time.Duration // when that last changed
	pulled   bool          // the armature is in, as the controller sees from the coil current
	welded   bool          // by an inrush
	conducts bool
}

// How long an armature takes to move; typical of data sheets.
const (
	pullInTime  = 20 * time.Millisecond
	releaseTime = 10 * time.Millisecond
)

func (c *contactor) drive(on bool, now time.Duration) {
	if c.driven != on {
		c.driven, c.drivenAt = on, now
	}
}

// step moves a contactor whose health is as a scenario names it, and reports whether its
// contacts have just met.
func (c *contactor) step(health string, now time.Duration) (made bool) {
	switch since := now - c.drivenAt; {
	case health == "coil_open":
		c.pulled = false
	case c.driven && since >= pullInTime:
		c.pulled = true
	case !c.driven && since >= releaseTime:
		c.pulled = false
	}
	was := c.conducts
	c.conducts = c.welded || health == "welded" || (c.pulled && health != "stuck_open")
	return c.conducts && !was
}
