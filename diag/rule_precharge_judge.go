package diag

import (
	"cmp"
	"math"
	"slices"
	"time"

	"hvdiag/diag/circuit"
	"hvdiag/diag/internal/fit"
	"hvdiag/internal/vocab"
)

const (
	// rampSamples is the fewest that a time constant is fitted to.
	rampSamples = 5
	// quickSampling is the longest interval at which a jump of the link can be told from a ramp.
	quickSampling = 150 * time.Millisecond
	// quickestBoost is the shortest ramp that is allowed for: a real one ramps in about 0.3 s.
	quickestBoost = 200 * time.Millisecond
	// A boost pauses at about 60 V, and is done within usualBoost. A real Model 3 takes 1.3 s.
	pauseBottom, pauseTop = 45, 75
	usualBoost            = 1500 * time.Millisecond
	// mostRepeats is how often a car may send one measurement of the link again. An i3 does so once.
	mostRepeats = 2
	// stepGrowth is how much larger than its last step a ramp's next may be, for jitter.
	stepGrowth = 1.5
)

// judgeAttempt sums the attempt up. It is not genuine if it was a stray frame, a shut-down or a FEIM.
func (d *diagnosis) judgeAttempt(ended bool) (result Precharge, genuine bool) {
	a, pack := &d.precharge.attempt, d.power.pack
	link, end := a.link.all(), a.flagged
	if a.closed {
		end = a.closedAt
	}
	result = Precharge{Start: a.start, Duration: end - a.start, Outcome: "incomplete", Measured: len(link) >= 2 && pack > 0}
	switch {
	case result.Measured:
		genuine = d.measureAttempt(&result, link, ended)
		result.Curve = slices.Clone(link)
		result.Fast, result.Slow = d.band(link, pack, max(end, link[len(link)-1].At))
	case a.closed:
		result.Outcome, genuine = "ok", a.flags > 0
	default:
		genuine = a.announced() && a.wanted
	}
	result.Steps = d.stepsSince(a.start)
	return result, genuine
}

// announced reports an attempt that the flags alone vouch for.
func (a *attempt) announced() bool { return a.flags >= roundsToHold && a.fromOpen }

// measureAttempt fills in what the link shows.
func (d *diagnosis) measureAttempt(p *Precharge, link []Sample, ended bool) (genuine bool) {
	a, pack := &d.precharge.attempt, d.power.pack
	peak := d.peakOf(link)
	gained, arrived := peak-link[0].Value >= d.limits.PrechargeRise*pack, peak >= d.limits.PrechargeDone*pack
	p.PackVoltage, p.PeakVoltage, p.Ratio = pack, peak, math.Round(1000*peak/pack)/1000
	switch {
	case d.boosted():
	case arrived && a.closed:
		p.Tau = round3(rampTau(link, peak))
	default:
		p.Tau = round3(rampTau(link, pack))
	}

	if !a.closed {
		if ended && !arrived && !d.calledOff(p, link, gained) {
			p.Outcome = failure(gained)
		}
		// A flag with no rise may be a stray frame, and a full link with no wish to close is a FEIM.
		return (gained || a.announced()) && (!arrived || a.wanted)
	}

	ratio, early := d.closedEarly(link, p.Tau)
	switch {
	case !ended:
	case early:
		p.Outcome, p.Ratio = "closed_early", math.Round(1000*ratio)/1000
	case peak >= d.limits.PrechargeEarly*pack:
		p.Outcome = d.pace(link, p.Tau)
	default:
		p.Outcome = failure(gained)
	}
	jumped := early && ratio < d.limits.PrechargeRise+link[0].Value/pack
	return a.flags > 0 || (gained && !jumped) // either a flag or a ramp was seen
}

func failure(gained bool) string {
	if gained {
		return "stalled"
	}
	return "no_rise"
}

// peakOf leaves out a lone high sample, unless it is the link arriving behind closed contactors.
func (d *diagnosis) peakOf(link []Sample) float64 {
	peak := link[0].Value
	for i := 1; i < len(link); i++ {
		peak = max(peak, min(link[i-1].Value, link[i].Value))
	}
	if last := link[len(link)-1].Value; d.precharge.attempt.closed && last < 1.05*d.power.pack {
		peak = max(peak, last)
	}
	return peak
}

// calledOff reports an attempt that was given up while all was going well, as when the driver
// switches off again. A car that gives up on a fault waits longer, or blocks.
func (d *diagnosis) calledOff(p *Precharge, link []Sample, gained bool) bool {
	pack, lasted, end := p.PackVoltage, p.Duration, p.Start+p.Duration
	at := func(t time.Duration) float64 {
		later := slices.IndexFunc(link, func(s Sample) bool { return s.At > t })
		if later < 0 {
			later = len(link)
		}
		return link[max(later-1, 0)].Value
	}
	// The status lags, so the link may be falling again by the end.
	last := max(at(end), at(end-statusLag))
	rise := last - at(end-resistorSlack)
	rising := rise >= stirring*pack
	switch tau := d.circuit.PrechargeTau * d.limits.PrechargeSpread; {
	case d.power.set != "open" && !d.precharge.attempt.reopened:
		return false
	case !gained && lasted <= resistorSlack:
		return true
	case d.boosted():
		// Its pause is at 60 V, or wherever above that the link already stood.
		paused := (gained && p.PeakVoltage < pauseTop) || (!gained && last > pauseBottom)
		left := resistorSlack.Seconds() * (d.limits.PrechargeDone*pack - last) / rise // at its last pace
		onTime := lasted.Seconds()+left <= d.limits.BoostTime
		return (lasted <= usualBoost && (paused || rising)) || (rising && onTime)
	default:
		return rising && tau > 0 && last >= circuit.Approach(link[0].Value, pack, tau, max(lasted-resistorSlack, 0).Seconds())
	}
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
		case len(ramp) > 0 && s.Value == ramp[len(ramp)-1].Value: // sent again, not measured again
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
	return before.Value / pack, d.reach(link[:arrival], interval, tau) < d.limits.PrechargeEarly*pack
}

// reach is the highest that a ramp can be, an interval after its last sample.
func (d *diagnosis) reach(ramp []Sample, interval time.Duration, tau float64) float64 {
	pack, last := d.power.pack, ramp[len(ramp)-1]
	// A car may send each measurement more than once, even to other digits, so the last step can lie a little way back.
	measured, resolution := len(ramp)-1, d.Samples[vocab.LinkVoltage].Step
	for measured > max(len(ramp)-1-mostRepeats, 0) && math.Abs(ramp[measured-1].Value-last.Value) < resolution {
		measured--
	}
	earlier := ramp[max(measured-1, 0)]
	steps := max(1, interval.Seconds()/max(last.At-earlier.At, time.Millisecond).Seconds())
	reach := last.Value + stepGrowth*max(last.Value-earlier.Value, 0)*steps

	// A ramp that has only just set out has not shown its pace, and may be the quickest there is.
	switch tau = cmp.Or(tau, d.circuit.PrechargeTau); {
	case d.boosted() && earlier.Value < max(ramp[0].Value+stirring*pack, pauseTop):
		return max(reach, last.Value+pack*interval.Seconds()/quickestBoost.Seconds())
	case !d.boosted() && tau > 0 && last.Value < ramp[0].Value+stirring*pack:
		return max(reach, circuit.Approach(last.Value, pack, tau/d.limits.PrechargeSpread, interval.Seconds()))
	}
	return reach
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
