// Package workshop gives a simulated car its repair routines and its replaceable parts, on four ECUs.
package workshop

import (
	"time"

	"hvdiag/internal/sim/circuit"
	"hvdiag/internal/sim/control"
	"hvdiag/internal/sim/ecu"
	"hvdiag/internal/sim/vehicle"
	"hvdiag/internal/sim/world"
)

// shop is the workshop's side of a car.
type shop struct {
	w       *world.World
	sound   world.Settings // what new parts are like
	circuit *circuit.Circuit
	control *control.Controller

	bms, hvc, inverter *ecu.Server

	part            part // being replaced
	downAt, swapEnd time.Duration
	serials         int // given out so far
}

// The data identifiers. Those from 0xFD00 are made up.
const (
	boardSerialID = 0xF013
	partNumberID  = 0xF014
	serialID      = 0xF015
	vinID         = 0xF190
	shuntSerialID = 0xFD02
	dividerID     = 0xFD06
	memoryID      = 0xFD10
)

// Sizes in bytes. The first two are Tesla's.
const (
	partNumberSize     = 20
	serialSize         = 14
	hvcMemorySize      = 600
	inverterMemorySize = 300
)

// Serve adds the ECUs that Bindings names.
func Serve(v *vehicle.Vehicle) {
	s := &shop{w: v.World, sound: v.Make.Sound(), circuit: v.Circuit, control: v.Control, downAt: world.Never}
	add := func(node world.Node, request, response uint32) *ecu.Server {
		e := v.ECUs.Add(node, request, response)
		handle := func(request []byte) []byte { return s.routine(e, routineID(request), request) }
		e.Services[ecu.RoutineControl] = ecu.Service{Least: 4, Most: 5, Handle: handle}
		return e
	}
	s.bms, s.hvc = add(world.BMS, 0x602, 0x612), add(world.HVC, 0x610, 0x611)
	s.inverter = add(world.RearDrive, 0x606, 0x616)
	add(world.Gateway, 0x6F0, 0x6F8).Data[vinID] = &ecu.Datum{Bytes: []byte(v.World.VIN)}

	held := &v.Control.Tester
	s.bms.SessionEnded = func() { held.HoldOpen, held.Waste = false, false }
	s.hvc.SessionEnded = func() { held.ForceLoop = false }

	s.bms.Data[partNumberID] = partNumber("SIM-PACK-01")
	s.hvc.Data[partNumberID] = partNumber("SIM-HVC-01")
	s.inverter.Data[partNumberID] = partNumber("SIM-INV-01")
	s.hvc.Data[dividerID] = &ecu.Datum{Live: s.dividerResult}
	s.fit(batteryPart)
	s.fit(driveUnitPart)
	s.hvc.Data[memoryID].Bytes = v.ECUs.Random.Bytes(hvcMemorySize)
	s.inverter.Data[memoryID].Bytes = v.ECUs.Random.Bytes(inverterMemorySize)
	v.Tasks = append(v.Tasks, s.stepSwap)
}

func partNumber(text string) *ecu.Datum {
	return &ecu.Datum{Bytes: append([]byte(text), make([]byte, partNumberSize-len(text))...)}
}
