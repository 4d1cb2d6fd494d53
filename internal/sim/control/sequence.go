package control

import (
	"math"
	"time"
)

// SettleTime is how long a contactor has full coil current, and the loads wait for it.
const SettleTime = 200 * time.Millisecond

// Timings and levels. Those of the plateau are a real Model 3's; the others are our own.
const (
	loopCheckTime  = 200 * time.Millisecond
	leadTime       = 150 * time.Millisecond
	plateauTime    = time.Second
	plateauVoltage = 60.0
	overshoot      = 1.01
	plateauTimeout = 2 * time.Second
	riseTimeout    = 6 * time.Second
	turnTime       = 50 * time.Millisecond // from one contactor to the next
	shedTime       = 150 * time.Millisecond
	shedTimeout    = time.Second
	shedCurrent    = 5.0 // A
	dischargeTime  = 2 * time.Second
	dischargedLink = 2.0  // V
	testedLink     = 0.05 // of pack voltage: with more on the link the divider test would see a weld
	drainTime      = 900 * time.Millisecond
	feimLinger     = 1500 * time.Millisecond
	feimTimeout    = 16 * time.Second // ends a FEIM whose result cannot be sent
	brownOut       = 6.0              // V of supply under which the controllers are off
	sleepDelay     = 2 * time.Second
)

// sequence goes on to the next phase when it is time.
func (c *Controller) sequence() {
	switch {
	case c.power.LV < brownOut:
		c.Job = NoJob
		c.Sleep()
	case c.Phase == Asleep && c.w.Want != "sleep" && !c.Tester.PowerDown:
		c.wokeAt = c.w.Now
		c.enter(Idle)
	case c.w.Controller == "hung":
	case c.Phase == Idle:
		c.leaveIdle()
	case Leading <= c.Phase && c.Phase <= Closed && c.MustOpen():
		c.stop()
	default:
		c.proceed()
	}
}

// leaveIdle falls asleep or begins a close, if either is due.
func (c *Controller) leaveIdle() {
	liveLink := c.power.Link > c.pack.Sensed()*testedLink && !c.power.Tied()
	switch {
	case c.Job != NoJob && c.MustOpen(), c.Job == WeldTest && liveLink:
		c.Job = NoJob
	case c.w.Want == "sleep" && c.Job == NoJob && c.Elapsed() >= sleepDelay:
		c.enter(Asleep)
	case !c.Interlock.soundFor(loopCheckTime) || c.Watch.rechecking():
	case c.Job == FEIM:
		c.enter(Precharging)
	case c.MustOpen():
	case c.Job == WeldTest:
		c.Divider[0] = c.power.Divider(false)
		c.enter(Leading)
	case c.w.Design.Resistor:
		c.enter(Leading)
	default:
		c.enter(Precharging)
	}
}

// MustOpen tells whether high voltage is not wanted or not allowed. In a drive an open interlock
// and low isolation only warn.
func (c *Controller) MustOpen() bool {
	found := &c.Watch
	switch {
	case c.failed():
		return true
	case c.Job == FEIM:
		return c.Interlock.Faulty() || found.Present != NoCause
	case !c.wanted() || found.Present != NoCause || found.gaveUp || found.Latch > IsolationCause:
		return true
	case c.Phase == Closed && c.Mode() == "drive":
		return false
	}
	return c.Interlock.Faulty() || found.Latch != NoCause || c.Isolation.Latched()
}

// failed tells whether the BMS or the HV controller is dead, or in a fault state for no cause that it gives.
func (c *Controller) failed() bool {
	return c.w.Dead == "bms" || c.w.Dead == "hvc" || c.w.Controller == "fault" || c.w.Controller == "weld"
}

func (c *Controller) stop() {
	if c.Job = NoJob; c.Phase == Closed {
		c.enter(Shedding)
	} else {
		c.enter(Opening)
	}
}

// proceed ends a phase whose work is done.
func (c *Controller) proceed() {
	switch t := c.Elapsed(); {
	case c.Phase == Leading && t >= leadTime:
		if c.Job == WeldTest {
			c.Divider[1], c.Divider[2] = c.power.Divider(false), c.power.Divider(true)
		}
		c.enter(Precharging)
	case c.Phase == Precharging:
		c.precharge()
	case c.Phase == Measuring && (c.Isolation.reportedSince(c.since) || t >= feimTimeout):
		c.stop()
	case c.Phase == Joining && t >= 3*turnTime:
		c.enter(Closed)
	case c.Phase == Closed && c.Job == WeldTest && t >= drainTime:
		c.endWeldTest()
		c.stop()
	case c.Phase == Shedding && (t >= shedTimeout || (t >= shedTime && math.Abs(c.pack.Current) < shedCurrent)):
		c.enter(Opening)
	case c.Phase == Opening && (t >= dischargeTime || (t >= SettleTime && c.power.Link < dischargedLink)):
		c.enter(Idle)
	}
}

func (c *Controller) precharge() {
	link, t := c.power.Link, c.Elapsed()
	up := link >= c.pack.Sensed()*c.w.CloseAt/100 && link > 0 && t >= turnTime
	switch {
	case up && c.Job == FEIM:
		c.enter(Measuring)
	case up:
		c.enter(Joining)
	case t >= riseTimeout || (t >= plateauTimeout && link < plateauVoltage/2):
		if c.Job == WeldTest {
			c.endWeldTest()
		}
		c.Watch.fail(PrechargeCause)
		c.stop()
	}
}

// endWeldTest takes the last measurement. The discharge resistor has been on, so that a link
// which is not held up by the pack has fallen.
func (c *Controller) endWeldTest() { c.Divider[3], c.Tested = c.power.Divider(true), true }

// holding tells whether both contactors are meant to be closed.
func (c *Controller) holding() bool { return c.Phase == Closed || c.Phase == Shedding }

// driveContactors sets the coils as the phase has them.
func (c *Controller) driveContactors() {
	p, t, now, design := c.power, c.Elapsed(), c.w.Now, c.w.Design
	negativeStays := p.Negative.Driven && (c.Phase == Precharging || (c.Phase == Opening && t < turnTime))
	p.Negative.Drive(c.holding() || c.Phase == Leading || c.Phase == Joining || negativeStays, now)
	p.Positive.Drive(c.holding() || (c.Phase == Joining && (t >= turnTime || design.Resistor)), now)
	p.Relay.Drive(design.Resistor && (c.Phase == Precharging || c.Phase == Joining), now)

	underLoad := p.FastPositive.Driven && c.holding() && c.pack.Current <= -shedCurrent
	fast := underLoad || (design.FastContactors && c.Charging() == "dc_charge" && t >= 2*SettleTime)
	p.FastNegative.Drive(fast, now)
	p.FastPositive.Drive(fast, now)
}

// driveConverter has the PCS raise or discharge the link.
func (c *Controller) driveConverter() {
	p, t := c.power, c.Elapsed()
	p.Discharging = (c.Phase == Opening && t >= turnTime) || (c.Phase == Closed && c.Job == WeldTest)
	switch {
	case c.w.Design.Resistor || c.Phase < Precharging || c.Phase > Joining:
		p.BoostTo = 0
	case c.Phase == Precharging && t < plateauTime:
		p.BoostTo = plateauVoltage
	case c.Phase == Measuring:
		p.BoostTo = c.pack.Sensed()
	default:
		p.BoostTo = c.pack.Sensed() * overshoot
	}
}
