// Package profile describes vehicles as data: a YAML file that says where each reading sits,
// and the DBC files that it names. Some are built in; users can load their own.
package profile

import (
	"slices"
	"time"

	"hvdiag/can/dbc"
	"hvdiag/diag/internal/vehicle"
	"hvdiag/internal/vocab"
)

// Profile is a vehicle, or an insulation monitor that can be combined with one.
// It is never changed once loaded, so engines may share it.
type Profile struct {
	Name, Title string
	// Caveat is what every report on the vehicle must say, such as that it is known from documents only.
	Caveat string
	// Monitor is set for an insulation monitor.
	Monitor bool
	Limits  Limits
	Circuit Circuit
	// Messages holds every layout of every message in the profile's DBC files.
	Messages []*dbc.Message
	// Polls are the reads by identifier, in normal addressing, whose replies carry readings.
	Polls []Poll
	// Bindings is the profile's own bindings file for routines, if it has one.
	Bindings []byte
	// Warnings say which lines of its DBC files were left out.
	Warnings []string

	parts []string
	model *vehicle.Model
}

// Circuit is what the rules must know of the hardware. Zero means not known.
type Circuit struct {
	// Precharge is "boost" or "resistor".
	Precharge           string  `yaml:"precharge"`
	PrechargeTau        float64 `yaml:"precharge_tau_s"`
	PrechargeResistance float64 `yaml:"precharge_ohm"`
	// A switched bridge: the resistor that is switched across each pole in turn, and the fixed one from each pole to
	// chassis.
	BridgeSwitched float64 `yaml:"bridge_switched_ohm"`
	BridgeFixed    float64 `yaml:"bridge_fixed_ohm"`
	// A pulse monitor: the resistor to each pole, and the sampling resistor.
	PulseLimit  float64 `yaml:"pulse_limit_ohm"`
	PulseSample float64 `yaml:"pulse_sample_ohm"`
	// IsolationCycle is how long an isolation reading can lag behind the truth.
	IsolationCycle float64 `yaml:"isolation_cycle_s"`
	// The weld-sense divider.
	DividerTop    float64 `yaml:"divider_top_ohm"`
	DividerBottom float64 `yaml:"divider_bottom_ohm"`
	// NominalVoltage stands in for pack voltage in the isolation limit where the bus has none.
	NominalVoltage float64 `yaml:"nominal_v"`
	Consumption    float64 `yaml:"consumption_wh_per_km"`
}

// Poll is a read of one data identifier (UDS service 0x22).
type Poll struct {
	Request    uint32
	Response   uint32
	Identifier uint16
	Every      time.Duration
}

// parts are what a vehicle can have beside its battery and pack contactors.
var parts = vocab.Strings(vocab.OptionalParts)

// Has reports whether the vehicle has a part: hvc, pcs, pyro, shunt, fastcharge, precharge_relay,
// compressor, charge_port, rear_drive, front_drive or third_drive.
func (p *Profile) Has(part string) bool { return slices.Contains(p.parts, part) }

// Reports tells whether the profile has a signal for a reading, such as "pack.voltage".
// "brick.1" stands for the voltages of single bricks.
func (p *Profile) Reports(name string) bool {
	if name == "brick.1" {
		return p.model != nil && p.model.HasBricks()
	}
	id, ok := vocab.ReadingNamed(name)
	fromBricks := id == vocab.BrickMin || id == vocab.BrickMax ||
		id == vocab.BrickMinNumber || id == vocab.BrickMaxNumber
	return ok && p.model != nil && (p.model.Reports(id) || (fromBricks && p.model.HasBricks()))
}

// Readings names all that the profile has signals for.
func (p *Profile) Readings() []string {
	var names []string
	for _, spec := range vocab.Readings() {
		if p.Reports(spec.Name) {
			names = append(names, spec.Name)
		}
	}
	return names
}

// Signals names, as Message.signal, the signals that a reading is taken from.
func (p *Profile) Signals(name string) []string {
	if id, ok := vocab.ReadingNamed(name); ok {
		return p.model.Signals(id)
	}
	return nil
}

// Model is for the engine alone: its type is internal.
func (p *Profile) Model() *vehicle.Model { return p.model }

// Message returns the DBC message of that name, or nil.
func (p *Profile) Message(name string) *dbc.Message {
	if i := slices.IndexFunc(p.Messages, func(m *dbc.Message) bool { return m.Name == name }); i >= 0 {
		return p.Messages[i]
	}
	return nil
}
