package diag

import (
	"time"

	"hvdiag/diag/internal/ledger"
	"hvdiag/internal/vocab"
)

// Codes lists the code of every finding but the alerts, each of which is "alert." and its name.
func Codes() []string { return vocab.Strings(ledger.Codes()) }

// Severity says how bad a finding is.
type Severity string

// The severities.
const (
	Fault   Severity = "fault"
	Warning Severity = "warning"
	Info    Severity = "info"
)

// Basis says how a finding is known.
type Basis string

// The car says so, we worked it out, or both.
const (
	Reported Basis = "reported"
	Measured Basis = "measured"
	Both     Basis = "both"
)

// Finding is something wrong, now or at any time before.
type Finding struct {
	// Code is such as "hvil.lid_open".
	Code     string
	Severity Severity
	Basis    Basis
	// Check is the check that it counts against, if any. Part is where to look: battery,
	// contactors, hvil, or one of the profile's parts.
	Check, Part string
	// Active is set while it lasts. Count is how often it began.
	Active      bool
	Count       int
	First, Last time.Duration
	// Summary is a sentence or two in a technician's words.
	Summary string
	// Effect is what it does to the car: none, less_charge, less_power, no_restart, power_off or shut_down.
	Effect string
	// Detail has what scripts may want, such as a leak's location. Its keys depend on the code.
	Detail map[string]Value
	// CausedBy is the code of the finding that this one follows from, if any.
	CausedBy string
	Evidence []Evidence
	// NextSteps are in order, cheapest first. Routines names those that they mention.
	NextSteps []string
	Routines  []string
}

// Evidence is a reading as it stood when a finding was made, beside what it should have been.
type Evidence struct {
	Reading
	Expected string
}

// Finding returns the finding with that code, or nil.
func (s *Snapshot) Finding(code string) *Finding {
	for i := range s.Findings {
		if s.Findings[i].Code == code {
			return &s.Findings[i]
		}
	}
	return nil
}
