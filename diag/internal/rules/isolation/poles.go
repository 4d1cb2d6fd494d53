package isolation

import (
	"math"
	"time"

	"hvdiag/diag/circuit"
	"hvdiag/diag/internal/fit"
	"hvdiag/diag/internal/reading"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/vocab"
)

const (
	// poleNoise is the scatter of a real Tesla's pole voltages, as a share of pack voltage.
	poleNoise = 0.0003
	// poleDoubt is the share by which the sum of the poles' voltages may be from pack voltage, and still be believed.
	poleDoubt = 0.3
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

// poles works each pole's resistance out from a monitor's own switching, as a second opinion on its result.
type poles struct {
	phases phases
	// contactors is their state when the phases began: phases of different circuits cannot be compared.
	contactors vocab.Word
	// cycle is the monitor's, once timed.
	cycle time.Duration
	// upperBounds are those of the last two estimates, the latest first. Both must be low before it counts.
	upperBounds [2]float64
	// pinned follows a pole that is held at chassis. pinnedOhms is then the most that its leak can be, and else 0.
	pinned     rules.Streak
	pinnedOhms float64
}

// chassisPosition returns where the chassis sits between the poles, from 0 (negative) to 1, and the voltage
// between them. Both are NaN where they are not known.
func chassisPosition(c rules.Context) (position, pack float64) {
	negative := math.Abs(c.Number(vocab.NegativeVoltage))
	if pack = negative + math.Abs(c.Number(vocab.PositiveVoltage)); !c.Valid(vocab.PositiveVoltage) {
		pack = c.Number(vocab.PackVoltage)
	}
	if known := c.PackVoltage(); !(pack > rules.DeadPack) || (known > 0 && math.Abs(pack/known-1) > poleDoubt) {
		return math.NaN(), math.NaN()
	}
	return min(negative/pack, 1), pack
}

func (p *poles) follow(c rules.Context) {
	// A DC charger's own monitor swings the poles, and a precharge moves them.
	disturbed := c.Untimed() || c.FastCharging() || (c.Precharging() && !c.InFEIM())
	if state := c.Contactors().State; disturbed || p.contactors != state {
		*p = poles{contactors: state, cycle: p.cycle}
		c.Withdraw(vocab.IsolationMeasured)
	}
	switch pulsing := c.Circuit().PulseSample > 0 && c.Valid(vocab.PulseSample); {
	case disturbed:
	case pulsing && c.New(vocab.PulseSample) && c.Valid(vocab.PulseSource):
		p.followPulse(c)
	case !pulsing && c.Circuit().BridgeSwitched > 0 && c.New(vocab.NegativeVoltage):
		p.followBridge(c)
	}
}

// life is how long an estimate stays current.
func (p *poles) life() time.Duration { return 2 * max(p.cycle, defaultCycle) }

func (p *poles) followBridge(c rules.Context) {
	position, pack := chassisPosition(c)
	if math.IsNaN(position) {
		return
	}
	p.boundPinned(c, position)
	if !p.phases.addUnmarked(fit.Point{At: c.Now().Seconds(), Value: position}) {
		return
	}
	solve := bridgeSolver{c.Circuit().BridgeSwitched, c.Circuit().BridgeFixed}.solve
	e, ok := solve(p.phases.bridgePair())
	pooled, pooledOK := solve(p.phases.pool.pair())
	if pooledOK && (!ok || e.roughness() > max(pooled.roughness(), goodEnough)) {
		e, ok = pooled, true
	}
	if !ok {
		return
	}
	if p.phases.previous.whole && p.phases.last.whole {
		p.cycle = rules.Seconds(4 * min(p.phases.previous.seconds, p.phases.last.seconds))
	}
	p.publishPoles(c, e, pack)
	p.publishTotal(c, e, c.Circuit().BridgeFixed/2)
}

// bridgeSolver has a bridge's resistors: the one that is switched, and the fixed one on each pole.
type bridgeSolver struct{ switchedOhms, fixedOhms float64 }

func (b bridgeSolver) solve(rest, switched phase, paired bool) (e estimate, ok bool) {
	if !paired {
		return e, false
	}
	bridge := circuit.Bridge{Reference: b.switchedOhms}
	e.poles, e.spread = solveWithErrors(bridge.SolveOne, 1, rest.final, switched.final)
	total, source := e.poles.Total(), bridge.Source(e.poles)
	e.capacitance = combine(capacitanceOf(rest.tau, total, e.spread.Total()),
		capacitanceOf(switched.tau, source, e.roughness()*source))
	// The bridge's own resistors cap the total at half of one.
	possible := b.fixedOhms == 0 || total-e.spread.Total() <= 0.6*b.fixedOhms
	return e, e.spread.Total() < worstError*total && possible && e.capacitance.Value <= mostCapacitance
}

// boundPinned bounds a leak that is too heavy for the bridge to move. The fixed resistor on the far pole passes a
// known least current, and the voltage that it leaves on the near pole gives the leak.
func (p *poles) boundPinned(c rules.Context, position float64) {
	near, fixed := min(position, 1-position), c.Circuit().BridgeFixed
	if near > c.Limits().PoleRatio && p.pinnedOhms > 0 {
		p.pinnedOhms = 0
		c.Withdraw(vocab.IsolationMeasured)
	}
	if !p.pinned.Held(c, near < pinnedShare && fixed > 0, pinnedTime, vocab.NegativeVoltage) {
		return
	}
	near = max(near, min(p.phases.lastValue(), 1-p.phases.lastValue())) + poleNoise
	bound := fixed * near / (1 - near)
	last := c.Sample(vocab.IsolationMeasured)
	if c.Valid(vocab.IsolationMeasured) && last.Number-last.Error <= bound && c.Now()-last.At < p.life()/2 {
		if p.pinnedOhms == 0 || bound < p.pinnedOhms {
			p.pinnedOhms = bound
		}
		return // the last estimate is recent, and agrees
	}
	p.pinnedOhms = bound
	c.Derive(vocab.IsolationMeasured, reading.Sample{Number: rules.Round3(bound), AtMost: true}, p.life())
}

func (p *poles) followPulse(c rules.Context) {
	point := fit.Point{At: c.Now().Seconds(), Value: c.Number(vocab.PulseSample)}
	if !p.phases.addMarked(point, c.Number(vocab.PulseSource), c.Sample(vocab.PulseSample).Step) {
		return
	}
	high, low := p.phases.previous, p.phases.last
	if high.mark < low.mark {
		high, low = low, high
	}
	if !high.fitted || !low.fitted || high.mark <= 0 || low.mark >= 0 {
		return
	}
	hardware, pack, amplitude := c.Circuit(), c.Number(vocab.PackVoltage), (high.mark-low.mark)/2
	pulse := circuit.Pulse{Limit: hardware.PulseLimit, Sample: hardware.PulseSample, Amplitude: amplitude}
	solve := func(pack, high, low float64) circuit.Poles {
		if !(pack > rules.DeadPack) { // only the total can be known
			return circuit.Poles{Positive: 2 * pulse.Total(high, low), Negative: 2 * pulse.Total(high, low)}
		}
		return pulse.Solve(pack, high, low)
	}
	var e estimate
	e.poles, e.spread = solveWithErrors(solve, pack, high.final, low.final)
	if !(e.poles.Total() > 0) || !(e.spread.Total() < math.Inf(1)) {
		return
	}
	source := pulse.Source(e.poles)
	spread := source * e.roughness() * source / e.poles.Total()
	e.capacitance = combine(capacitanceOf(high.tau, source, spread), capacitanceOf(low.tau, source, spread))
	p.cycle = rules.Seconds(high.seconds + low.seconds)
	p.publishPoles(c, e, pack)
	p.publishTotal(c, e, 0)
}

// publishPoles stores each pole's resistance, or the least that it can be, and the Y capacitance.
func (p *poles) publishPoles(c rules.Context, e estimate, pack float64) {
	least := e.poles.Total() - e.spread.Total()
	put := func(id vocab.Reading, value, uncertainty float64) {
		switch {
		case c.Reports(id): // the monitor's own figure is not ours to overwrite
		case value > 0 && uncertainty < worstError*value:
			c.Derive(id, reading.Sample{Number: rules.Round3(value), Error: rules.Round3(uncertainty)}, p.life())
		case id != vocab.YCapacitance && least > 0:
			c.Derive(id, reading.Sample{Number: rules.Round3(least), AtLeast: true}, p.life())
		}
	}
	if pack > rules.DeadPack {
		put(vocab.PositiveResistance, e.poles.Positive, e.spread.Positive)
		put(vocab.NegativeResistance, e.poles.Negative, e.spread.Negative)
	}
	put(vocab.YCapacitance, e.capacitance.Value, e.capacitance.Error)
}

// publishTotal stores the figure that is judged. own is the monitor's own resistance to chassis, which the poles'
// figures include and this one does not.
func (p *poles) publishTotal(c rules.Context, e estimate, own float64) {
	total := e.poles.Total()
	least, most := max(total-e.spread.Total(), 0), total+e.spread.Total()
	if own > 0 {
		total, least, most = circuit.Without(total, own), circuit.Without(least, own), circuit.Without(most, own)
	}
	var sample reading.Sample
	switch {
	case most-total < worstError*total:
		sample = reading.Sample{Number: rules.Round3(total), Error: rules.Round3(most - total)}
	case levelOf(c, most) > levelOK:
		sample = reading.Sample{Number: rules.Round3(most), AtMost: true}
	default:
		sample = reading.Sample{Number: rules.Round3(min(least, e.poles.Total()*10)), AtLeast: true}
	}
	c.Derive(vocab.IsolationMeasured, sample, p.life())
	p.upperBounds = [2]float64{most, p.upperBounds[0]}
}

// level judges the estimates: bad only if even their upper bounds are, and good only if the lower bound is.
func (p *poles) level(c rules.Context) level {
	if !c.Valid(vocab.IsolationMeasured) {
		return levelUnknown
	}
	var bad level
	if p.pinnedOhms > 0 {
		bad = levelOf(c, p.pinnedOhms)
	}
	if p.upperBounds[1] > 0 {
		bad = max(bad, levelOf(c, max(p.upperBounds[0], p.upperBounds[1])))
	}
	if bad > levelOK {
		return bad
	}
	if s := c.Sample(vocab.IsolationMeasured); !s.AtMost && levelOf(c, s.Number-s.Error) == levelOK {
		return levelOK
	}
	return levelUnknown
}
