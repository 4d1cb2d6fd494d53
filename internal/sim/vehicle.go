package sim

import (
	"math"
	"time"
)

const (
	tick   = 10 * time.Millisecond // the controllers' task period, and the circuit's step
	dt     = 0.01                  // the same in seconds
	warmUp = 6 * time.Second       // what a car that is already running has been through unseen
)

// vehicle is the whole simulated car, on its own clock.
type vehicle struct {
	settings
	timeline timeline
	random   random
	now      time.Duration // the start of this tick
	present  time.Duration // within it, the time of the last frame

	// The circuit.
	pack    pack
	power   power
	loop    loop
	chassis chassis
	load    load

	// The firmware.
	control   controller
	interlock interlock
	isolation isolation
	service   service
	bus       bus
}

func newVehicle(s *Scenario) (*vehicle, error) {
	v := &vehicle{settings: s.start()}
	v.random.Seed(uint64(v.Seed), 0x68766469) // any fixed second word does
	var zero time.Duration
	if v.Running {
		zero = warmUp
	}
	v.timeline = newTimeline(s.timeline, zero)
	v.timeline.play(0, &v.settings)
	v.buildPack()
	v.buildIsolation()
	v.buildService()
	if err := v.buildBus(s); err != nil {
		return nil, err
	}
	if v.Want == "sleep" {
		v.control.phase = asleep
	}
	for v.run(); v.now < zero; {
		v.step()
	}
	v.bus.schedule(v.now, &v.random)
	return v, nil
}

// step moves on by one tick.
func (v *vehicle) step() {
	v.now += tick
	v.present = v.now
	v.timeline.play(v.now, &v.settings)
	v.run()
	v.bus.rewind()
}

// run has the firmware act on what it measured in the last tick, and the circuit follow.
func (v *vehicle) run() {
	v.runService()
	v.runInterlock()
	v.runIsolation()
	v.runController()

	v.stepLoad()
	v.stepPack()
	v.stepPower()
	v.stepLoop()
	v.stepChassis()
}

// settle returns x one tick later, on its way to target at a rate of 1/τ. The solution is exact,
// so a circuit far faster than the tick stays stable.
func settle(x, target, rate float64) float64 {
	if math.Abs(x-target) < 1e-12 { // or it would creep into subnormal numbers, which are slow
		return target
	}
	return target + (x-target)*math.Exp(-rate*dt)
}

func clamp(x, low, high float64) float64 { return min(max(x, low), high) }

func seconds(s float64) time.Duration { return time.Duration(s * float64(time.Second)) }
