// Package binding reads bindings files, which say what bytes a routine sends and to which ECU.
package binding

import (
	"fmt"
	"slices"

	"hvdiag/can/isotp"
)

// version is that of the file format.
const version = 1

// VehicleName is the name of the read that tells one vehicle from another.
const VehicleName = "vehicle"

// VINIdentifier is that of the VIN in ISO 14229-1.
const VINIdentifier = 0xF190

// File is a bindings file.
type File struct {
	Name string
	// Profile, if set, is the only vehicle that the file is for.
	Profile string
	// Simulator is set if the file is for the simulated car alone.
	Simulator bool
	// Learnt is nil unless the bytes were heard from another tester.
	Learnt   *Learnt
	ECUs     []*ECU
	Routines map[string]*Routine
}

// ECU is an address. Link is the tester's side of it.
type ECU struct {
	Name string
	Link isotp.Config
}

// Routine is the requests of one routine.
type Routine struct {
	File        *File
	Line        int
	Steps, Stop []Step
	// A replacement sends Prepare before the swap, and Steps after it. Part names the read of
	// the backup routine that tells the old part from the new.
	Prepare []Step
	Part    string
}

// All returns every step, in the order in which they are sent.
func (r *Routine) All() []Step { return slices.Concat(r.Prepare, r.Steps, r.Stop) }

// Errorf returns an error that names the routine's place in its file.
func (r *Routine) Errorf(format string, args ...any) error {
	return fmt.Errorf("%s: line %d: %s", r.File.Name, r.Line, fmt.Sprintf(format, args...))
}

// Read returns the step that reads what has that name.
func (r *Routine) Read(name string) (Step, bool) {
	i := slices.IndexFunc(r.Steps, func(s Step) bool { return s.Name == name })
	if i < 0 {
		return Step{}, false
	}
	return r.Steps[i], true
}

// Step is an unlock, a restore, or else one request.
type Step struct {
	ECU *ECU
	// Unlock is a security level, or 0. Restore names an item of the backup, or is empty.
	Unlock  byte
	Restore string
	// Request is sent as it is, and the reply must start with Expect.
	Request, Expect []byte
	// Name is set if the request reads one identifier, whose data is then kept by that name.
	Name string
}

// Identifier is what a step with a Name reads.
func (s Step) Identifier() uint16 { return uint16(s.Request[1])<<8 | uint16(s.Request[2]) }

// String says what the step does. It leaves out a key that is written into the file.
func (s Step) String() string {
	switch {
	case s.Unlock != 0:
		return fmt.Sprintf("%s: unlock level %02X", s.ECU.Name, s.Unlock)
	case s.Restore != "":
		return fmt.Sprintf("%s: restore %s and read it back", s.ECU.Name, s.Restore)
	case s.Name != "":
		return fmt.Sprintf("%s: read %s (% X)", s.ECU.Name, s.Name, s.Request)
	case s.Request[0] == securityAccess && len(s.Request) > 2:
		return fmt.Sprintf("%s: send % X and a key", s.ECU.Name, s.Request[:2])
	}
	return fmt.Sprintf("%s: send % X", s.ECU.Name, s.Request)
}

// The services of ISO 14229-1 that a step can spell out, or that matter to a session.
const (
	sessionControl = 0x10
	ecuReset       = 0x11
	readData       = 0x22
	securityAccess = 0x27

	defaultSession  = 0x01
	extendedSession = 0x03
)

// Effect is what a request does to an ECU.
type Effect int

// A request that is not known to do less counts as one that acts.
const (
	Reads    Effect = iota
	Prepares        // the default or the extended session, or seed and key
	Acts
)

// EffectOf tells what a request does.
func EffectOf(request []byte) Effect {
	switch request[0] {
	// vehicle data, trouble codes, identifiers, memory, tester present
	case 0x09, 0x19, 0x1A, 0x21, readData, 0x23, 0x3E:
		return Reads
	case securityAccess:
		return Prepares
	case sessionControl:
		if len(request) == 2 && (request[1] == defaultSession || request[1] == extendedSession) {
			return Prepares
		}
	}
	return Acts
}

// Effect tells what the step does.
func (s Step) Effect() Effect {
	switch {
	case s.Unlock != 0:
		return Prepares
	case s.Restore != "":
		return Acts
	}
	return EffectOf(s.Request)
}

// ChangesSession reports whether the step asks for a session.
func (s Step) ChangesSession() bool { return len(s.Request) == 2 && s.Request[0] == sessionControl }

// EndSession is the request for the default session.
func EndSession() []byte { return []byte{sessionControl, defaultSession} }

// AskSeed is the request for the seed of a security level.
func AskSeed(level byte) []byte { return []byte{securityAccess, level} }

// Held reports whether an ECU is in a session that must be kept alive after this step, given
// whether it was before.
func (s Step) Held(before bool) bool {
	switch {
	case len(s.Request) < 2:
		return before || s.Unlock != 0
	case s.Request[0] == sessionControl:
		return s.Request[1] != defaultSession
	}
	return before && s.Request[0] != ecuReset
}
