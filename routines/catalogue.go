// Package routines repairs: a routine is guards, then requests, then proof from the bus. Which
// bytes it sends is data, in Bindings; its guards and its proof are code, which nothing can
// switch off. Every doubt ends in a refusal that says why.
package routines

import (
	"fmt"
	"slices"
	"time"

	"hvdiag/internal/vocab"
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
	// Scans is set for the routine that asks the car as a scan does. Its bytes follow from the profile's ECUs, so it
	// has no binding, and it cannot be guided.
	Scans bool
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
	// restarts is set if its request is followed by a restart of the BMS.
	restarts bool
	// baseline has the slow readings that its proof compares with, and that a new connection waits for.
	baseline []vocab.Reading
	// shows names the readings of its before and after.
	shows []vocab.Reading
	// active says what may go on if its stop is lost.
	active string
}

// Guidable reports whether the technician can start it from the car's side while hvdiag only listens.
func (r *Routine) Guidable() bool { return !r.ReadsOnly && !r.Scans }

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
	identifyName   = "identify"
	backupName     = "backup"
	weldTestName   = "weld-test"
	clearBlockName = "clear-blocked-contactors"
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
	Parts: parts(vocab.PartBattery, vocab.PartHVC), ReadsOnly: true, Limit: effectLimit, Longest: time.Hour,
	proof: partNumbersRead,
}, {
	Name: clearBlockName, Title: "Clear blocked contactors",
	Purpose: "Lets the controller close the contactors again, once the cause of the block is gone.",
	Danger:  "The car may close its contactors at once. " + linkGoesLive,
	Parts:   parts(vocab.PartContactors), Limit: effectLimit, Longest: time.Hour,
	guards: []guard{contactors(vocab.Blocked), noWeld, noLoopFault, isolationGood, outsideMeasured, pyroIntact},
	proof:  blockGone,
	shows: []vocab.Reading{
		vocab.ContactorSet, vocab.PackMode, vocab.LinkVoltage, vocab.HVILStatus, vocab.IsolationResistance,
	},
}, {
	Name: "clear-isolation", Title: "Clear isolation condition",
	Purpose: "Clears the stored isolation fault, once the leak is gone.",
	Danger:  "The car may close its contactors at once. " + linkGoesLive,
	Parts:   parts(vocab.PartBattery), Limit: effectLimit, Longest: time.Hour,
	guards: []guard{isolationGood, outsideUnlessPlaced},
	proof:  isolationAlertGone,
	shows: []vocab.Reading{
		vocab.IsolationAlert, vocab.IsolationStatus, vocab.IsolationResistance, vocab.ContactorSet,
	},
}, {
	Name: "feim", Title: "Measure external isolation (FEIM)",
	Purpose: "Raises the link with the contactors open, to find a leak outside the pack.",
	Danger:  "The link rises to pack voltage although the contactors are open. " + linkGoesLive,
	Parts:   parts(vocab.PartPCS, vocab.PartBattery), Limit: effectLimit, Longest: time.Hour,
	guards: []guard{contactors(vocab.Open, vocab.Blocked), noWeld, loopSeenOK, lowVoltageSound},
	proof:  outsideRead, raises: true, baseline: []vocab.Reading{vocab.IsolationResistance},
	shows: []vocab.Reading{vocab.PackMode, vocab.LinkVoltage, vocab.IsolationResistance, vocab.LVVoltage},
}, {
	Name: "force-hvil", Title: "Force HVIL on",
	Purpose: "Holds the interlock loop's source on, so that the loop can be measured and a break found.",
	Danger: "The loop carries its test current. " +
		"Do not unplug a high-voltage connector before a meter has shown it dead.",
	Parts: parts(vocab.PartHVIL, vocab.PartHVC), Holds: true, Limit: holdLimit, Longest: time.Hour,
	guards: []guard{contactors(vocab.Open, vocab.Blocked)},
	proof:  loopMeasured, active: "the interlock loop may still be forced on",
	shows: []vocab.Reading{vocab.HVILStatus, vocab.HVILOut, vocab.HVILInternal, vocab.HVILLid, vocab.HVILIn},
}, {
	Name: "open-contactors", Title: "Open contactors",
	Purpose: "Holds the pack contactors open for a while, to see that the link falls.",
	Danger:  "The car may close them again the moment that this ends. It is no way to make a car dead for work.",
	Parts:   parts(vocab.PartContactors), Holds: true, Limit: holdLimit, Longest: time.Hour,
	guards: []guard{currentLow},
	proof:  linkFalls, active: "the contactors may still be held open, and may close without warning",
	shows: []vocab.Reading{
		vocab.ContactorSet, vocab.ContactorPositive, vocab.ContactorNegative, vocab.LinkVoltage, vocab.PackCurrent,
	},
}, {
	Name: weldTestName, Title: "Weld test",
	Purpose: "Moves each contactor in turn and measures through a divider, to find one that is welded or stuck open.",
	Danger:  "Both contactors close for a moment. " + linkGoesLive,
	Parts:   parts(vocab.PartContactors), Limit: effectLimit, Longest: time.Hour,
	guards: []guard{contactors(vocab.Open), loopSeenOK, isolationGood, outsideMeasured},
	proof:  dividerRead, raises: true,
	shows: []vocab.Reading{vocab.ContactorPositive, vocab.ContactorNegative, vocab.LinkVoltage},
}, {
	Name: "reset-soh", Title: "Reset the state-of-health test",
	Purpose: "Returns a state-of-health test that is stuck to idle.",
	Danger:  "A test that is under way is lost.",
	Parts:   parts(vocab.PartBattery), Limit: effectLimit, Longest: time.Hour,
	proof: healthTestIdle, baseline: []vocab.Reading{vocab.PackSOHTest},
	shows: []vocab.Reading{vocab.PackSOHTest, vocab.PackSOH},
}, {
	Name: "reset-soc", Title: "Reset the state of charge",
	Purpose: "Has the BMS estimate the state of charge afresh from the bricks' resting voltage.",
	Danger:  "The BMS restarts, and the range that the car shows may jump.",
	Parts:   parts(vocab.PartBattery), Limit: effectLimit, Longest: time.Hour,
	guards: []guard{contactors(vocab.Open), chargeAtAnEnd},
	proof:  chargeReset, restarts: true,
	shows: []vocab.Reading{vocab.PackSOC, vocab.PackMode, vocab.PackVoltage},
}, {
	Name: "reset-bms", Title: "Restart the BMS", Purpose: "Restarts the battery management system.",
	Danger: "The pack is not watched while the BMS restarts, and the car may close its contactors afterwards.",
	Parts:  parts(vocab.PartBattery, vocab.PartHVC), Limit: effectLimit, Longest: time.Hour,
	guards: []guard{contactors(vocab.Open), noWeld, resetAllowed},
	proof:  bmsRestarts,
	shows:  []vocab.Reading{vocab.PackMode, vocab.ContactorSet, vocab.PackSOC},
}, {
	Name: "discharge", Title: "Discharge the battery",
	Purpose: "Turns charge into waste heat, down to a target state of charge.",
	Danger:  "Drive units and coolant get hot, and fans start by themselves. Stay with the car.",
	Parts:   parts(vocab.PartBattery), Holds: true, NeedsTarget: true, Limit: 12 * time.Hour, Longest: 24 * time.Hour,
	guards: []guard{contactors(vocab.Closed), packWatched, aboveTarget, packCool},
	proof:  targetReached, active: "the battery may still be discharging, with nothing to stop it at the target",
	shows: []vocab.Reading{vocab.PackSOC, vocab.PackCurrent, vocab.PackTemperatureMax, vocab.PackVoltage},
}, clearCodes, {
	Name: backupName, Title: "Back up HVC and inverter",
	Purpose: "Saves the memory of the HVC and the inverter in a file, which a replacement needs.",
	Parts:   parts(vocab.PartHVC, vocab.PartRearDrive), Limit: effectLimit, Longest: time.Hour,
	proof: backupKept,
},
	replacement("hvc", "HVC", vocab.PartHVC),
	replacement("shunt", "shunt", vocab.PartShunt),
	replacement("battery", "battery", vocab.PartBattery),
	replacement("drive-unit", "drive unit", vocab.PartRearDrive),
	replacement("inverter", "inverter", vocab.PartRearDrive),
}

func parts(list ...vocab.Part) []string { return vocab.Strings(list) }

func replacement(name, title string, part vocab.Part) *Routine {
	return &Routine{
		Name: "replace-" + name, Title: "Replace the " + title,
		Purpose: "Checks the backup, waits while the " + title + " is swapped, restores the memory and checks the car.",
		Danger: "Power down as the maker's procedure says, and prove with a meter that the parts are dead. " +
			"No bus reading shows that.",
		Parts: parts(part), replaces: true, Limit: 2 * time.Hour, Longest: 24 * time.Hour,
		guards: []guard{backedUp},
		proof:  carSound,
		shows:  []vocab.Reading{vocab.ContactorSet, vocab.HVILStatus, vocab.IsolationResistance, vocab.PackVoltage},
	}
}
