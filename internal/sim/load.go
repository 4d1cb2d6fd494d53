package sim

import "math"

// load is all that draws on the link or feeds it: drive units, chargers, compressor and PCS.
type load struct {
	speed   float64 // km/h
	current float64 // A; charging is negative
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
	housePower   = 900.0  // W, of the PCS and the compressor
	acPower      = 11e3   // W
	dcPower      = 110e3  // W
	loadRate     = 40.0   // 1/τ with which the current follows demand
)

func (v *vehicle) stepLoad() {
	l := &v.load
	running := v.control.phase == closed && v.control.job == noJob && v.elapsed() >= settleTime
	watts := v.move(running && v.Want == "drive" && v.power.tied()) + housePower
	v.power.supporting = running
	switch {
	case v.charging() == "ac_charge":
		watts = -acPower
	case v.charging() == "dc_charge" && (v.Profile == bench || v.power.fastLink > 0):
		watts = -dcPower
	}
	demand := 0.0
	if running && v.pack.source > 0 {
		if demand = watts / v.pack.source; v.wasting() {
			demand += wasteCurrent
		}
		if v.ObeysLimits {
			demand = clamp(demand, -v.chargeLimit(), v.dischargeLimit())
		}
	}
	l.current = settle(l.current, demand, loadRate)
}

// move changes the speed and returns the power that this takes.
func (v *vehicle) move(driving bool) (watts float64) {
	l := &v.load
	target := 0.0
	if driving {
		target = v.Speed * (1 + traffic*math.Sin(v.now.Seconds()/3))
	}
	change := clamp(target-l.speed, -braking*dt, acceleration*dt)
	l.speed += change
	speed := l.speed / 3.6
	if watts = (mass*change/3.6/dt + rolling + drag*speed*speed) * speed; watts < 0 {
		return watts * regenShare
	}
	return watts
}

// charging returns the kind of charge that is asked for and may go ahead, or "".
func (v *vehicle) charging() string {
	asked := v.Want == "ac_charge" || v.Want == "dc_charge"
	if asked && v.control.phase == closed && v.load.speed == 0 && !v.chargePortOpen() {
		return v.Want
	}
	return ""
}

func (v *vehicle) chargePortOpen() bool { return v.Notices && v.ChargePort == "open" }
