package alerts

import (
	"fmt"
	"slices"

	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/rules"
	"hvdiag/diag/internal/trouble"
	"hvdiag/internal/vocab"
)

// held is a trouble code that has been listed. Two ECUs, or two kinds of failure, can share one.
type held struct {
	name string
	kind *ledger.Kind
	// worst is the listing that the finding tells of.
	worst trouble.Code
}

// noteTroubleCodes makes a present finding of each active code, and a past one of each other.
func (a *Area) noteTroubleCodes(c rules.Context) {
	codes := c.TroubleCodes()
	for _, code := range codes {
		i := slices.IndexFunc(a.codes, func(h held) bool { return h.name == code.Name })
		if i < 0 {
			a.codes = append(a.codes, hold(c, code))
		} else if weight(code) > weight(a.codes[i].worst) {
			c.Retract(ledger.Entry{Kind: a.codes[i].kind}, 0)
			a.codes[i] = hold(c, code)
		}
	}
	for _, h := range a.codes {
		present := slices.ContainsFunc(codes, func(code trouble.Code) bool {
			return code.Name == h.name && code.Present() && code.Outside == h.worst.Outside
		})
		c.Note(h.kind, ledger.Reported.If(present), nil) // hold has described it
	}
}

// weight orders the listings of one code: one of the high-voltage system first, then one that was active.
func weight(code trouble.Code) (w int) {
	if !code.Outside {
		w += 2
	}
	if code.Status == trouble.Active {
		w++
	}
	return w
}

func hold(c rules.Context, code trouble.Code) held {
	h := held{code.Name, c.AddKind(troubleKind(code)), code}
	account := ledger.Account{Evidence: rules.HeldCode(c, code), Stored: !code.Present()}
	if !code.Outside {
		account.Detail = detailOf(code.Entry)
	}
	c.Note(h.kind, ledger.Reported, func() ledger.Account { return account })
	return h
}

func troubleKind(code trouble.Code) ledger.Kind {
	name := vocab.AreaCode.Code(vocab.Word(code.Name))
	holds := fmt.Sprintf("The ECU %q holds the trouble code %s, %s", code.ECU, code.Name, statusWords[code.Status])
	if code.Outside {
		return ledger.Kind{
			Code: name, Severity: ledger.Info, Effect: vocab.EffectNone, Steps: []string{lookItUp},
			Title: holds + ". It is not from the high-voltage system.",
		}
	}
	kind := titled(name, code.Entry, holds)
	if code.Entry == nil && code.Status == trouble.Active {
		kind.Severity = ledger.Warning // whatever it means, a high-voltage ECU says that it is failing
	}
	return kind
}

var statusWords = map[trouble.Status]string{
	trouble.Active:  "as failing now",
	trouble.Pending: "as pending: it has failed, but not often enough to be confirmed",
	trouble.Stored:  "as stored from an earlier failure",
}
