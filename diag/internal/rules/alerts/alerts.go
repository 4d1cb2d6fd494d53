// Package alerts makes findings of the car's own codes: its alerts, and the trouble codes that it holds.
package alerts

import (
	"slices"
	"time"

	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/rules"
	"hvdiag/diag/internal/vehicle"
	"hvdiag/internal/vocab"
)

// settling is how long an alert that is normal with the contactors open may linger once they are closed. It is more
// than a round of the slowest matrix, and the second by which a report of their opening can lag.
const settling = 3 * time.Second

// Area remembers the alerts that have been raised, and the trouble codes that have been listed.
type Area struct {
	alerts []followed
	codes  []held
}

// followed is an alert that has been raised.
type followed struct {
	alert *vehicle.Alert
	kind  *ledger.Kind
	// logged is how many of its log frames have been seen, and toldOf is set once one has told of its present raising.
	logged int
	toldOf bool
	// excused is set while it is taken as normal. It has then stood with the contactors closed since closedAt.
	excused  bool
	closedAt time.Duration
}

// Detach makes a copy of an area independent of the original.
func (a *Area) Detach() { a.alerts, a.codes = slices.Clone(a.alerts), slices.Clone(a.codes) }

// Run notes the alerts that stand, and clears those that have gone.
func (a *Area) Run(c rules.Context) {
	if !c.Ticking() {
		return
	}
	standing := c.Alerts()
	for i := range a.alerts {
		f := &a.alerts[i]
		if !slices.ContainsFunc(standing, func(r vehicle.Raised) bool { return r.Alert == f.alert }) {
			c.Clear(f.kind)
			f.toldOf, f.closedAt = false, c.Now()
		}
	}
	for i := range standing {
		a.follow(c, &standing[i]).note(c, &standing[i])
	}
	a.noteTroubleCodes(c)
}

func (a *Area) follow(c rules.Context, r *vehicle.Raised) *followed {
	i := slices.IndexFunc(a.alerts, func(f followed) bool { return f.alert == r.Alert })
	if i < 0 {
		kind, excused := alertKind(r), r.Entry != nil && r.Entry.NormalWhenOff
		if excused {
			kind = asNormal(kind)
		}
		i = len(a.alerts)
		a.alerts = append(a.alerts, followed{
			alert: r.Alert, kind: c.AddKind(kind), excused: excused, closedAt: c.Now(),
		})
	}
	return &a.alerts[i]
}

func (f *followed) note(c rules.Context, r *vehicle.Raised) {
	if c.Word(vocab.ContactorSet) != vocab.Closed {
		f.closedAt = c.Now()
	}
	if f.excused && c.Now()-f.closedAt >= settling {
		c.Retract(ledger.Entry{Kind: f.kind}, 0)
		f.kind, f.excused = c.AddKind(alertKind(r)), false
	}
	if r.Logged > f.logged {
		if f.logged == 0 {
			c.Outdate(f.kind) // the evidence is that of the first log frame
		}
		if f.toldOf {
			c.Clear(f.kind) // it was raised again, and its clearing was not seen
		}
		f.logged, f.toldOf = r.Logged, true
	}
	c.Note(f.kind, ledger.Reported, func() ledger.Account { return alertAccount(c, r) })
}
