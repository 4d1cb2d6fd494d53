package precharge

import (
	"math"
	"slices"
	"time"

	"hvdiag/diag/circuit"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/vocab"
)

// sumUp gives the attempt's result. It is not genuine if it was a stray frame, a shut-down or a FEIM.
func (a *Area) sumUp(c rules.Context, ended bool) (result Result, genuine bool) {
	try := &a.attempt
	link, end := ramp(try.link.All()), try.lastFlag
	if try.closed {
		end = try.closedAt
	}
	result = Result{Start: try.start, Duration: end - try.start, Outcome: vocab.Incomplete}
	switch result.Measured = len(link) >= 2 && c.PackVoltage() > 0; {
	case result.Measured:
		genuine = try.measure(c, &result, ended)
		result.Curve = slices.Clone(link)
		result.Fast, result.Slow = link.band(c, max(end, link.last().At))
	case try.closed:
		result.Outcome, genuine = vocab.OK, try.flags > 0
	default:
		genuine = try.announced() && try.meantToClose
	}
	result.Steps = a.moves.since(try.start)
	return result, genuine
}

// measure fills in what the link shows.
func (try *attempt) measure(c rules.Context, r *Result, ended bool) (genuine bool) {
	link, limits, pack := ramp(try.link.All()), c.Limits(), c.PackVoltage()
	peak := link.peak(try.closed, pack)
	rose, arrived := peak-link[0].Value >= limits.PrechargeRise*pack, peak >= doneVoltage(c)
	failure := vocab.NoRise
	if rose {
		failure = vocab.Stalled
	}
	r.PackVoltage, r.PeakVoltage, r.Ratio = pack, peak, math.Round(1000*peak/pack)/1000
	switch {
	case c.Boosted(), c.Untimed():
	case arrived && try.closed:
		r.Tau = rules.Round3(link.tau(peak))
	default:
		r.Tau = rules.Round3(link.tau(pack))
	}

	if !try.closed {
		if ended && !arrived && !try.calledOff(c, r, rose) {
			r.Outcome = failure
		}
		// A flag with no rise may be a stray frame, and a full link with no wish to close is a FEIM.
		return (rose || try.announced()) && (!arrived || try.meantToClose)
	}

	ratio, early := try.closedEarly(c, r.Tau)
	switch {
	case !ended:
	case early:
		r.Outcome, r.Ratio = vocab.ClosedEarly, math.Round(1000*ratio)/1000
	case peak >= limits.PrechargeEarly*pack:
		r.Outcome = pace(c, link, r.Tau)
	default:
		r.Outcome = failure
	}
	jumped := early && ratio < limits.PrechargeRise+link[0].Value/pack
	return try.flags > 0 || (rose && !jumped) // either a flag or a ramp was seen
}

// calledOff reports an attempt that was given up while all was going well, as when the driver switches off again.
// A car that gives up on a fault waits longer, or blocks.
func (try *attempt) calledOff(c rules.Context, r *Result, rose bool) bool {
	link, limits := ramp(try.link.All()), c.Limits()
	pack, lasted, end := r.PackVoltage, r.Duration, r.Start+r.Duration
	// The status lags, so the link may be falling again by the end.
	last := max(link.at(end), link.at(end-rules.StatusLag))
	rise := last - link.at(end-resistorSlack)
	rising := rise >= movingShare*pack
	switch {
	case c.Contactors().State != vocab.Open && !try.reopened:
		return false
	case !rose && lasted <= resistorSlack:
		return true
	case c.Boosted():
		// Its pause is at 60 V, or wherever above that the link already stood.
		paused := (rose && r.PeakVoltage < pauseTop) || (!rose && last > pauseBottom)
		left := resistorSlack.Seconds() * (doneVoltage(c) - last) / rise // at its last pace
		onTime := lasted.Seconds()+left <= limits.BoostTime
		return (lasted <= usualBoost && (paused || rising)) || (rising && onTime)
	}
	slowestTau, charging := c.Circuit().PrechargeTau*limits.PrechargeSpread, max(lasted-resistorSlack, 0).Seconds()
	return rising && slowestTau > 0 && last >= circuit.Approach(link[0].Value, pack, slowestTau, charging)
}

// quickSampling is the longest interval at which a jump of the link can be told from a ramp.
const quickSampling = 150 * time.Millisecond

// closedEarly looks for a link that was still low as the last contactor closed, and gives its share of pack voltage.
func (try *attempt) closedEarly(c rules.Context, tau float64) (ratio float64, early bool) {
	link, pack := ramp(try.link.All()), c.PackVoltage()
	enough := c.Limits().PrechargeEarly * pack
	arrival := link.firstReaching(enough)
	if arrival < 1 || c.Untimed() {
		return 0, false
	}
	// Two samples that are still low after closing show it outright.
	if arrival >= 2 && link[arrival-2].At > try.closedAt {
		return link[link.firstAfter(try.closedAt)].Value / pack, true
	}
	before, after := link[arrival-1], link[arrival]
	interval := after.At - before.At
	if interval > quickSampling || after.At < try.openAt-quickSampling || after.Value < doneVoltage(c) {
		return 0, false
	}
	// Otherwise the link must have jumped, further than its ramp could have carried it.
	return before.Value / pack, link[:arrival].reach(c, interval, tau) < enough
}

// pace judges how quick an attempt was that closed.
func pace(c rules.Context, link ramp, tau float64) vocab.Word {
	switch expected, spread := c.Circuit().PrechargeTau, c.Limits().PrechargeSpread; {
	case c.Untimed():
		return vocab.OK
	case !c.Boosted() && tau == 0 && link.jumpTime(c) < quickestRamp(c):
		return vocab.TooFast
	case c.Boosted() && link.boostTime(c).Seconds() > c.Limits().BoostTime:
		return vocab.TooSlow
	case tau == 0 || expected == 0:
		return vocab.OK
	case tau > expected*spread:
		return vocab.TooSlow
	case tau < expected/spread:
		return vocab.TooFast
	}
	return vocab.OK
}

// quickestRamp is the least time that a sound link takes to charge through a resistor, or 0 if that is not known.
func quickestRamp(c rules.Context) time.Duration {
	tau := c.Circuit().PrechargeTau / c.Limits().PrechargeSpread
	return rules.Seconds(-tau * math.Log(1-c.Limits().PrechargeDone))
}
