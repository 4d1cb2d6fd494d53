package circuit

import (
	"math"
	"slices"

	"hvdiag/internal/sim/world"
)

// Pack is the battery: bricks in series, each a voltage that follows the charge, behind a resistance.
// That rises with cold and at low charge, and differs from brick to brick. A lasting load adds polarisation.
type Pack struct {
	SOC     float64 // percent
	Brick   float64 // an ordinary brick's voltage under the present load
	Source  float64 // the whole stack's open-circuit voltage
	Voltage float64 // at the terminals
	Current float64 // discharge is positive

	w       *world.World
	rest    float64   // an ordinary brick's open-circuit voltage
	offsets []float64 // each brick's own, in volts
	sum     float64   // of the offsets
	warming float64   // degrees above the scenario's temperature
	curve   []point

	ohms      float64 // an ordinary brick's resistance
	polarised float64 // volts that it has lost to the load so far
	// quirks has the share by which each brick's resistance is off. They add up to 0, and count scatter times.
	quirks              []float64
	worstQuirk, scatter float64
}

// The figures are round ones for a Model 3 Long Range.
const (
	BrickCapacity = 215.0 // Ah
	BrickEmpty    = 2.5   // V
	WarmestPart   = 1.5   // °C over the coolest

	brickSpread     = 0.003 // V either way; a real pack spans 6 mV
	bleedResistance = 40.0  // Ω, which balances a brick and tests its sense wire
	reserveSOC      = 10.0  // %, where ordinary use stops draining it, so that an endless car never runs flat
	coolingRate     = 1.0 / 600
)

// A real Model 3 has 72 mΩ over a second, and the cells of a real Leaf differ by 4 %. The rest are our own figures.
const (
	brickResistance  = 0.72e-3  // Ω, when mild
	resistanceSpread = 0.04     // a standard deviation
	mild             = 22.0     // °C
	coldRise         = 0.03     // a degree: twice the resistance at 0 °C
	lowSOC           = 25.0     // %, from where it rises, to twice as much when empty
	scatterRise      = 0.5      // of those rises, by which the bricks also differ more
	polarisation     = 0.3      // of the resistance
	polarisationRate = 1.0 / 10 // 1/τ
)

// Discharge by waste heat, far quicker than life so that it can be watched.
const (
	wasteCurrent = 30.0 // A
	wasteRate    = 1.0  // % of charge a second
	wasteWarming = 0.2  // °C a second
)

// point is a brick's open-circuit voltage at a state of charge.
type point struct{ soc, volts float64 }

var curves = map[string][]point{
	"nickel": {{-5, 2.2}, {0, 3.0}, {5, 3.3}, {20, 3.5}, {50, 3.75}, {80, 4.02}, {100, 4.17}, {110, 4.37}},
	"lfp":    {{-5, 2.2}, {0, 2.9}, {10, 3.2}, {30, 3.27}, {95, 3.34}, {100, 3.55}, {110, 4.37}},
}

func newPack(w *world.World) *Pack {
	p := &Pack{w: w, SOC: w.SOC, curve: curves[w.Chemistry], offsets: make([]float64, w.Bricks)}
	for i := range p.offsets {
		p.offsets[i] = w.Random.Within(brickSpread)
		p.sum += p.offsets[i]
	}
	luck, mean := w.OwnRandom(world.BrickLuck), 0.0
	for range w.Bricks {
		quirk := resistanceSpread * luck.Bell()
		p.quirks, mean = append(p.quirks, quirk), mean+quirk/float64(w.Bricks)
	}
	for i := range p.quirks {
		p.quirks[i] -= mean
	}
	p.worstQuirk = slices.Max(p.quirks)
	p.step(false)
	return p
}

// Renew makes it a cool pack with that charge.
func (p *Pack) Renew(soc float64) { p.SOC, p.warming = soc, 0 }

func (p *Pack) step(wasting bool) {
	if p.Current < 0 || p.SOC > reserveSOC {
		p.SOC -= p.Current * dt / 3600 / BrickCapacity * 100
	}
	if wasting {
		p.SOC = max(p.SOC-wasteRate*dt, min(p.SOC, 0))
		p.warming += wasteWarming * dt
	} else {
		p.warming = settle(p.warming, 0, coolingRate)
	}
	p.rest = interpolate(p.curve, p.SOC)
	low := clamp(1-p.SOC/lowSOC, 0, 1)
	rise := math.Exp(coldRise*(mild-min(p.Temperature(), 2*mild))) * (1 + low*low)
	p.ohms, p.scatter = brickResistance*rise, 1+scatterRise*clamp(rise-1, 0, 2)
	p.polarised = settle(p.polarised, polarisation*p.ohms*p.Current, polarisationRate)
	p.Source = p.rest*float64(p.w.Bricks) + p.sum + max(p.w.OddVoltage, -p.rest) - p.polarised*p.worth()
	if p.w.Pyro == "blown" || p.w.Stack == "open" { // the break is in the middle of the stack
		p.Source = 0
	}
	p.draw(p.Current)
}

