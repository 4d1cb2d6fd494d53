package hvil

import (
	"slices"

	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/vocab"
)

const (
	checkLid = "Check that the ancillary bay's lid is fitted, flat on its seal and bolted down, " +
		"then test its interlock switch."
	checkCompressor = "Check that the compressor's high-voltage connector is fully home and latched, " +
		"and that its interlock pins are straight and clean."
	checkWiring = "Test the loop's wiring from the pack to the compressor and back for continuity."
)

// repair puts the steps of any work on the loop between those that come before and after it.
func repair(steps ...string) []string {
	return slices.Concat([]string{rules.ProveDead}, steps, []string{rules.ForceLoop})
}

// loopFault defines a fault of the loop, which switches the power off. Its part is the loop, unless it names another.
func loopFault(k ledger.Kind) *ledger.Kind {
	k.Severity, k.Effect, k.Check = ledger.Fault, vocab.EffectPowerOff, vocab.CheckHVIL
	if k.Part == "" {
		k.Part = vocab.PartHVIL
	}
	return ledger.Define(k)
}

var (
	internalOpen = loopFault(ledger.Kind{
		Code:  vocab.HVILInternalOpen,
		Title: "The interlock loop is open inside the ancillary bay.",
		Steps: repair(
			"Check that the drive-unit and heater or compressor connectors in the ancillary bay "+
				"are fully home and latched.",
			"Unplug each in turn and look for a bent, pushed-back or corroded interlock pin."),
	})
	vehicleOpen = loopFault(ledger.Kind{
		Code:  vocab.HVILVehicleOpen,
		Title: "The interlock loop is open outside the pack, in the vehicle's wiring.",
		Steps: repair(checkCompressor, checkWiring),
	})
	lidOpen = loopFault(ledger.Kind{
		Code:  vocab.HVILLidOpen,
		Title: "The interlock loop is open at the ancillary bay's lid.",
		Steps: repair(checkLid),
	})
	vehicleOrLidOpen = loopFault(ledger.Kind{
		Code:  vocab.HVILVehicleOrLidOpen,
		Title: "The interlock loop is open in the vehicle's wiring or at the ancillary bay's lid.",
		Steps: repair(checkCompressor, checkLid, checkWiring),
	})
	openSomewhere = loopFault(ledger.Kind{
		Code: vocab.HVILOpen, JoinsAlerts: true,
		Title: "The interlock loop is open, and the data does not show where.",
		Steps: repair(
			"Check that the service disconnect, every high-voltage connector and every cover is home and latched, "+
				"starting where work was last done.",
			"Test the loop for continuity, halving it at a connector each time."),
	})
	nodeCount = loopFault(ledger.Kind{
		Code: vocab.HVILNodeCount, Causes: vocab.AnyOf{vocab.HVILHighResistance},
		Title: "The interlock loop does not have the configured number of nodes.",
		Steps: repair(
			"Check that the configured node count matches the drive units that are fitted.",
			"Look for a jumper, or a short between the loop's two wires, that bypasses a node."),
	})
	currentSource = loopFault(ledger.Kind{
		Code: vocab.HVILCurrentSource, Causes: vocab.AnyOf{vocab.AreaLV},
		Title: "The interlock loop's current is wrong: it leaks to ground, or the controller's source is faulty.",
		Steps: repair(
			"Unplug the loop at the controller and measure from each wire to ground: look for chafed or wet wiring.",
			"If the wiring is sound, suspect the controller."),
	})
	highResistance = ledger.Define(ledger.Kind{
		Code: vocab.HVILHighResistance, Severity: ledger.Warning, Effect: vocab.EffectNone,
		Check: vocab.CheckHVIL, Part: vocab.PartHVIL,
		Title: "The interlock loop is closed, but its resistance is too high.",
		Steps: repair("Look for a corroded, wet or loose interlock pin, starting with the connectors under the car."),
	})
	noSupply = loopFault(ledger.Kind{
		Code: vocab.HVILNoSupply, Part: vocab.PartHVC, Causes: vocab.AnyOf{vocab.AreaLV},
		Title: "The HV controller has no 12 V supply for the interlock loop.",
		Steps: []string{
			"Measure the low-voltage battery, and charge it if it is low.",
			"Check the controller's fuse, its low-voltage connector and the first-responder loop.",
		},
	})
	inverterOpen = loopFault(ledger.Kind{
		Code:  vocab.HVILInverterOpen,
		Title: "A drive unit's high-voltage connector is open.",
		Steps: repair("Check that the drive unit's high-voltage connector is fully home and latched, " +
			"and that its interlock pins are straight and clean."),
	})
	inverterMissing = loopFault(ledger.Kind{
		Code: vocab.HVILInverterMissing, Causes: vocab.AnyOf{vocab.AreaLV},
		Title: "A drive unit is not reporting its interlock, which counts as an open loop.",
		Steps: []string{
			"Measure the low-voltage battery: an unpowered inverter is an interlock fault.",
			"Check that drive unit's low-voltage supply, ground and logic connector.",
			"Check its CAN wiring.",
		},
	})
	chargePortOpen = ledger.Define(ledger.Kind{
		Code: vocab.HVILChargePortOpen, Severity: ledger.Warning, Effect: vocab.EffectLessCharge,
		Check: vocab.CheckHVIL, Part: vocab.PartChargePort, JoinsAlerts: true,
		Title: "The charge port's own interlock loop is open. That blocks charging, not driving.",
		Steps: []string{
			rules.ProveDead,
			"Check the cover on the back of the charge port, and its high-voltage connector at the pack.",
		},
	})
	unknownCode = ledger.Define(ledger.Kind{
		Code: vocab.HVILUnknownCode, Severity: ledger.Warning, Effect: vocab.EffectNone,
		Check: vocab.CheckHVIL, Part: vocab.PartHVIL,
		Title: "The car reports an interlock status that this profile does not know. Do not take it for OK.",
		Steps: []string{
			"Read the status in the car's own service screens, and compare the loop's voltages on the HVIL tab.",
		},
	})
	slowDischarge = ledger.Define(ledger.Kind{
		Code: vocab.HVILSlowDischarge, Severity: ledger.Fault, Effect: vocab.EffectNone,
		Check: vocab.CheckHVIL, Part: vocab.PartPCS,
		Causes: vocab.AnyOf{vocab.ContactorWelded, vocab.AreaHVIL},
		Title:  "The link did not discharge in time after an interlock fault. Treat every high-voltage part as live.",
		Steps: []string{
			"Wait for the link to fall, and prove it dead with a meter.",
			"Check the active discharge: the low-voltage supply and alerts of the converter and the drive units.",
			rules.RuleOutWeld,
		},
	})
)
