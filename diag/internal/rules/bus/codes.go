package bus

import (
	"hvdiag/diag/internal/ledger"
	"hvdiag/internal/vocab"
)

var (
	ecuSilent = ledger.Define(ledger.Kind{
		Code: vocab.ECUSilent, Severity: ledger.Warning, Effect: vocab.EffectNone,
		Causes: vocab.AnyOf{vocab.AreaLV}, Disruptive: true,
		Title: "A controller is silent while the others talk.",
		Steps: []string{"Check its low-voltage supply, ground and connector.", "Check its CAN wiring."},
	})
	busErrors = ledger.Define(ledger.Kind{
		Code: vocab.BusErrors, Severity: ledger.Warning, Effect: vocab.EffectNone,
		Title: "Not every frame got through, so a brief fault could have been missed.",
	})
	busPartial = ledger.Define(ledger.Kind{
		Code: vocab.BusPartial, Severity: ledger.Info, Effect: vocab.EffectNone,
		Steps: []string{"For the rest, connect to the vehicle's main bus."},
	})
)
