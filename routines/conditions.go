package routines

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"hvdiag/diag"
	"hvdiag/internal/si"
)

const (
	// loopMemory is how long ago the interlock may have been seen OK for voltage to be raised. Ours.
	loopMemory = time.Minute
	// outsideMemory is how long a good reading of the outside counts. Ours.
	outsideMemory = 10 * time.Minute
	// Between these states of charge, in %, resting voltage says too little. Battery-Emulator's figures.
	lowCharge, highCharge = 15, 90
	// warmPack ends a discharge, in °C. Ours: well under the limit for a fault.
	warmPack = 50
	// The link is up from upShare of pack voltage, and has fallen under fallenShare (both ours)
	// or under lowVoltage, in V (ISO 6469-3). No setting moves these.
	upShare, fallenShare, lowVoltage = 0.95, 0.9, 60
)

func contactors(states ...string) guard {
	return guard{name: "contactors " + strings.Join(states, " or "), atStart: true, judge: func(v *view) Guard {
		set := v.Reading("contactor.set")
		switch {
		case set.State != diag.Valid:
			return missing(set)
		case set.Is(states...):
			return pass("%s", labelled(set))
		case set.Is("welded"):
			return fail(labelled(set), replaceContactors)
		case set.Is("blocked"):
			return fail(labelled(set), "mend the cause and run clear-blocked-contactors first").offering("clear-blocked-contactors")
		}
		return fail(labelled(set), map[string]string{
			"blocked": "there is no block to clear",
			"open":    "switch the car off, and wait until it opens them",
			"closed":  "wake the car, and wait until it closes them",
		}[states[0]])
	}}
}

const replaceContactors = "a weld can never be cleared: replace the contactors, then start hvdiag again"

// noWeld counts a weld that was ever found, since one that no longer shows has not healed.
var noWeld = guard{name: "no weld", judge: func(v *view) Guard {
	set, link, pack := v.Reading("contactor.set"), v.Reading("link.voltage"), v.Reading("pack.voltage")
	if f := v.Finding("contactor.welded"); f != nil {
		return fail(sentence(f.Summary), replaceContactors)
	}
	for _, name := range []string{"contactor.set", "contactor.positive", "contactor.negative", "fastcharge.set", "fastcharge.positive", "fastcharge.negative"} {
		if r := v.Reading(name); r.Is("welded") {
			return fail(labelled(r), replaceContactors)
		}
	}
	switch {
	case set.State != diag.Valid:
		return missing(set)
	case link.State != diag.Valid:
		return missing(link)
	case pack.State != diag.Valid && link.Number >= lowVoltage:
		return missing(pack)
	// The rule for a weld takes some seconds to be sure, and until then this may be one.
	case set.Is("open", "blocked") && !v.Reading("pack.mode").Is("feim") && linkUp(v.Snapshot):
		return doubt(fmt.Sprintf("the link is at %s with the contactors %s", link, set), "wait until the link has fallen; if it does not, suspect a weld")
	}
	return pass("none reported, link at %s", link)
}}

// linkUp reports whether the link is near enough pack voltage to count as precharged.
func linkUp(s *diag.Snapshot) bool {
	link, pack := s.Reading("link.voltage"), s.Reading("pack.voltage")
	return link.State == diag.Valid && pack.State == diag.Valid &&
		pack.Number > lowVoltage && link.Number >= upShare*pack.Number
}

// activeFault returns the first fault that is present and whose code starts so, or nil.
func activeFault(s *diag.Snapshot, prefix string) *diag.Finding {
	for i, f := range s.Findings {
		if f.Active && f.Severity == diag.Fault && strings.HasPrefix(f.Code, prefix) {
			return &s.Findings[i]
		}
	}
	return nil
}

// sentence drops the full stop from a finding's summary, to quote it.
func sentence(summary string) string { return strings.TrimSuffix(summary, ".") }

// loopFault says what is wrong with the interlock, or nothing.
func loopFault(s *diag.Snapshot) string {
	if f := activeFault(s, "hvil."); f != nil {
		return sentence(f.Summary)
	}
	if slices.Contains([]string{"", "ok", "unknown", "high_resistance"}, s.Loop.Class) {
		return ""
	}
	return "interlock: " + strings.ReplaceAll(s.Loop.Class, "_", " ")
}

