package powerup

import (
	"slices"

	"hvdiag/diag/internal/ledger"
	"hvdiag/internal/vocab"
)

const (
	readCodes   = "Read the alerts and trouble codes of the BMS and the vehicle's controller: they usually say why."
	checkSupply = "Measure the low-voltage battery while the car is switched on, and charge it if it sags."
	checkLoop   = "This bus does not show the interlock: check that the service disconnect, " +
		"every high-voltage connector and every cover is home and latched."
	checkLonePack = "A pack out of its car also needs the frames of the car's other controllers, " +
		"and stays open after a crash signal until that is cleared."
	checkCapacitor = "A link that rises at once has no capacitor on it: check that a drive unit is connected."
)

// keepsOpen are the findings for which a controller keeps the contactors open, the likeliest to be the root first.
var keepsOpen = vocab.AnyOf{
	vocab.ContactorWelded, vocab.AreaPyro, vocab.BatteryStackOpen, vocab.AreaHVIL, vocab.IsolationLow,
	vocab.AreaBattery, vocab.AreaPrecharge, vocab.ContactorStuckOpen, vocab.ContactorDroppedOut,
	vocab.LVLow, vocab.ECUSilent, vocab.SensorImplausible, vocab.ContactorBlocked,
}

var (
	notClosing = ledger.Define(ledger.Kind{
		Code: vocab.ContactorNotClosing, Severity: ledger.Fault, Effect: vocab.EffectNoRestart,
		Check: vocab.CheckContactors, Part: vocab.PartContactors,
		Causes: slices.Concat(keepsOpen, vocab.AnyOf{vocab.ControllerFault}, vocab.CarsOwn), Gradual: true,
		Title: "High voltage is asked for, but the contactors do not close.",
		Steps: []string{"Listen for the contactors, and check their coils' supply, fuse and connector."},
	})
	controllerFault = ledger.Define(ledger.Kind{
		Code: vocab.ControllerFault, Severity: ledger.Fault, Effect: vocab.EffectNoRestart,
		Causes: slices.Concat(keepsOpen, vocab.CarsOwn),
		Steps: []string{
			"Read that controller's alerts and trouble codes, and mend what they name.",
			"Check the low-voltage battery, then the controller's supply, ground and connectors.",
			"Switch the car off, let it sleep, and try again. If nothing else is wrong, suspect the controller.",
		},
	})
	notCharging = ledger.Define(ledger.Kind{
		Code: vocab.LVNotCharging, Severity: ledger.Warning, Effect: vocab.EffectPowerOff, Part: vocab.PartPCS,
		Causes: vocab.AnyOf{
			vocab.ContactorStuckOpen, vocab.BatteryStackOpen, vocab.ECUSilent, vocab.ControllerFault,
		},
		Disruptive: true,
		Title:      "High voltage is up, but nothing is charging the low-voltage battery.",
		Steps: []string{
			"Put a support charger on the low-voltage battery, or it will run flat.",
			"Check the converter's output fuse, cable and ground, and read its alerts. " +
				"A pack on a bench may have no converter: check its supply.",
			"Check the converter's high-voltage fuse and connector, by the maker's procedure.",
		},
	})
)
