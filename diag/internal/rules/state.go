// Package rules is what every area of rules is given to work with. Each folder below it is one area, with its
// own state, codes and wording. An area's one way in is its Run method, which gets a Context: through that it
// reads the readings and writes to the ledger. Its other exported methods only tell what it has worked out.
//
// An area's state is a plain value, so that the engine can copy it. One that holds a slice has a Detach method.
package rules

import (
	"cmp"
	"slices"
	"time"

	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/reading"
	"hvdiag/diag/internal/trouble"
	"hvdiag/diag/internal/vehicle"
	"hvdiag/diag/profile"
	"hvdiag/internal/vocab"
)

// Tick is how often every rule runs, whatever arrives, so that it sees readings go stale.
const Tick = 100 * time.Millisecond

// A diagnosis can have a vehicle, an insulation monitor, or one of each. These are their places in State.Devices.
const (
	Vehicle = iota
	Monitor
	DeviceCount
)

// Device is a vehicle or an insulation monitor on a bus. Profile is nil where there is none.
type Device struct {
	Profile *profile.Profile
	Bus     uint16
	Decoder *vehicle.Decoder
}

// State is what all areas share. The engine fills it, and an area sees it only through a Context.
type State struct {
	Readings reading.Set
	Devices  [DeviceCount]Device
	Traffic  Traffic
	Ledger   ledger.Ledger
	// TroubleCodes is replaced, never changed.
	TroubleCodes []trouble.Code
	// Recognised is set once the traffic has shown that the vehicle's profile fits.
	Recognised bool
	// Untimed is set for a log with no clock.
	Untimed bool

	// These come from the profiles and the user's options. HVILNodes is 0 unless the user gave it.
	Limits    profile.Limits
	Circuit   profile.Circuit
	HVILNodes int

	occasion Occasion
	alerts   []vehicle.Raised
	power    power
}

// Occasion is why the rules run.
type Occasion uint8

// The occasions.
const (
	// OnSample is for a frame that brought readings. Only the rules that wait for one of them run.
	OnSample Occasion = iota
	// OnTick is for every Tick, and for a change in the car's alerts. Every rule runs.
	OnTick
	// OnSnapshot is as OnTick, on a copy that is then shown and thrown away.
	OnSnapshot
)

// Begin starts a run of the rules.
func (s *State) Begin(occasion Occasion) Context {
	c := s.Context()
	if s.occasion = occasion; occasion != OnSample {
		s.gatherAlerts()
	}
	if c.Due(powerInputs) {
		s.power.follow(c)
	}
	return c
}

// Context returns the areas' view of the state.
func (s *State) Context() Context { return Context{s} }

// Profile returns the vehicle's, or the monitor's if that is all there is.
func (s *State) Profile() *profile.Profile {
	return cmp.Or(s.Devices[Vehicle].Profile, s.Devices[Monitor].Profile)
}

// Detach makes a copy of a state independent of the original, but for the decoders, which rules only read.
func (s *State) Detach() { s.Ledger, s.alerts = s.Ledger.Clone(), slices.Clone(s.alerts) }

// allInputs has every reading that some rule waits for. It is filled as the program starts.
var allInputs reading.Mask

// Inputs names the readings whose new samples make a rule run between ticks: see Context.Due. It is for the
// initial values of package variables.
func Inputs(ids ...vocab.Reading) reading.Mask {
	mask := reading.MaskOf(ids...)
	allInputs.Merge(mask)
	return mask
}

// Awaited reports whether the present frame brought a reading that some rule waits for.
func (s *State) Awaited() bool { return allInputs.Meets(s.Readings.Fresh) }
