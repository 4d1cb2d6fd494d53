package circuit

import (
	"math"

	"hvdiag/internal/sim/world"
)

// Power is the path from the pack to the link and its capacitors:
//
//	pack + ──┬── positive ─────────┬── link ── fast positive ── charger
//	         └── relay ─ resistor ─┤
//	                               C ∥ bleed ∥ discharge ∥ loads ∥ PCS
//	pack − ───── negative ─────────┴────────── fast negative ──
type Power struct {
	Positive, Negative, Relay  Contactor
	FastPositive, FastNegative Contactor

	// What the controller asks of the PCS.
	BoostTo     float64 // volts; 0 is off
	Discharging bool

	Link      float64 // volts
	FastLink  float64
	LV        float64 // the low-voltage battery's terminals
	LVCurrent float64 // from the PCS into it

	w       *world.World
	pack    *Pack
	drained float64 // volts that the low-voltage battery has lost for want of support
}

const (
	linkBleed        = 25e3 // Ω across the link; with a Tesla's 1.3 mF, τ is the half minute seen on a real Kona
	pathResistance   = 0.04 // Ω of cables, contacts and capacitors, which with the pack's limits an inrush
	boostSlew        = 1100 // V/s: a real Model 3 goes from 60 V to pack voltage in 0.3 s
	boostKnee        = 60.0 // V of link, under which the PCS gives no more current
	boostBrownOut    = 7.0  // V of supply at which the PCS has no power left to give
	inverterBrownOut = 8.0  // V of supply under which an inverter stops talking; our own figure
	lvNominal        = 12.0 // V at which the PCS has all its power
	lvCharged        = 12.6 // V, from which the converter carries the whole load
	lvFlat           = 11.8 // V, under which it is running flat: 12 V, less what a sensor can be out by
	lvDrainRate      = 0.02 // V/s without that, far quicker than life so that it can be watched
	lvMostDrained    = 1.5  // V
	lvResistance     = 0.01 // Ω
	lvLoad           = 28.0 // A that an awake car takes
)

// Tied tells whether both poles of the link are on the pack.
func (p *Power) Tied() bool { return p.Positive.Conducts && p.Negative.Conducts }

// Inverter returns the state of a drive unit, counted from the rear: ok, unplugged, unpowered, or ""
// if there is none. A low-voltage battery too weak to run it is as good as no supply.
func (p *Power) Inverter(i int) string {
	switch {
	case i >= p.w.Inverters:
		return ""
	case p.LV < inverterBrownOut:
		return "unpowered"
	}
	return [...]string{p.w.Rear, p.w.Front, p.w.Third}[i]
}

// step moves on with the loads taking that current, and the converter supporting or not.
func (p *Power) step(load float64, supporting bool) {
	p.stepContactors()
	conductance := 1/linkBleed + 1/p.w.LinkLoad
	if p.Discharging {
		conductance += 1 / p.w.Discharge
	}
	boostPower := 0.0
	if p.Tied() && p.pack.Source > 0 && p.w.Contacts == 0 {
		p.pack.draw((load + p.pack.Source*conductance) / (1 + conductance*p.pack.resistance()))
		p.Link = p.pack.Voltage
	} else {
		boostPower = p.float(load, conductance)
	}

	p.FastLink = 0
	if p.FastPositive.Conducts && p.FastNegative.Conducts {
		p.FastLink = p.Link
	}
	p.stepSupply(boostPower, supporting && p.Link > p.loadCutOff())
}

// stepSupply moves the low-voltage battery on. While the car runs, it carries what the converter cannot.
func (p *Power) stepSupply(boostPower float64, running bool) {
	converter := world.Choose(p.w.Dead == "pcs", 0, p.w.Converter)
	switch {
	case !running:
		p.LV, p.LVCurrent = p.w.LV-p.drained-boostPower/lvNominal*lvResistance, 0
	case converter >= lvCharged:
		p.LV, p.LVCurrent, p.drained = max(converter, p.w.LV), lvLoad, 0
	default:
		p.drained = min(p.drained+lvDrainRate*dt, lvMostDrained)
		battery := p.w.LV - p.drained - lvLoad*lvResistance
		p.LV, p.LVCurrent = max(battery, converter), world.Choose(converter >= battery, lvLoad, 0)
	}
	p.LV = max(p.LV, 0)
}

// RunningFlat tells whether the low-voltage battery has run down for want of support.
func (p *Power) RunningFlat() bool { return p.drained > 0 && p.LV < lvFlat }

// stepContactors moves them. The one that completes the circuit takes the inrush, and may weld.
func (p *Power) stepContactors() {
	w := p.w
	positive, negative := p.Positive.step(w.Positive, p.LV, w.Now), p.Negative.step(w.Negative, p.LV, w.Now)
	p.Relay.step(w.Relay, p.LV, w.Now)
	p.FastPositive.step(w.FastPositive, p.LV, w.Now)
	p.FastNegative.step(w.FastNegative, p.LV, w.Now)
	inrush := math.Abs(p.pack.Source-p.Link) / (p.pack.resistance() + pathResistance + w.Contacts)
	if p.Tied() && inrush > w.WeldCurrent {
		p.Positive.Welded = p.Positive.Welded || positive
		p.Negative.Welded = p.Negative.Welded || negative
	}
}

// float steps a link that has a resistance or a gap between it and the pack, and returns the power
// that the PCS puts in.
func (p *Power) float(load, conductance float64) (boostPower float64) {
	w := p.w
	if p.Link > p.loadCutOff() {
		conductance += max(load, 0) / p.Link
	}
	feed := 0.0 // the conductance from the pack
	if p.Relay.Conducts && p.Negative.Conducts {
		feed = 1 / w.Precharge
	}
	if p.Tied() && p.pack.Source > 0 {
		feed += 1 / (w.Contacts + p.pack.resistance())
	}
	before := p.Link
	p.Link = settle(p.Link, p.pack.Source*feed/(feed+conductance), (feed+conductance)/w.Link)
	p.pack.draw((p.pack.Source - p.Link) * feed)
	if p.BoostTo <= p.Link || w.Dead == "pcs" {
		return 0
	}

	// The PCS adds what charge its current limit and its supply allow, up to its target.
	available := w.Boost * clamp((w.LV-boostBrownOut)/(lvNominal-boostBrownOut), 0, 1)
	current := available / max(before, boostKnee)
	driven := settle(before, current/conductance, conductance/w.Link)
	after := max(min(driven, before+boostSlew*dt, p.BoostTo), p.Link)
	boostPower, p.Link = (after-p.Link)*w.Link/dt*after, after
	return boostPower
}

// loadCutOff is the link voltage under which drive units, compressor and PCS stop drawing.
func (p *Power) loadCutOff() float64 { return 1.8 * float64(p.w.Bricks) }

// The weld-sense divider, as in Texas Instruments' example.
const (
	DividerRatio  = dividerBottom / (dividerTop + dividerBottom)
	dividerTop    = 1e6 // Ω
	dividerBottom = 2e3 // Ω
)

// Divider is what the weld-sense divider gives between the pack's positive pole and one pole of
// the link. Its current returns through the negative contactor, or there is none.
func (p *Power) Divider(toPositive bool) float64 {
	switch {
	case !p.Negative.Conducts:
		return 0
	case toPositive:
		return DividerRatio * max(p.pack.Voltage-p.Link, 0)
	}
	return DividerRatio * p.pack.Voltage
}
