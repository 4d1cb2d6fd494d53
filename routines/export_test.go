package routines

import "hvdiag/internal/vocab"

// Listed returns the faults that allowed.go lets a routine run under, or all if it gives a reason for any.
func Listed(routine string) (codes []vocab.Code, all bool) {
	return runsUnder[routine], runsUnderAny[routine] != ""
}

// Mendable are the faults that refuse nothing once they have gone.
var Mendable = mendable
