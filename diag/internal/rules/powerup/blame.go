package powerup

import (
	"cmp"
	"slices"
	"time"

	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/vocab"
)

// A finding counts against the step of its code, or else that of its check, its area or its part.
var (
	stepOfCode = map[vocab.Code]vocab.Step{
		vocab.ECUSilent:                vocab.StepControllers,
		vocab.LVNotCharging:            vocab.StepSupport,
		vocab.ContactorStuckOpen:       vocab.StepClosed,
		vocab.ContactorDroppedOut:      vocab.StepClosed,
		vocab.ContactorOpenedUnderLoad: vocab.StepClosed,
	}
	stepOfCheck = map[vocab.Check]vocab.Step{
		vocab.CheckBattery:    vocab.StepBattery,
		vocab.CheckHVIL:       vocab.StepInterlock,
		vocab.CheckIsolation:  vocab.StepIsolation,
		vocab.CheckContactors: vocab.StepContactors,
		vocab.CheckPrecharge:  vocab.StepPrecharge,
	}
	stepOfArea = map[vocab.Area]vocab.Step{
		vocab.AreaLV:         vocab.StepSupply,
		vocab.AreaController: vocab.StepControllers,
	}
	stepOfPart = map[vocab.Part]vocab.Step{
		vocab.PartBattery:        vocab.StepBattery,
		vocab.PartPyro:           vocab.StepBattery,
		vocab.PartShunt:          vocab.StepBattery,
		vocab.PartHVIL:           vocab.StepInterlock,
		vocab.PartContactors:     vocab.StepContactors,
		vocab.PartFastCharge:     vocab.StepContactors,
		vocab.PartPrechargeRelay: vocab.StepPrecharge,
	}
)

// stepOf returns the step that a finding counts against. What fits no other is the controllers'.
func (try *attempt) stepOf(f ledger.Finding) vocab.Step {
	code, like := f.Kind.Code, f.Kind.Code
	if vocab.CarsOwn.Matches(code) {
		like = f.Kind.Near
	}
	ofCheck, ofPart := stepOfCheck[f.Check()], stepOfPart[f.Part()]
	// Whatever keeps the contactors open counts against their check, so the car's own code tells more by its part.
	switch closeFailed := like == "" && ofCheck == vocab.StepContactors; {
	case like == vocab.ContactorNotClosing, like == vocab.ContactorStuckOpen && try.closedLow,
		closeFailed && ofPart == ofCheck && try.seen && !try.cameUp:
		return try.stuckAt()
	case closeFailed:
		return cmp.Or(ofPart, ofCheck)
	}
	return cmp.Or(stepOfCode[like], ofCheck, stepOfArea[like.Area()], ofPart, vocab.StepControllers)
}

// echoes only repeat that the car has acted on their cause. Where that is known, its step is the one that failed.
var echoes = slices.Concat(vocab.AnyOf{
	vocab.ControllerFault, vocab.ContactorBlocked, vocab.ContactorNotClosing,
}, vocab.CarsOwn)

// charges are the faults and warnings that bear on an attempt.
type charges []ledger.Finding

// chargesOf picks those that stand. If they do not explain a stop, those that came and went in the attempt count too.
func (try *attempt) chargesOf(c rules.Context, findings []ledger.Finding) charges {
	lately := c.Traffic().Heard - rules.Pause
	standing := try.since(findings, lately)
	explains := func(f ledger.Finding) bool { return stops(f) && !echoes.Matches(f.Kind.Code) }
	switch {
	case !try.seen || slices.ContainsFunc(standing, explains):
		return standing
	case try.cameUp:
		return try.since(findings, min(try.upAt+time.Nanosecond, lately))
	}
	return try.since(findings, min(try.start, lately))
}

// since picks those that were present from a time on. A close that did not hold counts until there is another.
func (try *attempt) since(findings []ledger.Finding, from time.Duration) (all charges) {
	for _, f := range findings {
		ofTheCar := f.Kind.Severity != ledger.Info && f.Kind.Code.Area() != vocab.AreaBus
		lastClose := stops(f) && stepOfCode[f.Kind.Code] == vocab.StepClosed && f.Last > try.upAt && !try.up
		if ofTheCar && (f.Active || (!f.Account.Stored && (f.Last >= from || lastClose))) {
			all = append(all, f)
		}
	}
	return all
}

// behind returns the charge that an echo repeats: its cause, or else a block that shares that cause.
// Any other finding is returned as it is.
func (all charges) behind(f ledger.Finding) ledger.Finding {
	if f.Cause == "" || !echoes.Matches(f.Kind.Code) {
		return f
	}
	for _, code := range [...]vocab.Code{f.Cause, vocab.ContactorBlocked} {
		i := slices.IndexFunc(all, func(other ledger.Finding) bool { return other.Kind.Code == code })
		if i >= 0 && all[i].Kind != f.Kind {
			return all[i]
		}
	}
	return f
}

// source follows an echo back to the first of its chain.
func (all charges) source(f ledger.Finding) ledger.Finding {
	for range all { // no chain is longer
		f = all.behind(f)
	}
	return f
}

// isCause reports whether one of the charges follows from a finding.
func (all charges) isCause(f ledger.Finding) bool {
	return slices.ContainsFunc(all, func(other ledger.Finding) bool { return other.Cause == f.Kind.Code })
}

// stops reports whether a finding is a fault that keeps high voltage down.
func stops(f ledger.Finding) bool { return f.Kind.Severity == ledger.Fault && keepsDown(f) }

func keepsDown(f ledger.Finding) bool {
	return slices.Index(vocab.Effects, f.Kind.Effect) >= slices.Index(vocab.Effects, vocab.EffectNoRestart)
}

// batteryReadings are those that the battery's step rests on.
var batteryReadings = []vocab.Reading{vocab.PackVoltage, vocab.BrickMin, vocab.BrickMax, vocab.PackTemperatureMax}

// breaksStep reports whether a warning, by itself, means that its step does not hold.
func breaksStep(f ledger.Finding) bool {
	if f.Kind.Code == vocab.SensorImplausible {
		lost, _ := vocab.ReadingNamed(string(f.Account.Detail["reading"].Word))
		return slices.Contains(batteryReadings, lost)
	}
	return f.Kind.Disruptive || (keepsDown(f) && !vocab.CarsOwn.Matches(f.Kind.Code))
}

// blame marks the step of each charge. On a car that has stopped, a warning that can stop a car counts as a fault.
func (try *attempt) blame(all charges, stopped bool, results map[vocab.Step]vocab.Word) {
	for _, f := range all {
		step := try.stepOf(all.source(f))
		if f.Kind.Severity == ledger.Fault || (stopped && (breaksStep(f) || all.isCause(f))) {
			results[step] = vocab.Fault
		} else if results[step] != vocab.Fault {
			results[step] = vocab.Warning
		}
	}
}
