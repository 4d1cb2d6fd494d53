// Package alerts makes a finding of each alert of the car's that joins no other finding.
package alerts

import (
	"cmp"
	"slices"
	"strings"

	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/rules"
	"hvdiag/diag/internal/vehicle"
	"hvdiag/internal/vocab"
)

// Area remembers the alerts that have been raised.
type Area struct{ raised []raised }

type raised struct {
	name string
	kind *ledger.Kind
}

// Detach makes a copy of an area independent of the original.
func (a *Area) Detach() { a.raised = slices.Clone(a.raised) }

// Run notes the alerts that stand, and clears those that have gone.
func (a *Area) Run(c rules.Context) {
	if !c.Ticking() {
		return
	}
	for _, r := range a.raised {
		if !slices.ContainsFunc(c.Alerts(), func(alert *vehicle.Alert) bool { return alert.Name == r.name }) {
			c.Clear(r.kind)
		}
	}
	for _, alert := range c.Alerts() {
		if alert.Code != "" {
			continue // the rule of that code speaks for it
		}
		c.Note(a.kindOf(c, alert), ledger.Reported, func() ledger.Account {
			return ledger.Account{Evidence: rules.RaisedAlert(c, alert)}
		})
	}
}

// kindOf returns an alert's kind of finding, which is made from its rank in the profile when it is first raised.
func (a *Area) kindOf(c rules.Context, alert *vehicle.Alert) *ledger.Kind {
	if i := slices.IndexFunc(a.raised, func(r raised) bool { return r.name == alert.Name }); i >= 0 {
		return a.raised[i].kind
	}
	kind := c.AddKind(ledger.Kind{
		Code:     vocab.AreaAlert.Code(vocab.Word(alert.Name)),
		Severity: cmp.Or(ledger.Severity(alert.Severity), ledger.Info),
		Effect:   cmp.Or(vocab.Effect(alert.Effect), vocab.EffectNone),
		Check:    vocab.Check(alert.Check),
		Part:     vocab.Part(alert.Part),
		Causes:   causesOf(alert),
		Title:    strings.TrimSpace(alert.Summary + " The car raised the alert " + alert.Name + "."),
		Steps:    []string{"Look the alert up in the maker's service information."},
	})
	a.raised = append(a.raised, raised{alert.Name, kind})
	return kind
}
