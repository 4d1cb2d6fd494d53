// Package view reads a snapshot in the typed words of package vocab. The exported API of diag uses plain strings,
// in which a misspelt name reads as "not reported". Routines, panels and reports go through this package instead.
package view

import (
	"math"
	"slices"

	"hvdiag/diag"
	"hvdiag/internal/vocab"
)

// Snapshot is a diag.Snapshot whose Reading and Finding take typed names.
type Snapshot struct{ *diag.Snapshot }

// Of wraps a snapshot.
func Of(s *diag.Snapshot) Snapshot { return Snapshot{s} }

// Reading returns a reading, in whatever state it is.
func (s Snapshot) Reading(r vocab.Reading) diag.Reading { return s.Snapshot.Reading(r.String()) }

// Word returns a reading's word, or "" unless it is valid.
func (s Snapshot) Word(r vocab.Reading) vocab.Word { return Word(s.Reading(r)) }

// Is reports whether a reading is valid and one of the words.
func (s Snapshot) Is(r vocab.Reading, words ...vocab.Word) bool { return Is(s.Reading(r), words...) }

// Number returns a reading's number and true if it is valid, and otherwise NaN and false.
func (s Snapshot) Number(r vocab.Reading) (float64, bool) {
	if reading := s.Reading(r); reading.State == diag.Valid {
		return reading.Number, true
	}
	return math.NaN(), false
}

// Trace returns a reading's recent history, if one is kept.
func (s Snapshot) Trace(r vocab.Reading) []diag.Sample { return s.Traces[r.String()] }

// Finding returns the finding with that code, present or past, or nil.
func (s Snapshot) Finding(code vocab.Code) *diag.Finding { return s.Snapshot.Finding(string(code)) }

// Check returns a check's result.
func (s Snapshot) Check(check vocab.Check) diag.Check {
	for _, c := range s.Checks {
		if c.Name == string(check) {
			return c
		}
	}
	return diag.Check{Name: string(check), Result: diag.Unknown}
}

// Has reports whether the vehicle is known and its profile lists the part.
func (s Snapshot) Has(part vocab.Part) bool { return s.Profile != nil && s.Profile.Has(string(part)) }

// LoopClass is OK, Unknown, or what is wrong with the interlock loop, such as LidOpen.
func (s Snapshot) LoopClass() vocab.Word { return vocab.Word(s.Loop.Class) }

// LeakLevel is OK, Degraded, Low or Unknown.
func (s Snapshot) LeakLevel() vocab.Word { return vocab.Word(s.Leak.Level) }

// LeakLocation is Internal, External or Unknown.
func (s Snapshot) LeakLocation() vocab.Word { return vocab.Word(s.Leak.Location) }

// LeakPole is Positive, Negative or Unknown.
func (s Snapshot) LeakPole() vocab.Word { return vocab.Word(s.Leak.Pole) }

// LeakCovers says what the isolation reading measures at present: Pack, System or "".
func (s Snapshot) LeakCovers() vocab.Word { return vocab.Word(s.Leak.Covers) }

// Word returns the word of a reading, or "" unless it is valid.
func Word(r diag.Reading) vocab.Word {
	if r.State != diag.Valid {
		return ""
	}
	return vocab.Word(r.Word)
}

// Is reports whether a reading is valid and one of the words.
func Is(r diag.Reading, words ...vocab.Word) bool {
	return r.State == diag.Valid && slices.Contains(words, vocab.Word(r.Word))
}

// Code returns a finding's code.
func Code(f *diag.Finding) vocab.Code { return vocab.Code(f.Code) }

// Area returns the family of a finding's code.
func Area(f *diag.Finding) vocab.Area { return Code(f).Area() }

// Cause returns the code of the finding that f follows from, or "".
func Cause(f *diag.Finding) vocab.Code { return vocab.Code(f.CausedBy) }

// Check returns the check that a finding counts against, or "".
func Check(f *diag.Finding) vocab.Check { return vocab.Check(f.Check) }

// Part returns where a finding says to look, or "".
func Part(f *diag.Finding) vocab.Part { return vocab.Part(f.Part) }

// Effect returns what a finding does to the car.
func Effect(f *diag.Finding) vocab.Effect { return vocab.Effect(f.Effect) }

// Outcome returns how a precharge ended: OK, Incomplete, or the name of a code in AreaPrecharge.
func Outcome(p *diag.Precharge) vocab.Word { return vocab.Word(p.Outcome) }
