package sag

import (
	"math"
	"time"

	"hvdiag/diag/internal/reading"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/vocab"
)

// The pack's resistance is the change of voltage against the change of current over about a second. So short a
// step leaves out the drift of the charge and most of the polarisation. Voltage and current are seldom measured at
// the same moment, so the fit is made for several skews between them, and the best is taken.
const (
	stepTime     = time.Second
	shortestStep = 400 * time.Millisecond

	skewStep = 100 * time.Millisecond
	mostSkew = 5 // times skewStep, either way
	skews    = 2*mostSkew + 1

	fewestSteps = 3
	// memory is the weight that the earlier steps keep at each new one, since the resistance follows the temperature.
	memory = 0.998
	// leastError is a share, for the sensors' gains and for how long a step lasts. Beyond mostError there is no figure.
	leastError, mostError = 0.03, 0.25
	// betweenError is the share, for each second between samples of the current, that comes of reading between them.
	betweenError = 0.2
	// estimateLife is how long the figure counts as current after the last step.
	estimateLife = 30 * time.Minute
)

// pack estimates the resistance of the whole pack.
type pack struct {
	// next is the serial number of the first bin of voltage that is still to be paired.
	next int
	fits [skews]line
	best int
	// apart counts the steps as if none overlapped. The last one ended at lastStep.
	steps, apart float64
	lastStep     time.Duration
	// largest is the greatest change of current that was seen, in amperes.
	largest float64
	// points has the latest step of each size, for the picture.
	points [mostPoints]Point
}

// Point is a rise of the pack's current, and how far its voltage fell with it. A fall is taken backwards.
type Point struct{ Amperes, Volts float64 }

// The points lie closer together at small currents: that of index n is near n² × pointAmperes.
const (
	mostPoints   = 160
	pointAmperes = 0.06
)

// line fits y = slope × x.
type line struct{ xx, xy, yy float64 }

func (l *line) add(x, y, keep float64) {
	*l = line{keep*l.xx + x*x, keep*l.xy + x*y, keep*l.yy + y*y}
}

func (l *line) slope() float64 { return l.xy / l.xx }

// misfit is the sum of the squares that the line leaves.
func (l *line) misfit() float64 { return max(l.yy-l.xy*l.slope(), 0) }

// follow pairs each bin of voltage with the one a step before it, once the current is known for every skew.
func (p *pack) follow(c rules.Context, l *load) {
	// With the contactors open, some cars' pack voltage is really the link's.
	contactors := c.Contactors()
	for p.next = max(p.next, l.volts.oldest()); p.next < l.volts.count; p.next++ {
		to := l.volts.bin(p.next)
		if !l.amperes.reaches(to.at + mostSkew*skewStep) {
			return
		}
		from := stepBefore(&l.volts, p.next)
		if from != nil && (contactors.State == "" || contactors.Closed()) && from.at >= contactors.Since {
			p.take(c, &l.amperes, from, to)
		}
	}
}

// stepBefore returns the bin that is nearest to stepTime before another, or nil.
func stepBefore(h *history, last int) (found *bin) {
	miss := longestGap - stepTime
	for i := last - 1; i >= h.oldest(); i-- {
		age := h.bin(last).at - h.bin(i).at
		if off := (age - stepTime).Abs(); age >= shortestStep && off <= miss {
			found, miss = h.bin(i), off
		}
		if age >= stepTime {
			break
		}
	}
	return found
}

func (p *pack) take(c rules.Context, amperes *history, from, to *bin) {
	rise := func(skew int) float64 {
		by := time.Duration(skew-mostSkew) * skewStep
		return amperes.at(to.at+by) - amperes.at(from.at+by)
	}
	size, sag := math.Abs(rise(mostSkew)), from.value-to.value
	if math.IsNaN(size) || min(from.value, to.value) < max(from.value, to.value, 2*rules.DeadPack)/2 {
		return
	}
	if p.largest = max(p.largest, size); size < min(c.Limits().RestCurrent, c.Limits().LoadStep) {
		return
	}
	var rises [skews]float64
	for skew := range rises {
		if rises[skew] = rise(skew); math.IsNaN(rises[skew]) {
			return
		}
	}
	if size >= c.Limits().LoadStep {
		for skew := range p.fits {
			p.fits[skew].add(rises[skew], sag, memory)
		}
		p.steps = memory*p.steps + 1
		p.apart, p.lastStep = memory*p.apart+min(float64(to.at-p.lastStep)/float64(stepTime), 1), to.at
		p.publish(c, amperes)
	}
	point := Point{rises[mostSkew+p.best], sag}
	if point.Amperes < 0 {
		point = Point{-point.Amperes, -sag}
	}
	p.points[int(min(math.Sqrt(point.Amperes/pointAmperes), mostPoints-1))] = point
}

func (p *pack) publish(c rules.Context, amperes *history) {
	volts := c.Sample(vocab.PackVoltage)
	ohms, doubt := p.estimate(volts.Step)
	if volts.At != c.Sample(vocab.PackCurrent).At {
		spacing := amperes.bin(amperes.count-1).at - amperes.bin(amperes.count-2).at
		doubt = math.Hypot(doubt, betweenError*min(spacing, stepTime).Seconds())
	}
	if p.steps > fewestSteps-1 && doubt <= mostError {
		sample := reading.Sample{Number: rules.Round3(ohms), Error: rules.Round3(ohms * doubt)}
		c.Derive(vocab.PackResistance, sample, estimateLife)
	} else {
		c.Withdraw(vocab.PackResistance)
	}
}

// estimate returns the resistance, and its error as a share of it. resolution is that of the voltage.
func (p *pack) estimate(resolution float64) (ohms, doubt float64) {
	least := math.Inf(1)
	for skew := range p.fits {
		least = min(least, p.fits[skew].misfit())
	}
	noise := max(least, p.steps*resolution*resolution/6)
	// Few steps cannot tell the skews apart. Of those that fit about as well, the smallest is taken, and the
	// others count as error.
	tolerated := least + noise/max(p.apart, 1)
	slopes := span{math.Inf(1), math.Inf(-1)}
	p.best = skews
	for skew := range p.fits {
		if fit, by := &p.fits[skew], skew-mostSkew; fit.misfit() <= tolerated {
			if slopes = slopes.with(span{fit.slope(), fit.slope()}); by*by < p.best*p.best {
				p.best = by
			}
		}
	}
	if !(slopes.low > 0) || p.best == skews {
		p.best = 0
		return 0, math.Inf(1)
	}
	// Noise in the current makes the slope too small, and the slope taken the other way round too large.
	fit := &p.fits[mostSkew+p.best]
	ohms = math.Sqrt(fit.yy / fit.xx)
	bias := 1 - fit.slope()/ohms
	scatter := 2 * math.Sqrt(noise/fit.yy/max(p.apart, 1))
	skew := (slopes.high - slopes.low) / 2 / ohms
	return ohms, math.Sqrt(bias*bias + scatter*scatter + skew*skew + leastError*leastError)
}
