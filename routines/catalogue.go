// Package routines repairs: a routine is guards, then requests, then proof from the bus. Which
// bytes it sends is data, in Bindings; its guards and its proof are code, which nothing can
// switch off. Every doubt ends in a refusal that says why.
package routines

import (
	"fmt"
	"slices"
	"time"
)

// Routine is an entry of the catalogue.
type Routine struct {
	Name, Title, Purpose string
	// Danger is what to know before confirming it. It is empty for one that changes nothing.
	Danger string
	// Parts are the devices that it belongs to, named as in diag.Finding.Part.
	Parts []string
	// ReadsOnly is set for the routine that has no guards, needs no confirmation and cannot be guided.
	ReadsOnly bool
	// Holds is set if it keeps the car in a state until its stop is sent.
	Holds bool
	// NeedsTarget is set if Request.Target must be given.
	NeedsTarget bool
	// Limit is how long it holds, or else waits for its effect, unless Request.Duration says
	// otherwise. Longest is the most that may be asked for.
	Limit, Longest time.Duration

	guards []guard
	proof  func(r *run) proof
	// replaces is set for a replacement: a checklist that can be resumed.
	replaces bool
	// raises is set if it makes the link live for a while.
	raises bool
	// baseline names a slow reading that its proof compares with, and that a new connection waits for.
	baseline string
	// shows names the readings of its before and after.
	shows []string
	// active says what may go on if its stop is lost.
	active string
}

// Catalogue returns every routine. The entries must not be changed.
func Catalogue() []*Routine { return slices.Clone(catalogue) }

// Named returns the routine of that name.
func Named(name string) (*Routine, error) {
	if i := slices.Index(names(), name); i >= 0 {
		return catalogue[i], nil
	}
	return nil, fmt.Errorf("there is no routine %q: `hvdiag routine list` shows them", name)
}

func names() (names []string) {
	for _, r := range catalogue {
		names = append(names, r.Name)
	}
	return names
}

// The routines that are more than guards, steps and a proof.
const (
	identifyName = "identify"
	backupName   = "backup"
)

// Time limits, all our own.
const (
	effectLimit = 15 * time.Second // for an effect to show once the ECU has said yes
	guidedLimit = 5 * time.Minute  // for the technician to start it from Service Mode
	holdLimit   = time.Minute
)

const linkGoesLive = "Every high-voltage connector and cable may become live. Refit all covers and keep everyone clear."

