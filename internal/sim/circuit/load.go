package circuit

import (
	"math"

	"hvdiag/internal/sim/world"
)

// Load is all that draws on the link or feeds it: drive units, chargers, compressor and PCS.
type Load struct {
	Speed float64 // km/h

	w       *world.World
	pack    *Pack
	power   *Power
	current float64 // A; charging is negative
	trips   *trips  // nil until the first
}

// The figures are round ones for a Model 3.
const (
	mass         = 1850.0 // kg
	rolling      = 180.0  // N
	drag         = 0.32   // N per (m/s)²
	acceleration = 10.0   // km/h a second
	braking      = 22.0   // km/h a second
	regenShare   = 0.3    // of braking power; friction takes the rest
	traffic      = 0.2    // the share by which speed wanders
	HousePower   = 900.0  // W, of the PCS and the compressor
	acPower      = 11e3   // W
	dcPower      = 110e3  // W
	loadRate     = 40.0   // 1/τ with which the current follows demand
)

func (l *Load) step(o Orders) {
	watts := l.move(o.Run && l.w.Want == "drive" && l.power.Tied()) + HousePower
	switch charge := l.Charging(o.Charge); {
	case charge == "ac_charge":
		watts = -acPower
	case charge == "dc_charge" && (!l.w.Design.FastContactors || l.power.FastLink > 0):
		watts = -dcPower
	}
	demand := 0.0
	if o.Run && l.pack.Source > 0 {
		if demand = watts / l.pack.Source; o.Waste {
			demand += wasteCurrent
		}
		if l.w.ObeysLimits {
			demand = clamp(demand, -l.pack.ChargeLimit(), l.pack.DischargeLimit())
		}
	}
	l.current = settle(l.current, demand, loadRate)
}

// Charging returns the kind of charge that is allowed, if the car stands, and else "".
func (l *Load) Charging(allowed string) string { return world.Choose(l.Speed == 0, allowed, "") }

// move changes the speed and returns the power that this takes.
func (l *Load) move(driving bool) (watts float64) {
	target := 0.0
	if driving {
		target = l.w.Speed * (1 + traffic*math.Sin(l.w.Now.Seconds()/3))
	}
	change := clamp(target-l.Speed, -braking*dt, acceleration*dt)
	if driving && l.w.Driving == "trips" {
		if l.trips == nil {
			l.trips = &trips{random: l.w.OwnRandom(world.DriverLuck)}
		}
		change = l.trips.change(l.w, l.Speed)
	}
	l.Speed += change
	speed := l.Speed / 3.6
	if watts = (mass*change/3.6/dt + rolling + drag*speed*speed) * speed; watts < 0 {
		return watts * regenShare
	}
	return watts
}
