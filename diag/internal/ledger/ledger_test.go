package ledger

import (
	"fmt"
	"testing"
	"time"

	"hvdiag/internal/vocab"
)

func nothing() Account { return Account{} }

// once notes a finding that is present for just one moment.
func once(l *Ledger, at time.Duration, k Kind) {
	kind := l.Add(k)
	l.Note(at, kind, Measured, nothing)
	l.Note(at, kind, 0, nothing)
}

func TestWhichFindingFollowsFromWhich(t *testing.T) {
	fault := Kind{Code: vocab.HVILLidOpen, Severity: Fault}
	warning := Kind{Code: vocab.HVILHighResistance, Severity: Warning}
	disruptive := Kind{Code: vocab.HVILHighResistance, Severity: Warning, Disruptive: true}
	byArea, byCode := vocab.AnyOf{vocab.AreaHVIL}, vocab.AnyOf{vocab.HVILHighResistance}
	for name, test := range map[string]struct {
		cause, effect Kind
		delay         time.Duration
		follows       bool
	}{
		"a fault of the area":        {fault, Kind{Causes: byArea}, time.Second, true},
		"a fault of another area":    {fault, Kind{Causes: vocab.AnyOf{vocab.AreaLV}}, time.Second, false},
		"a warning of the area":      {warning, Kind{Causes: byArea}, time.Second, false},
		"a warning by its code":      {warning, Kind{Causes: byCode}, time.Second, true},
		"a disruptive warning":       {disruptive, Kind{Causes: byArea}, time.Second, true},
		"a cause long gone":          {fault, Kind{Causes: byArea}, time.Minute, false},
		"a lasting consequence":      {fault, Kind{Causes: byArea, Lasting: true}, time.Minute, true},
		"a cause found a bit later":  {fault, Kind{Causes: byArea}, -time.Second, true},
		"a cause that came too late": {fault, Kind{Causes: byArea}, -time.Minute, false},
	} {
		l := New()
		test.effect.Code, test.effect.Severity = vocab.ContactorBlocked, Fault
		once(&l, time.Hour, test.cause)
		once(&l, time.Hour+test.delay, test.effect)
		found := l.Findings()
		if follows := found[1].Cause == test.cause.Code; follows != test.follows || found[0].Cause != "" {
			t.Errorf("%s: the causes are %q and %q", name, found[0].Cause, found[1].Cause)
		}
	}
}

func TestAFindingIsDescribedOnlyWhenThereIsNews(t *testing.T) {
	l := New()
	kind, described := l.Add(Kind{Code: vocab.LVLow}), 0
	note := func(basis Basis) {
		l.Note(0, kind, basis, func() Account { described++; return Account{Summary: fmt.Sprint(described)} })
	}
	note(Measured)
	note(0)
	note(Measured)
	before := l.Clone()
	note(Reported)
	l.Outdate(kind)
	note(0)
	note(Reported)
	note(Reported)
	if e := l.Entry(kind); e.Account.Summary != "3" || e.Count != 3 || e.Basis != Reported|Measured {
		t.Errorf("the entry is %+v, with account %s", e, e.Account.Summary)
	}
	if e := before.Entry(kind); e.Account.Summary != "1" || e.Count != 2 {
		t.Errorf("the clone's entry is %+v, with account %s", e, e.Account.Summary)
	}
}
