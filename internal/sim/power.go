package sim

import "math"

// power is the path from the pack to the link and its capacitors:
//
//	pack + ──┬── positive ─────────┬── link ── fast positive ── charger
//	         └── relay ─ resistor ─┤
//	                               C ∥ bleed ∥ discharge ∥ loads ∥ PCS
//	pack − ───── negative ─────────┴────────── fast negative ──
type power struct {
	positive, negative, relay  contactor
	fastPositive, fastNegative contactor

	// What the controller asks of the PCS.
	boostTo     float64 // volts; 0 is off
	discharging bool
	supporting  bool

	link      float64 // volts
	fastLink  float64
	lv        float64 // the low-voltage battery's terminals
	lvCurrent float64 // from the PCS into it
}

const (
	linkBleed      = 25e3 // Ω across the link; with a Tesla's 1.3 mF, τ is the half minute seen on a real Kona
	pathResistance = 0.04 // Ω of cables, contacts and capacitors, which with the pack's limits an inrush
	boostSlew      = 1100 // V/s: a real Model 3 goes from 60 V to pack voltage in 0.3 s
	boostBrownOut  = 7.0  // V of supply at which the PCS has no power left to give
	lvNominal      = 12.0 // V at which it has all
	lvSupported    = 13.8 // V, as on real cars
	lvResistance   = 0.01 // Ω
	lvLoad         = 28.0 // A that an awake car takes
)

// tied tells whether both poles of the link are on the pack.
func (p *power) tied() bool { return p.positive.conducts && p.negative.conducts }

func (v *vehicle) stepPower() {
	p := &v.power
	v.stepContactors()
	conductance := 1/linkBleed + 1/v.LinkLoad
	if p.discharging {
		conductance += 1 / v.Discharge
	}
	boostPower := 0.0
	if p.tied() && v.pack.source > 0 {
		v.draw((v.load.current + v.pack.source*conductance) / (1 + conductance*v.packResistance()))
		p.link = v.pack.voltage
	} else {
		boostPower = v.float(conductance)
	}

	p.fastLink = 0
	if p.fastPositive.conducts && p.fastNegative.conducts {
		p.fastLink = p.link
	}
	p.lv, p.lvCurrent = v.LV-boostPower/lvNominal*lvResistance, 0
	if p.supporting && p.link > v.loadCutOff() {
		p.lv, p.lvCurrent = max(lvSupported, v.LV), lvLoad
	}
}

// stepContactors moves them. The one that completes the circuit takes the inrush, and may weld.
func (v *vehicle) stepContactors() {
	p := &v.power
	positive, negative := p.positive.step(v.Positive, v.now), p.negative.step(v.Negative, v.now)
	p.relay.step("ok", v.now)
	p.fastPositive.step(v.FastPositive, v.now)
	p.fastNegative.step(v.FastNegative, v.now)
	if p.tied() && math.Abs(v.pack.source-p.link)/(v.packResistance()+pathResistance) > v.WeldCurrent {
		p.positive.welded = p.positive.welded || positive
		p.negative.welded = p.negative.welded || negative
	}
}

// float steps a link that is not tied to the pack, and returns the power that the PCS puts in.
func (v *vehicle) float(conductance float64) (boostPower float64) {
	p := &v.power
	if p.link > v.loadCutOff() {
		conductance += max(v.load.current, 0) / p.link
	}
	feed := 0.0 // the conductance from the pack
	if p.relay.conducts && p.negative.conducts {
		feed = 1 / v.Precharge
	}
	before := p.link
	p.link = settle(p.link, v.pack.source*feed/(feed+conductance), (feed+conductance)/v.Link)
	v.draw((v.pack.source - p.link) * feed)
	if p.boostTo <= p.link {
		return 0
	}

	// The PCS adds what charge its current limit and its supply allow, up to its target.
	available := v.Boost * clamp((v.LV-boostBrownOut)/(lvNominal-boostBrownOut), 0, 1)
	current := available / max(before, plateauVoltage)
	driven := settle(before, current/conductance, conductance/v.Link)
	after := max(min(driven, before+boostSlew*dt, p.boostTo), p.link)
	boostPower, p.link = (after-p.link)*v.Link/dt*after, after
	return boostPower
}

// loadCutOff is the link voltage under which drive units, compressor and PCS stop drawing.
func (v *vehicle) loadCutOff() float64 { return 1.8 * float64(v.Bricks) }

// The weld-sense divider, as in Texas Instruments' example.
const (
	dividerTop    = 1e6 // Ω
	dividerBottom = 2e3 // Ω
	dividerRatio  = dividerBottom / (dividerTop + dividerBottom)
)

// divider is what the weld-sense divider gives between the pack's positive pole and one pole of
// the link. Its current returns through the negative contactor, or there is none.
func (v *vehicle) divider(toPositive bool) float64 {
	switch p := &v.power; {
	case !p.negative.conducts:
		return 0
	case toPositive:
		return dividerRatio * max(v.pack.voltage-p.link, 0)
	}
	return dividerRatio * v.pack.voltage
}
