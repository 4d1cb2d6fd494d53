// Package circuit is the simulated car's hardware: pack, contactors and link, loads, interlock loop
// and chassis. It decides nothing: a controller drives its coils and gives it orders.
package circuit

import (
	"math"

	"hvdiag/internal/sim/world"
)

const dt = world.TickSeconds

// Circuit is all the hardware.
type Circuit struct {
	Pack    *Pack
	Power   *Power
	Load    *Load
	Loop    *Loop
	Chassis *Chassis
}

// Orders is what the controller asks of the loads and the isolation monitor.
type Orders struct {
	Run     bool   // the loads and the converter may work
	Charge  string // ac_charge or dc_charge, once the car stands; or ""
	Waste   bool   // discharge the pack into heat
	Measure bool   // join the link to the isolation monitor
}

// New returns a circuit at rest, with its contactors open.
func New(w *world.World) *Circuit {
	pack := newPack(w)
	power := &Power{w: w, pack: pack, LV: w.LV}
	return &Circuit{
		Pack: pack, Power: power, Load: &Load{w: w, pack: pack, power: power},
		Loop: &Loop{w: w}, Chassis: newChassis(w, pack, power),
	}
}

// Step moves on by one tick.
func (c *Circuit) Step(o Orders) {
	c.Load.step(o)
	c.Pack.step(o.Waste)
	c.Power.step(c.Load.current, o.Run)
	c.Loop.step()
	c.Chassis.step(o.Measure, c.Load.Charging(o.Charge) == "dc_charge")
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
