package precharge

import (
	"cmp"
	"math"
	"slices"
	"time"

	"hvdiag/diag/circuit"
	"hvdiag/diag/internal/fit"
	"hvdiag/diag/internal/reading"
	"hvdiag/diag/internal/rules"
	"hvdiag/diag/internal/series"
	"hvdiag/internal/vocab"
)

const (
	// fitSamples is the fewest that a time constant is fitted to.
	fitSamples = 5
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

// ramp is the link's voltage during an attempt. It has at least one point.
type ramp []series.Point

func (r ramp) last() series.Point { return r[len(r)-1] }

// firstAfter returns the index of the first point after a time, or -1.
func (r ramp) firstAfter(t time.Duration) int {
	return slices.IndexFunc(r, func(p series.Point) bool { return p.At > t })
}

// firstReaching returns the index of the first point at or above a voltage, or -1.
func (r ramp) firstReaching(volts float64) int {
	return slices.IndexFunc(r, func(p series.Point) bool { return p.Value >= volts })
}

// firstMoving returns the index of the first point that has clearly left the floor, or -1.
func (r ramp) firstMoving(pack float64) int {
	return slices.IndexFunc(r, func(p series.Point) bool { return p.Value > r[0].Value+movingShare*pack })
}

// at returns the latest value by a time, or else the first.
func (r ramp) at(t time.Duration) float64 {
	later := r.firstAfter(t)
	if later < 0 {
		return r.last().Value
	}
	return r[max(later-1, 0)].Value
}

// peak leaves out a lone high sample, unless it is the link arriving behind closed contactors.
func (r ramp) peak(closed bool, pack float64) float64 {
	peak := r[0].Value
	for i := 1; i < len(r); i++ {
		peak = max(peak, min(r[i-1].Value, r[i].Value))
	}
	if last := r.last().Value; closed && last < 1.05*pack {
		peak = max(peak, last)
	}
	return peak
}

// tau fits a time constant to the points that are clear of both the floor and the target. It gives 0 if they are
// too few, or never get near the target.
func (r ramp) tau(target float64) float64 {
	var rising []fit.Point
	for _, p := range r {
		switch {
		case p.Value > target*(1-movingShare):
			if len(rising) >= fitSamples {
				return fit.Tau(rising, target)
			}
			return 0
		case len(rising) > 0 && p.Value == rising[len(rising)-1].Value: // sent again, not measured again
		case p.Value > r[0].Value+movingShare*target:
			rising = append(rising, fit.Point{At: p.At.Seconds(), Value: p.Value})
		default:
			rising = rising[:0]
		}
	}
	return 0
}

// reach is the highest that the ramp can be, an interval after its last point.
func (r ramp) reach(c rules.Context, interval time.Duration, tau float64) float64 {
	pack, last := c.PackVoltage(), r.last()
	// A car may send each measurement more than once, even to other digits, so the last step can lie a little way back.
	measured, resolution := len(r)-1, c.Sample(vocab.LinkVoltage).Step
	for measured > max(len(r)-1-mostRepeats, 0) && math.Abs(r[measured-1].Value-last.Value) < resolution {
		measured--
	}
	earlier := r[max(measured-1, 0)]
	steps := max(1, interval.Seconds()/max(last.At-earlier.At, time.Millisecond).Seconds())
	reach := last.Value + stepGrowth*max(last.Value-earlier.Value, 0)*steps

	// A ramp that has only just set out has not shown its pace, and may be the quickest there is.
	moving := r[0].Value + movingShare*pack
	switch tau = cmp.Or(tau, c.Circuit().PrechargeTau); {
	case c.Boosted() && earlier.Value < max(moving, pauseTop):
		return max(reach, last.Value+pack*interval.Seconds()/quickestBoost.Seconds())
	case !c.Boosted() && tau == 0 && earlier.Value < moving:
		return pack
	case !c.Boosted() && tau > 0 && last.Value < moving:
		return max(reach, circuit.Approach(last.Value, pack, tau/c.Limits().PrechargeSpread, interval.Seconds()))
	}
	return reach
}

// boostTime is the least that the link can have taken from moving to arriving.
func (r ramp) boostTime(c rules.Context) time.Duration {
	from, to := r.firstMoving(c.PackVoltage()), r.firstReaching(doneVoltage(c))
	if from < 0 || to <= from {
		return 0
	}
	return r[to-1].At - r[from].At
}

// jumpTime is the most that the link can have taken from a dead floor to arriving. A sample may be an old one sent
// again, and a logger may give a burst of frames one time. It is Forever if the ramp does not show it.
func (r ramp) jumpTime(c rules.Context) time.Duration {
	from, to := r.firstMoving(c.PackVoltage()), r.firstReaching(doneVoltage(c))
	if from < fitSamples || to < from || r[0].Value > c.Limits().DischargedVoltage {
		return reading.Forever
	}
	period := c.Sample(vocab.LinkVoltage).Period
	return max(r[to].At-r[from-1].At, time.Duration(to-from+1)*period) + mostRepeats*period
}

// band returns the quickest and the slowest curve that would pass, from where the link set out until a time.
func (r ramp) band(c rules.Context, end time.Duration) (fast, slow []series.Point) {
	const points = 48
	pack, tau, limits := c.PackVoltage(), c.Circuit().PrechargeTau, c.Limits()
	if !c.Boosted() && tau == 0 {
		return nil, nil
	}
	from := r[max(r.firstMoving(pack)-1, 0)]
	boost := func(t float64) float64 {
		return from.Value + (pack-from.Value)*min(max(t/quickestBoost.Seconds(), 0), 1)
	}
	for i := range points + 1 {
		at := from.At + (end-from.At)*time.Duration(i)/points
		t := (at - from.At).Seconds()
		quick := circuit.Approach(from.Value, pack, tau/limits.PrechargeSpread, t)
		late := circuit.Approach(from.Value, pack, tau*limits.PrechargeSpread, t)
		if c.Boosted() { // it may pause on the way, so the slowest is a late, quick ramp
			quick, late = boost(t), boost(t-limits.BoostTime+quickestBoost.Seconds())
		}
		fast, slow = append(fast, series.Point{At: at, Value: quick}), append(slow, series.Point{At: at, Value: late})
	}
	return fast, slow
}
