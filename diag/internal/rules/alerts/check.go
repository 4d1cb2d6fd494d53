package alerts

import (
	"fmt"
	"slices"
	"strings"

	"hvdiag/diag/internal/catalogue"
	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/profile"
	"hvdiag/internal/vocab"
)

// CheckRanks checks those words in a profile's ranks and its own lists of codes that only the rules know.
func CheckRanks(p *profile.Profile) error {
	for _, a := range p.Model().Alerts {
		if a.Ranked == nil {
			continue
		}
		if err := CheckEntry(a.Ranked); err != nil {
			return fmt.Errorf("profile %s: line %d: an alert %w", p.Name, a.Line, err)
		}
	}
	for _, list := range p.Model().OwnCodes {
		for _, e := range list.Entries {
			if err := CheckEntry(e); err != nil {
				return fmt.Errorf("profile %s: in its list of codes, %s %w", p.Name, e.Code, err)
			}
		}
	}
	return nil
}

// CheckEntry refuses an entry that names a finding, an effect or a check that there is not.
func CheckEntry(e *catalogue.Entry) error {
	codes := vocab.Strings(ledger.Codes())
	for _, field := range []struct {
		key, value string
		allowed    []string
	}{
		{"code", string(e.Joins), codes}, {"code", string(e.Near), codes},
		{"effect", string(e.Effect), vocab.Strings(vocab.Effects)},
		{"check", string(e.Check), vocab.Strings(vocab.Checks)},
	} {
		if field.value != "" && !slices.Contains(field.allowed, field.value) {
			allowed := strings.Join(field.allowed, ", ")
			return fmt.Errorf("cannot have the %s %q: use one of %s", field.key, field.value, allowed)
		}
	}
	return nil
}
