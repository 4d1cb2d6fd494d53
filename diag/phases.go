package diag

import (
	"math"

	"hvdiag/diag/circuit"
	"hvdiag/diag/internal/fit"
)

const (
	// phaseRoom is the most points that a phase keeps; by then it has long settled.
	phaseRoom = 48
	// phaseSpacing is the least seconds between the points of a bridge: closer ones differ by little more than noise.
	phaseSpacing = 0.4
	// phaseGap is the seconds without a point after which a phase cannot be continued.
	phaseGap = 3.5
	// phaseJump is how far, as a share of pack voltage, a point must stray from its phase to begin the next.
	phaseJump = 0.003
	// phasePoints is the fewest that can be fitted with one to spare.
	phasePoints = 4
)

// phases cuts a voltage into the exponentials that a monitor's switching makes, and fits each.
// A real bridge never settles, so it is the fit's asymptote that counts, not the last value.
type phases struct {
	points [phaseRoom]fit.Point
	count  int
	// latest is the newest point, kept even when there is no room for it.
	latest fit.Point
	// mark is the present phase's direction, or the source voltage that drives it.
	mark float64
	// began is when it did, if that was seen.
	began                  float64
	whole                  bool
	before, previous, last phase
	pool                   pool
}

type phase struct {
	fitted, whole bool
	mark, seconds float64
	final, tau    fit.Estimate
}

func (p *phases) lastValue() float64 { return p.latest.Value }

// addUnmarked takes a point of a bridge that does not say when it switches, and reports whether a phase has ended.
func (p *phases) addUnmarked(point fit.Point) (ended bool) {
	interval, step := point.At-p.latest.At, point.Value-p.latest.Value
	switch {
	case p.count > 0 && interval < phaseSpacing:
		return false
	case p.count == 0 || interval > phaseGap:
		*p = phases{began: point.At}
	case p.strays(interval, step):
		p.poolPhase()
		p.end(point.At, poleNoise)
		p.mark, ended = math.Copysign(1, step), true
	case p.mark == 0 && math.Abs(point.Value-p.points[0].Value) > phaseJump:
		p.mark = math.Copysign(1, point.Value-p.points[0].Value)
	}
	p.add(point)
	return ended
}

// poolPhase pools a phase whose part is known: one that carries on from the last is switched.
func (p *phases) poolPhase() {
	switch {
	case !p.whole || p.last.mark == 0:
	case p.mark == p.last.mark:
		p.pool.add(p.points[:p.count], p.mark)
	default:
		p.pool.add(p.points[:p.count], 0)
	}
}

// strays reports whether a step does not belong to the present phase, within which steps keep
// their direction and shrink by a constant ratio.
func (p *phases) strays(interval, step float64) bool {
	if step*p.mark < -phaseJump {
		return true
	}
	slope := func(back int) float64 {
		a, b := p.points[p.count-back-1], p.points[p.count-back]
		return math.Abs(b.Value-a.Value) / (b.At - a.At)
	}
	if p.count < 2 {
		return false
	}
	expected := slope(1)
	if p.count >= 3 && slope(2) > expected {
		expected *= expected / slope(2)
	}
	return math.Abs(step) > expected*interval+phaseJump
}

// addMarked takes a point with the source voltage that drives it, and reports whether a phase has ended.
func (p *phases) addMarked(point fit.Point, source, resolution float64) (ended bool) {
	switch {
	case p.count == 0 || point.At-p.latest.At > phaseGap:
		*p = phases{began: point.At, mark: source}
	case source*p.mark <= 0 && source != p.mark:
		p.end(point.At, resolution/2)
		p.mark, ended = source, true
	case p.count == phaseRoom: // thin it out, to cover the whole phase
		for i := range phaseRoom / 2 {
			p.points[i] = p.points[2*i]
		}
		p.count /= 2
	}
	p.add(point)
	return ended
}

func (p *phases) add(point fit.Point) {
	if p.latest = point; p.count < phaseRoom {
		p.points[p.count] = point
		p.count++
	}
}

func (p *phases) end(at, noise float64) {
	p.before, p.previous, p.last = p.previous, p.last, phase{whole: p.whole, mark: p.mark, seconds: at - p.began}
	points := p.points[:p.count]
	if len(points) > phasePoints+1 {
		points = points[:len(points)-1] // the switch may have come just before it
	}
	if len(points) >= phasePoints {
		p.last.final, p.last.tau = fit.Settle(points, noise)
		p.last.fitted = true
	}
	p.count, p.began, p.whole = 0, at, true
}

