package diag

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"hvdiag/diag/internal/vehicle"
	"hvdiag/diag/profile"
)

const alertPrefix = "alert."

// raisedAlert is one that stands at present.
type raisedAlert struct {
	*vehicle.Alert
	// joins is the finding that it belongs to, or nil if it is one of its own.
	joins *kind
}

func (d *diagnosis) gatherAlerts() {
	d.alerts = d.alerts[:0]
	for _, s := range d.seats {
		if s.profile == nil {
			continue
		}
		for alert := range s.decoder.Raised(d.Now) {
			d.alerts = append(d.alerts, raisedAlert{alert, kindOf(alert.Code)})
		}
	}
}

// alerted reports whether an alert that joins a finding stands.
func (d *diagnosis) alerted(k *kind) bool {
	return slices.ContainsFunc(d.alerts, func(a raisedAlert) bool { return a.joins == k })
}

// alertDetail returns what those alerts say under a key, or "".
func (d *diagnosis) alertDetail(k *kind, key string) string {
	for _, a := range d.alerts {
		if a.joins == k && a.Detail[key] != "" {
			return a.Detail[key]
		}
	}
	return ""
}

func (d *diagnosis) alertEvidence(k *kind) []Evidence {
	var evidence []Evidence
	for _, a := range d.alerts {
		if a.joins == k {
			evidence = append(evidence, d.alertSet(a.Name))
		}
	}
	return evidence
}

func (d *diagnosis) alertSet(name string) Evidence {
	return Evidence{Reading{Name: alertPrefix + name, Label: "alert " + name, Value: word("set"), State: Valid, At: d.Now}, "clear"}
}

// judgeAlerts makes a finding of each alert that joins no other.
func (d *diagnosis) judgeAlerts() {
	for i := len(kinds); i < len(d.ledger); i++ {
		name := strings.TrimPrefix(d.ledger[i].kind.code, alertPrefix)
		if !slices.ContainsFunc(d.alerts, func(a raisedAlert) bool { return a.Name == name }) {
			d.ledger[i].active = false
		}
	}
	for _, a := range d.alerts {
		if a.joins != nil {
			continue
		}
		i := slices.IndexFunc(d.ledger, func(e entry) bool { return strings.TrimPrefix(e.kind.code, alertPrefix) == a.Name })
		if i < 0 {
			i = len(d.ledger)
			d.ledger = append(d.ledger, entry{kind: alertKind(a.Alert, i)})
		}
		d.record(&d.ledger[i], byCar, facts{}, func() account { return account{evidence: []Evidence{d.alertSet(a.Name)}} })
	}
}

func alertKind(a *vehicle.Alert, index int) *kind {
	return &kind{
		index: index, code: alertPrefix + a.Name, severity: Severity(cmp.Or(a.Severity, string(Info))),
		check: a.Check, part: a.Part, effect: cmp.Or(a.Effect, noEffect), after: a.After,
		title: strings.TrimSpace(a.Summary + " The car raised the alert " + a.Name + "."),
		steps: []string{"Look the alert up in the maker's service information."},
	}
}

// joinable are the findings whose rules listen to alerts.
var joinable = []*kind{
	hvilOpen, hvilChargePortOpen, isolationLow, isolationDegraded, contactorWelded, contactorBlocked, contactorDroppedOut,
	brickOvervoltage, brickUndervoltage, batteryImbalance, batteryTemperature, senseHarness, pyroBlown, pyroMissing, lowVoltageLow,
}

// checkRanks checks the words in a profile that only the rules know.
func checkRanks(p *profile.Profile) error {
	var codes []string
	for _, k := range joinable {
		codes = append(codes, k.code)
	}
	for _, a := range p.Model().Alerts {
		for _, field := range []struct {
			key, value string
			allowed    []string
		}{{"code", a.Code, codes}, {"effect", a.Effect, effects}, {"check", a.Check, checkNames[:]}} {
			if field.value != "" && !slices.Contains(field.allowed, field.value) {
				return fmt.Errorf("profile %s: line %d: an alert cannot have the %s %q: use one of %s",
					p.Name, a.Line, field.key, field.value, strings.Join(field.allowed, ", "))
			}
		}
	}
	return nil
}
