// Package sim is a simulated car: a circuit, a controller that watches it, and the frames that
// its ECUs send and answer. A scenario sets up the circuit and breaks parts of it; whatever shows
// on the bus follows from that. The package shares the DBC files with diag, but no rule and no
// formula, so that a test of the one against the other can fail.
//
// This package reads scenarios and runs cars. Each package below it uses only those listed before it:
//
//	world      the settings, the clock and chance
//	circuit    the hardware
//	control    the firmware that works it, and its sensors
//	broadcast  messages, and when they are sent
//	ecu        servers that answer a tester
//	vehicle    all these as one car, and what a make must give
//	workshop   repair routines and replaceable parts
//	makes/...  one make each, listed in makes.go
package sim

import (
	"io"
	"sync"
	"time"

	"hvdiag/can"
	"hvdiag/internal/sim/ecu"
	"hvdiag/internal/sim/vehicle"
	"hvdiag/internal/sim/workshop"
	"hvdiag/internal/sim/world"
)

// Options says how a Car runs.
type Options struct {
	// Endless goes on past the scenario's duration, where there would be io.EOF.
	Endless bool
	// RealTime paces the frames by the wall clock. Without it they come as fast as they are read.
	RealTime bool
}

// Car is a simulated car's bus, a can.ReadWriter whose clock starts at 0. The same scenario and
// the same requests always give the same frames. One goroutine reads; any may write or switch.
type Car struct {
	options Options
	began   time.Time // on the wall clock, at the first read

	mu       sync.Mutex
	vehicle  *vehicle.Vehicle
	timeline *timeline
	offset   time.Duration // from the vehicle's clock to the car's
	end      time.Duration // on the vehicle's clock
}

// New returns a car at the start of a scenario.
func New(s *Scenario, options Options) (*Car, error) {
	c := &Car{options: options}
	if err := c.Switch(s); err != nil {
		return nil, err
	}
	return c, nil
}

// Switch starts another scenario, with a new car on the same bus. Time keeps rising.
func (c *Car) Switch(s *Scenario) error {
	script := newTimeline(s)
	v, err := vehicle.New(s.make(), s.start(), script)
	if err != nil {
		return err
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.vehicle != nil {
		c.offset += c.vehicle.World.Now + world.Tick
	}
	c.timeline = script
	c.vehicle, c.offset, c.end = v, c.offset-v.World.Now, v.World.Now+s.Duration
	return nil
}

// ReadFrame returns the next frame, or can.ErrQuiet after a moment with none.
func (c *Car) ReadFrame(f *can.Frame) error {
	err := c.next(f)
	if c.options.RealTime {
		if c.began.IsZero() {
			c.began = time.Now()
		}
		time.Sleep(f.Time - time.Since(c.began))
	}
	return err
}

func (c *Car) next(f *can.Frame) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	v := c.vehicle
	for stepped := false; !v.Bus.Emit(f); stepped = true {
		f.Time = v.World.Present + c.offset
		switch {
		case stepped:
			return can.ErrQuiet
		case v.World.Now+world.Tick >= c.end && !c.options.Endless:
			return io.EOF
		}
		v.Step()
	}
	f.Time += c.offset
	return nil
}

// WriteFrame puts a tester's frame on the bus, at the time of the last read. It is not echoed.
func (c *Car) WriteFrame(f *can.Frame) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.vehicle.ECUs.Hear(*f)
	return nil
}

// Truth tells what really happened to the latest request for high voltage.
func (c *Car) Truth() vehicle.Truth {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.vehicle.Truth()
}

// Bindings returns the bindings file for the simulator's own identifiers.
func Bindings() []byte { return workshop.Bindings() }

// Key returns the key to one of the simulator's seeds. It opens no real ECU.
func Key(level byte, seed []byte) []byte { return ecu.Key(level, seed) }
