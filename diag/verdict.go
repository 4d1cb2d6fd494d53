package diag

import (
	"slices"

	"hvdiag/diag/internal/rules"
	"hvdiag/diag/internal/trouble"
	"hvdiag/internal/vocab"
)

// requiredByDefault are the checks that a pass needs where they are possible, unless the user lists others.
var requiredByDefault = []vocab.Check{vocab.CheckHVIL, vocab.CheckIsolation, vocab.CheckContactors}

// checks gives each check's result over the whole source. There is no coverage for an unrecognised vehicle.
func checks(coverage map[vocab.Check]rules.Coverage, findings []Finding, require []string) []Check {
	list := make([]Check, len(vocab.Checks))
	for i, name := range vocab.Checks {
		covered, recognised := coverage[name]
		c := Check{Name: string(name), Possible: covered.Possible, Required: slices.Contains(require, string(name))}
		if require == nil {
			c.Required = c.Possible && slices.Contains(requiredByDefault, name)
		}
		switch c.Result = worstOf(findings, func(f Finding) bool { return f.Check == c.Name }); {
		case c.Result != Pass || covered.Judged:
		case !recognised:
			c.Result, c.Why = Unknown, "no vehicle was recognised"
		case !covered.Possible:
			c.Result, c.Why = Unknown, "this car does not report it"
		default:
			c.Result, c.Why = Unknown, covered.Why
		}
		list[i] = c
	}
	return list
}

// requireCodes is for a car that shows some of the required checks only by its battery's trouble codes. A tester
// that asked for them in vain has not learnt that there are none.
func requireCodes(checks []Check, battery ECU) {
	why, unread := map[trouble.Answer]string{
		trouble.Refused: "refused to give them", trouble.Silent: "did not answer when asked for them",
	}[trouble.Answer(battery.Answer)]
	for i := range checks {
		c := &checks[i]
		if unread && !c.Possible && c.Result == Unknown && slices.Contains(requiredByDefault, vocab.Check(c.Name)) {
			c.Required, c.Why = true, "only trouble codes can show it, and the "+battery.Name+" "+why
		}
	}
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

// verdict is a fault if there ever was one. Otherwise no data is never a pass, and nor is an unfinished power-up.
func verdict(findings []Finding, checks []Check, unfinished bool) Verdict {
	worst := worstOf(findings, func(Finding) bool { return true })
	unjudged := func(c Check) bool { return c.Required && c.Result == Unknown }
	judged := func(c Check) bool { return c.Result != Unknown }
	if worst != Fail && (unfinished || slices.ContainsFunc(checks, unjudged) || !slices.ContainsFunc(checks, judged)) {
		return Inconclusive
	}
	return worst
}
