package ecu

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"math"
	"slices"
)

// The services of ISO 14229 that the ECUs have.
const (
	sessionControl = 0x10
	ecuReset       = 0x11
	readData       = 0x22
	securityAccess = 0x27
	writeData      = 0x2E
	RoutineControl = 0x31
	testerPresent  = 0x3E

	positive = 0x40 // added to the service in its reply
	negative = 0x7F
	quietly  = 0x80 // in a sub-function: no positive reply
)

// Why a request is refused.
const (
	UnknownService     = 0x11
	UnknownSubFunction = 0x12
	WrongLength        = 0x13
	busy               = 0x21
	WrongConditions    = 0x22
	wrongSequence      = 0x24
	OutOfRange         = 0x31
	Locked             = 0x33
	wrongKey           = 0x35
	tooManyKeys        = 0x36
	responsePending    = 0x78
	WrongSession       = 0x7F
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

// Refuse is the negative reply.
func Refuse(service, why byte) []byte { return []byte{negative, service, why} }

// Accept is the positive reply that echoes the first n bytes of a request.
func Accept(request []byte, n int, more ...byte) []byte {
	reply := slices.Concat(request[:n], more)
	reply[0] += positive
	return reply
}

// IsStop tells whether a request stops a routine.
func IsStop(request []byte) bool {
	const stopRoutine = 0x02
	return request[0] == RoutineControl && len(request) > 1 && request[1] == stopRoutine
}

func (s *Server) standardServices() map[byte]Service {
	return map[byte]Service{
		testerPresent:  {2, 2, stayAwake},
		sessionControl: {2, 2, s.changeSession},
		ecuReset:       {2, 2, s.reset},
		securityAccess: {2, 2 + seedSize, s.unlock},
		readData:       {3, 3, s.read},
		writeData:      {4, math.MaxInt, s.write},
	}
}

func stayAwake(request []byte) []byte {
	switch request[1] {
	case 0:
		return Accept(request, 2)
	case quietly:
		return nil
	}
	return Refuse(testerPresent, UnknownSubFunction)
}

// changeSession replies without the timing bytes, as a Tesla's BMS does.
func (s *Server) changeSession(request []byte) []byte {
	switch request[1] {
	case defaultSession:
		s.endSession()
	case extendedSession:
		s.Extended = true
	default:
		return Refuse(sessionControl, UnknownSubFunction)
	}
	return Accept(request, 2)
}

func (s *Server) reset(request []byte) []byte {
	const hardReset = 0x01
	if request[1] != hardReset {
		return Refuse(ecuReset, UnknownSubFunction)
	}
	reply := Accept(request, 2)
	return s.Obey(reply, func() []byte {
		return s.After(ecuReset, resetDelay, func() []byte {
			s.restart()
			return reply
		})
	})
}

func (s *Server) unlock(request []byte) []byte {
	level, key, seed := request[1], request[2:], s.seed
	switch {
	case level != securityLevel && level != securityLevel+1:
		return Refuse(securityAccess, UnknownSubFunction)
	case len(key) != int(level-securityLevel)*seedSize:
		return Refuse(securityAccess, WrongLength)
	case s.wrongKeys >= keyTries:
		return Refuse(securityAccess, tooManyKeys)
	case level == securityLevel && s.Unlocked:
		return Accept(request, 2, make([]byte, seedSize)...)
	case level == securityLevel:
		s.seed = append([]byte(seedMark), s.seeds.Bytes(seedSize-len(seedMark))...)
		return Accept(request, 2, s.seed...)
	case seed == nil:
		return Refuse(securityAccess, wrongSequence)
	}
	s.seed = nil
	if s.Unlocked = bytes.Equal(key, Key(securityLevel, seed)); s.Unlocked {
		s.wrongKeys = 0
		return Accept(request, 2)
	}
	if s.wrongKeys++; s.wrongKeys >= keyTries {
		return Refuse(securityAccess, tooManyKeys)
	}
	return Refuse(securityAccess, wrongKey)
}

func (s *Server) read(request []byte) []byte {
	d := s.Data[binary.BigEndian.Uint16(request[1:])]
	switch {
	case d == nil:
		return Refuse(readData, OutOfRange)
	case d.Memory && !s.Unlocked:
		return Refuse(readData, Locked)
	case d.Live == nil:
		return Accept(request, 3, d.Bytes...)
	}
	if data := d.Live(); data != nil {
		return Accept(request, 3, data...)
	}
	return Refuse(readData, WrongConditions)
}

func (s *Server) write(request []byte) []byte {
	d, data := s.Data[binary.BigEndian.Uint16(request[1:])], request[3:]
	switch {
	case !s.Extended:
		return Refuse(writeData, WrongSession)
	case d == nil || !d.Memory:
		return Refuse(writeData, OutOfRange)
	case !s.Unlocked:
		return Refuse(writeData, Locked)
	case len(data) != len(d.Bytes):
		return Refuse(writeData, WrongLength)
	}
	reply := Accept(request, 3)
	return s.Obey(reply, func() []byte {
		copy(d.Bytes, data)
		return reply
	})
}
