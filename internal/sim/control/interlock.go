package control

import (
	"time"

	"hvdiag/internal/sim/circuit"
	"hvdiag/internal/sim/world"
)

// Interlock is the controller's view of the loop.
type Interlock struct {
	Status LoopStatus

	w         *world.World
	loop      *circuit.Loop
	power     *circuit.Power
	candidate LoopStatus // what it has been seeing
	seenAt    time.Duration
	faultAt   time.Duration
	givenUp   bool // the source is off after a lasting fault
}

// LoopStatus is Tesla's code for the state of the loop. The bench uses the same numbers.
type LoopStatus int

const (
	loopUnknown         LoopStatus = 0
	loopOK              LoopStatus = 1
	loopSourceFault     LoopStatus = 2
	loopInternalOpen    LoopStatus = 3
	loopVehicleOpen     LoopStatus = 4
	loopLidOpen         LoopStatus = 5
	loopOpen            LoopStatus = 6
	loopNodeFault       LoopStatus = 7
	loopNoSupply        LoopStatus = 8
	loopVehicleOrLid    LoopStatus = 9
	loopInverterMissing LoopStatus = 10
	loopInverterOpen    LoopStatus = 12
	loopLastFault       LoopStatus = 13
)

// A code beyond the last fault is one that only this firmware knows, and it goes on as if all were well.
func (s LoopStatus) isFault() bool { return loopOK < s && s <= loopLastFault }

// The controller's own thresholds.
const (
	loopDebounce  = 40 * time.Millisecond
	loopOpenAbove = 8.0 // V
	loopTolerance = 0.1
)

// Faulty tells whether the controller has found a fault in the loop.
func (i *Interlock) Faulty() bool { return i.Status.isFault() }

// Sound tells whether it has judged the loop, and found none.
func (i *Interlock) Sound() bool { return i.Status != loopUnknown && !i.Faulty() }

// Broken tells whether the loop has a fault, whether or not its source is on and the controller notices.
func (i *Interlock) Broken() bool {
	return LoopStatus(i.w.LoopCode).isFault() || i.measure(i.loop.Powered()).isFault()
}

func (i *Interlock) soundFor(t time.Duration) bool { return i.Sound() && i.w.Now-i.seenAt >= t }

// step switches the source and judges the loop. The source is on only while it is needed or
// forced; some time into a fault on an idle car it goes off, and the fault stays on the bus.
func (i *Interlock) step(needed, forced, idle bool) {
	now := i.w.Now
	switch needed = needed || forced; {
	case !needed:
		*i = Interlock{w: i.w, loop: i.loop, power: i.power}
	case forced || !i.Faulty():
		i.givenUp, i.faultAt = false, now
	case now-i.faultAt >= world.Seconds(i.w.LoopOff) && idle:
		i.givenUp = true
	}
	was := i.loop.On
	if i.loop.On = needed && !i.givenUp; !i.loop.On {
		return
	}
	if seen := i.judge(); seen != i.candidate || !was {
		i.candidate, i.seenAt = seen, now
	} else if now-i.seenAt >= loopDebounce {
		i.Status = seen
	}
}

func (i *Interlock) judge() LoopStatus {
	switch {
	case i.w.LoopCode != 0:
		return LoopStatus(i.w.LoopCode)
	case !i.w.Notices:
		return loopOK
	}
	return i.measure(i.loop)
}

// measure is what a controller that works would make of a loop.
func (i *Interlock) measure(l *circuit.Loop) LoopStatus {
	const node = world.LoopCurrent * world.NodeResistance
	w := i.w
	switch {
	case !w.LoopSupply:
		return loopNoSupply
	case l.Out > loopOpenAbove:
		return i.locateBreak(l)
	case l.In < node*(1-loopTolerance) || l.In > node*(1+loopTolerance):
		return loopSourceFault
	case l.Out < node*float64(w.Nodes)*(1-loopTolerance):
		return loopNodeFault
	}
	for n := 0; w.Nodes == 0 && n < w.Inverters; n++ {
		switch i.power.Inverter(n) {
		case "unplugged":
			return loopInverterOpen
		case "unpowered":
			return loopInverterMissing
		}
	}
	return loopOK
}

// locateBreak finds the stretch over which the voltage falls.
func (i *Interlock) locateBreak(l *circuit.Loop) LoopStatus {
	switch {
	case !i.w.LoopSensed:
		return loopOpen
	case l.Internal < l.Out/2:
		return loopInternalOpen
	case !i.w.LidSensed():
		return loopVehicleOrLid
	case l.Lid < l.Out/2:
		return loopVehicleOpen
	}
	return loopLidOpen
}
