package workshop

import (
	"encoding/binary"
	"math"
	"slices"
	"time"

	_ "embed" // for the bindings
	"hvdiag/internal/sim/circuit"
	"hvdiag/internal/sim/control"
	"hvdiag/internal/sim/ecu"
	"hvdiag/internal/sim/world"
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

var routineOwners = map[uint16]world.Node{
	teslaResetSOC: world.BMS, teslaClearIsolation: world.BMS, clearBlockID: world.BMS, clearIsolationID: world.BMS,
	feimID: world.BMS, holdOpenID: world.BMS, resetSOHID: world.BMS, resetSOCID: world.BMS, wasteID: world.BMS,
	forceLoopID: world.HVC, weldTestID: world.HVC, swapID: world.Gateway,
}

const (
	startRoutine = 0x01
	failed       = 0x00 // a reply's result byte
	succeeded    = 0x01
)

const feimDelay = 300 * time.Millisecond

func routineID(request []byte) uint16 { return binary.BigEndian.Uint16(request[2:]) }

// routine answers a request as one for the routine of that identifier.
func (s *shop) routine(e *ecu.Server, id uint16, request []byte) []byte {
	owner, known := routineOwners[id]
	yes := ecu.Accept(request, 4, succeeded)
	switch {
	case request[1] != startRoutine && !ecu.IsStop(request):
		return ecu.Refuse(ecu.RoutineControl, ecu.UnknownSubFunction)
	case !known || owner != e.Node:
		return ecu.Refuse(ecu.RoutineControl, ecu.OutOfRange)
	case len(request) != world.Choose(id == swapID && !ecu.IsStop(request), 5, 4):
		return ecu.Refuse(ecu.RoutineControl, ecu.WrongLength)
	case ecu.IsStop(request):
		s.hold(id, false)
		return yes
	case id >= clearBlockID && !e.Extended:
		return ecu.Refuse(ecu.RoutineControl, ecu.WrongSession)
	case !e.Unlocked:
		return ecu.Refuse(ecu.RoutineControl, ecu.Locked)
	}
	return e.Obey(yes, func() []byte { return s.start(e, id, request[4:], yes) })
}

func (s *shop) start(e *ecu.Server, id uint16, argument, yes []byte) []byte {
	c, no := s.control, ecu.Refuse(ecu.RoutineControl, ecu.WrongConditions)
	switch id {
	case clearBlockID:
		c.Watch.Clear()
	case clearIsolationID, teslaClearIsolation:
		c.Isolation.Clear()
	case resetSOHID:
		s.w.SOHTest = "idle"
	case resetSOCID, teslaResetSOC:
		// The charge is told from the voltage, which needs a pack at rest and off the flat part of its curve.
		if c.Energised() || (15 <= s.circuit.Pack.SOC && s.circuit.Pack.SOC <= 90) {
			yes[4] = failed
		}
	case feimID:
		if s.w.Design.Resistor || !c.StartJob(control.FEIM) {
			return no
		}
		return e.After(ecu.RoutineControl, feimDelay, func() []byte { return yes })
	case weldTestID:
		if !c.StartJob(control.WeldTest) {
			return no
		}
		return e.Later(ecu.RoutineControl, func() []byte {
			switch {
			case c.Job == control.WeldTest || c.Phase > control.Idle:
				return nil
			case c.Tested:
				return yes
			}
			return no
		})
	case swapID:
		if !s.beginSwap(part(argument[0])) {
			return ecu.Refuse(ecu.RoutineControl, ecu.OutOfRange)
		}
	default:
		if id == wasteID && c.Phase != control.Closed {
			return no
		}
		s.hold(id, true)
	}
	return yes
}

// hold begins or ends a routine that lasts until it is stopped.
func (s *shop) hold(id uint16, on bool) {
	switch held := &s.control.Tester; id {
	case forceLoopID:
		held.ForceLoop = on
	case holdOpenID:
		held.HoldOpen = on
	case wasteID:
		held.Waste = on
	}
}

// dividerResult is what the divider gives from the pack, then its four measurements, in millivolts.
func (s *shop) dividerResult() (result []byte) {
	if !s.control.Tested {
		return nil
	}
	whole := circuit.DividerRatio * s.circuit.Pack.Voltage
	for _, volts := range append([]float64{whole}, s.control.Divider[:]...) {
		result = binary.BigEndian.AppendUint16(result, uint16(math.Round(volts*1000)))
	}
	return result
}
