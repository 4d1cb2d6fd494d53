package battery

import (
	"time"

	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/vocab"
)

// supplyTime outlasts the dip that a load makes in the low voltage.
const supplyTime = time.Second

// judgePyro notes a finding while the pyro fuse is reported in a state.
func judgePyro(c rules.Context, kind *ledger.Kind, state vocab.Word) {
	reported := c.Word(vocab.PyroStatus) == state || c.Alerted(kind)
	c.Note(kind, ledger.Reported.If(reported), func() ledger.Account {
		if c.Word(vocab.PyroStatus) == vocab.OK { // an alert's log frame comes before its matrix
			return ledger.Account{}
		}
		return ledger.Account{}.With(c.Evidence(vocab.PyroStatus, "ok"), c.AlertEvidence(kind))
	})
}

func (a *Area) judgeLowVoltage(c rules.Context) {
	weak := a.weakSupply.Held(c, c.Number(vocab.LVVoltage) < c.Limits().LVMin, supplyTime, vocab.LVVoltage)
	c.Note(lowVoltageLow, basisOf(c, lowVoltageLow, weak), func() ledger.Account {
		return ledger.Account{}.With(rules.LowVoltageEvidence(c), c.AlertEvidence(lowVoltageLow))
	})
}
