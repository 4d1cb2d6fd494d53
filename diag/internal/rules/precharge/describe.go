package precharge

import (
	"fmt"

	"hvdiag/diag/circuit"
	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/si"
	"hvdiag/internal/vocab"
)

var (
	linkAtClosing = rules.Figure{Name: vocab.LinkVoltage.String(), Label: "link voltage at closing", Unit: "V"}
	highestLink   = rules.Figure{Name: vocab.LinkVoltage.String(), Label: "highest link voltage", Unit: "V"}
	timeToPack    = rules.Figure{Name: "precharge.duration", Label: "time to pack voltage", Unit: "s"}
	timeConstant  = rules.Figure{Name: "precharge.tau", Label: "time constant", Unit: "s"}
)

// fellShort reports whether the link never got to the pack's voltage.
func (r *Result) fellShort() bool { return r.Outcome == vocab.NoRise || r.Outcome == vocab.Stalled }

// noteOutcome makes a finding of a bad outcome. It stays active until another attempt is judged.
func noteOutcome(c rules.Context, r *Result, closed bool) {
	// A link that stays down behind closed contactors is a fault of theirs, and not of the precharge.
	ours := !r.fellShort() || !closed
	for _, kind := range outcomes {
		if c.Clear(kind); ours && kind.Code.Name() == r.Outcome {
			c.NoteAnew(kind, ledger.Measured, describe(c, r))
			c.Backdate(kind, r.Start+r.Duration)
		}
	}
}

func describe(c rules.Context, r *Result) ledger.Account {
	account := ledger.Account{Detail: ledger.Detail{"ratio": ledger.Number(r.Ratio)}}
	account.Summary, account.Evidence = whatWasSeen(c, r)
	switch resistor := c.Circuit().PrechargeResistance; {
	case r.Outcome == vocab.ClosedEarly || r.Outcome == vocab.TooFast:
	case c.Boosted():
		account = account.With(rules.LowVoltageEvidence(c))
		account.Steps = []string{"Check the low-voltage battery first: the converter raises the link from it."}
		if c.Valid(vocab.PCSState) {
			account.Steps = append(account.Steps, "Check the converter's alerts, fuse and connectors.")
		}
	case r.Outcome == vocab.Stalled && resistor > 0:
		load := rules.Round3(circuit.Load(r.PackVoltage, r.PeakVoltage, resistor))
		account.Detail["load_ohm"] = ledger.Number(load)
		account.Summary += " That is a load of about " + si.Format(load, "ohm") + "."
	case r.Outcome == vocab.NoRise:
		account.Steps = []string{"Listen for the precharge relay and the negative contactor, " +
			"and check their coils' supply. A burnt precharge resistor does the same.",
			"So does a blown main fuse or an open service disconnect, though pack voltage may read normal: " +
				"test them by the maker's procedure."}
	}
	return account
}

// whatWasSeen gives the figure that an outcome rests on, and a sentence where one helps.
func whatWasSeen(c rules.Context, r *Result) (summary string, evidence []ledger.Evidence) {
	limits, end := c.Limits(), r.Start+r.Duration
	atLeast := func(share float64) string {
		return fmt.Sprintf("at least %s (%.0f %% of the pack)", si.Format(share*r.PackVoltage, "V"), 100*share)
	}
	switch {
	case r.Outcome == vocab.ClosedEarly:
		return fmt.Sprintf("The link was at %.0f %% of pack voltage.", 100*r.Ratio),
			linkAtClosing.Evidence(end, rules.Round3(r.Ratio*r.PackVoltage), atLeast(limits.PrechargeEarly))
	case r.fellShort():
		return fmt.Sprintf("It reached %s of %s.", si.Format(r.PeakVoltage, "V"), si.Format(r.PackVoltage, "V")),
			highestLink.Evidence(end, r.PeakVoltage, atLeast(limits.PrechargeDone))
	case r.Outcome == vocab.TooFast && r.Tau == 0:
		seconds, least := ramp(r.Curve).jumpTime(c).Seconds(), quickestRamp(c).Seconds()
		evidence = timeToPack.Evidence(end, rules.Round3(seconds), "at least "+si.Format(rules.Round3(least), "s"))
		evidence[0].AtMost = true
		return "The link jumped to pack voltage, as it also does when the precharge resistor is bypassed " +
			"or a main contactor is welded.", evidence
	case c.Boosted():
		seconds := rules.Round3(ramp(r.Curve).boostTime(c).Seconds())
		return "", timeToPack.Evidence(end, seconds, "at most "+si.Format(limits.BoostTime, "s"))
	}
	tau, spread := c.Circuit().PrechargeTau, limits.PrechargeSpread
	return "", timeConstant.Evidence(end, r.Tau, si.Format(tau/spread, "s")+" to "+si.Format(tau*spread, "s"))
}
