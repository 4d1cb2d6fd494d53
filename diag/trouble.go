package diag

import (
	"hvdiag/diag/internal/rules"
	"hvdiag/diag/internal/trouble"
	"hvdiag/diag/internal/vehicle"
)

// TroubleCode is one that an ECU has listed in reply to a tester.
type TroubleCode struct {
	// Code is such as P0AA6, or a maker's own number in hex. Raw is its bytes in hex, with its status.
	Code, Raw string
	// ECU is a name from Snapshot.ECUs.
	ECU string
	// Status is "active", "pending" or "stored".
	Status string
	// Meaning is a sentence, or "" if it is not known.
	Meaning string
	// Clearable is set if the routine clear-codes may clear it. It is not for one that may stand for a weld or a crash.
	Clearable bool
}

// ECU is a controller that was asked for its trouble codes.
type ECU struct {
	// Name is the profile's for it, or else the id that it replies on, in hex.
	Name string
	// Answer is "codes", "none", "refused" or "silent". The last two say nothing of its codes.
	Answer string
}

// unknownVehicle names no ECU, and knows no code.
var unknownVehicle vehicle.Model

func (e *Engine) vehicleModel() *vehicle.Model {
	if p := e.recogniser.best[rules.Vehicle].profile; p != nil {
		return p.Model()
	}
	return &unknownVehicle
}

// identify acts on what the replies have told: a VIN can rule the vehicle out, and one that no profile
// fits gets the fallback. It reports whether the vehicle has changed.
func (e *Engine) identify(bus uint16) (changed bool) {
	best := &e.recogniser.best[rules.Vehicle]
	if len(e.candidates.named) > 0 || best.profile != nil && !best.profile.Model().Identity.Excludes(e.listener.VIN()) {
		return false
	}
	if best.profile != nil {
		e.diagnosis = nil // all that it found rests on another vehicle's layouts
	}
	*best = bestMatch{profile: e.enlist(fallbackProfile), bus: bus, match: vehicle.AnyMake}
	return true
}

// fillReplies adds what a tester was told.
func (e *Engine) fillReplies(s *Snapshot) {
	model := e.vehicleModel()
	if !model.Identity.Broadcast() {
		s.VIN = e.listener.VIN()
	}
	s.Dropped += e.listener.Dropped(s.At, model)
	for _, ecu := range e.listener.ECUs(model) {
		s.ECUs = append(s.ECUs, ECU{ecu.Name, string(ecu.Answer)})
	}
	for _, c := range e.listener.Codes(model) {
		if !c.Gone {
			s.TroubleCodes = append(s.TroubleCodes, troubleCode(c))
		}
	}
}

// batteryAsked returns how the battery, which profiles list first, met a request for its codes. It is false for a bus
// with the car's own traffic, on which a pass does not rest on them.
func (e *Engine) batteryAsked(s *Snapshot) (ECU, bool) {
	listed := e.vehicleModel().ECUs
	if len(listed) == 0 || len(s.ECUs) == 0 || e.recogniser.best[rules.Vehicle].match == vehicle.WholeBus {
		return ECU{}, false
	}
	return s.ECUs[0], s.ECUs[0].Name == listed[0].Name.Value
}

func troubleCode(c trouble.Code) TroubleCode {
	code := TroubleCode{Code: c.Name, Raw: c.Raw, ECU: c.ECU, Status: string(c.Status), Clearable: c.Clearable()}
	if c.Entry != nil {
		code.Meaning = c.Entry.Meaning()
	}
	return code
}
