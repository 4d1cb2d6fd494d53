package isolation

import (
	"math"

	"hvdiag/diag/internal/fit"
)

const (
	// phaseRoom is the most points that a phase keeps; by then it has long settled.
	phaseRoom = 48
	// phaseSpacing is the least seconds between a bridge's points: closer ones differ by little more than noise.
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
	// began is when the present phase did, and whole is set if that beginning was seen.
	began float64
	whole bool
	// These are the three phases that ended last, oldest first.
	before, previous, last phase
	pool                   pool
}

// phase is the voltage between two of the monitor's switchings, with the exponential that was fitted to it.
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
			sameEnd := math.Abs(p.before.final.Value-switched.final.Value) < swing/4
			return rest, switched, p.before.fitted && p.before.mark == switched.mark && sameEnd
		}
		rest, switched = switched, rest
	}
	return rest, switched, (switched.final.Value-rest.final.Value)*switched.mark > 0
}
