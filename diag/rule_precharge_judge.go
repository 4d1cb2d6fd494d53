package diag

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"hvdiag/diag/circuit"
	"hvdiag/diag/internal/fit"
	"hvdiag/diag/internal/reading"
	"hvdiag/internal/si"
)

const (
	// rampSamples is the fewest that a time constant is fitted to.
	rampSamples = 5
	// quickSampling is the longest interval at which a jump of the link can be told from a ramp.
	quickSampling = 150 * time.Millisecond
	// quickestBoost is the shortest ramp that is allowed for: a real one ramps in about 0.3 s.
	quickestBoost = 200 * time.Millisecond
	// A boost pauses at about pauseVoltage, and is done within usualBoost. A real Model 3 takes 1.3 s.
	pauseVoltage = 60
	usualBoost   = 1500 * time.Millisecond
)

// judgeAttempt sums the attempt up. It is not real if it was a stray frame, a shut-down or a FEIM.
func (d *diagnosis) judgeAttempt(ended bool) (result Precharge, real bool) {
	a, pack := &d.precharge.attempt, d.power.pack
	link, end := a.link.all(), a.flagged
	if a.closed {
		end = a.closedAt
	}
	result = Precharge{Start: a.start, Duration: end - a.start, Outcome: "incomplete", Measured: len(link) >= 2 && pack > 0}
	if !result.Measured {
		if a.closed {
			result.Outcome = "ok"
		}
		result.Steps = d.stepsSince(a.start)
		return result, a.flags >= 1 && a.closed || a.flags >= roundsToHold && a.fromOpen && a.wanted
	}

	peak := link[0].Value
	for i := 1; i < len(link); i++ {
		peak = max(peak, min(link[i-1].Value, link[i].Value)) // one stray sample is no peak
	}
	if last := link[len(link)-1].Value; a.closed && last < 1.05*pack {
		peak = max(peak, last)
	}
	gained := peak-link[0].Value >= d.limits.PrechargeRise*pack
	arrived := peak >= d.limits.PrechargeDone*pack
	result.PackVoltage, result.PeakVoltage, result.Ratio = pack, peak, math.Round(1000*peak/pack)/1000
	if !d.boosted() {
		result.Tau = round3(rampTau(link, cmp.Or(pickIf(arrived && a.closed, peak), pack)))
	}
	early, closedEarly := d.closedEarly(link, result.Tau)
	switch {
	case a.closed && a.flags == 0 && (!gained || closedEarly && early < d.limits.PrechargeRise+link[0].Value/pack):
		return result, false // nothing of it was seen
	case !a.closed && !gained && (a.flags < roundsToHold || !a.fromOpen), !a.closed && arrived && !a.wanted:
		return result, false
	case !ended, !a.closed && (arrived || d.calledOff(link, end, gained)):
	case closedEarly:
		result.Outcome, result.Ratio = "closed_early", math.Round(1000*early)/1000
	case a.closed && peak >= d.limits.PrechargeEarly*pack:
		result.Outcome = d.pace(link, result.Tau)
	case gained:
		result.Outcome = "stalled"
	default:
		result.Outcome = "no_rise"
	}
	result.Curve, result.Steps = slices.Clone(link), d.stepsSince(a.start)
	result.Fast, result.Slow = d.band(link, pack, max(end, link[len(link)-1].At))
	return result, true
}

// calledOff reports an attempt that was given up while all was going well, as when the driver
// switches off again. A car that gives up on a fault waits longer, or blocks.
func (d *diagnosis) calledOff(link []Sample, end time.Duration, gained bool) bool {
	pack, lasted := d.power.pack, end-d.precharge.attempt.start
	at := func(t time.Duration) float64 {
		later := slices.IndexFunc(link, func(s Sample) bool { return s.At > t })
		if later < 0 {
			later = len(link)
		}
		return link[max(later-1, 0)].Value
	}
	// The status lags, so the link may be falling again by the end.
	last := max(at(end), at(end-statusLag))
	rising := last-at(end-resistorSlack) >= stirring*pack
	switch tau := d.circuit.PrechargeTau * d.limits.PrechargeSpread; {
	case d.power.set != "open":
		return false
	case !gained:
		return lasted <= resistorSlack
	case d.boosted():
		return lasted <= usualBoost && (rising || math.Abs(last-pauseVoltage) < pauseVoltage/4)
	default:
		return rising && tau > 0 && last >= circuit.Approach(link[0].Value, pack, tau, max(lasted-resistorSlack, 0).Seconds())
	}
}

func pickIf(condition bool, value float64) float64 {
	if condition {
		return value
	}
	return 0
}

// rampTau fits the samples that are clear of both the floor and the target. It gives 0 if they are too few, or stall.
func rampTau(link []Sample, target float64) float64 {
	var ramp []fit.Point
	for _, s := range link {
		switch {
		case s.Value > target*(1-stirring):
			if len(ramp) >= rampSamples {
				return fit.Tau(ramp, target)
			}
			return 0
		case s.Value > link[0].Value+stirring*target:
			ramp = append(ramp, fit.Point{At: s.At.Seconds(), Value: s.Value})
		default:
			ramp = ramp[:0]
		}
	}
	return 0
}

