package ledger

import (
	"maps"
	"slices"

	"hvdiag/internal/vocab"
)

// Severity says how bad a finding is.
type Severity string

// The severities.
const (
	Info    Severity = "info"
	Warning Severity = "warning"
	Fault   Severity = "fault"
)

func (s Severity) rank() int { return slices.Index([]Severity{Info, Warning, Fault}, s) }

// Kind is what is always true of the findings with one code. Only the package that defines a kind holds it, so no
// other can write its findings.
type Kind struct {
	Code     vocab.Code
	Severity Severity
	Effect   vocab.Effect
	// Check is the check that it counts against, and Part where to look. Either may be empty.
	Check vocab.Check
	Part  vocab.Part
	// Title begins the finding's summary, and Steps say what to do, cheapest first.
	Title string
	Steps []string

	// Causes are the findings that can lead to this one, the likeliest first. A warning counts only where its own
	// code is listed, or if it is Disruptive.
	Causes vocab.AnyOf
	// Disruptive is set for a warning that can make a car act, as a fault does.
	Disruptive bool
	// Lasting is set if it can outlast its cause for any time, as a weld does.
	Lasting bool
	// Gradual is set if its cause may show long after it began, as when a leak grows.
	Gradual bool
	// JoinsAlerts is set if its rule listens to the alerts that a profile gives this code.
	JoinsAlerts bool
	// Joins is set for one of the car's own codes that means the same as a defined one.
	// It is listed as part of that finding.
	Joins vocab.Code
	// Near is set for one of the car's own codes that is like a defined one.
	Near vocab.Code

	index int // in a ledger's entries
}

// defined is filled as the program starts, and never changed after.
var defined = map[vocab.Code]*Kind{}

// Define makes a kind known to every ledger. It is for the initial values of package variables.
func Define(k Kind) *Kind {
	if defined[k.Code] != nil {
		panic("ledger: " + k.Code + " is defined twice")
	}
	k.index = len(defined)
	defined[k.Code] = &k
	return &k
}

// Codes lists the defined codes in alphabetical order.
func Codes() []vocab.Code { return slices.Sorted(maps.Keys(defined)) }

// Defined returns a copy of what is always true of a code, and whether there is such a code.
func Defined(code vocab.Code) (Kind, bool) {
	if k := defined[code]; k != nil {
		return *k, true
	}
	return Kind{}, false
}
