package workshop

import (
	"fmt"
	"time"

	"hvdiag/internal/sim/control"
	"hvdiag/internal/sim/ecu"
	"hvdiag/internal/sim/world"
)

// part is something that the simulated technician can replace.
type part byte

const (
	noPart part = iota
	hvcPart
	shuntPart
	batteryPart
	driveUnitPart
	inverterPart
)

const (
	swapDelay = time.Second     // before the car is powered down
	swapTime  = 5 * time.Second // for which it is dead
)

// fit gives a part, and the parts inside it, new serial numbers and an empty memory.
func (s *shop) fit(p part) {
	switch p {
	case hvcPart:
		s.hvc.Data[boardSerialID], s.hvc.Data[memoryID] = s.serial("HVC"), emptyMemory(hvcMemorySize)
	case shuntPart:
		s.hvc.Data[shuntSerialID] = s.serial("SHN")
	case batteryPart:
		s.bms.Data[serialID] = s.serial("PCK")
		s.fit(hvcPart)
		s.fit(shuntPart)
	case driveUnitPart:
		s.inverter.Data[serialID] = s.serial("DRV")
		s.fit(inverterPart)
	case inverterPart:
		s.inverter.Data[boardSerialID], s.inverter.Data[memoryID] = s.serial("INV"), emptyMemory(inverterMemorySize)
	}
}

func emptyMemory(size int) *ecu.Datum { return &ecu.Datum{Bytes: make([]byte, size), Memory: true} }

func (s *shop) serial(kind string) *ecu.Datum {
	s.serials++
	return &ecu.Datum{Bytes: fmt.Appendf(nil, "SIM%s%0*d", kind, serialSize-len("SIM")-len(kind), s.serials)}
}

func (s *shop) beginSwap(p part) bool {
	if p < hvcPart || p > inverterPart {
		return false
	}
	s.part, s.downAt = p, s.w.Now+swapDelay
	return true
}

// stepSwap powers the car down, replaces the part, and powers it up again.
func (s *shop) stepSwap() {
	switch now, c := s.w.Now, s.control; {
	case now < s.downAt:
	case s.part != noPart && c.Phase <= control.Idle && c.Elapsed() >= swapDelay:
		c.Sleep()
		s.fit(s.part)
		s.mend(s.part)
		s.part, s.swapEnd = noPart, now+swapTime
	case s.part == noPart && now >= s.swapEnd:
		s.downAt = world.Never
	}
	s.control.Tester.PowerDown = s.w.Now >= s.downAt
}

// mend takes away the faults that leave with the old part.
func (s *shop) mend(p part) {
	switch p {
	case driveUnitPart, inverterPart:
		s.w.Rear = s.sound.Rear
	case hvcPart:
		s.mendController()
	case batteryPart:
		s.mendController()
		s.mendBattery()
	}
}

func (s *shop) mendController() {
	w, sound := s.w, &s.sound
	w.LoopSource, w.LoopSupply = sound.LoopSource, sound.LoopSupply
	w.LoopCode, w.CloseAt = sound.LoopCode, sound.CloseAt
	w.Controller, w.PackSense = sound.Controller, sound.PackSense
	if w.Dead == "hvc" {
		w.Dead = sound.Dead
	}
	s.control.Watch.Clear()
	s.control.Isolation.Clear()
}

func (s *shop) mendBattery() {
	w, sound := s.w, &s.sound
	w.Positive, w.Negative = sound.Positive, sound.Negative
	w.FastPositive, w.FastNegative = sound.FastPositive, sound.FastNegative
	s.circuit.Power.Positive.Welded, s.circuit.Power.Negative.Welded = false, false
	w.Pyro, w.Temperature, w.OddVoltage, w.Sense = sound.Pyro, sound.Temperature, sound.OddVoltage, sound.Sense
	w.Bay, w.Lid, w.Boost, w.Precharge = sound.Bay, sound.Lid, sound.Boost, sound.Precharge
	w.Stack, w.Contacts, w.Relay = sound.Stack, sound.Contacts, sound.Relay
	w.Converter, w.LostSensor, w.Dead = sound.Converter, sound.LostSensor, sound.Dead
	if w.LeakSide == "internal" {
		w.Leak = sound.Leak
	}
	s.circuit.Pack.Renew(sound.SOC)
	s.control.Isolation.Recall()
}
