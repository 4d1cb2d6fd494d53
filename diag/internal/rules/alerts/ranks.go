package alerts

import (
	"fmt"
	"slices"
	"strings"

	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/vehicle"
	"hvdiag/diag/profile"
	"hvdiag/internal/vocab"
)

// CheckRanks checks those words in a profile's ranks of alerts that only the rules know.
func CheckRanks(p *profile.Profile) error {
	codes := slices.DeleteFunc(ledger.Codes(), func(code vocab.Code) bool { return !ledger.JoinsAlerts(code) })
	joinable, effects, checks := vocab.Strings(codes), vocab.Strings(vocab.Effects), vocab.Strings(vocab.Checks)
	for _, a := range p.Model().Alerts {
		for _, field := range []struct {
			key, value string
			allowed    []string
		}{{"code", a.Code, joinable}, {"effect", a.Effect, effects}, {"check", a.Check, checks}} {
			if field.value != "" && !slices.Contains(field.allowed, field.value) {
				return fmt.Errorf("profile %s: line %d: an alert cannot have the %s %q: use one of %s",
					p.Name, a.Line, field.key, field.value, strings.Join(field.allowed, ", "))
			}
		}
	}
	return nil
}

// causesOf reads a rank's `after`. The profile format lets each item be a whole code or the beginning of some.
func causesOf(alert *vehicle.Alert) (causes vocab.AnyOf) {
	for _, text := range alert.After {
		causes = append(causes, vocab.Code(text), beginning(text))
	}
	return causes
}

type beginning string

func (b beginning) Matches(code vocab.Code) bool { return strings.HasPrefix(string(code), string(b)) }
