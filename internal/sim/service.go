package sim

import (
	"fmt"
	"time"
)

// service is the workshop's side of the car: its ECUs, what they hold, and its replaceable parts.
type service struct {
	ecus   [4]*ecu
	used   bool   // a tester has spoken
	random random // apart from the noise, so that a seed does not depend on how long the car has run
	backAt [nodeCount]time.Duration

	forceLoop, holdOpen, waste bool

	part            part // being replaced
	downAt, swapEnd time.Duration
	serials         int // given out so far
}

// The data identifiers. Those from 0xFD00 are made up.
const (
	boardSerialID = 0xF013
	partNumberID  = 0xF014
	serialID      = 0xF015
	vinDataID     = 0xF190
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

func (v *vehicle) buildService() {
	s := &v.service
	bms, hvc := newECU(bmsNode, 0x602, 0x612), newECU(hvcNode, 0x610, 0x611)
	inverter, gateway := newECU(rearNode, 0x606, 0x616), newECU(gatewayNode, 0x6F0, 0x6F8)
	s.ecus, s.downAt = [...]*ecu{bms, hvc, inverter, gateway}, never
	gateway.data[vinDataID] = []byte(v.VIN)
	bms.data[partNumberID] = padded("SIM-PACK-01", partNumberSize)
	hvc.data[partNumberID] = padded("SIM-HVC-01", partNumberSize)
	inverter.data[partNumberID] = padded("SIM-INV-01", partNumberSize)
	s.fit(batteryPart)
	s.fit(driveUnitPart)
	hvc.data[memoryID], inverter.data[memoryID] = s.random.bytes(hvcMemorySize), s.random.bytes(inverterMemorySize)
}

func padded(text string, size int) []byte {
	return append([]byte(text), make([]byte, size-len(text))...)
}

// fit gives a part, and the parts inside it, new serial numbers and an empty memory.
func (s *service) fit(p part) {
	bms, hvc, inverter := s.ecus[0], s.ecus[1], s.ecus[2]
	switch p {
	case hvcPart:
		hvc.data[boardSerialID], hvc.data[memoryID] = s.serial("HVC"), make([]byte, hvcMemorySize)
	case shuntPart:
		hvc.data[shuntSerialID] = s.serial("SHN")
	case batteryPart:
		bms.data[serialID] = s.serial("PCK")
		s.fit(hvcPart)
		s.fit(shuntPart)
	case driveUnitPart:
		inverter.data[serialID] = s.serial("DRV")
		s.fit(inverterPart)
	case inverterPart:
		inverter.data[boardSerialID], inverter.data[memoryID] = s.serial("INV"), make([]byte, inverterMemorySize)
	}
}

func (s *service) serial(kind string) []byte {
	s.serials++
	return fmt.Appendf(nil, "SIM%s%0*d", kind, serialSize-len("SIM")-len(kind), s.serials)
}

func (v *vehicle) beginSwap(p part) bool {
	if p < hvcPart || p > inverterPart {
		return false
	}
	v.service.part, v.service.downAt = p, v.now+swapDelay
	return true
}

// swapping tells whether the car is being powered down, or is dead, for a replacement.
func (v *vehicle) swapping() bool { return v.now >= v.service.downAt }

func (v *vehicle) runService() {
	s := &v.service
	if !s.used {
		return
	}
	for _, e := range s.ecus {
		v.runECU(e)
	}
	switch {
	case !v.swapping():
	case s.part != noPart && v.control.phase <= idle && v.elapsed() >= swapDelay:
		v.enter(asleep)
		s.fit(s.part)
		v.mend(s.part)
		s.part, s.swapEnd = noPart, v.now+swapTime
	case s.part == noPart && v.now >= s.swapEnd:
		s.downAt = never
	}
}

// mend takes away the faults that leave with the old part.
func (v *vehicle) mend(p part) {
	sound := defaults(v.Profile)
	if p == driveUnitPart || p == inverterPart {
		v.Rear = sound.Rear
	}
	if p == hvcPart || p == batteryPart {
		v.LoopSource, v.LoopSupply, v.LoopCode, v.CloseAt = sound.LoopSource, sound.LoopSupply, sound.LoopCode, sound.CloseAt
		v.clearBlock()
		v.clearIsolation()
	}
	if p != batteryPart {
		return
	}
	v.Positive, v.Negative, v.FastPositive, v.FastNegative = sound.Positive, sound.Negative, sound.FastPositive, sound.FastNegative
	v.power.positive.welded, v.power.negative.welded = false, false
	v.Pyro, v.Temperature, v.OddVoltage, v.Sense = sound.Pyro, sound.Temperature, sound.OddVoltage, sound.Sense
	v.Bay, v.Lid, v.Boost, v.Precharge = sound.Bay, sound.Lid, sound.Boost, sound.Precharge
	if v.LeakSide == "internal" {
		v.Leak = sound.Leak
	}
	v.pack.soc, v.pack.warming = sound.SOC, 0
	v.recallIsolation()
}
