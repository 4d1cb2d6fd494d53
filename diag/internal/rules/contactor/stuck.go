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
	// lossTime outlasts the lag between the two voltages as a load comes on, and someLoad is in amperes.
	lossTime = 2 * time.Second
	someLoad = 0.5
)

// stuck looks for a contactor that does not conduct when it should.
type stuck struct {
	// linkDown is set once the link has stayed low behind closed contactors.
	linkDown bool
	low      rules.Streak
	// matched is set if the two voltages have agreed since they closed, so that a loss is no error of a sensor's.
	matched bool
	loss    rules.Streak
	// which is the contactor that a divider test last named.
	which vocab.Word
}

// followLink is given the link's share of pack voltage.
func (s *stuck) followLink(c rules.Context, share float64) {
	oneOpen := rules.IsOpen(c.Word(vocab.ContactorPositive)) || rules.IsOpen(c.Word(vocab.ContactorNegative))
	flowing := math.Abs(c.Number(vocab.PackCurrent)) > conducting
	low := c.Contactors().Closed() && !oneOpen && !flowing && share < 1-c.Limits().StuckRatio
	s.linkDown = s.low.Held(c, low, stuckTime, vocab.LinkVoltage, vocab.PackVoltage, vocab.ContactorSet)

	// Current may still get through, by a burnt contact or by the precharge resistor, and lose voltage on its way.
	closed := c.Contactors().Closed() && !oneOpen
	s.matched = closed && (s.matched || math.Abs(share-1) <= c.Limits().WeldRatio)
	live := c.Number(vocab.LinkVoltage) > c.Limits().DischargedVoltage && !c.Sample(vocab.LinkVoltage).Polled
	losing := s.matched && live && c.Number(vocab.PackCurrent) > someLoad && share < 1-c.Limits().StuckRatio/2
	if s.loss.Held(c, losing, lossTime, vocab.LinkVoltage, vocab.PackVoltage, vocab.ContactorSet) {
		s.linkDown = true
	}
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
