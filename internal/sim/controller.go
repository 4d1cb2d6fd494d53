package sim

import (
	"math"
	"time"
)

// controller is the firmware that works the contactors.
type controller struct {
	phase  phase
	since  time.Duration // when the phase began
	wokeAt time.Duration

	job     job
	lastJob job // what the scenario last asked for, so that it is done once
	divider [4]float64
	tested  bool // the divider test has all four measurements

	watch
}

// phase is a state of the controller. A close runs through them in this order.
type phase int

const (
	asleep      phase = iota
	idle              // open
	leading           // the negative contactor alone
	precharging       // by the resistor or by the PCS
	measuring         // FEIM: the link is up and the contactors are open
	joining           // the contactors that are still open close in turn
	closed
	shedding // the loads are told to stop
	opening  // the contactors open in turn, and the link is discharged
)

// job is something other than an ordinary close that the controller is doing.
type job int

const (
	noJob job = iota
	feimJob
	weldTestJob
)

// Timings. Those of the plateau are a real Model 3's; the others are our own.
const (
	bootTime       = 60 * time.Millisecond // a real controller sends no states for this long
	loopCheckTime  = 200 * time.Millisecond
	leadTime       = 150 * time.Millisecond
	plateauTime    = time.Second
	plateauVoltage = 60.0
	overshoot      = 1.01
	plateauTimeout = 2 * time.Second
	riseTimeout    = 6 * time.Second
	turnTime       = 50 * time.Millisecond // from one contactor to the next
	settleTime     = 200 * time.Millisecond
	shedTime       = 150 * time.Millisecond
	shedTimeout    = time.Second
	shedCurrent    = 5.0 // A
	dischargeTime  = 2 * time.Second
	dischargedLink = 2.0  // V
	testedLink     = 0.05 // of pack voltage: with more on the link the divider test would see a weld
	drainTime      = 900 * time.Millisecond
	feimLinger     = 1500 * time.Millisecond
	sleepDelay     = 2 * time.Second
)

func (v *vehicle) elapsed() time.Duration { return v.now - v.control.since }

func (v *vehicle) enter(p phase) { v.control.phase, v.control.since = p, v.now }

// asked tells whether the rest of the car wants high voltage.
func (v *vehicle) asked() bool {
	switch v.Want {
	case "support", "drive", "ac_charge", "dc_charge":
		return !v.swapping()
	}
	return false
}

// wanted tells whether the BMS wants the contactors closed. It never opens on a rolling car by choice.
func (v *vehicle) wanted() bool {
	rolling := v.control.phase == closed && v.load.speed > 0
	return (v.asked() && !v.service.holdOpen) || rolling || v.control.job == weldTestJob
}

func (v *vehicle) runController() {
	c := &v.control
	v.runWatch()
	v.takeJob()
	switch {
	case c.phase == asleep && v.Want != "sleep" && !v.swapping():
		c.wokeAt = v.now
		v.enter(idle)
	case c.phase == idle:
		v.rest()
	case leading <= c.phase && c.phase <= closed && v.mustOpen():
		v.stop()
	default:
		v.proceed()
	}
	v.driveOutputs()
}

// takeJob starts the test that a scenario asks for, once, when the contactors are open.
func (v *vehicle) takeJob() {
	c, asked := &v.control, noJob
	switch v.Want {
	case "feim":
		asked = feimJob
	case "weld_test":
		asked = weldTestJob
	}
	if asked == noJob || (asked != c.lastJob && v.startJob(asked)) {
		c.lastJob = asked
	}
}

func (v *vehicle) startJob(j job) bool {
	c := &v.control
	if (c.phase != idle && c.phase != opening) || c.job != noJob || c.welded() {
		return false
	}
	if c.job = j; j == weldTestJob {
		c.tested = false
	}
	return true
}

func (v *vehicle) rest() {
	c, i := &v.control, &v.interlock
	switch {
	case c.job != noJob && v.mustOpen(), c.job == weldTestJob && v.power.link > v.pack.voltage*testedLink && !v.power.tied():
		c.job = noJob
	case v.Want == "sleep" && c.job == noJob && v.elapsed() >= sleepDelay:
		v.enter(asleep)
	case !i.sound() || v.now-i.seenAt < loopCheckTime || v.now < c.clearedUntil:
	case c.job == feimJob:
		v.enter(precharging)
	case v.mustOpen():
	case c.job == weldTestJob:
		c.divider[0] = v.divider(false)
		v.enter(leading)
	case v.Profile == bench:
		v.enter(leading)
	default:
		v.enter(precharging)
	}
}

