package sim

import (
	_ "embed" // for the bindings
	"encoding/binary"
	"math"
	"slices"
	"time"
)

//go:embed bindings.yaml
var bindings []byte

// Bindings returns the bindings file for the simulator's own identifiers.
func Bindings() []byte { return slices.Clone(bindings) }

// The routines' identifiers. All but the first two, which are Tesla's, are made up.
const (
	teslaResetSOC       = 0x0407
	teslaClearIsolation = 0x040A
	clearBlockID        = 0xFE01
	clearIsolationID    = 0xFE02
	feimID              = 0xFE03
	forceLoopID         = 0xFE04
	holdOpenID          = 0xFE05
	weldTestID          = 0xFE06
	resetSOHID          = 0xFE07
	resetSOCID          = 0xFE08
	wasteID             = 0xFE09
	swapID              = 0xFE0A
)

var routineOwners = map[uint16]node{
	teslaResetSOC: bmsNode, teslaClearIsolation: bmsNode, clearBlockID: bmsNode, clearIsolationID: bmsNode,
	feimID: bmsNode, forceLoopID: hvcNode, holdOpenID: bmsNode, weldTestID: hvcNode, resetSOHID: bmsNode,
	resetSOCID: bmsNode, wasteID: bmsNode, swapID: gatewayNode,
}

const (
	startRoutine = 0x01
	stopRoutine  = 0x02
	failed       = 0x00 // a reply's result byte
	succeeded    = 0x01
)

// Discharge by waste heat, far quicker than life so that it can be watched.
const (
	wasteCurrent = 30.0 // A
	wasteRate    = 1.0  // % of charge a second
	wasteWarming = 0.2  // °C a second
)

const feimDelay = 300 * time.Millisecond

func isStop(request []byte) bool { return request[0] == routineControl && request[1] == stopRoutine }

func (v *vehicle) wasting() bool { return v.service.waste && v.control.phase == closed }

func (v *vehicle) routine(e *ecu, request []byte) []byte {
	id := binary.BigEndian.Uint16(request[2:])
	owner, known := routineOwners[id]
	yes := accept(request, 4, succeeded)
	switch {
	case request[1] != startRoutine && !isStop(request):
		return refuse(routineControl, unknownSubFunction)
	case !known || owner != e.node:
		return refuse(routineControl, outOfRange)
	case len(request) != choose(id == swapID && !isStop(request), 5, 4):
		return refuse(routineControl, wrongLength)
	case isStop(request):
		v.hold(id, false)
		return yes
	case id >= clearBlockID && !e.extended:
		return refuse(routineControl, wrongSession)
	case !e.unlocked:
		return refuse(routineControl, locked)
	}
	return v.obey(e, yes, func() []byte { return v.start(e, id, request[4:], yes) })
}

func (v *vehicle) start(e *ecu, id uint16, argument, yes []byte) []byte {
	c, no := &v.control, refuse(routineControl, wrongConditions)
	switch id {
	case clearBlockID:
		v.clearBlock()
	case clearIsolationID, teslaClearIsolation:
		v.clearIsolation()
	case resetSOHID:
		v.SOHTest = "idle"
	case resetSOCID, teslaResetSOC:
		// The charge is told from the voltage, which needs a pack at rest and off the flat part of its curve.
		if v.energised() || (15 <= v.pack.soc && v.pack.soc <= 90) {
			yes[4] = failed
		}
	case feimID:
		if v.Profile != tesla || !v.startJob(feimJob) {
			return no
		}
		return v.later(e, routineControl, v.after(feimDelay, func() []byte { return yes }))
	case weldTestID:
		if !v.startJob(weldTestJob) {
			return no
		}
		return v.later(e, routineControl, func() []byte {
			switch {
			case c.job == weldTestJob || c.phase > idle:
				return nil
			case c.tested:
				return yes
			}
			return no
		})
	case swapID:
		if !v.beginSwap(part(argument[0])) {
			return refuse(routineControl, outOfRange)
		}
	default:
		if id == wasteID && c.phase != closed {
			return no
		}
		v.hold(id, true)
	}
	return yes
}

// hold begins or ends a routine that lasts until it is stopped.
func (v *vehicle) hold(id uint16, on bool) {
	switch s := &v.service; id {
	case forceLoopID:
		s.forceLoop = on
	case holdOpenID:
		s.holdOpen = on
	case wasteID:
		s.waste = on
	}
}

// dividerResult is what the divider gives from the pack, then its four measurements, in millivolts.
func (v *vehicle) dividerResult() (result []byte) {
	for _, volts := range append([]float64{dividerRatio * v.pack.voltage}, v.control.divider[:]...) {
		result = binary.BigEndian.AppendUint16(result, uint16(math.Round(volts*1000)))
	}
	return result
}
