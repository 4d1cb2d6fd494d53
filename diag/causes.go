package diag

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"time"
)

// causeLag is how much later than its consequence a cause can be found, as measuring takes rounds.
const causeLag = 10 * time.Second

// causeReach is how long after a cause has gone its consequence can begin. A block or a weld
// outlasts its cause for any time, so for those there is no limit.
const causeReach = 10 * time.Second

// findings lists the ledger with root causes first, the worst first, each followed by its consequences.
func (d *diagnosis) findings() []Finding {
	var found []*entry
	for i := range d.ledger {
		if d.ledger[i].count > 0 {
			found = append(found, &d.ledger[i])
		}
	}
	slices.SortStableFunc(found, func(a, b *entry) int {
		return cmp.Or(b.kind.severity.rank()-a.kind.severity.rank(),
			slices.Index(effects, b.kind.effect)-slices.Index(effects, a.kind.effect), cmp.Compare(a.first, b.first))
	})
	causes := map[*entry]*entry{}
	for _, e := range found {
		causes[e] = causeOf(e, found, causes)
	}

	var family func(e *entry) []Finding
	family = func(e *entry) []Finding {
		list := []Finding{d.finding(e, causes[e])}
		for _, other := range found {
			if causes[other] == e {
				list = append(list, family(other)...)
			}
		}
		return list
	}
	var families [][]Finding
	for _, e := range found {
		if causes[e] == nil {
			families = append(families, family(e))
		}
	}
	// A root cause ranks as the worst that it leads to.
	worst := func(list []Finding) int {
		return slices.MaxFunc(list, func(a, b Finding) int { return a.Severity.rank() - b.Severity.rank() }).Severity.rank()
	}
	slices.SortStableFunc(families, func(a, b []Finding) int { return worst(b) - worst(a) })
	return slices.Concat(families...)
}

// causeOf returns the likeliest cause of a finding that does not itself follow from it, or nil.
func causeOf(e *entry, found []*entry, causes map[*entry]*entry) *entry {
	follows := func(other *entry) bool {
		for other != nil && other != e {
			other = causes[other]
		}
		return other == e
	}
	for _, prefix := range e.kind.after {
		for _, cause := range found {
			// Only a fault makes a car act, unless the code names the cause outright.
			acts := cause.kind.severity == Fault || cause.kind.code == prefix || cause.kind == lowVoltageLow
			if strings.HasPrefix(cause.kind.code, prefix) && acts && inTime(cause, e) && !follows(cause) {
				return cause
			}
		}
	}
	return nil
}

// inTime reports whether a cause came neither too late nor too early for its consequence.
func inTime(cause, e *entry) bool {
	latest := e.first
	if e.kind == isolationDegraded { // a leak may grow slowly
		latest = e.last
	}
	lasting := e.kind == contactorBlocked || e.kind == contactorWelded
	return cause.first <= latest+causeLag && (lasting || cause.active || e.first <= cause.last+causeReach)
}

func (s Severity) rank() int { return slices.Index([]Severity{Info, Warning, Fault}, s) }

func (d *diagnosis) finding(e, cause *entry) Finding {
	k, a := e.kind, *e.account
	if k == busErrors {
		a = d.busAccount()
	}
	f := Finding{
		Code: k.code, Severity: k.severity, Basis: [...]Basis{byCar: Reported, byPhysics: Measured, byCar | byPhysics: Both}[e.witnesses],
		Check: k.check, Part: cmp.Or(a.part, k.part), Effect: k.effect, Active: e.active, Count: e.count, First: e.first, Last: e.last,
		Summary: strings.TrimSpace(k.title + " " + a.summary), Detail: maps.Clone(a.detail), Evidence: slices.Clone(a.evidence),
	}
	f.NextSteps, f.Routines = d.nextSteps(a.steps, k.steps)
	if a.detail["set"].Word == fastChargeSet.name {
		f.Part = "fastcharge"
	}
	if cause != nil {
		f.CausedBy = cause.kind.code
	}
	return f
}
