// Package powerup follows each request for high voltage through the steps that every vehicle has, and says where it
// stopped. Its findings need no cause: a car that does not come up never passes, whatever the other areas know.
package powerup

import (
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/vocab"
)

// Area is the state of the power-up's rules.
type Area struct {
	attempt attempt
	support support
	// converterFault follows a converter that says it has failed.
	converterFault rules.Streak
	// supplied is set if the low-voltage battery was in range when it was last known.
	supplied bool
}

// Run follows the latest request for high voltage.
func (a *Area) Run(c rules.Context) {
	if c.Due(modeInputs) {
		a.judgeControllers(c)
	}
	if !c.Ticking() {
		return
	}
	if c.Valid(vocab.LVVoltage) {
		a.supplied = c.Number(vocab.LVVoltage) >= c.Limits().LVMin
	}
	a.attempt.follow(c)
	a.attempt.judge(c)
	a.support.judge(c, &a.attempt)
}
