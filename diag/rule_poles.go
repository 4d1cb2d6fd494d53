package diag

import (
	"fmt"
	"math"
	"time"

	"hvdiag/diag/circuit"
	"hvdiag/diag/internal/fit"
	"hvdiag/diag/internal/reading"
	"hvdiag/internal/si"
	"hvdiag/internal/vocab"
)

var poleInputs = reading.MaskOf(vocab.NegativeVoltage, vocab.PulseSample)

const (
	// poleNoise is the scatter of a real Tesla's pole voltages, as a share of pack voltage.
	poleNoise = 0.0003
	// worstError is the relative error beyond which an estimate is not given.
	worstError = 0.5
	// goodEnough is the relative error within which the last two phases are trusted over older ones.
	goodEnough = 0.1
	// mostCapacitance is in farads. No vehicle has as much, so a fit that needs it is of something else.
	mostCapacitance = 10e-6
	// A pole within pinnedShare of chassis for pinnedTime is held there by a leak.
	pinnedShare = 0.1
	pinnedTime  = 2 * time.Second
	// defaultCycle is assumed of a monitor until it has been timed.
	defaultCycle = 16 * time.Second
)

// poleState works each pole's resistance out from a monitor's own switching, as a second opinion on its result.
type poleState struct {
	phases phases
	// set is the contactors' word when the phases began: they are of one circuit only.
	set string
	// cycle is the bridge's, once timed.
	cycle time.Duration
	// worst bounds the last two estimates from above: both must be low before it counts.
	worst  [2]float64
	pinned streak
	// bound is the most that the leak of a pinned pole can be, or 0.
	bound float64
	touch streak
}

// chassisPosition returns where the chassis sits between the poles, from 0 (negative) to 1, and the voltage between them.
func (d *diagnosis) chassisPosition() (position, pack float64) {
	negative := math.Abs(d.Number(vocab.NegativeVoltage))
	if pack = negative + math.Abs(d.Number(vocab.PositiveVoltage)); !d.Valid(vocab.PositiveVoltage) {
		pack = d.Number(vocab.PackVoltage)
	}
	if !(pack > deadPack) || math.Abs(pack/d.power.pack-1) > 0.3 && d.power.pack > 0 {
		return math.NaN(), math.NaN()
	}
	return min(negative/pack, 1), pack
}

func (d *diagnosis) estimatePoles() {
	p := &d.poles
	// A DC charger's own monitor swings the poles, and a precharge or FEIM moves them.
	disturbed := d.untimed || d.fastCharging() || d.precharging() && !d.inFEIM()
	if disturbed || p.set != d.power.set {
		p.phases, p.set, p.worst, p.bound, p.pinned = phases{}, d.power.set, [2]float64{}, 0, streak{}
		d.withdraw(vocab.IsolationMeasured)
	}
	switch {
	case disturbed:
	case d.circuit.PulseSample > 0 && d.New(vocab.PulseSample) && d.Valid(vocab.PulseSource):
		d.followPulse()
	case d.circuit.BridgeSwitched > 0 && d.New(vocab.NegativeVoltage) && (d.circuit.PulseSample == 0 || !d.Valid(vocab.PulseSample)):
		d.followBridge()
	}
	d.judgeTouch()
}

func (d *diagnosis) estimateLife() time.Duration { return 2 * max(d.poles.cycle, defaultCycle) }

func (d *diagnosis) followBridge() {
	p := &d.poles
	position, pack := d.chassisPosition()
	if math.IsNaN(position) {
		return
	}
	d.judgePinned(position)
	if !p.phases.addUnmarked(fit.Point{At: d.Now.Seconds(), Value: position}) {
		return
	}
	e, ok := d.solveBridge(p.phases.bridgePair())
	if pooled, also := d.solveBridge(p.phases.pool.pair()); also && (!ok || e.roughness() > max(pooled.roughness(), goodEnough)) {
		e, ok = pooled, true
	}
	if !ok {
		return
	}
	if p.phases.previous.whole && p.phases.last.whole {
		p.cycle = seconds(4 * min(p.phases.previous.seconds, p.phases.last.seconds))
	}
	d.publishPoles(e, pack)
	d.publishTotal(e, d.circuit.BridgeFixed/2)
}

