package contactor

import (
	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/vocab"
)

// pair is a positive and a negative contactor, with the readings that tell of them.
type pair struct {
	// name is what the key "set" of a finding's detail calls it, and label what a sentence does.
	name  vocab.Word
	label string
	part  vocab.Part

	both, positive, negative vocab.Reading
}

var (
	packPair = &pair{
		name: vocab.Pack, label: "pack", part: vocab.PartContactors,
		both: vocab.ContactorSet, positive: vocab.ContactorPositive, negative: vocab.ContactorNegative,
	}
	fastChargePair = &pair{
		name: vocab.Word(vocab.PartFastCharge), label: "fast-charge", part: vocab.PartFastCharge,
		both: vocab.FastChargeSet, positive: vocab.FastChargePositive, negative: vocab.FastChargeNegative,
	}
)

// whichOf returns Both, Positive, Negative or "".
func whichOf(positive, negative bool) vocab.Word {
	switch {
	case positive && negative:
		return vocab.Both
	case positive:
		return vocab.Positive
	case negative:
		return vocab.Negative
	}
	return ""
}

// in returns which of the pair the car reports in a state: Unknown if it says so only of the pair, or "" for neither.
func (p *pair) in(c rules.Context, state vocab.Word) vocab.Word {
	which := whichOf(c.Word(p.positive) == state, c.Word(p.negative) == state)
	if which == "" && c.Word(p.both) == state {
		return vocab.Unknown
	}
	return which
}

// firstPairIn returns the first pair in which the car reports a state, and which of its contactors.
func firstPairIn(c rules.Context, state vocab.Word) (p *pair, which vocab.Word) {
	for _, p := range [...]*pair{packPair, fastChargePair} {
		if which := p.in(c, state); which != "" {
			return p, which
		}
	}
	return nil, ""
}

// alertedPair returns the pair that the alerts behind a finding name.
func alertedPair(c rules.Context, kind *ledger.Kind) *pair {
	if c.AlertDetail(kind, "set") == fastChargePair.name {
		return fastChargePair
	}
	return packPair
}

// account begins one about this pair.
func (p *pair) account(summary string) ledger.Account {
	return ledger.Account{Summary: summary, Part: p.part, Detail: ledger.Detail{"set": ledger.Word(p.name)}}
}

// evidence lists those of the pair's readings that say a state.
func (p *pair) evidence(c rules.Context, state vocab.Word) (evidence []ledger.Evidence) {
	for _, id := range [...]vocab.Reading{p.both, p.positive, p.negative} {
		if c.Word(id) == state {
			evidence = append(evidence, c.Evidence(id, "open or closed")...)
		}
	}
	return evidence
}

// phrase names some of the pair's contactors, for use in a sentence.
func (p *pair) phrase(which vocab.Word) string {
	switch which {
	case vocab.Both:
		return "both " + p.label + " contactors"
	case vocab.Unknown:
		return "a " + p.label + " contactor"
	}
	return "the " + string(which) + " " + p.label + " contactor"
}
