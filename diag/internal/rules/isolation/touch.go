package isolation

import (
	"fmt"
	"math"

	"hvdiag/diag/circuit"
	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/reading"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/si"
	"hvdiag/internal/vocab"
)

// judgeTouch works out what the Y capacitance would send through someone who touched the pole furthest from chassis.
func (a *Area) judgeTouch(c rules.Context) {
	position, pack := chassisPosition(c)
	volts, farads := max(position, 1-position)*pack, c.Number(vocab.YCapacitance)
	if joules, amperes := circuit.Touch(volts, farads); c.New(vocab.NegativeVoltage) && joules >= 0 {
		life := c.Sample(vocab.NegativeVoltage).Expires - c.Now()
		c.Derive(vocab.TouchEnergy, reading.Sample{Number: rules.Round3(joules)}, life)
		c.Derive(vocab.TouchCurrent, reading.Sample{Number: rules.Round3(amperes)}, life)
	}

	// Only the least that the capacitance can be is held against the limits.
	leastFarads := farads - c.Sample(vocab.YCapacitance).Error
	leastJoules, _ := circuit.Touch(volts, leastFarads)
	mostJoules, mostFarads := c.Limits().TouchEnergy, circuit.MaxYCapacitance(c.PackVoltage())
	over := leastJoules > mostJoules || leastFarads > mostFarads
	held := a.touch.Held(c, over, 0, vocab.NegativeVoltage, vocab.PackVoltage)
	c.Note(touchEnergy, ledger.Measured.If(held), func() ledger.Account {
		expected := "low enough for that energy"
		if !math.IsInf(mostFarads, 0) {
			expected = fmt.Sprintf("at most %s (ISO 17409)", si.Format(mostFarads, "F"))
		}
		return ledger.Account{}.With(
			c.Evidence(vocab.TouchEnergy, fmt.Sprintf("at most %s (ISO 6469-3)", si.Format(mostJoules, "J"))),
			c.Evidence(vocab.YCapacitance, expected),
			c.Evidence(vocab.TouchCurrent, "no limit is set"))
	})
}
