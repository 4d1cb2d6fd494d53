package isolation

import (
	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/vocab"
)

const findLeak = "Look for moisture, coolant, dirt and damaged insulation, " +
	"and confirm the find with an insulation tester."

var (
	isolationLow = ledger.Define(ledger.Kind{
		Code: vocab.IsolationLow, Severity: ledger.Fault, Effect: vocab.EffectNoRestart,
		Check: vocab.CheckIsolation, Part: vocab.PartBattery, JoinsAlerts: true,
		Title: "Isolation between the high-voltage system and the chassis is too low.",
		Steps: []string{findLeak, rules.ClearIsolation},
	})
	isolationDegraded = ledger.Define(ledger.Kind{
		Code: vocab.IsolationDegraded, Severity: ledger.Warning, Effect: vocab.EffectNone,
		Check: vocab.CheckIsolation, Part: vocab.PartBattery, JoinsAlerts: true,
		Causes: vocab.AnyOf{vocab.IsolationLow}, Gradual: true,
		Title: "Isolation between the high-voltage system and the chassis is getting near its limit.",
		Steps: []string{findLeak},
	})
	touchEnergy = ledger.Define(ledger.Kind{
		Code: vocab.IsolationTouchEnergy, Severity: ledger.Info, Effect: vocab.EffectNone, Part: vocab.PartBattery,
		Causes: vocab.AnyOf{vocab.IsolationLow},
		Title:  "The Y capacitance stores more than the standards allow, so touching even one pole would give a shock.",
		Steps: []string{"Look for added equipment with filter capacitors to chassis, " +
			"and for a leak that holds one pole far from chassis."},
	})
)
