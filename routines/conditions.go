package routines

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"hvdiag/diag"
	"hvdiag/internal/si"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
)

const (
	// loopMemory is how long ago the interlock may have been seen OK for voltage to be raised. Ours.
	loopMemory = time.Minute
	// Between these states of charge, in %, resting voltage says too little. Battery-Emulator's figures.
	lowCharge, highCharge = 15, 90
	// warmPack ends a discharge, in °C. Ours: well under the limit for a fault.
	warmPack = 50
	// The link is up from upShare of pack voltage, and has fallen under fallenShare (both ours)
	// or under lowVoltage, in V (ISO 6469-3). No setting moves these.
	upShare, fallenShare, lowVoltage = 0.95, 0.9, 60
)

// reachState says how to get the contactors into each state that a routine can start from.
var reachState = map[vocab.Word]string{
	vocab.Blocked: "there is no block to clear",
	vocab.Open:    "switch the car off, and wait until it opens them",
	vocab.Closed:  "wake the car, and wait until it closes them",
}

func contactors(states ...vocab.Word) guard {
	name := "contactors " + strings.Join(vocab.Strings(states), " or ")
	return guard{name: name, atStart: true, judge: func(v *situation) Guard {
		set := v.Reading(vocab.ContactorSet)
		switch {
		case set.State != diag.Valid:
			return missing(set)
		case view.Is(set, states...):
			return pass("%s", labelled(set))
		case view.Is(set, vocab.Welded):
			return fail(labelled(set), replaceContactors)
		case view.Is(set, vocab.Blocked):
			return fail(labelled(set), "mend the cause and run "+clearBlockName+" first").offering(clearBlockName)
		}
		return fail(labelled(set), reachState[states[0]])
	}}
}

const replaceContactors = "a weld can never be cleared: replace the contactors, then start hvdiag again"

// noWeld counts a weld that was ever found, since one that no longer shows has not healed.
var noWeld = guard{name: "no weld", judge: func(v *situation) Guard {
	set, link, pack := v.Reading(vocab.ContactorSet), v.Reading(vocab.LinkVoltage), v.Reading(vocab.PackVoltage)
	if f := v.Finding(vocab.ContactorWelded); f != nil {
		return fail(withoutStop(f.Summary), replaceContactors)
	}
	for _, name := range []vocab.Reading{
		vocab.ContactorSet, vocab.ContactorPositive, vocab.ContactorNegative,
		vocab.FastChargeSet, vocab.FastChargePositive, vocab.FastChargeNegative,
	} {
		if r := v.Reading(name); view.Is(r, vocab.Welded) {
			return fail(labelled(r), replaceContactors)
		}
	}
	switch {
	case set.State != diag.Valid:
		return missing(set)
	case link.State != diag.Valid:
		return withoutLink(v, link)
	case pack.State != diag.Valid && link.Number >= lowVoltage:
		return missing(pack)
	// The rule for a weld takes some seconds to be sure, and until then this may be one.
	case view.Is(set, vocab.Open, vocab.Blocked) && !v.Is(vocab.PackMode, vocab.FEIM) && linkUp(v.Snapshot):
		return doubt(fmt.Sprintf("the link is at %s with the contactors %s", link, set),
			"wait until the link has fallen; if it does not, suspect a weld")
	}
	return pass("none reported, link at %s", link)
}}

// withoutLink goes by the car's own flag for a weld, on a make whose link is not sent while its drive unit sleeps.
func withoutLink(v *situation, link diag.Reading) Guard {
	asleep := link.State == diag.Unseen || link.State == diag.Stale && link.Number < lowVoltage
	switch flag := v.Reading(vocab.ContactorWeld); {
	case !v.LinkSleeps() || !asleep:
		return missing(link)
	case !view.Is(flag, vocab.None):
		return missing(flag)
	}
	return pass("none reported; the link cannot be seen while the drive unit sleeps")
}

// linkUp reports whether the link is near enough pack voltage to count as precharged.
func linkUp(s view.Snapshot) bool {
	link, pack := s.Reading(vocab.LinkVoltage), s.Reading(vocab.PackVoltage)
	return link.State == diag.Valid && pack.State == diag.Valid &&
		pack.Number > lowVoltage && link.Number >= upShare*pack.Number
}

// loopFault says what is wrong with the interlock, or nothing.
func loopFault(s view.Snapshot) string {
	inLoop := func(f *diag.Finding) bool {
		return view.Area(f) == vocab.AreaHVIL && view.Code(f) != vocab.HVILSlowDischarge // that one is of the link
	}
	if f := activeFault(s, inLoop); f != nil {
		return withoutStop(f.Summary)
	}
	if slices.Contains([]vocab.Word{"", vocab.OK, vocab.Unknown, vocab.HighResistance}, s.LoopClass()) {
		return ""
	}
	return "interlock: " + s.LoopClass().Plain()
}

// refuseLoop refuses a loop that has that fault.
func refuseLoop(v *situation, fault string) Guard {
	const force = "force-hvil"
	if view.Lacks(v.Profile, force) {
		return fail(fault, "find the break, and mend it")
	}
	return fail(fault, "find the break with "+force+", and mend it").offering(force)
}

