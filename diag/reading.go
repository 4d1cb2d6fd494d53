package diag

import (
	"time"

	"hvdiag/internal/prose"
	"hvdiag/internal/si"
	"hvdiag/internal/vocab"
)

// State says how far a reading can be believed.
type State string

// Only Valid and Stale readings have a value, and only a Valid one is current.
const (
	Valid        State = "valid"
	Stale        State = "stale"
	NotAvailable State = "not_available" // the car says that it has no value
	Implausible  State = "implausible"
	Unseen       State = "unseen"     // the profile has it, but it has not come, or its layout cannot be told
	Unreported   State = "unreported" // this car does not report it
)

// Value is a number in the report's units, or else a word such as "closed".
type Value struct {
	Number float64
	Word   string
}

func (v Value) format(unit string) string {
	if v.Word != "" {
		return prose.Spaced(v.Word)
	}
	return si.Format(v.Number, unit)
}

// Reading is the last value of a quantity.
type Reading struct {
	// Name is such as "pack.voltage", and Label the same in plain words.
	Name, Label string
	Value
	Unit  string
	State State
	At    time.Duration
	// Error is an estimate's uncertainty, either way, in its unit. AtLeast and AtMost are set
	// where the value is only a bound.
	Error           float64
	AtLeast, AtMost bool
	// Low and High bound a healthy value, where the rules know them; else both are 0.
	Low, High float64
}

// Is reports whether the reading is valid and one of the words.
func (r Reading) Is(words ...string) bool {
	for _, word := range words {
		if r.State == Valid && r.Word == word {
			return true
		}
	}
	return false
}

// String gives the value with its unit, or says why there is none.
func (r Reading) String() string {
	switch r.State {
	case Valid:
		return r.format()
	case Stale:
		return "stale (was " + r.format() + ")"
	case Unseen:
		return "not seen"
	case Unreported:
		return "this car does not report it"
	}
	return prose.Spaced(string(r.State))
}

func (r Reading) format() string {
	switch {
	case r.Word != "":
		return r.Value.format("")
	case r.Unit == "V" && vocab.Code(r.Name).Area() == vocab.AreaBrick:
		return si.Brick(r.Number)
	case r.AtLeast:
		return "at least " + si.Format(r.Number, r.Unit)
	case r.AtMost:
		return "at most " + si.Format(r.Number, r.Unit)
	case r.Error > 0:
		return si.Format(r.Number, r.Unit) + " ± " + si.Format(r.Error, r.Unit)
	}
	return si.Format(r.Number, r.Unit)
}

// Reading returns the reading of that name. One that is not in Readings is Unseen or Unreported.
func (s *Snapshot) Reading(name string) Reading {
	for i := range s.Readings {
		if s.Readings[i].Name == name {
			return s.Readings[i]
		}
	}
	r := Reading{Name: name, State: Unreported}
	if id, ok := vocab.ReadingNamed(name); ok {
		spec := id.Spec()
		r.Label, r.Unit = spec.Label, spec.Unit
		if s.Profile == nil || s.Profile.Reports(name) || (s.Monitor != nil && s.Monitor.Reports(name)) {
			r.State = Unseen
		}
	}
	return r
}
