package battery

import (
	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/vocab"
)

const (
	checkSense    = "Compare it with its neighbours: one high beside one low points to a sense wire, not to the cells."
	replaceModule = "If the reading is true, the module must be replaced."
)

// ofPack defines a finding about the pack itself.
func ofPack(k ledger.Kind) *ledger.Kind {
	k.Check, k.Part = vocab.CheckBattery, vocab.PartBattery
	return ledger.Define(k)
}

var brickOutOfRange = vocab.AnyOf{vocab.BatteryBrickOvervoltage, vocab.BatteryBrickUndervoltage}

var (
	brickOvervoltage = ofPack(ledger.Kind{
		Code: vocab.BatteryBrickOvervoltage, Severity: ledger.Fault, Effect: vocab.EffectPowerOff, JoinsAlerts: true,
		Causes: vocab.AnyOf{vocab.BatterySenseHarness},
		Title:  "A brick's voltage is too high.",
		Steps:  []string{"Stop charging, and watch the pack's temperature.", checkSense, replaceModule},
	})
	brickUndervoltage = ofPack(ledger.Kind{
		Code: vocab.BatteryBrickUndervoltage, Severity: ledger.Fault, Effect: vocab.EffectPowerOff, JoinsAlerts: true,
		Causes: vocab.AnyOf{vocab.BatterySenseHarness},
		Title:  "A brick's voltage is too low.",
		Steps: []string{
			"Do not draw more from the pack, and do not charge it until the reading is confirmed.",
			checkSense, replaceModule,
		},
	})
	imbalance = ofPack(ledger.Kind{
		Code: vocab.BatteryImbalance, Severity: ledger.Warning, Effect: vocab.EffectLessCharge, JoinsAlerts: true,
		Causes: vocab.AnyOf{vocab.BatterySenseHarness, brickOutOfRange},
		Title:  "The bricks' voltages are too far apart at rest.",
		Steps: []string{
			"Charge fully and leave the car in standby, so that it can balance.",
			"Measure again some days later. A brick that keeps falling has a leaking cell.",
		},
	})
	tooHot = ofPack(ledger.Kind{
		Code: vocab.BatteryTemperature, Severity: ledger.Fault, Effect: vocab.EffectPowerOff, JoinsAlerts: true,
		Title: "The pack is too hot.",
		Steps: []string{
			"Stop driving and charging. If it goes on rising, keep people away from the car.",
			"Check the coolant's level and flow, then compare the highest temperature with the lowest, " +
				"for a faulty sensor.",
		},
	})
	overLimit = ofPack(ledger.Kind{
		Code: vocab.BatteryOverLimit, Severity: ledger.Warning, Effect: vocab.EffectLessPower,
		Causes: vocab.AnyOf{brickOutOfRange, vocab.BatteryTemperature},
		Title:  "The pack is being used beyond the limits that its BMS advertises.",
		Steps: []string{
			"Find the charger or inverter that does not keep to the limits, and check that it receives them.",
			"Check the current sensor against a clamp meter.",
		},
	})
	senseHarness = ofPack(ledger.Kind{
		Code: vocab.BatterySenseHarness, Severity: ledger.Fault, Effect: vocab.EffectNoRestart, JoinsAlerts: true,
		Title: "A brick's sense wire has a bad connection. That keeps the contactors open.",
		Steps: []string{
			"The pack cannot be switched off inside: only someone trained for live work may open it.",
			"Check that brick's sense wire, its bond and the connector on its monitor board.",
		},
	})

	pyroBlown = ledger.Define(ledger.Kind{
		Code: vocab.PyroBlown, Severity: ledger.Fault, Effect: vocab.EffectShutDown, JoinsAlerts: true,
		Check: vocab.CheckBattery, Part: vocab.PartPyro,
		Title: "The pyro fuse has fired, and has cut the pack in two.",
		Steps: []string{
			"Find out why: a crash, a short or too much current. The alerts usually say.",
			"Test the isolation and rule out a short across the link, then replace the fuse by the maker's procedure.",
		},
	})
	pyroMissing = ledger.Define(ledger.Kind{
		Code: vocab.PyroMissing, Severity: ledger.Fault, Effect: vocab.EffectNoRestart, JoinsAlerts: true,
		Check: vocab.CheckBattery, Part: vocab.PartPyro, Causes: vocab.AnyOf{vocab.PyroBlown},
		Title: "The controller cannot see the pyro fuse.",
		Steps: []string{
			rules.ProveDead,
			"Check that the fuse is fitted and its firing connector is seated. Never put an ohmmeter on the squib.",
		},
	})
	lowVoltageLow = ledger.Define(ledger.Kind{
		Code: vocab.LVLow, Severity: ledger.Warning, Effect: vocab.EffectNoRestart, JoinsAlerts: true,
		Part: vocab.PartPCS, Disruptive: true,
		Title: "The low-voltage battery is weak. It powers the controllers and the contactors' coils.",
		Steps: []string{
			"Put a support charger on it, and check its terminals, before you chase anything else.",
			"Load-test it, and replace it if it fails.",
		},
	})
)
