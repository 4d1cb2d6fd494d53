package diag

import (
	"fmt"

	"hvdiag/diag/circuit"
	"hvdiag/internal/si"
	"hvdiag/internal/vocab"
)

var outcomeKinds = []*kind{prechargeNoRise, prechargeStalled, prechargeTooSlow, prechargeTooFast, prechargeClosedEarly}

// noteAttempt makes a finding of an outcome. It stays active until another attempt is judged.
func (d *diagnosis) noteAttempt(p *Precharge) {
	if p.Outcome == "incomplete" || !p.Measured {
		return
	}
	d.judged[prechargeCheck] = true
	for _, k := range outcomeKinds {
		d.clear(k)
	}
	// A link that stays down behind closed contactors is theirs to answer for.
	failed := p.Outcome == "no_rise" || p.Outcome == "stalled"
	if k := kindOf("precharge." + p.Outcome); k != nil && (!failed || !d.precharge.attempt.closed) {
		d.noteOnce(k, byPhysics, d.attemptAccount(p))
		d.ledger[k.index].first = min(d.ledger[k.index].first, p.Start+p.Duration)
	}
}

func (d *diagnosis) attemptAccount(p *Precharge) account {
	a := account{detail: map[string]Value{"ratio": number(p.Ratio)}}
	share := func(ratio float64) string {
		return fmt.Sprintf("at least %s (%.0f %% of the pack)", si.Format(ratio*p.PackVoltage, "V"), 100*ratio)
	}
	switch tau, spread := d.circuit.PrechargeTau, d.limits.PrechargeSpread; {
	case p.Outcome == "closed_early":
		a.summary = fmt.Sprintf("The link was at %.0f %% of pack voltage.", 100*p.Ratio)
		a.evidence = []Evidence{d.figure("link.voltage", "link voltage at closing", round3(p.Ratio*p.PackVoltage), "V", share(d.limits.PrechargeEarly))}
	case p.Outcome == "no_rise" || p.Outcome == "stalled":
		a.summary = fmt.Sprintf("It reached %s of %s.", si.Format(p.PeakVoltage, "V"), si.Format(p.PackVoltage, "V"))
		a.evidence = []Evidence{d.figure("link.voltage", "highest link voltage", p.PeakVoltage, "V", share(d.limits.PrechargeDone))}
	case d.boosted():
		a.evidence = []Evidence{d.figure("precharge.duration", "time to pack voltage", round3(d.boostTime(p.Curve).Seconds()), "s", "at most "+si.Format(d.limits.BoostTime, "s"))}
	default:
		a.evidence = []Evidence{d.figure("precharge.tau", "time constant", p.Tau, "s", si.Format(tau/spread, "s")+" to "+si.Format(tau*spread, "s"))}
	}
	a.evidence[0].At = p.Start + p.Duration

	switch resistor := d.circuit.PrechargeResistance; {
	case p.Outcome == "closed_early" || p.Outcome == "too_fast":
	case d.boosted():
		a = a.with(d.lowVoltageEvidence())
		a.steps = []string{"Check the low-voltage battery first: the converter raises the link from it."}
		if d.Valid(vocab.PCSState) {
			a.steps = append(a.steps, "Check the converter's alerts, fuse and connectors.")
		}
	case p.Outcome == "stalled" && resistor > 0:
		load := round3(circuit.Load(p.PackVoltage, p.PeakVoltage, resistor))
		a.detail["load_ohm"] = number(load)
		a.summary += " That is a load of about " + si.Format(load, "ohm") + "."
	case p.Outcome == "no_rise":
		a.steps = []string{"Listen for the precharge relay and the negative contactor, and check their coils' supply. A burnt precharge resistor does the same."}
	}
	return a
}