// bridgePair tells which of the last two phases had the reference switched in. The bridge goes
// positive, neither, negative, neither: so a phase that turns back is the rest, and one that
// carries on is switched.
//
// Beside a heavy leak, switching across the leaking pole may be too slight to see. A phase that
// turns away from that pole is then either the rest after such a switching, or the other
// switching after one long rest. It is the latter if it repeats the phase before last.
func (p *phases) bridgePair() (rest, switched phase, ok bool) {
	rest, switched = p.previous, p.last
	if !rest.fitted || !switched.fitted || rest.mark == 0 {
		return rest, switched, false
	}
	if rest.mark != switched.mark {
		position, swing := rest.final.Value, math.Abs(switched.final.Value-rest.final.Value)
		near := min(position, 1-position)
		if away := (position-0.5)*switched.mark < 0; away && swing*near/(1-near) < 3*phaseJump {
			repeats := p.before.fitted && p.before.mark == switched.mark && math.Abs(p.before.final.Value-switched.final.Value) < swing/4
			return rest, switched, repeats
		}
		rest, switched = switched, rest
	}
	return rest, switched, (switched.final.Value-rest.final.Value)*switched.mark > 0
}

// errorBars are the uncertainties of both poles, and of their total.
type errorBars struct {
	circuit.Poles
	total float64
}

// Total returns the total's uncertainty.
func (e errorBars) Total() float64 { return e.total }

// solveWithErrors solves from pack voltage and two fitted voltages. The error bars are those of
// the fits, with what sensors that are 1 % out would add.
func solveWithErrors(solve func(pack, a, b float64) circuit.Poles, pack float64, a, b fit.Estimate) (circuit.Poles, errorBars) {
	poles := solve(pack, a.Value, b.Value)
	var bars errorBars
	for _, signs := range [4][2]float64{{-1, -1}, {-1, 1}, {1, -1}, {1, 1}} {
		corner := solve(pack, a.Value+signs[0]*a.Error, b.Value+signs[1]*b.Error)
		bars.Positive = max(bars.Positive, math.Abs(corner.Positive-poles.Positive))
		bars.Negative = max(bars.Negative, math.Abs(corner.Negative-poles.Negative))
		bars.total = max(bars.total, math.Abs(corner.Total()-poles.Total()))
	}
	sensors := circuit.Uncertainty(solve, pack, a.Value, b.Value)
	totals := circuit.Uncertainty(func(pack, a, b float64) circuit.Poles {
		total := solve(pack, a, b).Total()
		return circuit.Poles{Positive: total, Negative: total}
	}, pack, a.Value, b.Value)
	bars.Positive = math.Hypot(bars.Positive, sensors.Positive*poles.Positive)
	bars.Negative = math.Hypot(bars.Negative, sensors.Negative*poles.Negative)
	bars.total = math.Hypot(bars.total, totals.Positive*poles.Total())
	return poles, bars
}

// over returns the capacitance of a time constant on a resistance.
func over(tau fit.Estimate, ohms, spread float64) fit.Estimate {
	if tau.Error >= tau.Value {
		return fit.Estimate{}
	}
	farads := tau.Value / ohms
	return fit.Estimate{Value: farads, Error: farads * math.Hypot(tau.Error/tau.Value, spread/ohms)}
}

// combine averages two estimates of one thing, by their weights. A zero one is none.
func combine(a, b fit.Estimate) fit.Estimate {
	if a.Value == 0 || b.Value == 0 {
		return fit.Estimate{Value: a.Value + b.Value, Error: a.Error + b.Error}
	}
	share := b.Error * b.Error / (a.Error*a.Error + b.Error*b.Error)
	return fit.Estimate{Value: share*a.Value + (1-share)*b.Value, Error: max(min(a.Error, b.Error), math.Abs(a.Value-b.Value)/2)}
}

// round3 keeps three significant digits, which is all that an estimate has.
func round3(v float64) float64 {
	if v == 0 || math.IsInf(v, 0) || math.IsNaN(v) {
		return v
	}
	digits := 2 - int(math.Floor(math.Log10(math.Abs(v))))
	if digits < 0 {
		return math.Round(v/math.Pow10(-digits)) * math.Pow10(-digits)
	}
	return math.Round(v*math.Pow10(digits)) / math.Pow10(digits)
}
