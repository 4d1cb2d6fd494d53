// Package vehicle puts a simulated car together: a circuit, its controller, and the bus and ECUs of a make.
package vehicle

import (
	"time"

	"hvdiag/diag/profile"
	"hvdiag/internal/sim/broadcast"
	"hvdiag/internal/sim/circuit"
	"hvdiag/internal/sim/control"
	"hvdiag/internal/sim/ecu"
	"hvdiag/internal/sim/world"
)

// Make is one kind of car. All kinds share the circuit and the controller.
type Make struct {
	// Profile is its name in a scenario, and that of the profile whose DBC files it uses.
	Profile string
	// Maker, if set, begins its made-up VIN, for a tester that tells the make by that.
	Maker string
	// Has names the optional settings that do something on it.
	Has []string
	// Defaults, if set, changes the common defaults, the design among them.
	Defaults func(*world.Settings)
	// Check, if set, refuses the value of a setting that does not fit this make.
	Check func(key string, s *world.Settings) error
	// Broadcast, if set, adds the messages that it sends unasked.
	Broadcast func(*Vehicle, *broadcast.Builder)
	// Serve, if set, adds the ECUs that answer requests.
	Serve func(*Vehicle)
}

// Sound returns the settings of a healthy car of this make.
func (m *Make) Sound() world.Settings {
	s := world.Defaults(m.Profile)
	if m.Defaults != nil {
		m.Defaults(&s)
	}
	return s
}

// Script is what happens to a car.
type Script interface {
	// Play brings the settings up to a time, counted from the scenario's start.
	Play(now time.Duration, s *world.Settings)
	// Raises tells whether an alert is ever raised by name.
	Raises(alert string) bool
}

// Vehicle is the whole simulated car, on its own clock.
type Vehicle struct {
	Make    *Make
	World   *world.World
	Script  Script
	Circuit *circuit.Circuit
	Control *control.Controller
	Sensors control.Sensors
	ECUs    *ecu.Network
	Bus     *broadcast.Bus
	// Tasks are a make's own work, done in each tick before the controller's.
	Tasks []func()

	witness witness
	zero    time.Duration // when the scenario starts
}

// warmUp is what a car that is already running has been through unseen.
const warmUp = 6 * time.Second

// New returns a car at the start of its script.
func New(m *Make, start world.Settings, script Script) (*Vehicle, error) {
	w := &world.World{Settings: start}
	w.Random.Seed(uint64(w.Seed), 0x68766469) // any fixed second word does
	v := &Vehicle{Make: m, World: w, Script: script}
	if w.Running {
		v.zero = warmUp
	}
	script.Play(-v.zero, &w.Settings)
	v.Circuit = circuit.New(w)
	v.Control, v.Sensors = control.New(w, v.Circuit), control.NewSensors(w, v.Circuit)
	v.ECUs = ecu.NewNetwork(w, v.Control)
	v.Bus = broadcast.NewBus(w, v.Control.Talks, v.ECUs.Answer)
	if err := v.equip(m); err != nil {
		return nil, err
	}
	for v.run(); w.Now < v.zero; {
		v.Step()
	}
	v.Bus.Schedule()
	return v, nil
}

// equip adds a make's ECUs and messages.
func (v *Vehicle) equip(m *Make) error {
	if m.Serve != nil {
		m.Serve(v)
	}
	if m.Broadcast == nil {
		return nil
	}
	definitions, err := profile.Load(m.Profile)
	if err != nil {
		return err
	}
	b := broadcast.NewBuilder(v.Bus, definitions)
	m.Broadcast(v, b)
	return b.Err()
}

// Step moves on by one tick.
func (v *Vehicle) Step() {
	w := v.World
	w.Now += world.Tick
	w.Present = w.Now
	v.Script.Play(w.Now-v.zero, &w.Settings)
	v.run()
	v.Bus.Rewind()
}

// run has the firmware act on what it measured in the last tick, and the circuit follow.
func (v *Vehicle) run() {
	v.ECUs.Step()
	for _, task := range v.Tasks {
		task()
	}
	v.Circuit.Step(v.Control.Step())
	v.witness.step(v.World.Now, v.Control, v.Circuit)
}