// estimate is what a monitor's switching shows of the circuit.
type estimate struct {
	poles       circuit.Poles
	spread      errorBars
	capacitance fit.Estimate
}

// roughness is the relative error of the total.
func (e *estimate) roughness() float64 { return e.spread.Total() / e.poles.Total() }

func (d *diagnosis) solveBridge(rest, switched phase, paired bool) (e estimate, ok bool) {
	if !paired {
		return e, false
	}
	bridge := circuit.Bridge{Reference: d.circuit.BridgeSwitched}
	e.poles, e.spread = solveWithErrors(bridge.SolveOne, 1, rest.final, switched.final)
	total, source := e.poles.Total(), bridge.Source(e.poles)
	e.capacitance = combine(over(rest.tau, total, e.spread.Total()), over(switched.tau, source, e.roughness()*source))
	// The bridge's own resistors cap the total at half of one.
	possible := d.circuit.BridgeFixed == 0 || total-e.spread.Total() <= 0.6*d.circuit.BridgeFixed
	return e, e.spread.Total() < worstError*total && possible && e.capacitance.Value <= mostCapacitance
}

// judgePinned bounds a leak that is too heavy for the bridge to move. The fixed resistor on the
// far pole passes a known least current, and the voltage that it leaves on the near pole gives the leak.
func (d *diagnosis) judgePinned(position float64) {
	p := &d.poles
	near := min(position, 1-position)
	if near > d.limits.PoleRatio && p.bound > 0 {
		p.bound = 0
		d.withdraw(vocab.IsolationMeasured)
	}
	if !p.pinned.held(&d.Set, near < pinnedShare && d.circuit.BridgeFixed > 0, pinnedTime, vocab.NegativeVoltage) {
		return
	}
	near = max(near, min(p.phases.lastValue(), 1-p.phases.lastValue())) + poleNoise
	bound := d.circuit.BridgeFixed * near / (1 - near)
	estimate := &d.Samples[vocab.IsolationMeasured]
	if d.Valid(vocab.IsolationMeasured) && estimate.Number-estimate.Error <= bound && d.Now-estimate.At < d.estimateLife()/2 {
		if p.bound == 0 || bound < p.bound {
			p.bound = bound
		}
		return
	}
	p.bound = bound
	d.derive(vocab.IsolationMeasured, reading.Sample{Number: round3(bound), AtMost: true}, d.estimateLife())
}

func (d *diagnosis) followPulse() {
	p := &d.poles
	source := d.Number(vocab.PulseSource)
	if !p.phases.addMarked(fit.Point{At: d.Now.Seconds(), Value: d.Number(vocab.PulseSample)}, source, d.Samples[vocab.PulseSample].Step) {
		return
	}
	high, low := p.phases.previous, p.phases.last
	if high.mark < low.mark {
		high, low = low, high
	}
	if !high.fitted || !low.fitted || high.mark <= 0 || low.mark >= 0 {
		return
	}
	pulse := circuit.Pulse{Limit: d.circuit.PulseLimit, Sample: d.circuit.PulseSample, Amplitude: (high.mark - low.mark) / 2}
	pack := d.Number(vocab.PackVoltage)
	solve := func(pack, high, low float64) circuit.Poles {
		if !(pack > deadPack) { // only the total can be known
			return circuit.Poles{Positive: 2 * pulse.Total(high, low), Negative: 2 * pulse.Total(high, low)}
		}
		return pulse.Solve(pack, high, low)
	}
	var e estimate
	if e.poles, e.spread = solveWithErrors(solve, pack, high.final, low.final); !(e.poles.Total() > 0) || !(e.spread.Total() < math.Inf(1)) {
		return
	}
	source = pulse.Source(e.poles)
	spread := source * e.roughness() * source / e.poles.Total()
	e.capacitance = combine(over(high.tau, source, spread), over(low.tau, source, spread))
	p.cycle = seconds(high.seconds + low.seconds)
	d.publishPoles(e, pack)
	d.publishTotal(e, 0)
}

