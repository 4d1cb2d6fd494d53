// Package leaking finds isolation that is falling, before it is low, and says what switched on as it fell.
package leaking

import (
	"math"
	"time"

	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/rules"
	"hvdiag/diag/internal/rules/isolation"
	"hvdiag/internal/vocab"
)

const (
	// leastSettle is how long a monitor is given after it wakes or its circuit changes, if its cycle is shorter.
	leastSettle = 10 * time.Second
	// A level counts once it has lasted holdTime, and a fall once it has also had holdSamples.
	holdTime    = 5 * time.Second
	holdSamples = 3
	// levelTime is what the level is averaged over, so that a reading which wanders has no high start to fall from.
	levelTime = 30 * time.Second
	// liveVolts is where a link counts as live.
	liveVolts = 60
)

// circuit is all that decides what the monitor measures. Readings of different circuits cannot be compared.
type circuit struct {
	contactors    vocab.Word
	live, monitor bool
	feim, charger bool
}

// Area is the state of the rule.
type Area struct {
	circuit circuit
	// lag is how long the reading can take to follow it.
	lag time.Duration
	// since is when the circuit last changed, and heard when there last was a reading.
	since, heard time.Duration
	level        level
	charge       charge
	switches     switches

	// slipping is set while the reading is under half the level. It began to be so at slipped, after suspects.
	slipping bool
	slipped  time.Duration
	suspects switches
	low      rules.Streak
	// earlier is the finding's record from before the latest fall, which was confirmed at fell.
	earlier ledger.Entry
	fell    time.Duration
}

// level is the best that the isolation has kept up in one circuit.
type level struct {
	// mean is of the logarithm, over so many ticks.
	mean, ticks float64
	ohms        float64
	at          time.Duration
	// atLeast is set if the monitor was at the top of its range.
	atLeast bool
}

func (l *level) take(c rules.Context, ohms float64) {
	l.ticks = min(l.ticks+1, float64(levelTime/rules.Tick))
	l.mean += (math.Log(ohms) - l.mean) / l.ticks
	if mean := math.Exp(l.mean); mean > l.ohms && l.ticks >= float64(holdTime/rules.Tick) {
		l.ohms, l.at, l.atLeast = mean, c.Now(), c.Sample(vocab.IsolationResistance).AtLeast
	}
}

// Run follows the car's own reading of the isolation. The area that judges its level knows how long it can lag.
func (a *Area) Run(c rules.Context, judged *isolation.Area) {
	if !c.Ticking() || !c.Seen(vocab.IsolationResistance) {
		return
	}
	a.lag = max(judged.Summary(c).Cycle, leastSettle)
	a.switches.follow(c)
	settled := a.followCircuit(c)
	if settled && a.charge.flowing { // braking, or the start of a DC charge: time will tell
		return
	}
	// A monitor that has nothing yet may send 0, and a true short is isolation.low.
	ohms := c.Number(vocab.IsolationResistance)
	usable := settled && ohms > 0
	if usable {
		a.level.take(c, ohms)
		if slipping := ohms < a.level.ohms/2; slipping != a.slipping {
			a.slipping, a.slipped, a.suspects = slipping, c.Now(), a.switches
		}
	}
	limits := c.Limits()
	fallen := usable && ohms < limits.FallenUnder && ohms*limits.FallFactor <= a.level.ohms &&
		!c.Sample(vocab.IsolationResistance).AtLeast
	held := a.low.Samples(c, fallen, vocab.IsolationResistance) >= holdSamples && c.Now()-a.low.Since >= holdTime
	if entry := c.Entry(falling); held && !entry.Active {
		a.earlier, a.fell = entry, c.Now()
	}
	c.Note(falling, ledger.Measured.If(held), func() ledger.Account { return a.describe(c) })
}

// followCircuit starts afresh when the circuit changes, and reports whether the reading has settled since.
func (a *Area) followCircuit(c rules.Context) (settled bool) {
	now := circuit{
		contactors: c.Contactors().State, monitor: c.Sample(vocab.IsolationResistance).Monitor,
		feim: c.InFEIM(), charger: a.charge.follow(c),
	}
	if !c.Contactors().Closed() {
		now.live = c.Number(vocab.LinkVoltage) > liveVolts ||
			!c.Seen(vocab.LinkVoltage) && c.Number(vocab.PackVoltage) > liveVolts
	}
	// A charger's own monitor is connected some time before its current shows.
	if a.charge.inferred && !a.circuit.charger && a.fell > 0 && c.Now()-a.fell < chargerLead {
		c.Retract(a.earlier, a.fell)
		a.fell = 0
	}
	if now != a.circuit || now.charger || a.heard == 0 || c.Now()-a.heard > a.lag {
		a.circuit, a.since, a.level, a.slipping = now, c.Now(), level{}, false
	}
	if c.Valid(vocab.IsolationResistance) {
		a.heard = c.Now()
	}
	return c.Sample(vocab.IsolationResistance).At-a.since >= a.lag
}

// charge tells a DC charge. Where the car does not say, any lasting charge of a standing car may be one.
type charge struct {
	// flowing is set while such a current flows, and inferred once it has done so for longer than braking lasts.
	flowing, inferred bool
	since             time.Duration
}

const (
	brakingTime = 20 * time.Second
	chargerLead = 2 * time.Minute
)

func (ch *charge) follow(c rules.Context) (charging bool) {
	inflow := c.Number(vocab.PackCurrent) < -c.Limits().RestCurrent || c.Word(vocab.PackMode) == vocab.Charge
	flowing := inflow && !c.Valid(vocab.FastChargeSet) && !(c.Number(vocab.VehicleSpeed) > 0)
	if !ch.flowing {
		ch.since = c.Now()
	}
	ch.flowing, ch.inferred = flowing, flowing && c.Now()-ch.since >= brakingTime
	return ch.inferred || c.FastCharging()
}
