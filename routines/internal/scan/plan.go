package scan

import (
	"math/bits"
	"time"

	"hvdiag/can"
	"hvdiag/can/isotp"
	"hvdiag/diag/profile"
)

// testerAddress begins each reply in extended addressing.
const testerAddress = 0xF1

// Address is where a request goes, and where its replies come from.
type Address struct {
	isotp.Config
	// Vary is as in isotp.Group. It is 0 for one ECU.
	Vary uint32
}

// Group returns the ECUs that it reaches.
func (a Address) Group() isotp.Group { return isotp.Group{Config: a.Config, Vary: a.Vary} }

// Target is an ECU of a profile, at one of the addresses that it may have.
type Target struct {
	Name string
	Address
	// codes are the requests for its trouble codes, in the order to try them, and vin is that for the VIN.
	codes [][]byte
	vin   []byte
}

// Targets lists a profile's ECUs, as they are reached on one bus.
func Targets(p *profile.Profile, bus uint16) (targets []Target) {
	for _, e := range p.Model().ECUs {
		t := Target{Name: e.Name.Value, vin: e.VIN}
		t.Config = isotp.Config{Send: e.Request, Receive: e.Response, Extended: e.Request > can.MaxStandardID, Bus: bus}
		if e.Address != nil {
			t.Prefix = isotp.Prefix{Used: true, Send: *e.Address, Receive: testerAddress}
		}
		if e.Functional() {
			t.Vary = max(1, uint32(1)<<bits.Len32(e.Response^e.LastResponse)-1)
		}
		for _, request := range e.Codes {
			t.codes = append(t.codes, request)
		}
		targets = append(targets, t)
	}
	return targets
}

// Read is a request whose reply carries readings. Its bytes are a string, so that reads can be compared.
type Read struct {
	Address
	Request string
	Every   time.Duration
}

// Reads lists all that a profile has for its readings, once for each address of their ECU.
func Reads(p *profile.Profile, bus uint16) (reads []Read) {
	targets := Targets(p, bus)
	for _, r := range p.Model().Requests() {
		reads = appendReads(reads, targets, r.ECU, r.Request, r.Every)
	}
	return reads
}

func appendReads(reads []Read, targets []Target, ecu string, request []byte, every time.Duration) []Read {
	for _, t := range targets {
		if t.Name == ecu {
			reads = append(reads, Read{t.Address, string(request), every})
		}
	}
	return reads
}

// isTesters reports whether ISO 15765-4 keeps a frame's id for a tester's requests.
func isTesters(f *can.Frame) bool {
	if !f.Is(can.Extended) {
		return 0x7DF <= f.ID && f.ID <= 0x7E7
	}
	return f.ID&0xFFFE00FF == 0x18DA0000|testerAddress
}
