package routines

import (
	"slices"
	"strings"
	"time"

	"hvdiag/diag"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
	"hvdiag/routines/internal/binding"
)

// goneFor is how long a fault must have stayed away to count as mended, and not as one that comes and goes. Ours.
const goneFor = 10 * time.Second

func (v *situation) faultGuards() []guard {
	if v.stock != nil {
		return []guard{noOtherFault, stockAgrees}
	}
	return []guard{noOtherFault}
}

// noOtherFault refuses, by name, every fault that allowed.go does not let the routine run under. It passes only while
// the car's alerts are all coming, since silence says nothing of them.
var noOtherFault = guard{name: "no other fault", judge: func(v *situation) Guard {
	name := v.request.Routine.Name
	// A binding can make a backup do more than read.
	if why := runsUnderAny[name]; why != "" && (name != backupName || !v.sends(binding.Acts)) {
		return pass("any is allowed, as %s", why)
	}
	var refused []*diag.Finding
	var allowed []string
	var recent *diag.Finding
	for i := range v.Findings {
		switch f := &v.Findings[i]; {
		case f.Active && view.Code(f) == vocab.SensorImplausible && slices.Contains(needsSight, name):
			refused = append(refused, f)
		case f.Severity != diag.Fault && view.Effect(f) != vocab.EffectShutDown:
		case !v.allows(f) && (!v.request.Routine.Scans || !v.allowsCode(f)):
			refused = append(refused, f)
		case f.Active:
			allowed = append(allowed, f.Code)
		case !v.mayComeBack(f):
		case v.begun && f.Last > v.begunAt:
			refused = append(refused, f)
		case v.At-f.Last < goneFor:
			recent = f
		}
	}
	switch alerts, unread := v.Reading(vocab.VehicleAlerts), v.unreadOfPack(); {
	case len(refused) > 0:
		return refuseFaults(refused)
	case alerts.State == diag.Unreported && unread != nil && name == clearBlockName:
		return missing(*unread)
	case alerts.State != diag.Valid && alerts.State != diag.Unreported:
		return doubt("not all of the car's alerts are coming", wakeCar)
	case recent != nil:
		g := doubt(recent.Code+" was there "+ago(v.At-recent.Last), "wait until it has stayed away for "+spell(goneFor))
		g.patience = listenLimit + goneFor
		return g
	case len(allowed) > 0:
		return pass("only %s", strings.Join(allowed, ", "))
	}
	return pass("none present")
}}

// unreadOfPack returns a reading of the pack's health that the car has and does not send, or nil. Where no alert can
// be read, these are all that shows a fault of the cells before a block is lifted.
func (v *situation) unreadOfPack() *diag.Reading {
	for _, name := range []vocab.Reading{vocab.BrickMin, vocab.BrickMax, vocab.PackTemperatureMax} {
		if r := v.Reading(name); r.State != diag.Valid && r.State != diag.Unreported {
			return &r
		}
	}
	return nil
}

// allows reports whether the routine may run in spite of a fault, present or past.
func (v *situation) allows(f *diag.Finding) bool {
	code, listed := view.Code(f), runsUnder[v.request.Routine.Name]
	switch {
	case slices.Contains(listed, code):
		return true
	case f.Active && slices.Contains(consequences, code):
		cause := v.Finding(view.Cause(f)) // which is judged in its own right
		// One that outlasts its cause is a fault of its own, unless that has left the car blocked.
		return len(listed) > 0 && cause != nil && cause.Severity == diag.Fault &&
			(cause.Active || v.Is(vocab.ContactorSet, vocab.Blocked))
	case f.Active:
		return false
	case slices.Contains(consequences, code):
		return true
	case v.swapping && view.Effect(f) != vocab.EffectShutDown:
		return true // a car that is taken apart raises faults of all kinds
	}
	return slices.Contains(mendable, code) && !v.lostSightOf(f)
}

// mayComeBack reports whether a past fault is one that is allowed only because it has gone. What the car merely keeps
// on record does not come and go.
func (v *situation) mayComeBack(f *diag.Finding) bool {
	code := view.Code(f)
	return !v.swapping && slices.Contains(mendable, code) &&
		!slices.Contains(slices.Concat(runsUnder[v.request.Routine.Name], consequences, block, failedClose), code)
}

// lostSightOf reports whether a fault may seem gone only because its readings have stopped. Those of the interlock do
// stop in a car at rest, which checks the loop itself before it closes.
func (v *situation) lostSightOf(f *diag.Finding) bool {
	lost := func(e diag.Evidence) bool {
		state := v.Snapshot.Snapshot.Reading(e.Name).State
		return state == diag.Stale || e.State == diag.Valid && (state == diag.NotAvailable || state == diag.Implausible)
	}
	return view.Area(f) != vocab.AreaHVIL && slices.ContainsFunc(f.Evidence, lost)
}

// refuseFaults names them all, and describes the worst.
func refuseFaults(refused []*diag.Finding) Guard {
	harm := func(f *diag.Finding) int { return slices.Index(vocab.Effects, view.Effect(f)) }
	worst := slices.MaxFunc(refused, func(a, b *diag.Finding) int { return harm(a) - harm(b) })
	var codes []string
	for _, f := range refused {
		codes = append(codes, f.Code)
	}
	g := fail(strings.Join(codes, ", ")+": "+withoutStop(worst.Summary),
		"this routine may not run under that fault, so mend it first: `hvdiag check` gives the next steps")
	if !worst.Active {
		g.Advice = "it no longer shows, which does not prove it mended: deal with its cause, then start hvdiag again"
	}
	g.urgent = view.Effect(worst) == vocab.EffectShutDown
	return g
}

// activeFault returns the first fault that is present and matches, or nil.
func activeFault(s view.Snapshot, matches func(*diag.Finding) bool) *diag.Finding {
	for i := range s.Findings {
		if f := &s.Findings[i]; f.Active && f.Severity == diag.Fault && matches(f) {
			return f
		}
	}
	return nil
}

// withoutStop drops the full stop from a finding's summary, to quote it.
func withoutStop(summary string) string { return strings.TrimSuffix(summary, ".") }
