package diag

import "slices"

// The next steps that name a routine.
const (
	forceLoop      = "After the repair, run force-hvil to switch the loop on, and wiggle the connector while you watch the HVIL tab."
	ruleOutWeld    = "Rule out a welded contactor with weld-test."
	confirmWeld    = "Confirm it with weld-test, or with a meter across the contactor."
	clearIsolation = "Once the reading is good again, run clear-isolation."
	clearBlock     = "Then run clear-blocked-contactors."
	openContactors = "Open the contactors with open-contactors."
	unplugAndFEIM  = "Unplug the compressor, the heater and the drive units one by one, and run feim each time to measure without closing the contactors."
)

// routineSteps has each one's routine, and what to say instead on a vehicle that does not have it.
var routineSteps = map[string]struct{ routine, otherwise string }{
	forceLoop:      {"force-hvil", "After the repair, switch the car on, and wiggle the connector while you watch the HVIL tab."},
	ruleOutWeld:    {"weld-test", "Rule out a welded contactor with a meter across each, by the maker's procedure."},
	confirmWeld:    {"weld-test", "Confirm it with a meter across the contactor, by the maker's procedure."},
	clearIsolation: {"clear-isolation", "Once the reading is good again, clear the stored fault with the maker's tool."},
	clearBlock:     {"clear-blocked-contactors", "Then clear the stored fault with the maker's tool."},
	openContactors: {"open-contactors", "Switch the car off, so that the contactors open."},
	unplugAndFEIM:  {"feim", "Unplug the compressor, the heater and the drive units one by one, and test each one's insulation."},
}

// offers reports whether a routine makes sense on this vehicle: one whose profile binds routines,
// or a pack that was built for them. FEIM needs a converter that can raise the link, and the weld
// test contactors that the car calls open.
func (d *diagnosis) offers(routine string) bool {
	switch {
	case routine == "feim" && !d.boosted():
		return false
	case routine == "weld-test" && d.ledger[contactorWelded.index].witnesses&byCar != 0:
		return false
	}
	return len(d.profile().Bindings) > 0 || d.circuit.DividerTop > 0
}

// nextSteps words some steps for this vehicle, and lists the routines that they name.
func (d *diagnosis) nextSteps(lists ...[]string) (steps, routines []string) {
	steps = slices.Concat(lists...)
	for i, step := range steps {
		switch s, named := routineSteps[step]; {
		case !named:
		case d.offers(s.routine):
			routines = append(routines, s.routine)
		default:
			steps[i] = s.otherwise
		}
	}
	return steps, routines
}
