package routines

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"hvdiag/can"
	"hvdiag/diag"
	"hvdiag/internal/view"
	"hvdiag/routines/internal/binding"
)

// Guard is one condition of a routine, as it stands.
type Guard struct {
	// Name is the condition, such as "standing still", and Reading is what it was judged on.
	Name string `json:"name"`
	// Result is diag.Pass, diag.Fail, or diag.Unknown where the reading is stale or missing.
	// Only a pass lets the routine go on.
	Result  diag.Verdict `json:"result"`
	Reading string       `json:"reading"`
	// Advice says what to do about one that does not pass. Offers names a routine that helps.
	Advice string `json:"advice,omitempty"`
	Offers string `json:"offers,omitempty"`

	// patience is how long a doubt can take to clear by itself, where that is longer than usual.
	patience time.Duration
	// urgent is set for a refusal that must be heard before any other.
	urgent bool
}

// guard judges one condition.
type guard struct {
	name  string
	judge func(v *situation) Guard
	// atStart is set for a condition that the routine itself is meant to change.
	atStart bool
}

// situation is what guards judge by.
type situation struct {
	view.Snapshot
	request Request
	binding *binding.Routine // nil if nothing is to be sent
	options *Options
	history *History
	// seen is what earlier runs saw.
	seen sightings
	identity
	// stock is nil unless a run is under the user's own profile.
	stock *diag.Engine
	// begun is set once a run has passed its guards, which it did at begunAt.
	begun   bool
	begunAt time.Duration
	// swapping is set once a replacement has begun.
	swapping bool
}

// sends reports whether a step with that effect is to be sent.
func (v *situation) sends(effect binding.Effect) bool { return hasStep(v.binding, effect) }

func pass(format string, args ...any) Guard {
	return Guard{Result: diag.Pass, Reading: fmt.Sprintf(format, args...)}
}

func fail(reading, advice string) Guard {
	return Guard{Result: diag.Fail, Reading: reading, Advice: advice}
}

func doubt(reading, advice string) Guard {
	return Guard{Result: diag.Unknown, Reading: reading, Advice: advice}
}

const wakeCar = "wake the car, and check that the adapter is on the bus that carries this reading"

// missing is the result of a guard whose reading is not valid.
func missing(r diag.Reading) Guard {
	if r.State == diag.Unreported {
		return fail(labelled(r), "this cannot be judged on this car, so use the maker's own tool")
	}
	if r.State == diag.NotAvailable || r.State == diag.Implausible {
		return doubt(labelled(r), "the car has no value for this that can be believed, "+
			"so see what `hvdiag check` finds")
	}
	return doubt(labelled(r), wakeCar)
}

func labelled(r diag.Reading) string { return r.Label + ": " + r.String() }

func (g Guard) offering(routine string) Guard {
	g.Offers = routine
	return g
}

// judge judges the routine's guards. Once it has started, the conditions for starting are left out.
func (v *situation) judge(started bool) []Guard {
	routine := v.request.Routine
	if routine.ReadsOnly {
		return nil
	}
	guards := []guard{recognised, standingStill, notInUse}
	if routine.Scans {
		guards = []guard{recognised, standsAsked, idleAsked}
	}
	if oneCar.judge(v).Result != diag.Pass {
		guards = slices.Insert(guards, 1, oneCar)
	}
	if len(v.Relaxed) > 0 {
		guards = append(guards, limitsKept)
	}
	if !v.request.Guided { // then the other tester is the car's own
		guards = append(guards, alone)
	}
	var results []Guard
	for _, g := range slices.Concat(guards, routine.guards, v.faultGuards()) {
		if !started || !g.atStart {
			result := g.judge(v)
			result.Name = g.name
			results = append(results, result)
		}
	}
	return results
}

// objection returns the first guard that is urgent, or else that fails, or else that is in doubt; nil if all pass.
func objection(guards []Guard) *Guard {
	for _, matches := range []func(Guard) bool{
		func(g Guard) bool { return g.urgent },
		func(g Guard) bool { return g.Result == diag.Fail },
		func(g Guard) bool { return g.Result != diag.Pass },
	} {
		if i := slices.IndexFunc(guards, matches); i >= 0 {
			return &guards[i]
		}
	}
	return nil
}

// The guards of every routine that writes. The figures are our own.
const (
	// testerMemory is how long a request shows that another tester is there: a session's lifetime.
	testerMemory = 5 * time.Second
	// testerListen is how long to listen for one: it keeps its session alive every 2 s.
	testerListen = 2500 * time.Millisecond
)

var recognised = guard{name: "vehicle recognised", judge: func(v *situation) Guard {
	switch {
	case v.Recognised && v.Profile != nil && !v.Profile.Monitor:
		return pass("%s, by its traffic", v.Profile.Title)
	case v.Frames == 0:
		return doubt("the bus is silent", "wake the car, and check the adapter's wiring and bit rate")
	}
	return doubt("the traffic is that of no known vehicle",
		"connect to the bus that carries the battery's messages; "+v.options.Terms.Profile+" does not replace this")
}}

var limitsKept = guard{name: "limits not loosened", judge: func(v *situation) Guard {
	return fail("the settings loosen "+strings.Join(v.Relaxed, ", "),
		"take that out of the settings: routines run only on the profile's limits or stricter ones")
}}

var alone = guard{name: "no other tester", judge: func(v *situation) Guard {
	for _, ecu := range ecus(v.binding) {
		if f := otherTester(v.Snapshot, ecu.Link.Send); f != nil {
			return fail(fmt.Sprintf("a request on %s %s", f.AppendID(nil), ago(v.At-f.Time)),
				"unplug the other tester, or wait until the car's own diagnostics have finished")
		}
	}
	if v.At < testerListen {
		return doubt("listening", "wait a moment")
	}
	return pass("none heard")
}}

// otherTester returns a recent frame, not ours, that an ECU with this request id would obey.
func otherTester(s view.Snapshot, request uint32) *can.Frame {
	for i := range s.Messages {
		f := &s.Messages[i].Last
		addressed := f.ID == request || slices.Contains(binding.Broadcast, f.ID)
		if addressed && f.Is(can.Extended) == (f.ID > can.MaxStandardID) &&
			f.Bus == s.Bus && !f.Is(can.Sent|can.Error) && s.At-f.Time < testerMemory {
			return f
		}
	}
	return nil
}

func ago(d time.Duration) string {
	if d < time.Second {
		return "just now"
	}
	return spell(d) + " ago"
}

// spell gives a time as one would say it.
func spell(d time.Duration) string {
	switch {
	case d < 10*time.Second && d%time.Second != 0:
		return fmt.Sprintf("%.1f s", d.Seconds())
	case d < 2*time.Minute:
		return fmt.Sprintf("%.0f s", d.Seconds())
	case d < 2*time.Hour:
		return fmt.Sprintf("%.0f min", d.Minutes())
	}
	return fmt.Sprintf("%.0f h", d.Hours())
}
