package diag

import "slices"

func loopKind(class, title string, steps ...string) kind {
	return kind{
		code: "hvil." + class, severity: Fault, check: "hvil", part: "hvil", effect: powerOff, title: title,
		steps: slices.Concat([]string{proveDead}, steps, []string{forceLoop}),
	}
}

func (k kind) following(codes ...string) kind {
	k.after = codes
	return k
}

func (k kind) warning(effect string) kind {
	k.severity, k.effect = Warning, effect
	return k
}

const (
	checkLid        = "Check that the ancillary bay's lid is fitted, flat on its seal and bolted down, then test its interlock switch."
	checkCompressor = "Check that the compressor's high-voltage connector is fully home and latched, and that its interlock pins are straight and clean."
	checkWiring     = "Test the loop's wiring from the pack to the compressor and back for continuity."
)

var (
	hvilInternalOpen = define(loopKind("internal_open", "The interlock loop is open inside the ancillary bay.",
		"Check that the drive-unit and heater or compressor connectors in the ancillary bay are fully home and latched.",
		"Unplug each in turn and look for a bent, pushed-back or corroded interlock pin."))
	hvilVehicleOpen = define(loopKind("vehicle_open", "The interlock loop is open outside the pack, in the vehicle's wiring.",
		checkCompressor, checkWiring))
	hvilLidOpen = define(loopKind("lid_open", "The interlock loop is open at the ancillary bay's lid.",
		checkLid))
	hvilVehicleOrLidOpen = define(loopKind("vehicle_or_lid_open", "The interlock loop is open in the vehicle's wiring or at the ancillary bay's lid.",
		checkCompressor, checkLid, checkWiring))
	hvilOpen = define(loopKind("open", "The interlock loop is open, and the data does not show where.",
		"Check that the service disconnect, every high-voltage connector and every cover is home and latched, starting where work was last done.",
		"Test the loop for continuity, halving it at a connector each time."))
	hvilNodeCount = define(loopKind("node_count", "The interlock loop does not have the configured number of nodes.",
		"Check that the configured node count matches the drive units that are fitted.",
		"Look for a jumper, or a short between the loop's two wires, that bypasses a node.").following("hvil.high_resistance"))
	hvilCurrentSource = define(loopKind("current_source", "The interlock loop's current is wrong: it leaks to ground, or the controller's source is faulty.",
		"Unplug the loop at the controller and measure from each wire to ground: look for chafed or wet wiring.",
		"If the wiring is sound, suspect the controller.").following("lv."))
	hvilHighResistance = define(loopKind("high_resistance", "The interlock loop is closed, but its resistance is too high.",
		"Look for a corroded, wet or loose interlock pin, starting with the connectors under the car.").warning(noEffect))
	hvilNoSupply = define(kind{
		code: "hvil.no_supply", severity: Fault, check: "hvil", part: "hvc", effect: powerOff, after: []string{"lv."},
		title: "The HV controller has no 12 V supply for the interlock loop.",
		steps: []string{
			"Measure the low-voltage battery, and charge it if it is low.",
			"Check the controller's fuse, its low-voltage connector and the first-responder loop.",
		},
	})
	hvilInverterOpen = define(loopKind("inverter_open", "A drive unit's high-voltage connector is open.",
		"Check that the drive unit's high-voltage connector is fully home and latched, and that its interlock pins are straight and clean."))
	hvilInverterMissing = define(kind{
		code: "hvil.inverter_missing", severity: Fault, check: "hvil", part: "hvil", effect: powerOff, after: []string{"lv."},
		title: "A drive unit is not reporting its interlock, which counts as an open loop.",
		steps: []string{
			"Measure the low-voltage battery: an unpowered inverter is an interlock fault.",
			"Check that drive unit's low-voltage supply, ground and logic connector.",
			"Check its CAN wiring.",
		},
	})
	hvilChargePortOpen = define(kind{
		code: "hvil.charge_port_open", severity: Warning, check: "hvil", part: "charge_port", effect: lessCharge,
		title: "The charge port's own interlock loop is open. That blocks charging, not driving.",
		steps: []string{proveDead, "Check the cover on the back of the charge port, and its high-voltage connector at the pack."},
	})
	hvilUnknownCode = define(kind{
		code: "hvil.unknown_code", severity: Warning, check: "hvil", part: "hvil", effect: noEffect,
		title: "The car reports an interlock status that this profile does not know. Do not take it for OK.",
		steps: []string{"Read the status in the car's own service screens, and compare the loop's voltages on the HVIL tab."},
	})
	hvilSlowDischarge = define(kind{
		code: "hvil.slow_discharge", severity: Fault, check: "hvil", part: "pcs", effect: noEffect,
		after: []string{"contactor.welded", "hvil."},
		title: "The link did not discharge in time after an interlock fault. Treat every high-voltage part as live.",
		steps: []string{
			"Wait for the link to fall, and prove it dead with a meter.",
			"Check the active discharge: the low-voltage supply and alerts of the converter and the drive units.",
			ruleOutWeld,
		},
	})
)

// loopKinds has the finding of each class that the loop can be in.
var loopKinds = map[string]*kind{
	"internal_open": hvilInternalOpen, "vehicle_open": hvilVehicleOpen, "lid_open": hvilLidOpen,
	"vehicle_or_lid_open": hvilVehicleOrLidOpen, "open": hvilOpen, "node_count": hvilNodeCount,
	"current_source": hvilCurrentSource, "high_resistance": hvilHighResistance, "no_supply": hvilNoSupply,
	"inverter_open": hvilInverterOpen, "inverter_missing": hvilInverterMissing, "unknown_code": hvilUnknownCode,
}
