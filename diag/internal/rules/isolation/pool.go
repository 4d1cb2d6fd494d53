package isolation

import (
	"math"

	"hvdiag/diag/internal/fit"
)

const (
	// poolRoom is in slopes: three cycles of a bridge with phases of 4 s, sampled once a second.
	poolRoom = 24
	// poolLeast is the fewest that are fitted, which is twice the unknowns.
	poolLeast = 6
	// poolScatter is how many times the noise the slopes may stray. More is not one unchanging circuit.
	poolScatter = 4
)

// pool fits a bridge whose phases are too short to fit one by one. In every phase the chassis,
// at x between the poles, moves by the same three conductances over the Y capacitance:
//
//	dx/dt = positive·(1 − x) − negative·x + reference·(1 − x, 0 or −x)
//
// So the slopes of many phases, each a second or so long, make one linear fit.
type pool struct {
	slopes [poolRoom]slope
	added  int
}

// slope is how fast the voltage moved at one place in a phase.
type slope struct {
	position, rate, seconds float64
	// towards is the pole that the reference was across: 1, -1, or 0 for neither.
	towards float64
}

// add takes the points of a phase but the last, before which the switch may have come.
func (p *pool) add(points []fit.Point, towards float64) {
	for i := 1; i < len(points)-1; i++ {
		a, b := points[i-1], points[i]
		seconds := b.At - a.At
		p.slopes[p.added%poolRoom] = slope{(a.Value + b.Value) / 2, (b.Value - a.Value) / seconds, seconds, towards}
		p.added++
	}
}

// pair returns the fit as the two phases that a patient bridge would have shown.
func (p *pool) pair() (rest, switched phase, ok bool) {
	if p.added < poolLeast {
		return rest, switched, false
	}
	k, _ := p.fit([3]fit.Estimate{})
	if k, ok = p.fit(k); !ok {
		return rest, switched, false
	}
	positive, negative, reference := k[0], k[1], k[2]
	both, spread := positive.Value+negative.Value, positive.Error+negative.Error
	relative := spread/both + reference.Error/reference.Value
	position, far := positive.Value/both, 0.0
	if position < 0.5 {
		far = 1
	}
	swing := (far - position) * reference.Value / (both + reference.Value)
	rest = phase{final: fit.Estimate{Value: position}, tau: fit.Estimate{Value: 1 / both, Error: spread / both / both}}
	switched = phase{final: fit.Estimate{Value: position + swing, Error: math.Abs(swing) * relative}}
	return rest, switched, true
}

// fit gives the three rates. A chord is flatter than the curve, by a factor that a first fit tells.
func (p *pool) fit(first [3]fit.Estimate) (k [3]fit.Estimate, ok bool) {
	var room [poolRoom]fit.Row
	rows, shortest := room[:0], math.Inf(1)
	for _, s := range p.slopes[:min(p.added, poolRoom)] {
		acrossReference := max(s.towards, 0) - math.Abs(s.towards)*s.position
		row := fit.Row{X: [3]float64{1 - s.position, -s.position, acrossReference}, Y: s.rate}
		half := (first[0].Value + first[1].Value + math.Abs(s.towards)*first[2].Value) * s.seconds / 2
		if half > 0.6 {
			return k, false // it all but settles between two samples
		}
		if half > 0 {
			row.Y *= half / math.Tanh(half)
		}
		rows, shortest = append(rows, row), min(shortest, s.seconds)
	}
	noise := math.Sqrt2 * poleNoise / shortest
	k, scatter, ok := fit.Plane(rows, noise)
	return k, ok && scatter < poolScatter*noise && min(k[0].Value, k[1].Value, k[2].Value) > 0
}
