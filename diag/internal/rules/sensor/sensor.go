// Package sensor looks for a reading that a check rests on, and that the car keeps sending with no usable value.
package sensor

import (
	"time"

	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/reading"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/vocab"
)

const (
	// wakeTime outlasts the start of a controller: a Leaf has no pack voltage for 0.85 s.
	wakeTime = 4 * time.Second
	// monitorTime outlasts the first measurement of an isolation monitor.
	monitorTime = 30 * time.Second
)

var implausible = ledger.Define(ledger.Kind{
	Code: vocab.SensorImplausible, Severity: ledger.Warning, Effect: vocab.EffectNone, Part: vocab.PartBattery,
	Causes: vocab.AnyOf{
		vocab.LVLow, vocab.AreaPyro, vocab.BatteryStackOpen, vocab.BatterySenseHarness, vocab.ECUSilent,
	},
	Disruptive: true,
	Steps: []string{
		"Check the 12 V supply at the controller, under load: on a weak one it talks, but does not measure.",
		"Read its trouble codes, then check that sensor's connector and wiring.",
		"If the car works, its firmware may not fit the profile: compare the value with the car's own screens.",
	},
})

// watch is a reading that a check rests on. It must have a value within a time, whenever it is needed.
type watch struct {
	id     vocab.Reading
	check  vocab.Check
	within time.Duration
	needed func(rules.Context) bool
}

var watched = [...]watch{
	{vocab.PackVoltage, vocab.CheckBattery, wakeTime, always},
	{vocab.BrickMin, vocab.CheckBattery, wakeTime, unexplained},
	{vocab.BrickMax, vocab.CheckBattery, wakeTime, always},
	{vocab.PackTemperatureMax, vocab.CheckBattery, wakeTime, always},
	{vocab.PackCurrent, vocab.CheckBattery, wakeTime, always},
	{vocab.LinkVoltage, vocab.CheckPrecharge, wakeTime, inUse},
	{vocab.IsolationResistance, vocab.CheckIsolation, monitorTime, monitoring},
}

func always(rules.Context) bool { return true }

// unexplained is false for a brick near 0 V that has a finding of its own.
func unexplained(c rules.Context) bool { return !c.Lookup(vocab.BatteryBrickUndervoltage).Active }

// inUse is false while an inverter may be asleep.
func inUse(c rules.Context) bool {
	return c.Contactors().Closed() || c.Contactors().State == vocab.Closing
}

// monitoring is false while a car may rest its monitor: when it is idle, and when a charger's own may be at work.
func monitoring(c rules.Context) bool {
	return c.Contactors().Closed() && !c.FastCharging() && c.Word(vocab.PackMode) != vocab.Charge &&
		!(c.Number(vocab.PackCurrent) < -c.Limits().RestCurrent)
}

// Area is the state of the sensors' rules.
type Area struct {
	sensors [len(watched)]struct {
		lost rules.Streak
		// failed is set once it has been lost for too long.
		failed bool
	}
	// overStack follows a pack voltage that its bricks cannot give.
	overStack rules.Streak
	// named has a bit for each reading that the finding names.
	named uint
}

// Run judges the sensors.
func (a *Area) Run(c rules.Context) {
	if !c.Ticking() || !c.Recognised() { // on another bus the same ids hold other things
		return
	}
	var failing uint
	for i, w := range watched {
		s, sample := &a.sensors[i], c.Sample(w.id)
		// What a sleeping controller replies when it is asked is not known.
		lacks := sample.State == reading.Implausible || (sample.Declined && !sample.Polled)
		s.lost.Samples(c, lacks && c.Now() <= sample.Expires && w.needed(c))
		if s.lost.On && sample.At-s.lost.Since >= w.within || (w.id == vocab.PackVoltage && a.tooHigh(c)) {
			s.failed, failing = true, failing|1<<i
		}
	}
	if failing&^a.named != 0 {
		a.named |= failing
		c.Outdate(implausible)
	}
	c.Note(implausible, ledger.Measured.If(failing != 0), func() ledger.Account { return describe(c, failing) })
}

// tooHigh reports a pack that stays well above the sum of its bricks. One that is under it is an open stack.
func (a *Area) tooHigh(c rules.Context) bool {
	sum := c.Sample(vocab.BrickSum)
	over := !sum.AtLeast && c.Number(vocab.PackVoltage) > c.Number(vocab.BrickSum)*(1+c.Limits().StackRatio)
	return a.overStack.Held(c, over, wakeTime, vocab.PackVoltage)
}

// Doubt takes back the judgement of each check that rests on a reading which has failed.
func (a *Area) Doubt(coverage map[vocab.Check]rules.Coverage) {
	for i, w := range watched {
		if a.sensors[i].failed {
			coverage[w.check] = rules.Coverage{
				Possible: true, Why: "the car sent no usable value for its " + w.id.Spec().Label,
			}
		}
	}
}

func describe(c rules.Context, failing uint) (account ledger.Account) {
	for i, w := range watched {
		if failing&(1<<i) == 0 {
			continue
		}
		if account.Check == "" {
			account.Check, account.Detail = w.check, ledger.Detail{"reading": ledger.Word(vocab.Word(w.id.String()))}
			account.Summary = "The car sends no usable value for its " + w.id.Spec().Label + "."
		}
		shown := ledger.Evidence{Shown: reading.Show(w.id, c.Sample(w.id), c.Now()), Expected: "a plausible value"}
		if account.Evidence = append(account.Evidence, shown); c.Valid(w.id) {
			account = account.With(c.Evidence(vocab.BrickSum, "near the pack voltage"))
		}
	}
	return account.With(rules.LowVoltageEvidence(c))
}
