package diag

func batteryKind(name, effect, title string, steps ...string) kind {
	return kind{code: "battery." + name, severity: Fault, check: "battery", part: "battery", effect: effect, title: title, steps: steps}
}

const checkSense = "Compare it with its neighbours: one high beside one low points to a sense wire, not to the cells."

var (
	brickOvervoltage = define(batteryKind("brick_overvoltage", powerOff, "A brick's voltage is too high.",
		"Stop charging, and watch the pack's temperature.", checkSense,
		"If the reading is true, the module must be replaced.").following("battery.sense_harness"))
	brickUndervoltage = define(batteryKind("brick_undervoltage", powerOff, "A brick's voltage is too low.",
		"Do not draw more from the pack, and do not charge it until the reading is confirmed.", checkSense,
		"If the reading is true, the module must be replaced.").following("battery.sense_harness"))
	batteryImbalance = define(batteryKind("imbalance", lessCharge, "The bricks' voltages are too far apart at rest.",
		"Charge fully and leave the car in standby, so that it can balance.",
		"Measure again some days later. A brick that keeps falling has a leaking cell.").warning(lessCharge).
		following("battery.sense_harness", "battery.brick_"))
	batteryTemperature = define(batteryKind("temperature", powerOff, "The pack is too hot.",
		"Stop driving and charging. If it goes on rising, keep people away from the car.",
		"Check the coolant's level and flow, then compare the highest temperature with the lowest, for a faulty sensor."))
	batteryOverLimit = define(batteryKind("over_limit", lessPower, "The pack is being used beyond the limits that its BMS advertises.",
		"Find the charger or inverter that does not keep to the limits, and check that it receives them.",
		"Check the current sensor against a clamp meter.").warning(lessPower).following("battery.brick_", "battery.temperature"))
	senseHarness = define(batteryKind("sense_harness", noRestart, "A brick's sense wire has a bad connection. That keeps the contactors open.",
		"The pack cannot be switched off inside: only someone trained for live work may open it.",
		"Check that brick's sense wire, its bond and the connector on its monitor board."))

	pyroBlown = define(kind{
		code: "pyro.blown", severity: Fault, check: "battery", part: "pyro", effect: shutDown,
		title: "The pyro fuse has fired, and has cut the pack in two.",
		steps: []string{
			"Find out why: a crash, a short or too much current. The alerts usually say.",
			"Test the isolation and rule out a short across the link, then replace the fuse by the maker's procedure.",
		},
	})
	pyroMissing = define(kind{
		code: "pyro.missing", severity: Fault, check: "battery", part: "pyro", effect: noRestart, after: []string{"pyro.blown"},
		title: "The controller cannot see the pyro fuse.",
		steps: []string{proveDead, "Check that the fuse is fitted and its firing connector is seated. Never put an ohmmeter on the squib."},
	})
	lowVoltageLow = define(kind{
		code: "lv.low", severity: Warning, part: "pcs", effect: noRestart,
		title: "The low-voltage battery is weak. It powers the controllers and the contactors' coils.",
		steps: []string{"Put a support charger on it, and check its terminals, before you chase anything else.", "Load-test it, and replace it if it fails."},
	})
	ecuSilent = define(kind{
		code: "ecu.silent", severity: Warning, effect: noEffect, after: []string{"lv."},
		title: "A controller stopped talking while the contactors were closed and the others went on.",
		steps: []string{"Check its low-voltage supply, ground and connector.", "Check its CAN wiring."},
	})
	busErrors = define(kind{
		code: "bus.errors", severity: Warning, effect: noEffect,
		title: "Not every frame got through, so a brief fault could have been missed.",
	})
	busPartial = define(kind{
		code: "bus.partial", severity: Info, effect: noEffect,
		steps: []string{"For the rest, connect to the vehicle's main bus."},
	})
)
