package ledger

import (
	"cmp"
	"slices"
	"time"

	"hvdiag/internal/vocab"
)

const (
	// causeLag is how much later than its consequence a cause can be found, as measuring takes several samples.
	causeLag = 10 * time.Second
	// causeReach is how long after a cause has gone its consequence can begin, unless that is Lasting.
	causeReach = 10 * time.Second
)

// areaOrder settles which of two findings comes first when they are as bad and as old. Other areas follow these.
var areaOrder = []vocab.Area{
	vocab.AreaBattery, vocab.AreaPyro, vocab.AreaLV, vocab.AreaECU, vocab.AreaBus,
	vocab.AreaHVIL, vocab.AreaIsolation, vocab.AreaPrecharge, vocab.AreaContactor,
}

// Named marks a matcher that picks out one of the car's own codes. That is a cause whatever its severity, and so is
// the finding that it has joined.
type Named struct{ vocab.Matcher }

// Finding is the entry of something that was found, and the code of the finding that it follows from, if any.
type Finding struct {
	*Entry
	Cause vocab.Code
}

// Check returns the check that it counts against, or "".
func (f Finding) Check() vocab.Check { return cmp.Or(f.Account.Check, f.Kind.Check) }

// Part returns where it says to look, or "".
func (f Finding) Part() vocab.Part { return cmp.Or(f.Account.Part, f.Kind.Part) }

// Findings lists all that was ever found: root causes first, the worst first, each followed by its consequences.
func (l *Ledger) Findings() []Finding {
	found := l.found()
	slices.SortStableFunc(found, worstFirst)
	causes := map[*Entry]*Entry{}
	for _, e := range found {
		causes[e] = causeOf(e, found, causes)
	}

	var family func(e *Entry, cause vocab.Code) []Finding
	family = func(e *Entry, cause vocab.Code) []Finding {
		list := []Finding{{e, cause}}
		for _, other := range found {
			if causes[other] == e {
				list = append(list, family(other, e.Kind.Code)...)
			}
		}
		return list
	}
	var families [][]Finding
	for _, e := range found {
		if causes[e] == nil {
			families = append(families, family(e, ""))
		}
	}
	// A root cause ranks as the worst that it leads to.
	slices.SortStableFunc(families, func(a, b []Finding) int { return worstRank(b) - worstRank(a) })
	return slices.Concat(families...)
}

func worstFirst(a, b *Entry) int {
	effect := func(e *Entry) int { return slices.Index(vocab.Effects, e.Kind.Effect) }
	area := func(e *Entry) int {
		if i := slices.Index(areaOrder, e.Kind.Code.Area()); i >= 0 {
			return i
		}
		return len(areaOrder)
	}
	severity := b.Kind.Severity.rank() - a.Kind.Severity.rank()
	return cmp.Or(severity, effect(b)-effect(a), cmp.Compare(a.First, b.First), area(a)-area(b))
}

func worstRank(family []Finding) (worst int) {
	for _, f := range family {
		worst = max(worst, f.Kind.Severity.rank())
	}
	return worst
}

// causeOf returns the likeliest cause of a finding that does not itself follow from it, or nil.
func causeOf(e *Entry, found []*Entry, causes map[*Entry]*Entry) *Entry {
	follows := func(other *Entry) bool {
		for other != nil && other != e {
			other = causes[other]
		}
		return other == e
	}
	for _, listed := range slices.Concat(e.Account.Blames, e.Kind.Causes) {
		code, _ := listed.(vocab.Code)
		_, named := listed.(Named)
		for _, cause := range found {
			k := cause.Kind
			counts := k.Severity == Fault || k.Disruptive || k.Code == code || named
			matches := listed.Matches(k.Code) || (named && slices.ContainsFunc(cause.joined, listed.Matches))
			if counts && matches && inTime(cause, e) && !follows(cause) {
				return cause
			}
		}
	}
	return nil
}

// inTime reports whether a cause came neither too late nor too early for its consequence.
func inTime(cause, e *Entry) bool {
	latest := e.First
	if e.Kind.Gradual {
		latest = e.Last
	}
	return cause.First <= latest+causeLag && (e.Kind.Lasting || cause.Active || e.First <= cause.Last+causeReach)
}
