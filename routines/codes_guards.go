package routines

import (
	"math"
	"slices"
	"strings"

	"hvdiag/diag"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
)

// The guards of clear-codes are those of clear-blocked-contactors, as far as a car can show them at its OBD socket.
// Where it has no reading, its trouble codes stand in. Standing still is never taken on trust.

// chargingCurrent is in A. Ours: under a slow charge of an 800 V pack, and over the error of a sensor at rest.
const chargingCurrent = 2

// askable reports whether the car gives a reading, unasked or on request.
func (v *situation) askable(id vocab.Reading) bool {
	state := v.Reading(id).State
	return state != diag.Unreported && (state != diag.Unseen || len(v.Profile.Model().RequestsFor(id)) > 0)
}

// whereShown is the guard on a car that gives the reading. On any other, no fault of that check may be present.
func (g guard) whereShown(id vocab.Reading, check vocab.Check) guard {
	return guard{name: g.name, judge: func(v *situation) Guard {
		if v.Profile != nil && v.askable(id) {
			result := g.judge(v)
			if result.Offers != "" { // no other routine reaches such a car
				result.Advice, result.Offers = "find the cause and mend it first", ""
			}
			return result
		}
		if f := activeFault(v.Snapshot, func(f *diag.Finding) bool { return f.Check == string(check) }); f != nil {
			return fail(withoutStop(f.Summary), "mend it, then switch the car off and on so that it tests itself again")
		}
		return pass("the car gives no reading of it, and holds no active code for it")
	}}
}

// linkDead reports whether the car shows that its drive has no high voltage.
func linkDead(s view.Snapshot) bool {
	volts, ok := s.Number(vocab.LinkVoltage)
	return ok && volts < lowVoltage
}

// standsAsked also takes a dead link for open contactors, of which many cars say nothing.
var standsAsked = guard{name: standingStill.name, judge: func(v *situation) Guard {
	g := standingStill.judge(v)
	switch {
	case g.Result != diag.Unknown || v.Reading(vocab.VehicleSpeed).State == diag.Implausible:
	case linkDead(v.Snapshot):
		return pass("no speed given; link at %s", v.Reading(vocab.LinkVoltage))
	default:
		g.Advice = "the car must give a speed of 0, open contactors or a dead link: " +
			"switch it on without making it ready to drive, or else use the maker's tool"
	}
	return g
}}

// idleAsked goes by the pack's current too, since few cars give their mode.
var idleAsked = guard{name: notInUse.name, judge: func(v *situation) Guard {
	g, current := notInUse.judge(v), v.Reading(vocab.PackCurrent)
	switch {
	case v.Profile == nil, g.Result != diag.Pass && v.askable(vocab.PackMode):
		return g
	case v.Is(vocab.VehicleGear, vocab.Drive, vocab.Reverse):
		return g
	case v.Is(vocab.ContactorSet, vocab.Open, vocab.Blocked), linkDead(v.Snapshot):
		return pass("high voltage is off")
	case !v.askable(vocab.PackCurrent) && v.askable(vocab.PackMode):
		return g
	case current.State != diag.Valid:
		return doubt("the car gives no current, and nothing else shows it",
			"switch it on and try again, or else use the maker's tool")
	case current.Number < -chargingCurrent:
		return fail(labelled(current), "stop charging and unplug the cable")
	case math.Abs(current.Number) >= v.Limits.OpenCurrent:
		return fail(labelled(current), "put the car in park, and switch off climate and other loads")
	}
	return pass("%s", labelled(current))
}}

