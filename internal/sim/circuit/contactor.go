package circuit

import "time"

// Contactor is a relay: a coil moves an armature, which presses the contacts together.
type Contactor struct {
	Driven   bool          // the controller drives the coil
	DrivenAt time.Duration // when that last changed
	Pulled   bool          // the armature is in, as the controller sees from the coil current
	Welded   bool          // by an inrush
	Conducts bool
}

// How long an armature takes to move; typical of data sheets.
const (
	PullInTime  = 20 * time.Millisecond
	releaseTime = 10 * time.Millisecond
)

// The supply that a coil needs, in volts; our own figures.
const (
	pullInVoltage = 7.0
	holdVoltage   = 4.0
)

// Drive switches the coil.
func (c *Contactor) Drive(on bool, now time.Duration) {
	if c.Driven != on {
		c.Driven, c.DrivenAt = on, now
	}
}

// Stuck tells whether the contacts cannot part, given their health as a scenario names it.
func (c *Contactor) Stuck(health string) bool { return c.Welded || health == "welded" }

// step moves a contactor whose health is as a scenario names it, and reports whether its
// contacts have just met.
func (c *Contactor) step(health string, supply float64, now time.Duration) (made bool) {
	switch since := now - c.DrivenAt; {
	case health == "coil_open" || supply < holdVoltage:
		c.Pulled = false
	case c.Driven && since >= PullInTime && supply >= pullInVoltage:
		c.Pulled = true
	case !c.Driven && since >= releaseTime:
		c.Pulled = false
	}
	was := c.Conducts
	c.Conducts = c.Stuck(health) || (c.Pulled && health != "stuck_open")
	return c.Conducts && !was
}
