package rules

import (
	"slices"

	"hvdiag/diag/internal/ledger"
	"hvdiag/internal/vocab"
)

// ProveDead goes before any step that opens a high-voltage part.
const ProveDead = "Before you touch a high-voltage part, power down by the maker's procedure " +
	"and prove it dead with a meter: no bus reading can."

// The next steps that name a routine. NextSteps words them differently for a vehicle that does not have it.
const (
	ForceLoop = "After the repair, run force-hvil to switch the loop on, " +
		"and wiggle the connector while you watch the HVIL tab."
	RuleOutWeld    = "Rule out a welded contactor with weld-test."
	ConfirmWeld    = "Confirm it with weld-test, or with a meter across the contactor."
	ClearIsolation = "Once the reading is good again, run clear-isolation."
	ClearBlock     = "Then run clear-blocked-contactors."
	ClearCodes     = "Once the cause is mended, run clear-codes."
	OpenContactors = "Open the contactors with open-contactors."
	UnplugAndFEIM  = "Unplug the compressor, the heater and the drive units one by one, " +
		"and run feim each time to measure without closing the contactors."
)

const (
	weldTest = "weld-test"
	feim     = "feim"
	// ClearCodesRoutine goes with trouble codes, and needs no binding.
	ClearCodesRoutine = "clear-codes"
)

// routineSteps has each one's routine, and what to say without it.
var routineSteps = map[string]struct{ routine, otherwise string }{
	ForceLoop: {"force-hvil",
		"After the repair, switch the car on, and wiggle the connector while you watch the HVIL tab."},
	RuleOutWeld: {weldTest, "Rule out a welded contactor with a meter across each, by the maker's procedure."},
	ConfirmWeld: {weldTest, "Confirm it with a meter across the contactor, by the maker's procedure."},
	ClearIsolation: {"clear-isolation",
		"Once the reading is good again, clear the stored fault with the maker's tool."},
	ClearBlock:     {"clear-blocked-contactors", "Then clear the stored fault with the maker's tool."},
	ClearCodes:     {ClearCodesRoutine, "Once the cause is mended, clear the code with the maker's tool."},
	OpenContactors: {"open-contactors", "Switch the car off, so that the contactors open."},
	UnplugAndFEIM: {feim,
		"Unplug the compressor, the heater and the drive units one by one, and test each one's insulation."},
}

// NextSteps words a finding's steps for this vehicle, and lists the routines that they name.
func NextSteps(c Context, e *ledger.Entry) (steps, routines []string) {
	steps = slices.Concat(e.Account.Steps, e.Kind.Steps)
	held := false
	for _, code := range c.TroubleCodes() {
		cited := func(v ledger.Evidence) bool { return v.Name == string(vocab.AreaCode.Code(vocab.Word(code.Name))) }
		if slices.ContainsFunc(e.Account.Evidence, cited) && !code.Gone {
			if held = code.Clearable(); !held {
				break
			}
		}
	}
	if p := c.Profile(); p != nil && p.Model().HasOwnCodes() && (held || slices.ContainsFunc(steps, clears)) {
		steps = WithClearCodes(steps)
	}
	return WordSteps(steps, func(routine string) bool { return routine == ClearCodesRoutine || offers(c, routine) })
}

// clears reports whether a step clears what a Tesla has stored. Other makes store trouble codes.
func clears(step string) bool { return step == ClearIsolation || step == ClearBlock }

// WithClearCodes returns the steps for a fault that a car holds as a trouble code.
func WithClearCodes(steps []string) []string {
	return append(slices.DeleteFunc(slices.Clone(steps), clears), ClearCodes)
}

// WordSteps words some steps for a vehicle that has only the routines on offer, and lists those that they name.
func WordSteps(given []string, offered func(routine string) bool) (steps, routines []string) {
	steps = slices.Clone(given)
	for i, step := range steps {
		switch s, named := routineSteps[step]; {
		case !named:
		case offered(s.routine):
			routines = append(routines, s.routine)
		default:
			steps[i] = s.otherwise
		}
	}
	return steps, routines
}

// offers reports whether a routine makes sense on this vehicle. FEIM needs a converter that can raise the link,
// and the weld test contactors that the car calls open.
func offers(c Context, routine string) bool {
	switch {
	case routine == feim && !c.Boosted():
		return false
	case routine == weldTest && c.Lookup(vocab.ContactorWelded).Basis&ledger.Reported != 0:
		return false
	}
	return c.Profile().Model().Routines.Has(routine)
}
