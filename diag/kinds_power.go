package diag

const findLeak = "Look for moisture, coolant, dirt and damaged insulation, and confirm the find with an insulation tester."

var (
	isolationLow = define(kind{
		code: "isolation.low", severity: Fault, check: "isolation", part: "battery", effect: noRestart,
		title: "Isolation between the high-voltage system and the chassis is too low.",
		steps: []string{findLeak, clearIsolation},
	})
	isolationDegraded = define(kind{
		code: "isolation.degraded", severity: Warning, check: "isolation", part: "battery", effect: noEffect, after: []string{"isolation.low"},
		title: "Isolation between the high-voltage system and the chassis is getting near its limit.",
		steps: []string{findLeak},
	})
	isolationTouchEnergy = define(kind{
		code: "isolation.touch_energy", severity: Info, part: "battery", effect: noEffect, after: []string{"isolation.low"},
		title: "The Y capacitance stores more than the standards allow, so touching even one pole would give a shock.",
		steps: []string{"Look for added equipment with filter capacitors to chassis, and for a leak that holds one pole far from chassis."},
	})
)

func prechargeKind(outcome, title string, steps ...string) kind {
	return kind{code: "precharge." + outcome, severity: Fault, check: "precharge", part: "contactors", effect: noRestart, title: title, steps: steps}
}

// stopsClosing are the causes that make a controller break a precharge off.
var stopsClosing = []string{"lv.", "pyro.", "hvil.", "contactor.stuck_open"}

var (
	prechargeNoRise = define(prechargeKind("no_rise", "The link did not rise during precharge: nothing is feeding it, or it is shorted.",
		proveDead, "Measure the resistance across the link. If it is shorted, unplug the loads one by one.").following(stopsClosing...))
	prechargeStalled = define(prechargeKind("stalled", "The link rose during precharge, but stalled short of pack voltage: something is drawing from it.",
		proveDead, "Unplug the heater, the compressor and the other loads one by one, trying again each time.").following(stopsClosing...))
	prechargeTooSlow = define(prechargeKind("too_slow", "Precharge is too slow.",
		"Look for a load that is on during precharge, or for capacitance that was added to the link.").warning(noEffect).following("lv."))
	prechargeTooFast = define(prechargeKind("too_fast", "Precharge is too quick: a capacitor, and so probably an inverter, is not connected.",
		proveDead, "Check each inverter's high-voltage connector and fuse, then the precharge resistor's value.").warning(noEffect))
	prechargeClosedEarly = define(prechargeKind("closed_early", "The last contactor closed before the link was charged. The inrush of that is how contactors get welded.",
		"Do not cycle the contactors again until the cause is found.",
		"Check the link's voltage sense, and the controller's precharge time and threshold.",
		ruleOutWeld))
	prechargeRepeated = define(prechargeKind("repeated", "Precharge is being tried again and again, which can overheat the part that does it.",
		"Stop the retries and let it cool, then find out why the contactors do not stay closed.").warning(noEffect).
		following("precharge.no_rise", "precharge.stalled", "contactor.dropped_out", "contactor.stuck_open", "hvil.", "lv."))
)

var (
	contactorWelded = define(kind{
		code: "contactor.welded", severity: Fault, check: "contactors", part: "contactors", effect: noRestart,
		after: []string{"precharge.closed_early", "contactor.opened_under_load"},
		steps: []string{
			"Treat the parts behind that contactor as live, even with the car off, until a meter proves them dead. A link at 0 V does not rule a weld out.",
			confirmWeld,
			"Replace the contactor. A weld cannot be cleared.",
			"A contactor welds as it closes, so check the precharge before this one, or the new part will weld too.",
		},
	})
	contactorStuckOpen = define(kind{
		code: "contactor.stuck_open", severity: Fault, check: "contactors", part: "contactors", effect: noRestart, after: []string{"pyro.", "lv."},
		title: "A contactor is not conducting when it should.",
		steps: []string{
			"Check the contactor coils' supply and connector.",
			proveDead,
			"Test the main fuse, the service disconnect and each contactor for continuity.",
		},
	})
	contactorBlocked = define(kind{
		code: "contactor.blocked", severity: Fault, check: "contactors", part: "contactors", effect: noRestart,
		after: []string{"contactor.welded", "pyro.", "isolation.low", "hvil.", "precharge.", "contactor.", "battery.", "hvil.unknown_code", "lv.", "alert."},
		steps: []string{
			"Mend the cause first: a block whose cause is still there comes straight back.",
			clearBlock,
		},
	})
	contactorDroppedOut = define(kind{
		code: "contactor.dropped_out", severity: Fault, check: "contactors", part: "contactors", effect: shutDown,
		after: []string{"lv.", "hvil.", "pyro.", "isolation.low", "battery."},
		title: "A contactor opened without being asked to.",
		steps: []string{
			"Check the low-voltage battery and its terminals: a dip lets the coils go.",
			"Check the coils' supply, connector and wiring.",
		},
	})
	contactorOpenedUnderLoad = define(kind{
		code: "contactor.opened_under_load", severity: Warning, check: "contactors", part: "contactors", effect: noEffect,
		after: []string{"contactor.dropped_out", "hvil.", "pyro.", "isolation.low", "battery.", "lv."},
		title: "The contactors opened while current was flowing. The arc wears their contacts.",
		steps: []string{"Find out what made them open.", ruleOutWeld},
	})
)
