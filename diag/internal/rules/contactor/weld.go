package contactor

import (
	"cmp"
	"fmt"

	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/prose"
	"hvdiag/internal/si"
	"hvdiag/internal/vocab"
)

// weld looks for a welded contactor, by the car's word, a divider test and the link's voltage.
type weld struct {
	link  heldLink
	known knownWeld
}

// knownWeld is what was last noted: the pair, which of its contactors, and which of the fast-charge pair.
type knownWeld struct {
	pair              *pair
	which, fastCharge vocab.Word
}

// reportedWeld returns the pair and the contactor that the car's states, its flag or its alerts call welded.
func reportedWeld(c rules.Context) (pair *pair, which vocab.Word) {
	pair, which = firstPairIn(c, vocab.Welded)
	flag, named := c.Word(vocab.ContactorWeld), pair == packPair && which != vocab.Unknown
	if flag == vocab.Both || (flag != "" && flag != vocab.None && !named) {
		pair, which = packPair, flag
	}
	if !c.Alerted(welded) {
		return pair, which
	}
	if alerted := alertedPair(c, welded); pair == nil || (pair == alerted && which == vocab.Unknown) {
		return alerted, cmp.Or(c.AlertDetail(welded, "contactor"), vocab.Unknown)
	}
	return pair, which
}

func (w *weld) judge(c rules.Context) {
	pair, reported := reportedWeld(c)
	measured := cmp.Or(dividerShows(c, vocab.Welded), w.link.shows)
	if reported == "" && measured == "" {
		c.Clear(welded)
		return
	}
	now := knownWeld{cmp.Or(pair, packPair), cmp.Or(reported, vocab.Unknown), fastChargePair.in(c, vocab.Welded)}
	if now.which == vocab.Unknown {
		now.which = cmp.Or(measured, vocab.Unknown)
	}
	if now.which == vocab.Unknown && now.pair == w.known.pair {
		now.which = w.known.which // what was known of it stays known
	}
	if now != w.known {
		w.known = now
		c.Outdate(welded)
	}
	basis := ledger.Reported.If(reported != "") | ledger.Measured.If(measured != "")
	c.Note(welded, basis, func() ledger.Account { return w.describe(c, reported, measured) })
}

// describe is given the contactors that the car names, and those that the voltages do.
func (w *weld) describe(c rules.Context, reported, measured vocab.Word) ledger.Account {
	pair := w.known.pair
	account := pair.account(saysWelded(pair, w.known.which))
	account.Detail["contactor"] = ledger.Word(w.known.which)
	switch {
	case reported == "":
		account.Summary += " The car has not flagged it."
	case measured != "" && reported != vocab.Unknown && measured != reported:
		account.Summary += fmt.Sprintf(" That is the car's word; the voltages point to %s.", packPair.phrase(measured))
	}
	account = account.With(pair.evidence(c, vocab.Welded), c.AlertEvidence(welded))
	if reported != "" && len(account.Evidence) == 0 {
		account = account.With(c.Evidence(vocab.ContactorWeld, "none"))
	}
	if dividerShows(c, vocab.Welded) != "" {
		account = account.With(dividerEvidence(c))
	}
	if w.link.shows != "" {
		account.Summary += fmt.Sprintf(" The link stayed at pack voltage for %s with nothing feeding it.",
			si.Format(c.Limits().WeldTime, "s"))
		account = account.With(
			c.Evidence(vocab.LinkVoltage, "falling towards 0 V"),
			c.Evidence(vocab.PackVoltage, "well above the link"))
	}
	if w.known.fastCharge != "" && pair != fastChargePair {
		account.Summary += " " + saysWelded(fastChargePair, w.known.fastCharge)
		account = account.With(fastChargePair.evidence(c, vocab.Welded))
	}
	return account
}

// saysWelded returns a sentence such as "The positive pack contactor is welded shut."
func saysWelded(p *pair, which vocab.Word) string {
	subject, verb := p.phrase(which), " is"
	if which == vocab.Both {
		verb = " are"
	}
	return prose.Capital(subject) + verb + " welded shut."
}
