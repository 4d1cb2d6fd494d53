// Package reading holds the latest sample of every reading. Profiles fill it, and the rules read it.
package reading

import (
	"iter"
	"math"
	"math/bits"
	"time"

	"hvdiag/internal/vocab"
)

// State says what a sample holds. Whether it is stale depends on the time: see Set.Valid.
type State uint8

// The states.
const (
	Unseen State = iota
	Valid
	NotAvailable
	Implausible
)

// Forever is when a sample expires that is sent only on an event.
const Forever = time.Duration(math.MaxInt64)

// MaxBricks is the most that a pack can have: an 800 V pack has about 200.
const MaxBricks = 256

// Sample is a reading's latest value. An implausible one keeps its number.
type Sample struct {
	Number float64
	Word   vocab.Word
	// Step is the signal's resolution, and Error an estimate's uncertainty.
	Step, Error float64
	At, Expires time.Duration
	// Period is how often it is sent.
	Period time.Duration
	// Frame is the serial number of the frame that brought it, and Round counts its samples.
	Frame, Round    uint64
	State           State
	AtLeast, AtMost bool
	// Monitor is set if it came from an insulation monitor, and Derived if from a rule.
	Monitor, Derived bool
	// Polled is set if it came in the reply to a diagnostic request, and was not broadcast.
	Polled bool
	// Declined is set if the car itself says "not available", and FollowsLink if its signal can be the link's.
	Declined, FollowsLink bool
}

// Brick is one brick's latest voltage.
type Brick struct {
	State       State
	Volts       float64
	At, Expires time.Duration
	Frame       uint64
	// Again is set if the sample before had the same state.
	Again bool
	// Polled is as in Sample.
	Polled bool
}

// Mask is a set of readings.
type Mask struct{ low, middle, high uint64 }

// This does not compile if a Mask is too small for every reading.
const _ = uint(3*64 - vocab.MaxReadings)

// MaskOf returns the set of some readings.
func MaskOf(ids ...vocab.Reading) Mask {
	var m Mask
	for _, id := range ids {
		m.Add(id)
	}
	return m
}

// Add puts a reading in the set.
func (m *Mask) Add(id vocab.Reading) {
	switch bit := uint64(1) << (id & 63); {
	case id < 64:
		m.low |= bit
	case id < 128:
		m.middle |= bit
	default:
		m.high |= bit
	}
}

// Merge adds all of another set.
func (m *Mask) Merge(other Mask) {
	*m = Mask{m.low | other.low, m.middle | other.middle, m.high | other.high}
}

// Meets reports whether two sets share a reading.
func (m Mask) Meets(other Mask) bool {
	return m.low&other.low|m.middle&other.middle|m.high&other.high != 0
}

// All yields the readings in order.
func (m Mask) All() iter.Seq[vocab.Reading] {
	return func(yield func(vocab.Reading) bool) {
		for i, word := range [...]uint64{m.low, m.middle, m.high} {
			for ; word != 0; word &= word - 1 {
				if !yield(vocab.Reading(64*i + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

// Set holds the latest sample of every reading. It is a plain value.
type Set struct {
	Now time.Duration
	// Frame is the serial number of the present frame, and Fresh the readings that it changed.
	Frame uint64
	Fresh Mask

	Samples [vocab.MaxReadings]Sample
	// Bricks has room for all, of which the first BrickCount have been valid at some time.
	Bricks     [MaxBricks]Brick
	BrickCount int
}

// Put stores a sample. It counts as a new round if it comes from a later frame than the last.
func (s *Set) Put(id vocab.Reading, sample *Sample) {
	old := &s.Samples[id]
	frame, round := old.Frame, old.Round
	if sample.Frame > frame {
		frame, round = sample.Frame, round+1
	} else if sample.State == old.State && sample.Word == old.Word && sample.Number == old.Number {
		return
	}
	*old = *sample
	old.Frame, old.Round = frame, round
	s.Fresh.Add(id)
}

// Valid reports whether a reading has a current value.
func (s *Set) Valid(id vocab.Reading) bool {
	return s.Samples[id].State == Valid && s.Now <= s.Samples[id].Expires
}

// Number returns a reading's current value, or NaN, with which every comparison but != is false.
func (s *Set) Number(id vocab.Reading) float64 {
	if !s.Valid(id) {
		return math.NaN()
	}
	return s.Samples[id].Number
}

// Word returns a reading's current word, or "".
func (s *Set) Word(id vocab.Reading) vocab.Word {
	if !s.Valid(id) {
		return ""
	}
	return s.Samples[id].Word
}

// New reports whether the present frame brought a valid sample of a reading.
func (s *Set) New(id vocab.Reading) bool {
	var one Mask
	one.Add(id)
	return s.Fresh.Meets(one) && s.Valid(id)
}

// Expire makes everything stale.
func (s *Set) Expire() {
	for i := range s.Samples {
		s.Samples[i].Expires = -1
	}
	for i := range s.Bricks {
		s.Bricks[i].Expires = -1
	}
}
