// Package ledger records what the rules find: for each code, whether it is present, when and how often it was, and
// what was said of it. It also keeps the list of events, and works out which finding follows from which.
package ledger

import (
	"slices"
	"time"

	"hvdiag/diag/internal/series"
	"hvdiag/internal/vocab"
)

// Entry is the record of one kind of finding.
type Entry struct {
	Kind *Kind
	// Active is set while the finding lasts. Count is how often it began.
	Active      bool
	Count       int
	First, Last time.Duration
	// Basis has every way in which it has been known.
	Basis   Basis
	Account *Account

	outdated bool         // the account is to be written again
	joined   []vocab.Code // in a Finding: the car's codes that are part of it
}

// Ledger has an entry for each defined kind, and after them one for each kind that was added to it alone.
type Ledger struct {
	entries []Entry
	events  series.Digest[event]
}

// New returns a ledger in which nothing has been found.
func New() Ledger {
	l := Ledger{entries: make([]Entry, len(defined))}
	for _, k := range defined {
		l.entries[k.index].Kind = k
	}
	return l
}

// Clone returns a copy that goes its own way.
func (l *Ledger) Clone() Ledger { return Ledger{slices.Clone(l.entries), l.events.Clone()} }

// Add makes room for a kind that is known only once a car shows it, such as one of its alerts.
func (l *Ledger) Add(k Kind) *Kind {
	k.index = len(l.entries)
	l.entries = append(l.entries, Entry{Kind: &k})
	return &k
}

// Entry returns a kind's entry.
func (l *Ledger) Entry(k *Kind) *Entry { return &l.entries[k.index] }

// Lookup returns a copy of the entry of a defined code. For any other it is empty.
func (l *Ledger) Lookup(code vocab.Code) Entry {
	if k := defined[code]; k != nil {
		return l.entries[k.index]
	}
	return Entry{}
}

// Note records whether a finding is present. It calls describe only when there is something new to say, so a
// finding that lasts or comes and goes costs no allocation.
func (l *Ledger) Note(now time.Duration, k *Kind, basis Basis, describe func() Account) {
	if basis == 0 {
		l.entries[k.index].Active = false
		return
	}
	l.notePresent(now, k, basis, describe)
}

func (l *Ledger) notePresent(now time.Duration, k *Kind, basis Basis, describe func() Account) {
	e := &l.entries[k.index]
	if !e.Active {
		if e.Count++; e.Count == 1 {
			e.First = now
		}
		if k.Joins == "" {
			l.events.Add(event{at: now, began: k}, keptEvents)
		}
	}
	e.Active, e.Last = true, now
	if e.Account == nil || e.outdated || e.Basis|basis != e.Basis {
		e.Basis, e.outdated = e.Basis|basis, false
		e.Account = new(describe())
	}
}

// Outdate has a finding described again when it is next noted as present.
func (l *Ledger) Outdate(k *Kind) { l.entries[k.index].outdated = true }

// Restore puts an entry back as it was, and takes back the events that say it began from a time on.
func (l *Ledger) Restore(earlier Entry, since time.Duration) {
	l.entries[earlier.Kind.index] = earlier
	l.events.Items = slices.DeleteFunc(l.events.Items, func(e event) bool {
		return e.began == earlier.Kind && e.at >= since
	})
}