// draw sets the pack's current, and the voltages that follow from it.
func (p *Pack) draw(current float64) {
	p.Current = current
	p.Brick = p.rest - p.polarised - current*p.ohms
	p.Voltage = p.VoltageAt(current)
}

// Sensed is the terminals' voltage as it reaches the controller.
func (p *Pack) Sensed() float64 { return p.Voltage * (p.w.PackSense / 100) }

// BrickSum is what the bricks add up to, whether or not they are joined.
func (p *Pack) BrickSum() float64 {
	return p.Brick*float64(p.w.Bricks) + p.sum + max(p.w.OddVoltage, -p.Brick) - (p.w.OddFactor-1)*p.sag()
}

// VoltageAt is what the terminals would have at that current.
func (p *Pack) VoltageAt(current float64) float64 { return p.Source - current*p.resistance() }

func (p *Pack) resistance() float64 { return p.ohms * p.worth() }

// worth is how many ordinary bricks have the resistance of the whole stack.
func (p *Pack) worth() float64 { return float64(p.w.Bricks) + p.w.OddFactor - 1 }

// sag is how far an ordinary brick is under its open-circuit voltage.
func (p *Pack) sag() float64 { return p.rest - p.Brick }

// mostCurrent is the size of the current, of that sign, which moves no brick by more than room volts.
func (p *Pack) mostCurrent(room, sign float64) float64 {
	worst := p.w.OddFactor + p.scatter*p.worstQuirk
	return (room/max(worst, 1) - sign*p.polarised) / p.ohms
}

func interpolate(curve []point, soc float64) float64 {
	i := 1
	for i < len(curve)-1 && soc > curve[i].soc {
		i++
	}
	a, b := curve[i-1], curve[i]
	return a.volts + (b.volts-a.volts)*(soc-a.soc)/(b.soc-a.soc)
}

// BrickVoltage is that of a brick, counted from 0 at the negative end.
func (p *Pack) BrickVoltage(i int) float64 {
	volts := p.Brick + p.offsets[i] - p.scatter*p.quirks[i]*p.sag()
	if i == p.w.OddBrick-1 {
		volts += p.w.OddVoltage - (p.w.OddFactor-1)*p.sag()
	}
	return max(volts, 0)
}

// ExtremeBrick is the highest brick for a sign of 1, the lowest for -1.
func (p *Pack) ExtremeBrick(sign float64) int {
	best, most := 0, sign*p.BrickVoltage(0)
	for i := range p.offsets {
		if volts := sign * p.BrickVoltage(i); volts > most {
			best, most = i, volts
		}
	}
	return best
}

// BleedDrop is how far the odd brick's reading falls when its bleed resistor loads its sense wire.
func (p *Pack) BleedDrop() float64 {
	return p.BrickVoltage(p.w.OddBrick-1) / (1 + bleedResistance/p.w.Sense)
}

// Temperature is that of the coolest part.
func (p *Pack) Temperature() float64 { return p.w.Temperature + p.warming }

// ShownSOC is the state of charge as the BMS gives it.
func (p *Pack) ShownSOC() float64 { return clamp(p.SOC, 0, 100) }

// BrickFull is the voltage that the BMS charges a brick to.
func (p *Pack) BrickFull() float64 {
	if p.w.Chemistry == "lfp" {
		return 3.65
	}
	return 4.2
}

const (
	maxChargeCurrent = 350.0 // A
	fullMargin       = 0.025 // V under full, where charging has tapered to nothing
	emptyMargin      = 0.2   // V over empty
)

// ChargeLimit is the current that keeps every brick from going over its voltage.
func (p *Pack) ChargeLimit() float64 {
	room := p.BrickFull() - fullMargin - p.rest - max(p.w.OddVoltage, 0)
	return clamp(p.mostCurrent(room, -1), 0, maxChargeCurrent)
}

// DischargeLimit is the current that keeps every brick from going under its voltage.
func (p *Pack) DischargeLimit() float64 {
	room := p.rest + min(p.w.OddVoltage, 0) - BrickEmpty - emptyMargin
	return clamp(p.mostCurrent(room, 1), 0, p.w.Limit)
}
