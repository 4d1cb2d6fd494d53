package precharge

import (
	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/vocab"
)

// fault defines a finding that keeps the car from starting, and warning one that does not.
func fault(k ledger.Kind) *ledger.Kind { return define(k, ledger.Fault, vocab.EffectNoRestart) }

func warning(k ledger.Kind) *ledger.Kind { return define(k, ledger.Warning, vocab.EffectNone) }

func define(k ledger.Kind, severity ledger.Severity, effect vocab.Effect) *ledger.Kind {
	k.Severity, k.Effect, k.Check, k.Part = severity, effect, vocab.CheckPrecharge, vocab.PartContactors
	return ledger.Define(k)
}

// stopsClosing are the causes that make a controller break a precharge off.
var stopsClosing = vocab.AnyOf{
	vocab.AreaLV, vocab.AreaPyro, vocab.BatteryStackOpen, vocab.AreaHVIL, vocab.ContactorStuckOpen, vocab.ECUSilent,
}

var (
	noRise = fault(ledger.Kind{
		Code: vocab.PrechargeNoRise, Causes: stopsClosing,
		Title: "The link did not rise during precharge: nothing is feeding it, or it is shorted.",
		Steps: []string{
			rules.ProveDead,
			"Measure the resistance across the link. If it is shorted, unplug the loads one by one.",
		},
	})
	stalled = fault(ledger.Kind{
		Code: vocab.PrechargeStalled, Causes: stopsClosing,
		Title: "The link rose during precharge, but stalled short of pack voltage: something is drawing from it.",
		Steps: []string{
			rules.ProveDead,
			"Unplug the heater, the compressor and the other loads one by one, trying again each time.",
		},
	})
	tooSlow = warning(ledger.Kind{
		Code: vocab.PrechargeTooSlow, Causes: vocab.AnyOf{vocab.AreaLV},
		Title: "Precharge is too slow.",
		Steps: []string{"Look for a load that is on during precharge, or for capacitance that was added to the link."},
	})
	tooFast = warning(ledger.Kind{
		Code:  vocab.PrechargeTooFast,
		Title: "Precharge is too quick: a capacitor, and so probably an inverter, is not connected.",
		Steps: []string{
			rules.ProveDead,
			"Check each inverter's high-voltage connector and fuse, then the precharge resistor's value.",
		},
	})
	closedEarly = fault(ledger.Kind{
		Code: vocab.PrechargeClosedEarly,
		Title: "The last contactor closed before the link was charged. " +
			"The inrush of that is how contactors get welded.",
		Steps: []string{
			"Do not cycle the contactors again until the cause is found.",
			"Check the link's voltage sense, and the controller's precharge time and threshold.",
			rules.RuleOutWeld,
		},
	})
	repeated = warning(ledger.Kind{
		Code: vocab.PrechargeRepeated,
		Causes: vocab.AnyOf{vocab.PrechargeNoRise, vocab.PrechargeStalled, vocab.ContactorDroppedOut,
			vocab.ContactorStuckOpen, vocab.AreaHVIL, vocab.AreaLV},
		Title: "Precharge is being tried again and again, which can overheat the part that does it.",
		Steps: []string{"Stop the retries and let it cool, then find out why the contactors do not stay closed."},
	})
)

// outcomes are the findings that one attempt can end in. The name of each code is that attempt's Outcome.
var outcomes = []*ledger.Kind{noRise, stalled, tooSlow, tooFast, closedEarly}
