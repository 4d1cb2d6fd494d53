package sim

import (
	"math"
	"time"
)

// watch is what the controller has found wrong, apart from the interlock and the isolation alerts.
type watch struct {
	present cause // keeps the contactors open while it lasts
	latch   cause // does so until it is cleared
	gaveUp  bool  // a controller that notices nothing has stopped trying
	// After a clear the controller takes a fresh look, and says nothing until then.
	clearedUntil time.Duration

	positiveWeld, negativeWeld, fastPositiveWeld, fastNegativeWeld bool

	matchedAt time.Duration // when link and pack voltage last agreed
}

// cause is why the contactors may not close.
type cause int

const (
	noCause cause = iota
	isolationCause
	prechargeCause
	fellOpenCause
	mismatchCause
	interlockCause
	weldCause
	pyroCause
	overvoltageCause
	undervoltageCause
	temperatureCause
	harnessCause
)

// The controller's own thresholds.
const (
	weldDelay     = 300 * time.Millisecond // from a coil's release to a look at its mirror contact
	fallDelay     = 200 * time.Millisecond
	mismatchTime  = 3 * time.Second
	mismatchShare = 0.15
	recheckDelay  = time.Second
	overvoltage   = 0.05 // V over full
	hottest       = 62.0 // °C
	warmestPart   = 1.5  // °C over the coolest
	harnessDrop   = 0.15 // V; Tesla
)

func (w *watch) welded() bool { return w.positiveWeld || w.negativeWeld }

func (v *vehicle) runWatch() {
	c, p := &v.control, &v.power
	v.findWeld(&c.positiveWeld, &p.positive)
	v.findWeld(&c.negativeWeld, &p.negative)
	v.findWeld(&c.fastPositiveWeld, &p.fastPositive)
	v.findWeld(&c.fastNegativeWeld, &p.fastNegative)
	c.present, c.gaveUp = v.presentCause(), c.gaveUp && v.asked()
	if c.phase != closed || math.Abs(v.pack.voltage-p.link) <= mismatchShare*v.pack.voltage {
		c.matchedAt = v.now
	}
	switch {
	case !v.Notices:
	case v.fell(&p.positive) || v.fell(&p.negative):
		v.fail(fellOpenCause)
	case v.now-c.matchedAt >= mismatchTime:
		v.fail(mismatchCause)
	case c.latch == noCause && v.now >= c.clearedUntil && (v.isolation.packLow || v.isolation.systemLow):
		c.latch = isolationCause
	}
}

func (v *vehicle) findWeld(found *bool, c *contactor) {
	*found = v.Notices && c.conducts && (*found || (!c.driven && v.now-c.drivenAt >= weldDelay))
}

func (v *vehicle) fell(c *contactor) bool {
	return c.driven && !c.pulled && v.now-c.drivenAt >= fallDelay
}

func (v *vehicle) fail(why cause) {
	if v.control.gaveUp = !v.Notices; v.Notices {
		v.control.latch = why
	}
}

func (v *vehicle) presentCause() cause {
	odd := v.brickVoltage(v.OddBrick - 1)
	switch {
	case !v.Notices:
		return noCause
	case v.control.welded():
		return weldCause
	case v.Pyro != "ok":
		return pyroCause
	case max(v.pack.brick, odd) > v.brickFull()+overvoltage:
		return overvoltageCause
	case min(v.pack.brick, odd) < brickEmpty:
		return undervoltageCause
	case v.temperature()+warmestPart > hottest:
		return temperatureCause
	case v.bleedDrop() > harnessDrop:
		return harnessCause
	}
	return noCause
}

// blockedBy is why the controller refuses a close that is asked of it, if it does.
func (v *vehicle) blockedBy() cause {
	c := &v.control
	switch {
	case !v.asked() || v.service.holdOpen || v.now < c.clearedUntil || v.energised():
		return noCause
	case c.present != noCause:
		return c.present
	case v.interlock.faulty():
		return interlockCause
	}
	return c.latch
}

// clearBlock drops the latch. Whatever is still wrong blocks again.
func (v *vehicle) clearBlock() {
	c := &v.control
	c.latch, c.gaveUp, c.clearedUntil = noCause, false, v.now+recheckDelay
}

// clearIsolation drops the isolation alerts, and forgets what only a close can measure again.
func (v *vehicle) clearIsolation() {
	i := &v.isolation
	i.internal, i.external, i.systemLow = false, false, false
}
