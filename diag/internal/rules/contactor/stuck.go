package contactor

import (
	"cmp"
	"math"
	"time"

	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/si"
	"hvdiag/internal/vocab"
)

const (
	// stuckTime outlasts an inverter's restart, during which its voltage reads 0.
	stuckTime = 500 * time.Millisecond
	// conducting is in amperes: with that much flowing the contactors are closed, whatever the link reads.
	conducting = 50
)

// stuck looks for a contactor that does not conduct when it should.
type stuck struct {
	// linkDown is set once the link has stayed low behind closed contactors.
	linkDown bool
	low      rules.Streak
	// which is the contactor that a divider test last named.
	which vocab.Word
}

// followLink is given the link's share of pack voltage.
func (s *stuck) followLink(c rules.Context, share float64) {
	oneOpen := rules.IsOpen(c.Word(vocab.ContactorPositive)) || rules.IsOpen(c.Word(vocab.ContactorNegative))
	flowing := math.Abs(c.Number(vocab.PackCurrent)) > conducting
	low := c.Contactors().Closed() && !oneOpen && !flowing && share < 1-c.Limits().StuckRatio
	s.linkDown = s.low.Held(c, low, stuckTime, vocab.LinkVoltage, vocab.PackVoltage, vocab.ContactorSet)
}

func (s *stuck) judge(c rules.Context) {
	which := dividerShows(c, vocab.StuckOpen)
	if which != "" && which != s.which {
		s.which = which
		c.Outdate(stuckOpen)
	}
	c.Note(stuckOpen, ledger.Measured.If(which != "" || s.linkDown), func() ledger.Account {
		account := ledger.Account{Detail: ledger.Detail{"contactor": ledger.Word(cmp.Or(which, vocab.Unknown))}}
		if which != "" {
			account.Summary = "The divider test shows it of " + packPair.phrase(which) + "."
			return account.With(dividerEvidence(c))
		}
		account.Summary = "They are reported closed, but the link stays well under pack voltage."
		return account.With(
			c.Evidence(vocab.LinkVoltage, "about "+si.Format(c.PackVoltage(), "V")),
			c.Evidence(vocab.ContactorSet, "open, with the link so low"))
	})
}
