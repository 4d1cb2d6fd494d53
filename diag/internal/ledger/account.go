package ledger

import (
	"slices"

	"hvdiag/diag/internal/reading"
	"hvdiag/internal/vocab"
)

// Basis says how a finding is known. With none, the finding is not present.
type Basis uint8

// The car says so, or we worked it out. A finding may have both.
const (
	Reported Basis = 1 << iota
	Measured
)

// If returns the basis if a condition holds, and otherwise none.
func (b Basis) If(condition bool) Basis {
	if condition {
		return b
	}
	return 0
}

// Account is what a rule says of one finding, beyond what its Kind says. Clones of a ledger share accounts, so
// one is never changed once it is stored.
type Account struct {
	// Summary is added to the kind's title.
	Summary  string
	Detail   Detail
	Evidence []Evidence
	// Check and Part take the place of the kind's own, and Steps come before the kind's own.
	Check vocab.Check
	Part  vocab.Part
	Steps []string
	// Blames lists the causes that the car itself names. They come before the kind's own.
	Blames vocab.AnyOf
	// Stored is set for what the car only remembers, so that no rule has seen it.
	Stored bool
}

// With returns the account with more evidence.
func (a Account) With(evidence ...[]Evidence) Account {
	a.Evidence = slices.Concat(a.Evidence, slices.Concat(evidence...))
	return a
}

// Evidence is a reading as it stood, beside what it should have been.
type Evidence struct {
	reading.Shown
	Expected string
}

// Detail holds what scripts may want to know of a finding, by the keys of the JSON report.
type Detail map[string]Value

// Value is a number, or else a word.
type Value struct {
	Number float64
	Word   vocab.Word
}

// Word returns a word as a Value.
func Word(w vocab.Word) Value { return Value{Word: w} }

// Number returns a number as a Value.
func Number(n float64) Value { return Value{Number: n} }
