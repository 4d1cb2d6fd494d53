package routines

import (
	"time"

	"hvdiag/diag"
)

// Way is how a routine is run.
type Way string

// A routine is sent with the bytes of a profile or a workshop, or with the simulator's; or the
// technician starts it from the car's Service Mode while hvdiag only listens.
const (
	Bound     Way = "bound"
	Simulated Way = "simulated"
	Guided    Way = "guided"
)

// Outcome is how a run ended.
type Outcome string

// After Refused, NotRun and Ready nothing has been sent that changes anything.
const (
	Proved   Outcome = "proved"   // done, and the bus shows it
	Failed   Outcome = "failed"   // refused by the ECU, timed out, stopped part-way, or the fault is still there
	Unproved Outcome = "unproved" // accepted, but the bus cannot show it
	Refused  Outcome = "refused"  // by a guard, before the start
	NotRun   Outcome = "not_run"  // something that it needs is missing
	Ready    Outcome = "ready"    // a dry run's guards all pass
)

// Result is what came of a run. Its text is fit to print as it is.
type Result struct {
	Way     Way
	Outcome Outcome
	Summary string
	// Warning must be shown loudly: it says what may still be active, or what the journal lacks.
	Warning string
	// Guards are as they stood at the start, or when one of them ended the run.
	Guards []Guard
	// Before and After hold the same readings in the same order, or are empty if it never started.
	Before, After []diag.Reading
	// Values are what it found out, such as part numbers.
	Values []Value
	// Plan lists a dry run's steps.
	Plan []string
	// Checklist is a replacement's.
	Checklist []Stage
	// Lesson is set for a guided run that has started and was asked to Learn.
	Lesson *Lesson
}

// Value is something that a run found out.
type Value struct {
	Name string `json:"name"`
	Text string `json:"text"`
}

// Stage is a line of a replacement's checklist.
type Stage struct {
	Name string `json:"name"`
	Done bool   `json:"done"`
}

// Progress is how a run stands.
type Progress struct {
	// Text says what is going on.
	Text string
	// Prompt, if set, is what the technician must do now. It needs no answer: the bus gives that.
	Prompt string
	// Elapsed counts towards Limit while the run holds or waits; else both are 0.
	Elapsed, Limit time.Duration
	Guards         []Guard
	Checklist      []Stage
}
