package control

import (
	"math"
	"time"

	"hvdiag/internal/sim/circuit"
	"hvdiag/internal/sim/world"
)

// Watch is what the controller has found wrong, apart from the interlock and the isolation alerts.
type Watch struct {
	Present Cause // keeps the contactors open while it lasts
	Latch   Cause // does so until it is cleared

	PositiveWeld, NegativeWeld, FastPositiveWeld, FastNegativeWeld bool

	w            *world.World
	pack         *circuit.Pack
	power        *circuit.Power
	gaveUp       bool          // a controller that notices nothing has stopped trying
	clearedUntil time.Duration // after a clear it takes a fresh look, and says nothing until then
	matchedAt    time.Duration // when link and pack voltage last agreed
}

// Cause is why the contactors may not close.
type Cause int

// The causes. A latch of any after IsolationCause opens the contactors even in a drive.
const (
	NoCause Cause = iota
	IsolationCause
	PrechargeCause
	FellOpenCause
	MismatchCause
	InterlockCause
	WeldCause
	PyroCause
	OvervoltageCause
	UndervoltageCause
	TemperatureCause
	HarnessCause
	StackCause  // the pack's voltage is not what its bricks add up to
	SensorCause // a measurement of the battery is missing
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
	harnessDrop   = 0.15 // V; Tesla
)

// Welded tells whether a pack contactor was found welded.
func (f *Watch) Welded() bool { return f.PositiveWeld || f.NegativeWeld }

// ChargePortOpen tells whether the charge port's loop was found open.
func (f *Watch) ChargePortOpen() bool { return f.w.Notices && f.w.ChargePort == "open" }

// Clear drops the latch. Whatever is still wrong blocks again.
func (f *Watch) Clear() { f.Latch, f.gaveUp, f.clearedUntil = NoCause, false, f.w.Now+recheckDelay }

func (f *Watch) rechecking() bool { return f.w.Now < f.clearedUntil }

func (f *Watch) step(asked, closed, lowIsolation bool) {
	p := f.power
	f.findWeld(&f.PositiveWeld, &p.Positive)
	f.findWeld(&f.NegativeWeld, &p.Negative)
	f.findWeld(&f.FastPositiveWeld, &p.FastPositive)
	f.findWeld(&f.FastNegativeWeld, &p.FastNegative)
	f.Present, f.gaveUp = f.presentCause(), f.gaveUp && asked
	if !closed || math.Abs(f.pack.Sensed()-p.Link) <= mismatchShare*f.pack.Sensed() {
		f.matchedAt = f.w.Now
	}
	switch {
	case !f.w.Notices:
	case f.fell(&p.Positive) || f.fell(&p.Negative):
		f.fail(FellOpenCause)
	case f.w.Now-f.matchedAt >= mismatchTime:
		f.fail(MismatchCause)
	case f.Latch == NoCause && !f.rechecking() && lowIsolation:
		f.Latch = IsolationCause
	}
}

func (f *Watch) findWeld(found *bool, c *circuit.Contactor) {
	*found = f.w.Notices && c.Conducts && (*found || (!c.Driven && f.w.Now-c.DrivenAt >= weldDelay))
}

func (f *Watch) fell(c *circuit.Contactor) bool {
	return c.Driven && !c.Pulled && f.w.Now-c.DrivenAt >= fallDelay
}

func (f *Watch) fail(why Cause) {
	if f.gaveUp = !f.w.Notices; f.w.Notices {
		f.Latch = why
	}
}

func (f *Watch) presentCause() Cause {
	switch {
	case !f.w.Notices:
		return NoCause
	case f.Welded():
		return WeldCause
	}
	return f.BatteryFault()
}

// BatteryFault is what is wrong with the battery, whether or not the controller notices.
func (f *Watch) BatteryFault() Cause {
	p := f.pack
	switch odd := p.BrickVoltage(f.w.OddBrick - 1); {
	case f.w.Pyro != "ok":
		return PyroCause
	case math.Abs(p.Sensed()-p.BrickSum()) > mismatchShare*p.BrickSum():
		return StackCause
	case max(p.Brick, odd) > p.BrickFull()+overvoltage:
		return OvervoltageCause
	case min(p.Brick, odd) < circuit.BrickEmpty:
		return UndervoltageCause
	case p.Temperature()+circuit.WarmestPart > hottest:
		return TemperatureCause
	case p.BleedDrop() > harnessDrop:
		return HarnessCause
	case f.w.LostSensor == "pack" || f.w.LostSensor == "bricks" || f.w.LostSensor == "temperature":
		return SensorCause
	}
	return NoCause
}
