package rules

import (
	"time"

	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/reading"
	"hvdiag/internal/vocab"
)

// Note records whether a finding is present: it is if it has a basis. It calls describe only the first time, when
// the basis grows, and after Outdate. So describe may allocate, and nothing else in a rule should.
func (c Context) Note(k *ledger.Kind, basis ledger.Basis, describe func() ledger.Account) {
	c.s.Ledger.Note(c.s.Readings.Now, k, basis, describe)
}

// NoteAnew records one more occurrence of a finding, even if the last one is still active.
func (c Context) NoteAnew(k *ledger.Kind, basis ledger.Basis, account ledger.Account) {
	c.Clear(k)
	c.Outdate(k)
	c.Note(k, basis, func() ledger.Account { return account })
}

// Clear records that a finding is not present.
func (c Context) Clear(k *ledger.Kind) { c.s.Ledger.Entry(k).Active = false }

// Outdate has a finding described again when it is next noted as present, because more is now known of it.
func (c Context) Outdate(k *ledger.Kind) { c.s.Ledger.Outdate(k) }

// Amend replaces what was said of a finding, whether or not it is still present.
func (c Context) Amend(k *ledger.Kind, account ledger.Account) {
	c.s.Ledger.Entry(k).Account = &account
}

// Backdate records that a finding began earlier than it could be confirmed.
func (c Context) Backdate(k *ledger.Kind, began time.Duration) {
	e := c.s.Ledger.Entry(k)
	e.First = min(e.First, began)
}

// Retract takes back a finding that began at since and turned out to be another. earlier is its Entry from before.
func (c Context) Retract(earlier ledger.Entry, since time.Duration) {
	c.s.Ledger.Restore(earlier, since)
}

// AddKind makes room for a kind of finding that is known only once a car shows it.
func (c Context) AddKind(k ledger.Kind) *ledger.Kind { return c.s.Ledger.Add(k) }

// Entry returns a copy of the record of one of the area's own findings.
func (c Context) Entry(k *ledger.Kind) ledger.Entry { return *c.s.Ledger.Entry(k) }

// Lookup returns a copy of the record of any area's finding.
func (c Context) Lookup(code vocab.Code) ledger.Entry { return c.s.Ledger.Lookup(code) }

// Tell adds an event to the story, such as "contactors " and Closed.
func (c Context) Tell(lead string, word vocab.Word) { c.s.Ledger.Tell(c.Now(), lead, word) }

// Derive stores a reading that a rule worked out. It goes stale after its life.
func (c Context) Derive(id vocab.Reading, sample reading.Sample, life time.Duration) {
	set := &c.s.Readings
	sample.State, sample.Derived = reading.Valid, true
	sample.At, sample.Expires, sample.Frame = set.Now, set.Now+life, set.Frame
	set.Put(id, &sample)
	set.Samples[id].At, set.Samples[id].Expires = sample.At, sample.Expires // even if no frame has come since
}

// Withdraw takes back a derived reading that no longer holds.
func (c Context) Withdraw(id vocab.Reading) {
	if s := c.Sample(id); s.State == reading.Valid {
		s.Expires = min(s.Expires, c.Now()-1)
	}
}
