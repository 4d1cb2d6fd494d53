package sim

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"slices"
)

// The services of ISO 14229 that the ECUs have.
const (
	sessionControl = 0x10
	ecuReset       = 0x11
	readData       = 0x22
	securityAccess = 0x27
	writeData      = 0x2E
	routineControl = 0x31
	testerPresent  = 0x3E

	positive = 0x40 // added to the service in its reply
	negative = 0x7F
	quietly  = 0x80 // in a sub-function: no positive reply
)

// Why a request is refused.
const (
	unknownService     = 0x11
	unknownSubFunction = 0x12
	wrongLength        = 0x13
	busy               = 0x21
	wrongConditions    = 0x22
	wrongSequence      = 0x24
	outOfRange         = 0x31
	locked             = 0x33
	wrongKey           = 0x35
	tooManyKeys        = 0x36
	responsePending    = 0x78
	wrongSession       = 0x7F
)

const (
	defaultSession  = 0x01
	extendedSession = 0x03
	securityLevel   = 0x05 // Tesla's, as is the size
	seedSize        = 16
	seedMark        = "SIM" // begins every seed, so that a tester can tell the simulator from a car
	keyTries        = 3
)

// Key returns the key to one of the simulator's seeds. It is the simulator's own invention, and
// opens no real ECU.
func Key(level byte, seed []byte) []byte {
	sum := sha256.Sum256(append([]byte{level}, seed...))
	return sum[:seedSize]
}

func refuse(service, why byte) []byte { return []byte{negative, service, why} }

// accept is the positive reply that echoes the first n bytes of a request.
func accept(request []byte, n int, more ...byte) []byte {
	reply := slices.Concat(request[:n], more)
	reply[0] += positive
	return reply
}

// serve returns the reply to a request, or nil for none.
func (v *vehicle) serve(e *ecu, request []byte) []byte {
	service := request[0]
	var handle func(*ecu, []byte) []byte
	least, most := 2, 2
	switch service {
	case testerPresent:
		handle = stayAwake
	case sessionControl:
		handle = v.changeSession
	case ecuReset:
		handle = v.reset
	case securityAccess:
		handle, most = v.unlock, 2+seedSize
	case readData:
		handle, least, most = v.read, 3, 3
	case writeData:
		handle, least, most = v.write, 4, len(request)
	case routineControl:
		handle, least, most = v.routine, 4, 5
	default:
		return refuse(service, unknownService)
	}
	switch {
	case len(request) < least || len(request) > most:
		return refuse(service, wrongLength)
	case e.finish != nil && service != testerPresent && !isStop(request):
		return refuse(service, busy)
	}
	return handle(e, request)
}

func stayAwake(_ *ecu, request []byte) []byte {
	switch request[1] {
	case 0:
		return accept(request, 2)
	case quietly:
		return nil
	}
	return refuse(testerPresent, unknownSubFunction)
}

// changeSession replies without the timing bytes, as a Tesla's BMS does.
func (v *vehicle) changeSession(e *ecu, request []byte) []byte {
	switch request[1] {
	case defaultSession:
		v.endSession(e)
	case extendedSession:
		e.extended = true
	default:
		return refuse(sessionControl, unknownSubFunction)
	}
	return accept(request, 2)
}

func (v *vehicle) reset(e *ecu, request []byte) []byte {
	const hardReset = 0x01
	if request[1] != hardReset {
		return refuse(ecuReset, unknownSubFunction)
	}
	reply := accept(request, 2)
	return v.obey(e, reply, func() []byte {
		return v.later(e, ecuReset, v.after(resetDelay, func() []byte {
			v.restart(e)
			return reply
		}))
	})
}

// obey does what a request asks, unless the scenario has the ECUs misbehave. yes is the reply
// that would mean success.
func (v *vehicle) obey(e *ecu, yes []byte, do func() []byte) []byte {
	service := yes[0] - positive
	switch v.Diagnostics {
	case "refusing":
		return refuse(service, wrongConditions)
	case "pending":
		return v.later(e, service, func() []byte { return nil })
	case "idle":
		return yes
	case "restarting":
		return v.later(e, service, v.after(resetDelay, func() []byte {
			v.restart(e)
			e.pendingAt = v.now
			return nil
		}))
	}
	return do()
}

func (v *vehicle) unlock(e *ecu, request []byte) []byte {
	level, key, seed := request[1], request[2:], e.seed
	switch {
	case level != securityLevel && level != securityLevel+1:
		return refuse(securityAccess, unknownSubFunction)
	case len(key) != int(level-securityLevel)*seedSize:
		return refuse(securityAccess, wrongLength)
	case e.wrongKeys >= keyTries:
		return refuse(securityAccess, tooManyKeys)
	case level == securityLevel && e.unlocked:
		return accept(request, 2, make([]byte, seedSize)...)
	case level == securityLevel:
		e.seed = append([]byte(seedMark), v.service.random.bytes(seedSize-len(seedMark))...)
		return accept(request, 2, e.seed...)
	case seed == nil:
		return refuse(securityAccess, wrongSequence)
	}
	e.seed = nil
	if e.unlocked = bytes.Equal(key, Key(securityLevel, seed)); e.unlocked {
		e.wrongKeys = 0
		return accept(request, 2)
	}
	if e.wrongKeys++; e.wrongKeys >= keyTries {
		return refuse(securityAccess, tooManyKeys)
	}
	return refuse(securityAccess, wrongKey)
}

func (v *vehicle) read(e *ecu, request []byte) []byte {
	id := binary.BigEndian.Uint16(request[1:])
	data, known := e.data[id]
	switch {
	case id == dividerID && e.node == hvcNode && v.control.tested:
		data = v.dividerResult()
	case id == dividerID && e.node == hvcNode:
		return refuse(readData, wrongConditions)
	case !known:
		return refuse(readData, outOfRange)
	case id == memoryID && !e.unlocked:
		return refuse(readData, locked)
	}
	return accept(request, 3, data...)
}

func (v *vehicle) write(e *ecu, request []byte) []byte {
	memory, data := e.data[memoryID], request[3:]
	switch {
	case !e.extended:
		return refuse(writeData, wrongSession)
	case binary.BigEndian.Uint16(request[1:]) != memoryID || memory == nil:
		return refuse(writeData, outOfRange)
	case !e.unlocked:
		return refuse(writeData, locked)
	case len(data) != len(memory):
		return refuse(writeData, wrongLength)
	}
	reply := accept(request, 3)
	return v.obey(e, reply, func() []byte {
		copy(memory, data)
		return reply
	})
}