// closedEarly looks for a link that was still low as the last contactor closed, and gives its share of pack voltage.
func (d *diagnosis) closedEarly(link []Sample, tau float64) (ratio float64, early bool) {
	a, pack := &d.precharge.attempt, d.power.pack
	arrival := slices.IndexFunc(link, func(s Sample) bool { return s.Value >= d.limits.PrechargeEarly*pack })
	if !a.closed || arrival < 1 {
		return 0, false
	}
	before, after := link[arrival-1], link[arrival]
	interval := after.At - before.At
	// Two samples that are still low after closing show it outright.
	if arrival >= 2 && link[arrival-2].At > a.closedAt {
		return link[slices.IndexFunc(link, func(s Sample) bool { return s.At > a.closedAt })].Value / pack, true
	}
	if interval > quickSampling || after.At < a.openAt-quickSampling || after.Value < d.limits.PrechargeDone*pack {
		return 0, false
	}
	// Otherwise the link must have jumped, further than its ramp could have carried it.
	reach := before.Value
	if arrival >= 2 {
		step := max(before.Value-link[arrival-2].Value, 0)
		reach += 1.5 * step * max(1, interval.Seconds()/max(before.At-link[arrival-2].At, time.Millisecond).Seconds())
	}
	if tau = cmp.Or(tau, d.circuit.PrechargeTau); !d.boosted() && tau > 0 && before.Value-link[0].Value < stirring*pack {
		reach = max(reach, circuit.Approach(before.Value, pack, tau/d.limits.PrechargeSpread, interval.Seconds())) // the ramp may fit between two samples
	}
	if d.boosted() {
		reach = max(reach, before.Value+pack*interval.Seconds()/quickestBoost.Seconds())
	}
	return before.Value / pack, reach < d.limits.PrechargeEarly*pack
}

// pace judges how quick an attempt was that closed.
func (d *diagnosis) pace(link []Sample, tau float64) string {
	expected, spread := d.circuit.PrechargeTau, d.limits.PrechargeSpread
	switch {
	case d.boosted() && d.boostTime(link).Seconds() > d.limits.BoostTime:
		return "too_slow"
	case tau == 0 || expected == 0:
		return "ok"
	case tau > expected*spread:
		return "too_slow"
	case tau < expected/spread:
		return "too_fast"
	}
	return "ok"
}

// boostTime is the least that the link can have taken from stirring to arriving.
func (d *diagnosis) boostTime(link []Sample) time.Duration {
	from := slices.IndexFunc(link, func(s Sample) bool { return s.Value > link[0].Value+stirring*d.power.pack })
	to := slices.IndexFunc(link, func(s Sample) bool { return s.Value >= d.limits.PrechargeDone*d.power.pack })
	if from < 0 || to <= from {
		return 0
	}
	return link[to-1].At - link[from].At
}

// band returns the quickest and the slowest curve that would pass, from where the link set out.
func (d *diagnosis) band(link []Sample, pack float64, end time.Duration) (fast, slow []Sample) {
	const points = 48
	if !d.boosted() && d.circuit.PrechargeTau == 0 {
		return nil, nil
	}
	from := link[max(slices.IndexFunc(link, func(s Sample) bool { return s.Value > link[0].Value+stirring*pack })-1, 0)]
	for i := range points + 1 {
		at := from.At + (end-from.At)*time.Duration(i)/points
		t := (at - from.At).Seconds()
		quick := circuit.Approach(from.Value, pack, d.circuit.PrechargeTau/d.limits.PrechargeSpread, t)
		late := circuit.Approach(from.Value, pack, d.circuit.PrechargeTau*d.limits.PrechargeSpread, t)
		if d.boosted() { // it may pause on the way, so the slowest is a late, quick ramp
			ramp := func(t float64) float64 {
				return from.Value + (pack-from.Value)*min(max(t/quickestBoost.Seconds(), 0), 1)
			}
			quick, late = ramp(t), ramp(t-d.limits.BoostTime+quickestBoost.Seconds())
		}
		fast, slow = append(fast, Sample{at, quick}), append(slow, Sample{at, late})
	}
	return fast, slow
}

// stepsSince returns the moves from a time on, led by how each part stood then.
func (d *diagnosis) stepsSince(start time.Duration) []Step {
	p := &d.precharge
	var steps []Step
	for i := max(p.moved-len(p.moves), 0); i < p.moved; i++ {
		step := p.moves[i%len(p.moves)]
		if step.At < start {
			steps = slices.DeleteFunc(steps, func(s Step) bool { return s.Reading == step.Reading })
			step.At = start
		}
		steps = append(steps, step)
	}
	return steps
}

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
		if d.Valid(reading.PCSState) {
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