var catalogue = []*Routine{{
	Name: identifyName, Title: "Identify", Purpose: "Reads the part numbers.",
	Parts: []string{"battery", "hvc"}, ReadsOnly: true, Limit: effectLimit, Longest: time.Hour,
	proof: partNumbersRead,
}, {
	Name: "clear-blocked-contactors", Title: "Clear blocked contactors",
	Purpose: "Lets the controller close the contactors again, once the cause of the block is gone.",
	Danger:  "The car may close its contactors at once. " + linkGoesLive,
	Parts:   []string{"contactors"}, Limit: effectLimit, Longest: time.Hour,
	guards: []guard{contactors("blocked"), noWeld, noLoopFault, isolationGood, outsideMeasured, pyroIntact},
	proof:  blockGone, shows: []string{"contactor.set", "pack.mode", "link.voltage", "hvil.status", "isolation.resistance"},
}, {
	Name: "clear-isolation", Title: "Clear isolation condition",
	Purpose: "Clears the stored isolation fault, once the leak is gone.",
	Danger:  "The car may close its contactors at once. " + linkGoesLive,
	Parts:   []string{"battery"}, Limit: effectLimit, Longest: time.Hour,
	guards: []guard{isolationGood, outsideUnlessPlaced},
	proof:  isolationAlertGone, shows: []string{"isolation.alert", "isolation.status", "isolation.resistance", "contactor.set"},
}, {
	Name: "feim", Title: "Measure external isolation (FEIM)",
	Purpose: "Raises the link with the contactors open, to find a leak outside the pack.",
	Danger:  "The link rises to pack voltage although the contactors are open. " + linkGoesLive,
	Parts:   []string{"pcs", "battery"}, Limit: effectLimit, Longest: time.Hour,
	guards: []guard{contactors("open", "blocked"), noWeld, loopSeenOK, lowVoltageSound},
	proof:  outsideRead, raises: true, baseline: "isolation.resistance",
	shows: []string{"pack.mode", "link.voltage", "isolation.resistance", "lv.voltage"},
}, {
	Name: "force-hvil", Title: "Force HVIL on",
	Purpose: "Holds the interlock loop's source on, so that the loop can be measured and a break found.",
	Danger:  "The loop carries its test current. Do not unplug a high-voltage connector before a meter has shown it dead.",
	Parts:   []string{"hvil", "hvc"}, Holds: true, Limit: holdLimit, Longest: time.Hour,
	guards: []guard{contactors("open", "blocked")},
	proof:  loopMeasured, active: "the interlock loop may still be forced on",
	shows: []string{"hvil.status", "hvil.out_voltage", "hvil.internal_voltage", "hvil.lid_voltage", "hvil.in_voltage"},
}, {
	Name: "open-contactors", Title: "Open contactors",
	Purpose: "Holds the pack contactors open for a while, to see that the link falls.",
	Danger:  "The car may close them again the moment that this ends. It is no way to make a car dead for work.",
	Parts:   []string{"contactors"}, Holds: true, Limit: holdLimit, Longest: time.Hour,
	guards: []guard{currentLow},
	proof:  linkFalls, active: "the contactors may still be held open, and may close without warning",
	shows: []string{"contactor.set", "contactor.positive", "contactor.negative", "link.voltage", "pack.current"},
}, {
	Name: "weld-test", Title: "Weld test",
	Purpose: "Moves each contactor in turn and measures through a divider, to find one that is welded or stuck open.",
	Danger:  "Both contactors close for a moment. " + linkGoesLive,
	Parts:   []string{"contactors"}, Limit: effectLimit, Longest: time.Hour,
	guards: []guard{contactors("open"), loopSeenOK, isolationGood, outsideMeasured},
	proof:  dividerRead, raises: true, shows: []string{"contactor.positive", "contactor.negative", "link.voltage"},
}, {
	Name: "reset-soh", Title: "Reset the state-of-health test",
	Purpose: "Returns a state-of-health test that is stuck to idle.",
	Danger:  "A test that is under way is lost.",
	Parts:   []string{"battery"}, Limit: effectLimit, Longest: time.Hour,
	proof: healthTestIdle, baseline: "pack.soh_test", shows: []string{"pack.soh_test", "pack.soh"},
}, {
	Name: "reset-soc", Title: "Reset the state of charge",
	Purpose: "Has the BMS estimate the state of charge afresh from the bricks' resting voltage.",
	Danger:  "The BMS restarts, and the range that the car shows may jump.",
	Parts:   []string{"battery"}, Limit: effectLimit, Longest: time.Hour,
	guards: []guard{contactors("open"), chargeAtAnEnd},
	proof:  chargeReset, shows: []string{"pack.soc", "pack.mode", "pack.voltage"},
}, {
	Name: "reset-bms", Title: "Restart the BMS", Purpose: "Restarts the battery management system.",
	Danger: "The pack is not watched while the BMS restarts, and the car may close its contactors afterwards.",
	Parts:  []string{"battery", "hvc"}, Limit: effectLimit, Longest: time.Hour,
	guards: []guard{contactors("open"), noWeld, resetAllowed},
	proof:  bmsReturns, shows: []string{"pack.mode", "contactor.set", "pack.soc"},
}, {
	Name: "discharge", Title: "Discharge the battery",
	Purpose: "Turns charge into waste heat, down to a target state of charge.",
	Danger:  "Drive units and coolant get hot, and fans start by themselves. Stay with the car.",
	Parts:   []string{"battery"}, Holds: true, NeedsTarget: true, Limit: 12 * time.Hour, Longest: 24 * time.Hour,
	guards: []guard{contactors("closed"), noFault, aboveTarget, packCool},
	proof:  targetReached, active: "the battery may still be discharging, with nothing to stop it at the target",
	shows: []string{"pack.soc", "pack.current", "pack.temperature_max", "pack.voltage"},
}, {
	Name: backupName, Title: "Back up HVC and inverter",
	Purpose: "Saves the memory of the HVC and the inverter in a file, which a replacement needs.",
	Parts:   []string{"hvc", "rear_drive"}, Limit: effectLimit, Longest: time.Hour,
	proof: backupKept,
},
	replacement("hvc", "HVC", "hvc"),
	replacement("shunt", "shunt", "shunt"),
	replacement("battery", "battery", "battery"),
	replacement("drive-unit", "drive unit", "rear_drive"),
	replacement("inverter", "inverter", "rear_drive"),
}

func replacement(name, title, part string) *Routine {
	return &Routine{
		Name: "replace-" + name, Title: "Replace the " + title,
		Purpose: "Checks the backup, waits while the " + title + " is swapped, restores the memory and checks the car.",
		Danger:  "Power down as the maker's procedure says, and prove with a meter that the parts are dead. No bus reading shows that.",
		Parts:   []string{part}, replaces: true, Limit: 2 * time.Hour, Longest: 24 * time.Hour,
		guards: []guard{backedUp},
		proof:  carSound, shows: []string{"contactor.set", "hvil.status", "isolation.resistance", "pack.voltage"},
	}
}
