package circuit

import (
	"math"
	"time"

	"hvdiag/internal/sim/world"
)

// trips is a driver in town and country, who pulls away, cruises, changes speed, brakes and waits, never twice alike.
type trips struct {
	random world.Random
	// target is in km/h. The driver makes for it at up to pull km/h a second and watts, or brakes at brake.
	target, pull, watts, brake float64
	// linger is how long the driver stays at it, and until when that ends, or 0 before it is reached.
	linger, until time.Duration
	// pedal is the share of the pull that the foot gives, which is never quite still.
	pedal float64
}

const (
	stopChance = 0.5
	pedalRate  = 2.0 // 1/τ
)

// change returns the change of speed in this step.
func (t *trips) change(w *world.World, speed float64) float64 {
	if t.until == 0 && math.Abs(speed-t.target) < 0.1 {
		t.until = w.Now + t.linger + 1
	} else if t.until > 0 && w.Now >= t.until {
		t.choose(w)
	}
	t.pedal = settle(t.pedal, 1+t.random.Within(3), pedalRate)
	pull := min(t.pull, t.watts/mass/max(speed/3.6, 1)*3.6) * t.pedal
	return clamp(t.target-speed, -t.brake*dt, max(pull, 0)*dt)
}

func (t *trips) choose(w *world.World) {
	between := func(low, high float64) float64 { return low + (high-low)*t.random.Uniform() }
	if t.target > 0 && t.random.Uniform() < stopChance {
		t.target = 0
	} else {
		t.target = w.Speed * between(0.4, 1.2)
	}
	t.pull, t.watts, t.brake = between(4, 16), between(30e3, 200e3), between(4, braking)
	t.linger, t.until = world.Seconds(between(2, 10)), 0
}
