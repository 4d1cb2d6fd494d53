// Package sim is a simulated car: a circuit, a controller that watches it, and the frames that
// its ECUs send and answer. A scenario sets up the circuit and breaks parts of it; whatever shows
// on the bus follows from that. The package shares the DBC files with diag, but no rule and no
// formula, so that a test of the one against the other can fail.
package sim

import (
	"io"
	"sync"
	"time"

	"hvdiag/can"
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

	mu      sync.Mutex
	vehicle *vehicle
	offset  time.Duration // from the vehicle's clock to the car's
	end     time.Duration // on the vehicle's clock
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
	v, err := newVehicle(s)
	if err != nil {
		return err
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.vehicle != nil {
		c.offset += c.vehicle.now + tick
	}
	c.vehicle, c.offset, c.end = v, c.offset-v.now, v.now+s.Duration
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
	for stepped := false; !v.emit(f); stepped = true {
		f.Time = v.present + c.offset
		switch {
		case stepped:
			return can.ErrQuiet
		case v.now+tick >= c.end && !c.options.Endless:
			return io.EOF
		}
		v.step()
	}
	f.Time += c.offset
	return nil
}

// WriteFrame puts a tester's frame on the bus, at the time of the last read. It is not echoed.
func (c *Car) WriteFrame(f *can.Frame) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.vehicle.hear(*f)
	return nil
}