// noLoopFault passes an idle loop, since the car checks it before it closes.
var noLoopFault = guard{name: "no HVIL fault", judge: func(v *situation) Guard {
	status := v.Reading(vocab.HVILStatus)
	switch fault := loopFault(v.Snapshot); {
	case fault != "":
		return refuseLoop(v, fault)
	case status.State != diag.Valid:
		return missing(status)
	case view.Is(status, vocab.Unknown):
		return pass("not tested now; the car checks it before closing")
	}
	return pass("%s", labelled(status))
}}

var loopSeenOK = guard{name: "HVIL seen OK", judge: func(v *situation) Guard {
	status := v.Reading(vocab.HVILStatus)
	switch fault := loopFault(v.Snapshot); {
	case fault != "":
		return refuseLoop(v, fault)
	case status.State != diag.Valid:
		return missing(status)
	}
	if at, ok := v.loopOK(); ok && v.At-at <= loopMemory {
		return pass("OK %s", ago(v.At-at))
	}
	if brief, _ := loopOnBriefly(v.Snapshot); brief && v.LoopClass() == vocab.OK {
		return doubt("the loop has only just come on", "wait a moment")
	}
	return fail("not seen OK in the last minute, or faulty since",
		"this raises voltage, so run force-hvil first to see the loop whole").offering("force-hvil")
}}

var pyroIntact = guard{name: "no pyro fault", judge: func(v *situation) Guard {
	const mend = "find out why, and replace the pyro fuse first"
	status := v.Reading(vocab.PyroStatus)
	ofPyro := func(f *diag.Finding) bool { return view.Part(f) == vocab.PartPyro }
	switch f := activeFault(v.Snapshot, ofPyro); {
	case f != nil:
		return fail(withoutStop(f.Summary), mend)
	case view.Is(status, vocab.Blown, vocab.Missing):
		return fail(labelled(status), mend)
	case view.Is(status, vocab.OK):
		return pass("%s", labelled(status))
	case v.Profile != nil && !v.Has(vocab.PartPyro):
		return pass("none shows on this car's bus")
	}
	return missing(status)
}}

// numberTest judges a valid number, and says what to do if it is not good.
type numberTest func(v *situation, number float64) (good bool, advice string)

// onNumber makes a guard that judges one reading.
func onNumber(name string, reading vocab.Reading, test numberTest) guard {
	return guard{name: name, judge: func(v *situation) Guard {
		r := v.Reading(reading)
		if r.State != diag.Valid {
			return missing(r)
		}
		if good, advice := test(v, r.Number); !good {
			return fail(labelled(r), advice)
		}
		return pass("%s", r)
	}}
}

func (g guard) onlyAtStart() guard {
	g.atStart = true
	return g
}

var (
	lowVoltageSound = onNumber("low-voltage battery sound", vocab.LVVoltage,
		func(v *situation, volts float64) (bool, string) {
			least := si.Format(v.Limits.LVMin, "V")
			return volts >= v.Limits.LVMin,
				"the low-voltage battery feeds the boost and must hold " + least + ", so charge or replace it"
		})
	currentLow = onNumber("current low enough to open", vocab.PackCurrent,
		func(v *situation, amps float64) (bool, string) {
			limit := v.Limits.OpenCurrent
			return math.Abs(amps) < limit,
				"switch off climate and other loads until it is under " + si.Format(limit, "A")
		})
	chargeAtAnEnd = onNumber("state of charge under 15 % or over 90 %", vocab.PackSOC,
		func(_ *situation, charge float64) (bool, string) {
			return charge < lowCharge || charge > highCharge, "charge or discharge the battery first, and let it rest"
		})
	packCool = onNumber("pack not too warm", vocab.PackTemperatureMax,
		func(v *situation, degrees float64) (bool, string) {
			limit := min(warmPack, v.Limits.Temperature)
			return degrees < limit, "let it cool to under " + si.Format(limit, "degC")
		})
	aboveTarget = onNumber("a target under the state of charge", vocab.PackSOC,
		func(v *situation, charge float64) (bool, string) {
			return v.request.Target > 0 && v.request.Target < charge, "give a target under the present state of charge"
		}).onlyAtStart()
)

var resetAllowed = guard{name: "restart not forbidden", judge: func(v *situation) Guard {
	switch alert := v.Reading(vocab.BMSResetBlocked); {
	case view.Is(alert, vocab.Clear):
		return pass("%s", labelled(alert))
	case view.Is(alert, vocab.Set):
		signals := strings.Join(v.Profile.Signals(alert.Name), ", ")
		return fail(labelled(alert),
			"the BMS forbids a restart now ("+signals+"): wait, or mend what its other alerts name")
	default:
		return missing(alert)
	}
}}

// packWatched passes while the readings that would show a fault in a long run are there.
var packWatched = guard{name: "the pack is being measured", judge: func(v *situation) Guard {
	for _, name := range []vocab.Reading{
		vocab.HVILStatus, vocab.IsolationResistance, vocab.BrickMin, vocab.PackSOC, vocab.PackCurrent,
	} {
		if r := v.Reading(name); r.State != diag.Valid {
			return missing(r)
		}
	}
	return pass("interlock, isolation, bricks, charge and current")
}}