// publishPoles stores each pole's resistance, or the least that it can be, and the Y capacitance.
func (d *diagnosis) publishPoles(e estimate, pack float64) {
	least := e.poles.Total() - e.spread.Total()
	put := func(id vocab.Reading, value, uncertainty float64) {
		switch {
		case d.reports(id): // the monitor's own figure is not ours to overwrite
		case value > 0 && uncertainty < worstError*value:
			d.derive(id, reading.Sample{Number: round3(value), Error: round3(uncertainty)}, d.estimateLife())
		case id != vocab.YCapacitance && least > 0:
			d.derive(id, reading.Sample{Number: round3(least), AtLeast: true}, d.estimateLife())
		}
	}
	if pack > deadPack {
		put(vocab.PositiveResistance, e.poles.Positive, e.spread.Positive)
		put(vocab.NegativeResistance, e.poles.Negative, e.spread.Negative)
	}
	put(vocab.YCapacitance, e.capacitance.Value, e.capacitance.Error)
}

// publishTotal stores the figure that is judged. own is the monitor's own resistance to chassis,
// which the poles' figures include and this one does not.
func (d *diagnosis) publishTotal(e estimate, own float64) {
	total := e.poles.Total()
	least, most := max(total-e.spread.Total(), 0), total+e.spread.Total()
	if own > 0 {
		total, least, most = circuit.Without(total, own), circuit.Without(least, own), circuit.Without(most, own)
	}
	sample := reading.Sample{Number: round3(total), Error: round3(most - total)}
	switch {
	case most-total < worstError*total:
	case d.levelOf(most) > levelOK:
		sample = reading.Sample{Number: round3(most), AtMost: true}
	default:
		sample = reading.Sample{Number: round3(min(least, e.poles.Total()*10)), AtLeast: true}
	}
	d.derive(vocab.IsolationMeasured, sample, d.estimateLife())
	d.poles.worst = [2]float64{most, d.poles.worst[0]}
}

// level judges the estimates: bad only if even their upper bounds are, good only if the lower bound is.
func (p *poleState) level(d *diagnosis) level {
	if !d.Valid(vocab.IsolationMeasured) {
		return levelUnknown
	}
	var bad level
	if p.bound > 0 {
		bad = d.levelOf(p.bound)
	}
	if p.worst[1] > 0 {
		bad = max(bad, d.levelOf(max(p.worst[0], p.worst[1])))
	}
	if bad > levelOK {
		return bad
	}
	if s := &d.Samples[vocab.IsolationMeasured]; !s.AtMost && d.levelOf(s.Number-s.Error) == levelOK {
		return levelOK
	}
	return levelUnknown
}

func (d *diagnosis) judgeTouch() {
	position, pack := d.chassisPosition()
	cy, least := d.Number(vocab.YCapacitance), d.Number(vocab.YCapacitance)-d.Samples[vocab.YCapacitance].Error
	volts := max(position, 1-position) * pack
	joules, amperes := circuit.Touch(volts, cy)
	if d.New(vocab.NegativeVoltage) && joules >= 0 {
		life := d.Samples[vocab.NegativeVoltage].Expires - d.Now
		d.derive(vocab.TouchEnergy, reading.Sample{Number: round3(joules)}, life)
		d.derive(vocab.TouchCurrent, reading.Sample{Number: round3(amperes)}, life)
	}
	surely, _ := circuit.Touch(volts, least)
	allowed := circuit.MaxYCapacitance(d.power.pack)
	over := d.poles.touch.held(&d.Set, surely > d.limits.TouchEnergy || least > allowed, 0, vocab.NegativeVoltage, vocab.PackVoltage)
	d.note(isolationTouchEnergy, testimony(false, over), facts{}, func() account {
		expected := "low enough for that energy"
		if !math.IsInf(allowed, 0) {
			expected = fmt.Sprintf("at most %s (ISO 17409)", si.Format(allowed, "F"))
		}
		return account{}.with(d.evidence(vocab.TouchEnergy, fmt.Sprintf("at most %s (ISO 6469-3)", si.Format(d.limits.TouchEnergy, "J"))),
			d.evidence(vocab.YCapacitance, expected), d.evidence(vocab.TouchCurrent, "no limit is set"))
	})
}
