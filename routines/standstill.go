package routines

import (
	"math"

	"hvdiag/diag"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
)

// stillSpeed is in km/h. Ours: a few steps of the signal.
const stillSpeed = 0.5

// standingStill goes by the speed. A car whose drive units sleep sends none: then its contactors must be open, or its
// parking brake on and its power not that for driving.
var standingStill = guard{name: "standing still", judge: func(v *situation) Guard {
	speed, set := v.Reading(vocab.VehicleSpeed), v.Reading(vocab.ContactorSet)
	brake, power := v.Reading(vocab.ParkingBrake), v.Reading(vocab.VehiclePower)
	moving := (speed.State == diag.Valid || speed.State == diag.Stale) && math.Abs(speed.Number) >= stillSpeed
	switch {
	case moving:
		return fail(labelled(speed), "stop the car and put it in park")
	case speed.State == diag.Valid:
		return pass("%s", speed)
	case speed.State == diag.Implausible:
		return missing(speed)
	case view.Is(set, vocab.Open, vocab.Blocked):
		return pass("no speed sent; contactors %s", set)
	case view.Is(brake, vocab.Parked) && view.Is(power, vocab.Off, vocab.Standby):
		return pass("parking brake on; power not in drive")
	case view.Is(brake, vocab.Released):
		return fail(labelled(speed)+", and "+labelled(brake), "put the car in park, so that the parking brake goes on")
	case brake.State != diag.Unreported:
		return doubt(labelled(speed)+", "+labelled(brake)+", and "+labelled(power),
			"with no speed on the bus and the contactors not open, the car must show that it is parked: "+
				"put it in park, and check that the adapter is on the vehicle bus")
	}
	return doubt(labelled(speed)+", and "+labelled(set), "with no speed on the bus the contactors must be open or "+
		"blocked, so switch the car off, or keep its drive unit awake")
}}

var notInUse = guard{name: "neither in drive nor charging", judge: func(v *situation) Guard {
	const unplug = "stop charging and unplug the cable"
	mode, fast := v.Reading(vocab.PackMode), v.Reading(vocab.FastChargeSet)
	switch g := outOfDrive(v); {
	case g.Result == diag.Fail:
		return g
	case view.Is(mode, vocab.Charge):
		return fail(labelled(mode), unplug)
	case view.Is(fast, vocab.Closed, vocab.Closing):
		return fail(labelled(fast), unplug)
	default:
		return g
	}
}}

func outOfDrive(v *situation) Guard {
	const leaveDrive = "put the car in park and let it leave drive"
	switch mode, gear := v.Reading(vocab.PackMode), v.Reading(vocab.VehicleGear); {
	case view.Is(mode, vocab.Drive):
		return fail(labelled(mode), leaveDrive)
	case view.Is(gear, vocab.Drive, vocab.Reverse):
		return fail(labelled(gear), leaveDrive)
	case mode.State != diag.Valid:
		return missing(mode)
	default:
		return pass("%s", labelled(mode))
	}
}

// driving objects unless the car is shown to stand still and to be out of drive. Only then may an ECU's session be
// changed or kept, even by the routine that has no guards.
func (v *situation) driving() *Guard {
	still, parked := standingStill.judge(v), outOfDrive(v)
	still.Name, parked.Name = standingStill.name, notInUse.name
	return objection([]Guard{still, parked})
}
