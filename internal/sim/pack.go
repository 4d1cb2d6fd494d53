package sim

// pack is the battery: bricks in series, each a voltage that follows the charge, behind a resistance.
type pack struct {
	soc     float64   // percent
	offsets []float64 // each brick's own, in volts
	sum     float64   // of the offsets
	warming float64   // degrees above the scenario's temperature
	curve   []point

	rest    float64 // a brick's open-circuit voltage
	brick   float64 // and under the present load
	source  float64 // the whole stack's open-circuit voltage
	voltage float64 // at the terminals
	current float64 // discharge is positive
}

// The figures are round ones for a Model 3 Long Range.
const (
	brickResistance = 0.6e-3 // Ω
	brickCapacity   = 215.0  // Ah
	brickSpread     = 0.003  // V either way; a real pack spans 6 mV
	brickEmpty      = 2.5    // V
	bleedResistance = 40.0   // Ω, which balances a brick and tests its sense wire
	reserveSOC      = 10.0   // %, where ordinary use stops draining it, so that an endless car never runs flat
	coolingRate     = 1.0 / 600
)

// point is a brick's open-circuit voltage at a state of charge.
type point struct{ soc, volts float64 }

var curves = map[string][]point{
	"nickel": {{-5, 2.2}, {0, 3.0}, {5, 3.3}, {20, 3.5}, {50, 3.75}, {80, 4.02}, {100, 4.17}, {110, 4.37}},
	"lfp":    {{-5, 2.2}, {0, 2.9}, {10, 3.2}, {30, 3.27}, {95, 3.34}, {100, 3.55}, {110, 4.37}},
}

func (v *vehicle) buildPack() {
	p := &v.pack
	p.soc, p.curve, p.offsets = v.SOC, curves[v.Chemistry], make([]float64, v.Bricks)
	for i := range p.offsets {
		p.offsets[i] = v.random.within(brickSpread)
		p.sum += p.offsets[i]
	}
	v.stepPack()
}

func (v *vehicle) stepPack() {
	p := &v.pack
	if p.current < 0 || p.soc > reserveSOC {
		p.soc -= p.current * dt / 3600 / brickCapacity * 100
	}
	if v.wasting() {
		p.soc = max(p.soc-wasteRate*dt, min(p.soc, 0))
		p.warming += wasteWarming * dt
	} else {
		p.warming = settle(p.warming, 0, coolingRate)
	}
	p.rest = interpolate(p.curve, p.soc)
	p.source = p.rest*float64(v.Bricks) + p.sum + v.OddVoltage
	if v.Pyro == "blown" { // the fuse is in the middle of the stack
		p.source = 0
	}
	v.draw(p.current)
}

// draw sets the pack's current, and the voltages that follow from it.
func (v *vehicle) draw(current float64) {
	p := &v.pack
	p.current = current
	p.brick = p.rest - current*brickResistance
	p.voltage = p.source - current*v.packResistance()
}

func (v *vehicle) packResistance() float64 { return brickResistance * float64(v.Bricks) }

func interpolate(curve []point, soc float64) float64 {
	i := 1
	for i < len(curve)-1 && soc > curve[i].soc {
		i++
	}
	a, b := curve[i-1], curve[i]
	return a.volts + (b.volts-a.volts)*(soc-a.soc)/(b.soc-a.soc)
}

// brickVoltage is that of a brick, counted from 0 at the negative end.
func (v *vehicle) brickVoltage(i int) float64 {
	volts := v.pack.brick + v.pack.offsets[i]
	if i == v.OddBrick-1 {
		volts += v.OddVoltage
	}
	return max(volts, 0)
}

// extremeBrick is the highest brick for a sign of 1, the lowest for -1.
func (v *vehicle) extremeBrick(sign float64) int {
	best := 0
	for i := range v.Bricks {
		if sign*v.brickVoltage(i) > sign*v.brickVoltage(best) {
			best = i
		}
	}
	return best
}

// bleedDrop is how far the odd brick's reading falls when its bleed resistor loads its sense wire.
func (v *vehicle) bleedDrop() float64 {
	return v.brickVoltage(v.OddBrick-1) / (1 + bleedResistance/v.Sense)
}

func (v *vehicle) temperature() float64 { return v.Temperature + v.pack.warming }

// shownSOC is the state of charge as the BMS gives it.
func (v *vehicle) shownSOC() float64 { return clamp(v.pack.soc, 0, 100) }

// brickFull is the voltage that the BMS charges a brick to.
func (v *vehicle) brickFull() float64 {
	if v.Chemistry == "lfp" {
		return 3.65
	}
	return 4.2
}

// The currents that the BMS allows: those that keep every brick within its voltages.
const (
	maxChargeCurrent = 350.0 // A
	fullMargin       = 0.025 // V under full, where charging has tapered to nothing
	emptyMargin      = 0.2   // V over empty
)

func (v *vehicle) chargeLimit() float64 {
	room := v.brickFull() - fullMargin - v.pack.rest - max(v.OddVoltage, 0)
	return clamp(room/brickResistance, 0, maxChargeCurrent)
}

func (v *vehicle) dischargeLimit() float64 {
	room := v.pack.rest + min(v.OddVoltage, 0) - brickEmpty - emptyMargin
	return clamp(room/brickResistance, 0, v.Limit)
}