// mustOpen tells whether high voltage is not wanted or not allowed. In a drive an open interlock
// and low isolation only warn.
func (v *vehicle) mustOpen() bool {
	c := &v.control
	switch {
	case c.job == feimJob:
		return v.interlock.faulty() || c.present != noCause
	case !v.wanted() || c.present != noCause || c.gaveUp || c.latch > isolationCause:
		return true
	case c.phase == closed && v.mode() == "drive":
		return false
	}
	return v.interlock.faulty() || c.latch != noCause || v.isolation.latched()
}

func (v *vehicle) stop() {
	if v.control.job = noJob; v.control.phase == closed {
		v.enter(shedding)
	} else {
		v.enter(opening)
	}
}

// proceed ends a phase whose work is done.
func (v *vehicle) proceed() {
	c, p, t := &v.control, &v.power, v.elapsed()
	switch {
	case c.phase == leading && t >= leadTime:
		if c.job == weldTestJob {
			c.divider[1], c.divider[2] = v.divider(false), v.divider(true)
		}
		v.enter(precharging)
	case c.phase == precharging:
		v.precharge()
	case c.phase == measuring && v.feimDone():
		v.stop()
	case c.phase == joining && t >= 3*turnTime:
		v.enter(closed)
	case c.phase == closed && c.job == weldTestJob && t >= drainTime:
		v.endWeldTest()
		v.stop()
	case c.phase == shedding && (t >= shedTimeout || (t >= shedTime && math.Abs(v.pack.current) < shedCurrent)):
		v.enter(opening)
	case c.phase == opening && (t >= dischargeTime || (t >= settleTime && p.link < dischargedLink)):
		v.enter(idle)
	}
}

func (v *vehicle) precharge() {
	c, link, t := &v.control, v.power.link, v.elapsed()
	up := link >= v.pack.voltage*v.CloseAt/100 && link > 0 && t >= turnTime
	switch {
	case up && c.job == feimJob:
		v.enter(measuring)
	case up:
		v.enter(joining)
	case t >= riseTimeout || (t >= plateauTimeout && link < plateauVoltage/2):
		if c.job == weldTestJob {
			v.endWeldTest()
		}
		v.fail(prechargeCause)
		v.stop()
	}
}

// endWeldTest takes the last measurement. The discharge resistor has been on, so that a link
// which is not held up by the pack has fallen.
func (v *vehicle) endWeldTest() { v.control.divider[3], v.control.tested = v.divider(true), true }

// feimDone tells whether a reading that includes the outside has been on the bus for long enough.
func (v *vehicle) feimDone() bool {
	i := &v.isolation
	fresh := i.readAt > v.control.since && v.now-i.readAt >= feimLinger
	return fresh && i.sent >= 2 || v.elapsed() >= feimTimeout
}

// feimTimeout ends a FEIM whose result cannot be sent.
const feimTimeout = 16 * time.Second

// driveOutputs sets the coils and the PCS as the phase has them.
func (v *vehicle) driveOutputs() {
	c, p, t := &v.control, &v.power, v.elapsed()
	held := c.phase == closed || c.phase == shedding
	p.negative.drive(held || c.phase == leading || c.phase == joining ||
		(p.negative.driven && (c.phase == precharging || (c.phase == opening && t < turnTime))), v.now)
	p.positive.drive(held || (c.phase == joining && (t >= turnTime || v.Profile == bench)), v.now)
	p.relay.drive(v.Profile == bench && (c.phase == precharging || c.phase == joining), v.now)
	p.discharging = (c.phase == opening && t >= turnTime) || (c.phase == closed && c.job == weldTestJob)

	fast := v.Profile == tesla && v.charging() == "dc_charge" && t >= 2*settleTime
	if p.fastPositive.driven && held && math.Abs(v.pack.current) >= shedCurrent && v.pack.current < 0 {
		fast = true // not under load
	}
	p.fastNegative.drive(fast, v.now)
	p.fastPositive.drive(fast, v.now)

	switch {
	case v.Profile == bench || c.phase < precharging || c.phase > joining:
		p.boostTo = 0
	case c.phase == precharging && t < plateauTime:
		p.boostTo = plateauVoltage
	case c.phase == measuring:
		p.boostTo = v.pack.voltage
	default:
		p.boostTo = v.pack.voltage * overshoot
	}
}
