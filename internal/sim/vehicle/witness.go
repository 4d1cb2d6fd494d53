package vehicle

import (
	"math"
	"time"

	"hvdiag/internal/sim/circuit"
	"hvdiag/internal/sim/control"
	"hvdiag/internal/sim/world"
)

// Truth is what happened to the latest request for high voltage. It is read from the circuit, and
// owes nothing to what the controller noticed or the bus showed.
type Truth struct {
	Asked bool
	// Up tells whether the link came up to the pack's voltage through closed contactors, and has stayed.
	Up bool
	// StoppedAt is the first broken step of the power-up: supply, controllers, battery, interlock,
	// isolation, contactors, precharge or closed. On a car that is up it is "", or support if the
	// low-voltage battery is running flat.
	StoppedAt string
}

const (
	flatBattery = 10.5 // V, where a lead battery of 12 V counts as discharged
	liveShare   = 0.9  // of the pack's voltage, from which the link counts as up
	longestDip  = time.Second
)

// The limits of the battery's step. The controller's own are wider, and it may close on a battery that is beyond these.
const (
	stackShare   = 0.1  // between the pack's voltage as it is sensed and the sum of its bricks
	highestBrick = 4.22 // V
	hottestPack  = 60.0 // °C
)

// witness follows a request for high voltage.
type witness struct {
	asked   bool
	raised  bool // the precharge ended with the link at the pack, before the last contactor moved
	joined  bool // so did whatever leaks outside it
	up      bool
	upAt    time.Duration // when it last was; 0 if never
	dropped bool          // it was up, and then was not for longer than a dip
}

func (t *witness) step(now time.Duration, c *control.Controller, hardware *circuit.Circuit) {
	if !c.Asked() {
		*t = witness{}
		return
	}
	power, pack := hardware.Power, hardware.Pack
	live := pack.Source > 0 && power.Link >= liveShare*pack.Voltage
	precharged := c.Phase == control.Joining && (!power.Positive.Pulled || !power.Negative.Pulled)
	up := live && power.Tied() && c.Phase == control.Closed
	t.asked, t.raised, t.joined = true, t.raised || (live && precharged), t.joined || hardware.Chassis.Joined
	if t.up = up; up {
		t.upAt = now
	}
	t.dropped = t.dropped || (t.upAt > 0 && now-t.upAt > longestDip)
}

// Truth judges the car as it is now, so a fault that has gone again is not named.
func (v *Vehicle) Truth() Truth {
	switch t := &v.witness; {
	case !t.asked:
		return Truth{}
	case !t.up || t.dropped:
		return Truth{Asked: true, StoppedAt: v.firstBroken()}
	}
	return Truth{Asked: true, Up: true, StoppedAt: world.Choose(v.Circuit.Power.RunningFlat(), "support", "")}
}

func beyondLimits(p *circuit.Pack) bool {
	return math.Abs(p.Sensed()-p.BrickSum()) > stackShare*p.BrickSum() ||
		p.BrickVoltage(p.ExtremeBrick(1)) > highestBrick || p.Temperature()+circuit.WarmestPart > hottestPack
}

func (v *Vehicle) firstBroken() string {
	w, power, chassis := v.World, v.Circuit.Power, v.Circuit.Chassis
	leak := chassis.Inside + world.Choose(v.witness.joined, chassis.Outside, 0)
	switch {
	case max(w.LV, power.LV) < flatBattery:
		return "supply"
	case w.Dead != "none" || w.Silent != "none" || w.Controller == "fault":
		return "controllers"
	case v.Control.Watch.BatteryFault() != control.NoCause || beyondLimits(v.Circuit.Pack):
		return "battery"
	case v.Control.Interlock.Broken():
		return "interlock"
	case leak*control.LowIsolation*v.Circuit.Pack.Voltage > 1:
		return "isolation"
	case power.Positive.Stuck(w.Positive) || power.Negative.Stuck(w.Negative) || w.Controller == "weld",
		power.FastPositive.Stuck(w.FastPositive) || power.FastNegative.Stuck(w.FastNegative):
		return "contactors"
	case !v.witness.raised:
		return "precharge"
	}
	return "closed"
}