var codesRead = guard{name: "trouble codes read", atStart: true, judge: func(v *situation) Guard {
	if v.Profile != nil && v.Profile.Model().Fallback {
		return fail("the model is not known",
			"nothing says which of its ECUs and codes may be cleared: use the maker's tool")
	}
	if len(v.ECUs) == 0 {
		return doubt("no ECU has been asked yet", "the routine reads them first, and so does a scan")
	}
	// Profiles list the battery first, and it is the one to know of a weld.
	if first := v.ECUs[0]; !slices.Contains([]string{holdsCodes, "none"}, first.Answer) {
		return fail(first.Name+": "+first.Answer, "its codes must be known first: unlock the car and switch it on")
	}
	codes := clearedCodes(v.Snapshot)
	if len(codes) == 0 {
		return fail("the high-voltage ECUs hold none", "there is nothing to clear")
	}
	return pass("%s", codeNames(codes))
}}

// noWeldCode refuses the whole clear, since an ECU forgets all its codes at once and another may lift the block.
var noWeldCode = guard{name: "no weld, and no code that must stay", judge: func(v *situation) Guard {
	if f := v.Finding(vocab.ContactorWelded); f != nil {
		return fail(withoutStop(f.Summary), replaceContactors)
	}
	mayBe := func(f diag.Finding) bool {
		return f.Check == string(vocab.CheckContactors) && f.Severity == diag.Warning &&
			view.Area(&f) == vocab.AreaAlert
	}
	if i := slices.IndexFunc(v.Findings, mayBe); i >= 0 {
		return fail(withoutStop(v.Findings[i].Summary), "rule out a weld with a meter, and use the maker's tool")
	}
	kept := slices.DeleteFunc(clearedCodes(v.Snapshot), func(c diag.TroubleCode) bool { return c.Clearable })
	if len(kept) > 0 {
		meaning := withoutStop(kept[0].Meaning)
		if meaning == "" {
			meaning = "its meaning is not known"
		}
		return fail(codeNames(kept)+": "+meaning,
			"hvdiag clears no code that may stand for a weld, a crash or a failed part: use the maker's tool")
	}
	if v.Is(vocab.ContactorSet, vocab.Open, vocab.Blocked) && linkUp(v.Snapshot) {
		return noWeld.judge(v)
	}
	return pass("none held")
}}

// holdsCodes is the answer of an ECU that has some.
const holdsCodes = "codes"

// clearedCodes returns the codes of the ECUs that clear-codes addresses.
func clearedCodes(s view.Snapshot) []diag.TroubleCode {
	return slices.DeleteFunc(slices.Clone(s.TroubleCodes), func(c diag.TroubleCode) bool { return !cleared(s, c.ECU) })
}

// crashUnits are words in the names of ECUs that are left alone, should a user's profile list one.
var crashUnits = []string{"airbag", "air bag", "crash", "restraint", "srs"}

// cleared reports whether an ECU is one of the profile's, and no crash or airbag unit.
func cleared(s view.Snapshot, ecu string) bool {
	if slices.ContainsFunc(crashUnits, func(word string) bool { return strings.Contains(strings.ToLower(ecu), word) }) {
		return false
	}
	for _, e := range s.Profile.Model().ECUs {
		if e.Name.Value == ecu && !e.Functional() {
			return true
		}
	}
	return false
}

func codeNames(codes []diag.TroubleCode) string {
	var names []string
	for _, c := range codes {
		names = append(names, c.Code+" ("+c.Status+", "+c.ECU+")")
	}
	return strings.Join(names, ", ")
}

// allowsCode is situation.allows for clear-codes, where that says no. A trouble code that is not failing now is left to
// noWeldCode, and so is a past fault that only such a code tells of.
// One that is failing counts as the finding that it is like.
func (v *situation) allowsCode(f *diag.Finding) bool {
	if view.Area(f) != vocab.AreaCode {
		measured := func(e diag.Evidence) bool { return vocab.Code(e.Name).Area() != vocab.AreaCode }
		return !f.Active && len(f.Evidence) > 0 && !slices.ContainsFunc(f.Evidence, measured)
	}
	entry := v.Profile.Model().Codes.Find(string(view.Code(f).Name()))
	return entry != nil && entry.Clearable() && (!f.Active || slices.Contains(runsUnder[clearCodesName], entry.Near))
}
