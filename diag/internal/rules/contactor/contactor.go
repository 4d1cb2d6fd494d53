// Package contactor judges the contactors: whether one is welded, stuck open or blocked, and how they open.
package contactor

import (
	"cmp"
	"math"

	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/vocab"
)

var (
	stateInputs = rules.Inputs(append(vocab.Divider[:],
		vocab.ContactorSet, vocab.ContactorPositive, vocab.ContactorNegative, vocab.ContactorWeld, vocab.BlockReason,
		vocab.FastChargeSet, vocab.FastChargePositive, vocab.FastChargeNegative)...)
	openingInputs = rules.Inputs(vocab.ContactorSet, vocab.ContactorPositive, vocab.ContactorNegative,
		vocab.ContactorRequest, vocab.PackCurrent)
)

// Area is the state of the contactors' rules.
type Area struct {
	// seen is set once the car has told the contactors' state.
	seen bool

	weld    weld
	block   block
	stuck   stuck
	opening opening
}

// Run judges the contactors.
func (a *Area) Run(c rules.Context) {
	if c.Due(stateInputs) {
		a.seen = a.seen || c.New(vocab.ContactorSet)
		a.judgeStates(c)
	}
	if c.Due(openingInputs) {
		a.opening.judge(c)
	}
	if c.Ticking() {
		share := linkShare(c)
		a.weld.link.follow(c, share)
		a.stuck.followLink(c, share)
		a.judgeStates(c)
	}
}

// Coverage says how far the contactors could be checked.
func (a *Area) Coverage(c rules.Context) rules.Coverage {
	return rules.CoverageOf(c, a.seen, vocab.ContactorSet)
}

func (a *Area) judgeStates(c rules.Context) {
	a.weld.judge(c)
	a.block.judge(c)
	a.stuck.judge(c)
}

// linkShare returns the link's voltage as a share of the pack's, or NaN where it cannot be judged.
func linkShare(c rules.Context) float64 {
	if pack := c.Number(vocab.PackVoltage); pack > rules.DeadPack && !c.Clockless() {
		return c.Number(vocab.LinkVoltage) / pack
	}
	return math.NaN()
}

// block is the last refusal to close that was noted.
type block struct {
	pair   *pair
	reason vocab.Word
}

func (b *block) judge(c rules.Context) {
	pair, _ := firstPairIn(c, vocab.Blocked)
	if pair == nil && c.Alerted(blocked) {
		pair = alertedPair(c, blocked)
	}
	if pair == nil {
		c.Clear(blocked)
		return
	}
	reason := cmp.Or(c.Word(vocab.BlockReason), c.AlertDetail(blocked, "reason"), b.reason)
	if now := (block{pair, reason}); now != *b {
		*b = now
		c.Outdate(blocked)
	}
	c.Note(blocked, ledger.Reported, func() ledger.Account {
		account := pair.account("The controller refuses to close the " + pair.label + " contactors.")
		if reason != "" {
			account.Summary += " Its reason: " + reason.Plain() + "."
			account.Detail["reason"] = ledger.Word(reason)
		}
		return account.With(pair.evidence(c, vocab.Blocked), c.AlertEvidence(blocked))
	})
}
