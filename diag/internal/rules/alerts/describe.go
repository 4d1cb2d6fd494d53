package alerts

import (
	"cmp"
	"slices"
	"strings"

	"hvdiag/diag/internal/catalogue"
	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/reading"
	"hvdiag/diag/internal/rules"
	"hvdiag/diag/internal/vehicle"
	"hvdiag/internal/vocab"
)

const lookItUp = "Look it up in the maker's service information."

// KindOf returns the kind of finding that an entry of the catalogue describes, but for its code. What the entry
// leaves out comes from the finding that it joins or is near.
func KindOf(e *catalogue.Entry) ledger.Kind {
	like, _ := ledger.Defined(cmp.Or(e.Joins, e.Near))
	kind := ledger.Kind{
		Severity: cmp.Or(ledger.Severity(e.Rank), like.Severity, ledger.Info),
		Effect:   cmp.Or(e.Effect, like.Effect, vocab.EffectNone),
		Check:    cmp.Or(e.Check, like.Check),
		Part:     cmp.Or(e.Part, like.Part),
		Title:    e.Meaning(),
		Steps:    e.Steps,
		Causes:   causesOf(e.After),
		Joins:    e.Joins,
		Near:     e.Near,
	}
	if e.Joins != "" {
		kind.Severity = like.Severity
	}
	if e.After == nil && e.Near != "" {
		kind.Causes = slices.Concat(vocab.AnyOf{e.Near}, like.Causes)
	}
	if kind.Steps == nil {
		kind.Steps = like.Steps
	}
	if kind.Steps == nil {
		kind.Steps = []string{lookItUp}
	}
	return kind
}

// titled returns the kind of one of the car's codes. raised says so, such as "The car raised the alert BMS_a035".
func titled(code vocab.Code, e *catalogue.Entry, raised string) ledger.Kind {
	if e == nil {
		e, raised = &catalogue.Entry{}, raised+". The catalogue has no meaning or rank for it"
	}
	if e.Known == catalogue.ByName {
		raised += ", which is known by its name alone"
	}
	kind := KindOf(e)
	kind.Code, kind.Title = code, strings.TrimSpace(kind.Title+" "+raised+".")
	if len(e.Causes) > 0 {
		kind.Title += " Usual causes: " + strings.Join(e.Causes, "; ") + "."
	}
	return kind
}

func alertKind(r *vehicle.Raised) ledger.Kind {
	kind := titled(vocab.AreaAlert.Code(vocab.Word(r.Name)), r.Entry, "The car raised the alert "+r.Name)
	// The drive units share their entries, so only the sender tells which is meant.
	if kind.Part == "" || (r.Ranked == nil && kind.Part == vocab.PartRearDrive) {
		kind.Part = r.Part
	}
	return kind
}

func asNormal(kind ledger.Kind) ledger.Kind {
	kind.Severity, kind.Effect = ledger.Info, vocab.EffectNone
	kind.Title += " A sound car can raise it while its contactors are open."
	return kind
}

// alertAccount gives an alert as evidence, with the values that its log frame held.
func alertAccount(c rules.Context, r *vehicle.Raised) ledger.Account {
	account := ledger.Account{Evidence: rules.RaisedAlert(c, r.Alert), Detail: detailOf(r.Entry)}
	if r.Logged == 0 || r.Entry == nil {
		return account
	}
	alert := account.Evidence[0].Name
	for _, v := range r.Entry.Values(r.Log[:]) {
		shown := reading.Shown{
			Name: alert + "." + asName(v.Is), Label: v.Is, Unit: v.Unit,
			State: reading.Valid, At: c.Now(), Number: v.Number, Word: vocab.Word(v.Word),
		}
		expected := "not published"
		if v.Names != "" || v.Bits == 0 {
			expected = "none"
		}
		account.Evidence = append(account.Evidence, ledger.Evidence{Shown: shown, Expected: expected})
		if v.Names != "" {
			account.Blames = append(account.Blames, ledger.Named{Matcher: sameAlert(catalogue.KeyOf(v.Word))})
		}
	}
	return account
}

func detailOf(e *catalogue.Entry) ledger.Detail {
	if e == nil || e.Joins == "" {
		return nil
	}
	detail := ledger.Detail{}
	for key, word := range e.Detail {
		detail[key] = ledger.Word(vocab.Word(word))
	}
	return detail
}

// asName turns "positive pole's resistance" into positive_pole_resistance.
var asName = strings.NewReplacer("'s", "", " ", "_", "-", "_").Replace

// causesOf reads an entry's `after`. Each item is a finding's code, the beginning of some, or an alert's code.
func causesOf(after []string) (causes vocab.AnyOf) {
	for _, text := range after {
		if !strings.Contains(text, ".") {
			causes = append(causes, ledger.Named{Matcher: beginning(vocab.AreaAlert.Code(vocab.Word(text)))})
		}
		causes = append(causes, vocab.Code(text), beginning(text))
	}
	return causes
}

// beginning matches each code that begins so, as a list of codes may name an area or the start of an alert.
type beginning string

func (b beginning) Matches(code vocab.Code) bool { return strings.HasPrefix(string(code), string(b)) }

// sameAlert matches an alert by its controller and number.
type sameAlert catalogue.Key

func (a sameAlert) Matches(code vocab.Code) bool {
	return code.Area() == vocab.AreaAlert && catalogue.KeyOf(string(code.Name())) == catalogue.Key(a)
}
