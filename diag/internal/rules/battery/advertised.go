package battery

import (
	"fmt"
	"time"

	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/si"
	"hvdiag/internal/vocab"
)

// A limit is broken when it is exceeded for overTime: a current by overShare and overAmperes, a voltage by half
// of overShare.
const (
	overShare   = 0.02
	overAmperes = 5
	overTime    = 2 * time.Second
)

// excess is a reading that is beyond a limit, with that limit's reading and value.
type excess struct {
	used, limit vocab.Reading
	allowed     float64
}

// judgeAdvertised holds current and voltage against the limits that the BMS sends.
func (a *Area) judgeAdvertised(c rules.Context) {
	e, found := findExcess(c)
	inUse := c.Contactors().Closed() || (e.used == vocab.PackCurrent && !c.Contactors().Open())
	over := a.overLimit.Held(c, found && inUse, overTime, vocab.PackCurrent, vocab.PackVoltage)
	c.Note(overLimit, ledger.Measured.If(over), func() ledger.Account {
		expected := fmt.Sprintf("within the %s, %s", e.limit.Spec().Label, si.Format(e.allowed, e.used.Spec().Unit))
		return ledger.Account{
			Detail:   ledger.Detail{"limit": ledger.Word(vocab.Word(e.limit.String()))},
			Evidence: c.Evidence(e.used, expected),
		}
	})
}

func findExcess(c rules.Context) (e excess, found bool) {
	allowed := func(id vocab.Reading) float64 {
		if !c.Valid(id) {
			return c.Limits().MaxCurrent
		}
		return min(c.Number(id), c.Limits().MaxCurrent)
	}
	amperes, volts := c.Number(vocab.PackCurrent), c.Number(vocab.PackVoltage)
	discharge, charge := allowed(vocab.LimitDischargeCurrent), allowed(vocab.LimitChargeCurrent)
	switch top, bottom := c.Number(vocab.LimitVoltageMax), c.Number(vocab.LimitVoltageMin); {
	case amperes > discharge*(1+overShare)+overAmperes:
		return excess{vocab.PackCurrent, vocab.LimitDischargeCurrent, discharge}, true
	case -amperes > charge*(1+overShare)+overAmperes:
		return excess{vocab.PackCurrent, vocab.LimitChargeCurrent, charge}, true
	case volts > top*(1+overShare/2):
		return excess{vocab.PackVoltage, vocab.LimitVoltageMax, top}, true
	case volts < bottom*(1-overShare/2) && volts > rules.DeadPack:
		return excess{vocab.PackVoltage, vocab.LimitVoltageMin, bottom}, true
	}
	return excess{}, false
}
