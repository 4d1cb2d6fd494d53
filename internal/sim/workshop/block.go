package workshop

import (
	"hvdiag/internal/sim/ecu"
	"hvdiag/internal/sim/vehicle"
	"hvdiag/internal/sim/world"
)

// ServeBlock adds a BMS whose only routine clears a block. It answers to the make's own identifier as it does to the
// simulator's.
func ServeBlock(v *vehicle.Vehicle, ownID uint16) {
	s := &shop{w: v.World, circuit: v.Circuit, control: v.Control, bms: v.ECUs.Add(world.BMS, 0x602, 0x612)}
	handle := func(request []byte) []byte {
		if id := routineID(request); id != ownID && id != clearBlockID {
			return ecu.Refuse(ecu.RoutineControl, ecu.OutOfRange)
		}
		return s.routine(s.bms, clearBlockID, request)
	}
	s.bms.Services[ecu.RoutineControl] = ecu.Service{Least: 4, Most: 4, Handle: handle}
	s.bms.Data[partNumberID] = partNumber("SIM-PACK-01")
}
