package contactor

import (
	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/vocab"
)

func define(k ledger.Kind) *ledger.Kind {
	k.Check, k.Part = vocab.CheckContactors, vocab.PartContactors
	return ledger.Define(k)
}

var (
	welded = define(ledger.Kind{
		Code: vocab.ContactorWelded, Severity: ledger.Fault, Effect: vocab.EffectNoRestart, JoinsAlerts: true,
		Causes: vocab.AnyOf{vocab.PrechargeClosedEarly, vocab.ContactorOpenedUnderLoad}, Lasting: true,
		Steps: []string{
			"Treat the parts behind that contactor as live, even with the car off, until a meter proves them dead. " +
				"A link at 0 V does not rule a weld out.",
			rules.ConfirmWeld,
			"Replace the contactor. A weld cannot be cleared.",
			"A contactor welds as it closes, so check the precharge before this one, or the new part will weld too.",
		},
	})
	stuckOpen = define(ledger.Kind{
		Code: vocab.ContactorStuckOpen, Severity: ledger.Fault, Effect: vocab.EffectNoRestart,
		Causes: vocab.AnyOf{vocab.AreaPyro, vocab.BatteryStackOpen, vocab.AreaLV},
		Title:  "A contactor is not conducting when it should.",
		Steps: []string{
			"Check the contactor coils' supply and connector.",
			rules.ProveDead,
			"Test the main fuse, the service disconnect and each contactor for continuity.",
		},
	})
	blocked = define(ledger.Kind{
		Code: vocab.ContactorBlocked, Severity: ledger.Fault, Effect: vocab.EffectNoRestart, JoinsAlerts: true,
		Causes: vocab.AnyOf{vocab.ContactorWelded, vocab.AreaPyro, vocab.IsolationLow, vocab.AreaHVIL,
			vocab.AreaPrecharge, vocab.ContactorStuckOpen, vocab.ContactorDroppedOut, vocab.AreaBattery,
			vocab.HVILUnknownCode, vocab.AreaLV, vocab.ECUSilent, vocab.SensorImplausible,
			vocab.AreaAlert},
		Lasting: true,
		Steps: []string{
			"Mend the cause first: a block whose cause is still there comes straight back.",
			rules.ClearBlock,
		},
	})
	droppedOut = define(ledger.Kind{
		Code: vocab.ContactorDroppedOut, Severity: ledger.Fault, Effect: vocab.EffectShutDown, JoinsAlerts: true,
		Causes: vocab.AnyOf{vocab.AreaLV, vocab.AreaHVIL, vocab.AreaPyro, vocab.IsolationLow, vocab.AreaBattery},
		Title:  "A contactor opened without being asked to.",
		Steps: []string{
			"The BMS may have opened them itself, as it does for a bad cell or module: " +
				"read its trouble codes and its cell voltages.",
			"Check the low-voltage battery and its terminals: a dip lets the coils go.",
			"Check the coils' supply, connector and wiring.",
		},
	})
	openedUnderLoad = define(ledger.Kind{
		Code: vocab.ContactorOpenedUnderLoad, Severity: ledger.Warning, Effect: vocab.EffectNone,
		Causes: vocab.AnyOf{vocab.ContactorDroppedOut, vocab.AreaHVIL, vocab.AreaPyro, vocab.IsolationLow,
			vocab.AreaBattery, vocab.AreaLV},
		Title: "The contactors opened while current was flowing. The arc wears their contacts.",
		Steps: []string{"Find out what made them open.", rules.RuleOutWeld},
	})
)