const mendLoop = "find the break with force-hvil, and mend it"

// noLoopFault passes an idle loop, since the car checks it before it closes.
var noLoopFault = guard{name: "no HVIL fault", judge: func(v *view) Guard {
	status := v.Reading("hvil.status")
	switch fault := loopFault(v.Snapshot); {
	case fault != "":
		return fail(fault, mendLoop).offering("force-hvil")
	case status.State != diag.Valid:
		return missing(status)
	case status.Is("unknown"):
		return pass("the loop's source is off; the car checks it before closing")
	}
	return pass("%s", labelled(status))
}}

var loopSeenOK = guard{name: "HVIL seen OK", judge: func(v *view) Guard {
	status := v.Reading("hvil.status")
	switch fault := loopFault(v.Snapshot); {
	case fault != "":
		return fail(fault, mendLoop).offering("force-hvil")
	case status.State != diag.Valid:
		return missing(status)
	}
	if at, ok := v.loopOK(); ok && v.At-at <= loopMemory {
		return pass("OK %s", ago(v.At-at))
	}
	return fail("not seen OK in the last minute, or faulty since", "this raises voltage, so run force-hvil first to see the loop whole").offering("force-hvil")
}}

var isolationGood = guard{name: "isolation above the limit", judge: func(v *view) Guard {
	resistance, limit, measured := v.Reading("isolation.resistance"), v.Reading("isolation.limit"), v.Reading("isolation.measured")
	const mend = "find the leak and mend it first"
	switch {
	case resistance.State != diag.Valid:
		return missing(resistance)
	case limit.State == diag.Unreported && v.Leak.Level == "ok" && !resistance.AtMost: // there has been no pack voltage to work it out from
		return pass("%s, above the limit at any state of charge", resistance)
	case limit.State != diag.Valid:
		return doubt(fmt.Sprintf("%s, but its limit is not known (%s)", resistance, labelled(v.Reading("pack.voltage"))), wakeCar)
	case resistance.Number <= limit.Number || resistance.AtMost:
		return fail(fmt.Sprintf("%s, limit %s", resistance, limit), mend)
	case measured.State == diag.Valid && !measured.AtLeast && measured.Number+measured.Error < limit.Number:
		return fail(fmt.Sprintf("the car says %s, but the pole voltages give %s; limit %s", resistance, measured, limit), mend)
	}
	return pass("%s, limit %s", resistance, limit)
}}

// outsideMeasured is needed because a good reading with the contactors open is of the pack alone.
var outsideMeasured = guard{name: "no leak outside the pack", judge: func(v *view) Guard {
	flag, leak := isolationFlag(v.Snapshot), v.Finding("isolation.low")
	switch at, measured := v.outsideOK(); {
	case v.Leak.SystemOK:
		return pass("measured good with the link live")
	case measured && v.At-at <= outsideMemory:
		return pass("measured good with the link live, %s", ago(v.At-at))
	case leak != nil && v.Leak.Location == "internal":
		return pass("the leak was inside the pack")
	case (leak != nil || isolationAlert(v.Snapshot)) && v.Reading("contactor.set").Is("closed") && v.Leak.Level != "low":
		g := doubt("there has been a leak, and the reading may be from before the contactors closed", "keep them closed until the car has measured again")
		g.patience = v.Leak.Cycle + requestGrace
		return g
	case leak != nil || isolationAlert(v.Snapshot):
		return fail("there has been a leak, and no good reading with the link live since",
			"run feim: with the contactors open the car measures the pack alone").offering("feim")
	case flag.State != diag.Valid && flag.State != diag.Unreported:
		return missing(flag)
	}
	return pass("none reported")
}}

