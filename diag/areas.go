package diag

import (
	"hvdiag/diag/internal/rules"
	"hvdiag/diag/internal/rules/alerts"
	"hvdiag/diag/internal/rules/battery"
	"hvdiag/diag/internal/rules/bus"
	"hvdiag/diag/internal/rules/contactor"
	"hvdiag/diag/internal/rules/hvil"
	"hvdiag/diag/internal/rules/isolation"
	"hvdiag/diag/internal/rules/leaking"
	"hvdiag/diag/internal/rules/powerup"
	"hvdiag/diag/internal/rules/precharge"
	"hvdiag/diag/internal/rules/sag"
	"hvdiag/diag/internal/rules/sensor"
	"hvdiag/diag/internal/rules/story"
	"hvdiag/diag/internal/rules/trace"
	"hvdiag/internal/vocab"
)

// areas has the state of every area of rules.
type areas struct {
	story     story.Area
	hvil      hvil.Area
	isolation isolation.Area
	leaking   leaking.Area
	precharge precharge.Area
	contactor contactor.Area
	battery   battery.Area
	sag       sag.Area
	sensor    sensor.Area
	bus       bus.Area
	powerup   powerup.Area
	alerts    alerts.Area
	trace     trace.Area
}

// run runs the areas in order. Each sees the findings and the derived readings of those before it.
func (a *areas) run(c rules.Context) {
	a.story.Run(c)
	a.hvil.Run(c)
	a.isolation.Run(c)
	a.leaking.Run(c, &a.isolation)
	a.precharge.Run(c)
	a.contactor.Run(c)
	a.battery.Run(c)
	a.sag.Run(c)
	a.sensor.Run(c)
	a.bus.Run(c)
	a.powerup.Run(c)
	a.alerts.Run(c)
	a.trace.Run(c)
}

// detach makes a copy independent of the original. Only the areas that hold slices need it.
func (a *areas) detach() {
	a.precharge.Detach()
	a.sag.Detach()
	a.alerts.Detach()
}

// coverage says how far each check could be judged.
func (a *areas) coverage(c rules.Context) map[vocab.Check]rules.Coverage {
	coverage := map[vocab.Check]rules.Coverage{
		vocab.CheckHVIL:       a.hvil.Coverage(c),
		vocab.CheckIsolation:  a.isolation.Coverage(c),
		vocab.CheckContactors: a.contactor.Coverage(c),
		vocab.CheckPrecharge:  a.precharge.Coverage(c),
		vocab.CheckBattery:    a.battery.Coverage(c),
	}
	a.sensor.Doubt(coverage)
	return coverage
}
