package diag

import (
	"slices"

	"hvdiag/diag/internal/reading"
	"hvdiag/internal/vocab"
)

// checkInputs are the readings of which a profile needs one for a check to be possible.
var checkInputs = [len(checkNames)][]vocab.Reading{
	hvilCheck:       {vocab.HVILStatus, vocab.HVILOut, vocab.HVILInternal},
	isolationCheck:  {vocab.IsolationResistance, vocab.IsolationStatus, vocab.PulseSample},
	contactorsCheck: {vocab.ContactorSet},
	prechargeCheck:  {vocab.LinkVoltage},
	batteryCheck:    {vocab.BrickMin},
}

// checks judges each area over the whole source. d is nil for an unrecognised vehicle.
func (d *diagnosis) checks(findings []Finding, require []string) []Check {
	checks := make([]Check, len(checkNames))
	for i, name := range checkNames {
		c := Check{Name: name, Result: Unknown, Required: slices.Contains(require, name), Why: "no vehicle was recognised"}
		if d != nil {
			c.Possible = d.canCheck(i)
			c.Required = c.Required || (require == nil && i <= contactorsCheck && c.Possible)
			if c.Why = d.whyUnknown(i); d.judged[i] {
				c.Result = Pass
			}
		}
		if worst := worstOf(findings, func(f Finding) bool { return f.Check == name }); worst != Pass {
			c.Result = worst
		}
		if c.Result != Unknown {
			c.Why = ""
		}
		checks[i] = c
	}
	return checks
}

func (d *diagnosis) canCheck(check int) bool {
	switch check {
	case isolationCheck:
		return d.reports(checkInputs[check]...) || (d.circuit.BridgeSwitched > 0 && d.reports(vocab.NegativeVoltage))
	case prechargeCheck:
		return d.reports(vocab.LinkVoltage) && d.reports(vocab.PackVoltage) && d.reports(vocab.ContactorSet)
	case batteryCheck:
		return d.profile().Reports(vocab.BrickMin.Spec().Name) && d.profile().Reports(vocab.BrickMax.Spec().Name)
	}
	return d.reports(checkInputs[check]...)
}

func (d *diagnosis) whyUnknown(check int) string {
	switch seen := func(id vocab.Reading) bool { return d.Samples[id].State != reading.Unseen }; {
	case !d.canCheck(check):
		return "this car does not report it"
	case check == hvilCheck && d.Samples[vocab.HVILStatus].Word == "unknown":
		return "the car did not test the loop: its source is off, as it is whenever the car is idle"
	case check == isolationCheck && d.Valid(vocab.IsolationResistance) && !d.Samples[vocab.IsolationResistance].AtLeast:
		return "there is no pack voltage to work the limit out from"
	case check == isolationCheck && !seen(vocab.IsolationResistance) && len(d.profile().Polls) > 0:
		return "the car gives it only when asked, and no reply was seen"
	case check == isolationCheck && !slices.ContainsFunc(checkInputs[check], seen):
		return "no isolation reading was seen in a known layout"
	case check == prechargeCheck && d.untimed:
		return "the log has no times"
	case check == prechargeCheck && (d.precharge.started > 0 || d.precharge.attempt.on):
		return "no precharge was seen to its end with both link and pack voltage"
	case check == prechargeCheck:
		return "no precharge happened in this source"
	case slices.ContainsFunc(checkInputs[check], seen):
		return "the car sent no usable value"
	}
	return "its messages were not seen on this bus"
}

func worstOf(findings []Finding, counts func(Finding) bool) Verdict {
	worst := Pass
	for _, f := range findings {
		switch {
		case !counts(f):
		case f.Severity == Fault:
			return Fail
		case f.Severity == Warning:
			worst = Warn
		}
	}
	return worst
}

// verdict is a fault if there ever was one. Otherwise no data is never a pass.
func verdict(findings []Finding, checks []Check) Verdict {
	worst := worstOf(findings, func(Finding) bool { return true })
	unjudged := func(c Check) bool { return c.Required && c.Result == Unknown }
	judged := func(c Check) bool { return c.Result != Unknown }
	if worst != Fail && (slices.ContainsFunc(checks, unjudged) || !slices.ContainsFunc(checks, judged)) {
		return Inconclusive
	}
	return worst
}