// outsideUnlessPlaced is outsideMeasured for clearing the alert itself, which raises no voltage. An
// alert that neither the car nor a reading places outside needs no FEIM: a pack on a bench can have none.
var outsideUnlessPlaced = guard{name: outsideMeasured.name, judge: func(v *view) Guard {
	g := outsideMeasured.judge(v)
	if g.Result == diag.Fail && v.Reading("isolation.location").Is("none") && v.Leak.Location == "unknown" && !lowSince(v.Snapshot, -1) {
		return pass("the car places the leak on neither side; this reading is of the pack alone")
	}
	return g
}}

// isolationAlert reports whether the car holds an isolation fault against itself.
func isolationAlert(s *diag.Snapshot) bool {
	return isolationFlag(s).Is("set", "low")
}

// isolationFlag returns the reading by which it would: an alert, or else a flag.
func isolationFlag(s *diag.Snapshot) diag.Reading {
	if alert := s.Reading("isolation.alert"); alert.State != diag.Unreported {
		return alert
	}
	return s.Reading("isolation.status")
}

var pyroIntact = guard{name: "no pyro fault", judge: func(v *view) Guard {
	const mend = "find out why, and replace the pyro fuse first"
	status := v.Reading("pyro.status")
	switch f := activeFault(v.Snapshot, "pyro."); {
	case f != nil:
		return fail(sentence(f.Summary), mend)
	case status.Is("blown", "missing"):
		return fail(labelled(status), mend)
	case status.Is("ok"):
		return pass("%s", labelled(status))
	case v.Profile != nil && !v.Profile.Has("pyro"):
		return pass("this car has no pyro fuse")
	}
	return missing(status)
}}

// onNumber makes a guard that judges one valid number.
func onNumber(name, reading string, judge func(v *view, r diag.Reading) (ok bool, advice string)) guard {
	return guard{name: name, judge: func(v *view) Guard {
		r := v.Reading(reading)
		if r.State != diag.Valid {
			return missing(r)
		}
		if ok, advice := judge(v, r); !ok {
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
	lowVoltageSound = onNumber("low-voltage battery sound", "lv.voltage", func(v *view, r diag.Reading) (bool, string) {
		return r.Number >= v.Limits.LVMin, "the low-voltage battery feeds the boost and must hold " + si.Format(v.Limits.LVMin, "V") + ", so charge or replace it"
	})
	currentLow = onNumber("current low enough to open", "pack.current", func(v *view, r diag.Reading) (bool, string) {
		return math.Abs(r.Number) < v.Limits.OpenCurrent, "switch off climate and other loads until it is under " + si.Format(v.Limits.OpenCurrent, "A")
	})
	chargeAtAnEnd = onNumber("state of charge under 15 % or over 90 %", "pack.soc", func(_ *view, r diag.Reading) (bool, string) {
		return r.Number < lowCharge || r.Number > highCharge, "charge or discharge the battery first, and let it rest"
	})
	packCool = onNumber("pack not too warm", "pack.temperature_max", func(v *view, r diag.Reading) (bool, string) {
		limit := min(warmPack, v.Limits.Temperature)
		return r.Number < limit, "let it cool to under " + si.Format(limit, "degC")
	})
	aboveTarget = onNumber("a target under the state of charge", "pack.soc", func(v *view, r diag.Reading) (bool, string) {
		return v.request.Target > 0 && v.request.Target < r.Number, "give a target under the present state of charge"
	}).onlyAtStart()
)

var resetAllowed = guard{name: "restart not forbidden", judge: func(v *view) Guard {
	switch alert := v.Reading("bms.reset_blocked"); {
	case alert.Is("clear"):
		return pass("%s", labelled(alert))
	case alert.Is("set"):
		return fail(labelled(alert), "the BMS forbids a restart now (on a Tesla, alert a180): wait, or mend what its other alerts name")
	default:
		return missing(alert)
	}
}}

// noFault passes only while the readings that would show a fault are there.
var noFault = guard{name: "no fault", judge: func(v *view) Guard {
	if f := activeFault(v.Snapshot, ""); f != nil {
		return fail(sentence(f.Summary), "mend that first")
	}
	for _, name := range []string{"hvil.status", "isolation.resistance", "brick.voltage_min", "pack.soc", "pack.current"} {
		if r := v.Reading(name); r.State != diag.Valid {
			return missing(r)
		}
	}
	return pass("none present")
}}
