package diag

import (
	"slices"
	"time"

	"hvdiag/internal/vocab"
)

// witnesses says who testifies to a finding at present. With none, it is not present.
type witnesses uint8

const (
	byCar witnesses = 1 << iota
	byPhysics
)

func testimony(car, physics bool) (w witnesses) {
	if car {
		w |= byCar
	}
	if physics {
		w |= byPhysics
	}
	return w
}

// account is what a rule says of a finding. It is written once, and never changed.
type account struct {
	// summary is added to the code's title.
	summary  string
	detail   map[string]Value
	evidence []Evidence
	// part takes the place of the code's own.
	part string
	// steps come before the code's own.
	steps []string
}

// entry is one finding's record.
type entry struct {
	kind        *kind
	active      bool
	count       int
	first, last time.Duration
	witnesses   witnesses
	// facts are those that the account was written from.
	facts   facts
	account *account
}

// facts are a few words that decide an account's wording. When they change it is written again.
type facts [4]string

// ledger has an entry for each code, and after them one for each alert that has been raised.
type ledger []entry

func newLedger() ledger {
	l := make(ledger, len(kinds))
	for i := range l {
		l[i].kind = kinds[i]
	}
	return l
}

// note records whether a finding is present. describe is called only when there is something
// new to say, so a finding that lasts or flaps costs no allocation.
func (d *diagnosis) note(k *kind, w witnesses, f facts, describe func() account) {
	d.record(&d.ledger[k.index], w, f, describe)
}

func (d *diagnosis) record(e *entry, w witnesses, f facts, describe func() account) {
	if w == 0 {
		e.active = false
		return
	}
	if !e.active {
		if e.count++; e.count == 1 {
			e.first = d.Now
		}
		d.story.begin(d.Now, e)
	}
	e.active, e.last = true, d.Now
	if e.account == nil || e.witnesses|w != e.witnesses || e.facts != f {
		e.witnesses, e.facts = e.witnesses|w, f
		e.account = new(describe())
	}
}

// noteOnce records something that happened at one moment.
func (d *diagnosis) noteOnce(k *kind, w witnesses, a account) {
	e := &d.ledger[k.index]
	e.active, e.account = false, nil
	d.note(k, w, facts{}, func() account { return a })
}

func (d *diagnosis) clear(k *kind) { d.ledger[k.index].active = false }

func (d *diagnosis) active(k *kind) bool { return d.ledger[k.index].active }

// evidence returns a reading as it stands, or nothing if it has no value.
func (d *diagnosis) evidence(id vocab.Reading, expected string) []Evidence {
	if !d.Valid(id) {
		return nil
	}
	return []Evidence{{d.reading(id), expected}}
}

// with adds evidence.
func (a account) with(evidence ...[]Evidence) account {
	a.evidence = slices.Concat(a.evidence, slices.Concat(evidence...))
	return a
}

func word(w string) Value { return Value{Word: w} }

func number(n float64) Value { return Value{Number: n} }
