package sim

import "time"

// interlock is the controller's view of the loop.
type interlock struct {
	status    loopStatus
	candidate loopStatus // what it has been seeing
	seenAt    time.Duration
	faultAt   time.Duration
	rested    bool // the source is off after a lasting fault
}

// loopStatus is Tesla's code for the state of the loop. The bench uses the same numbers.
type loopStatus int

const (
	loopUnknown         loopStatus = 0
	loopOK              loopStatus = 1
	loopSourceFault     loopStatus = 2
	loopInternalOpen    loopStatus = 3
	loopVehicleOpen     loopStatus = 4
	loopLidOpen         loopStatus = 5
	loopOpen            loopStatus = 6
	loopNodeFault       loopStatus = 7
	loopNoSupply        loopStatus = 8
	loopVehicleOrLid    loopStatus = 9
	loopInverterMissing loopStatus = 10
	loopInverterOpen    loopStatus = 12
	loopLastFault       loopStatus = 13
)

// The controller's own thresholds.
const (
	loopDebounce  = 40 * time.Millisecond
	loopOpenAbove = 8.0 // V
	loopTolerance = 0.1
)

// A code beyond the last fault is one that only this firmware knows, and it goes on as if all were well.
func (i *interlock) faulty() bool { return loopOK < i.status && i.status <= loopLastFault }
func (i *interlock) sound() bool  { return i.status != loopUnknown && !i.faulty() }

// runInterlock switches the source and judges the loop. The source is on only while it is
// needed; some time into a fault it goes off, and the fault stays on the bus.
func (v *vehicle) runInterlock() {
	i, c := &v.interlock, &v.control
	forced := v.service.forceLoop
	needed := forced || c.job != noJob || c.phase > idle || (c.phase == idle && v.asked())
	switch {
	case !needed:
		*i = interlock{}
	case forced || !i.faulty():
		i.rested, i.faultAt = false, v.now
	case v.now-i.faultAt >= seconds(v.LoopOff) && c.phase == idle:
		i.rested = true
	}
	was := v.loop.on
	if v.loop.on = needed && !i.rested; !v.loop.on {
		return
	}
	if seen := v.judgeLoop(); seen != i.candidate || !was {
		i.candidate, i.seenAt = seen, v.now
	} else if v.now-i.seenAt >= loopDebounce {
		i.status = seen
	}
}

func (v *vehicle) judgeLoop() loopStatus {
	const node = loopCurrent * nodeResistance
	switch l := &v.loop; {
	case v.LoopCode != 0:
		return loopStatus(v.LoopCode)
	case !v.Notices:
		return loopOK
	case !v.LoopSupply:
		return loopNoSupply
	case l.out > loopOpenAbove:
		return v.locateBreak()
	case l.in < node*(1-loopTolerance) || l.in > node*(1+loopTolerance):
		return loopSourceFault
	case l.out < node*float64(v.Nodes)*(1-loopTolerance):
		return loopNodeFault
	}
	for i := 0; v.Nodes == 0 && i < v.Inverters; i++ {
		switch v.inverter(i, v.power.lv) {
		case "unplugged":
			return loopInverterOpen
		case "unpowered":
			return loopInverterMissing
		}
	}
	return loopOK
}

// locateBreak finds the stretch over which the voltage falls.
func (v *vehicle) locateBreak() loopStatus {
	switch l := &v.loop; {
	case !v.LoopSensed:
		return loopOpen
	case l.internal < l.out/2:
		return loopInternalOpen
	case !v.lidSensed():
		return loopVehicleOrLid
	case l.lid < l.out/2:
		return loopVehicleOpen
	}
	return loopLidOpen
}
