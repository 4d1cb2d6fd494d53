// Package fit finds exponentials in sampled voltages.
package fit

import "math"

// Point is a value at a time in seconds.
type Point struct{ At, Value float64 }

// Estimate is a value with its uncertainty, either way.
type Estimate struct{ Value, Error float64 }

// The time constants that Settle tries: tries of them, evenly in ratio, from a tenth of the
// spacing of the points to ten times their span.
const (
	tries = 300
	reach = 10
)

// Settle fits value = final + step × exp(−t/τ) to four or more points, each good to about noise.
// The errors span every fit that lies within two standard deviations of the best. Where the
// points do not resolve τ, its error is as large as itself.
func Settle(points []Point, noise float64) (final, tau Estimate) {
	span := points[len(points)-1].At - points[0].At
	shortest := span / float64(len(points)-1) / reach
	growth := math.Pow(span*reach/shortest, 1.0/(tries-1))

	var fits [tries]struct{ tau, final, misfit float64 }
	best := 0
	for i, t := 0, shortest; i < tries; i, t = i+1, t*growth {
		fits[i].tau = t
		if fits[i].final, fits[i].misfit = settleAt(points, t); fits[i].misfit < fits[best].misfit {
			best = i
		}
	}
	variance := max(fits[best].misfit/float64(len(points)-3), noise*noise)
	final, tau = Estimate{Value: fits[best].final}, Estimate{Value: fits[best].tau}
	for _, f := range fits {
		if f.misfit <= fits[best].misfit+4*variance {
			final.Error = max(final.Error, math.Abs(f.final-final.Value))
			tau.Error = max(tau.Error, math.Abs(f.tau-tau.Value))
		}
	}
	if fits[0].misfit <= fits[best].misfit+4*variance {
		tau.Error = max(tau.Error, tau.Value)
	}
	final.Error += math.Sqrt(variance / float64(len(points)))
	return final, tau
}

// settleAt solves for the final value at one τ, by least squares.
func settleAt(points []Point, tau float64) (final, misfit float64) {
	var l line
	for _, p := range points {
		l.add(math.Exp((points[0].At-p.At)/tau), p.Value-points[0].Value, 1)
	}
	_, intercept, misfit := l.solve()
	return intercept + points[0].Value, misfit
}

// Tau returns the time constant of points that rise towards a known target and stay under it,
// or 0 if they do not rise.
func Tau(points []Point, target float64) float64 {
	var l line
	for _, p := range points {
		gap := target - p.Value
		l.add(p.At-points[0].At, math.Log(gap), gap*gap) // the logarithm of a small gap is the noisier
	}
	if slope, _, _ := l.solve(); slope < 0 {
		return -1 / slope
	}
	return 0
}

// line gathers the sums of a weighted straight-line fit.
type line struct{ w, x, y, xx, xy, yy float64 }

func (l *line) add(x, y, weight float64) {
	l.w += weight
	l.x += weight * x
	l.y += weight * y
	l.xx += weight * x * x
	l.xy += weight * x * y
	l.yy += weight * y * y
}

func (l *line) solve() (slope, intercept, misfit float64) {
	xx, xy, yy := l.xx-l.x*l.x/l.w, l.xy-l.x*l.y/l.w, l.yy-l.y*l.y/l.w
	slope = xy / xx
	return slope, (l.y - slope*l.x) / l.w, max(yy-slope*xy, 0)
}
