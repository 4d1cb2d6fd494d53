package circuit

import "hvdiag/internal/sim/world"

// Chassis is where the car's body floats between the poles. Insulation, leaks and the isolation
// monitor each pull it towards some potential; the Y capacitors slow it down. Potentials count
// from the pack's negative pole.
type Chassis struct {
	Potential float64
	Joined    bool // the link is part of what the monitor sees
	// The conductance of insulation and leaks, inside and outside the pack.
	Inside, Outside float64

	Pulse       float64 // the pulse monitor's source
	PulseSample float64 // and the voltage on its sampling resistor

	w     *world.World
	pack  *Pack
	power *Power
	// The voltage on the pack's and on the link's Y capacitors: chassis, less the middle of each.
	packY, linkY float64
	offset       float64 // of the monitor's cycle, in seconds
}

const (
	bridgeFixed    = 10e6  // Ω from each pole to chassis; Tesla
	bridgeSwitched = 6e6   // Ω across one pole, neither, the other, neither; Tesla
	pulseLimit     = 2.4e6 // Ω to each pole; Rohde and Kandel's monitor
	pulseSampling  = 27e3  // Ω; the same
	pulseAmplitude = 50.0  // V; the same
	chargerMonitor = 500e3 // Ω that a DC charger switches across each pole in turn; our own figure
	chargerPhase   = 2.0   // s
	packShare      = 0.3   // of the insulation's conductance and the Y capacitance; the rest is outside
)

// pull sums conductances, each to a potential.
type pull struct{ conductance, current float64 }

func (p *pull) add(conductance, potential float64) {
	p.conductance += conductance
	p.current += conductance * potential
}

// newChassis returns one that has long since settled.
func newChassis(w *world.World, pack *Pack, power *Power) *Chassis {
	c := &Chassis{w: w, pack: pack, power: power, offset: 4 * w.Phase * w.Random.Uniform()}
	all := c.leakage("internal", packShare, 0, pack.Voltage)
	c.addMonitor(&all, false)
	c.packY = all.current/all.conductance - pack.Voltage/2
	return c
}

// PackConductance is that of the pack's insulation and of a leak inside it.
func (c *Chassis) PackConductance() float64 {
	return c.leakage("internal", packShare, 0, c.pack.Voltage).conductance
}

func (c *Chassis) step(measuring, fastCharging bool) {
	u := c.pack.Voltage
	low, joined := c.linkPotential(measuring)
	inside := c.leakage("internal", packShare, 0, u)
	outside := c.leakage("external", 1-packShare, low, c.power.Link)
	c.Inside, c.Outside, c.Joined = inside.conductance, outside.conductance, joined

	// Where pack and link meet, their capacitors share their charge.
	total, capacitance, middle := inside, c.w.Y*packShare, low+c.power.Link/2
	c.Potential = u/2 + c.packY
	if joined {
		total = pull{inside.conductance + outside.conductance, inside.current + outside.current}
		capacitance = c.w.Y
		c.Potential = packShare*c.Potential + (1-packShare)*(middle+c.linkY)
	}
	c.addMonitor(&total, fastCharging)
	c.Potential = settle(c.Potential, total.current/total.conductance, total.conductance/capacitance)
	c.packY = c.Potential - u/2
	if joined {
		c.linkY = c.Potential - middle
	} else if outside.conductance > 0 {
		target := outside.current/outside.conductance - middle
		c.linkY = settle(c.linkY, target, outside.conductance/(c.w.Y-capacitance))
	}
	c.PulseSample = pulseSampling * (u/2 + c.Pulse - c.Potential) / (pulseSampling + pulseLimit/2)
}

// linkPotential is that of the link's negative pole, and whether anything joins link and pack.
// During FEIM the monitor does.
func (c *Chassis) linkPotential(measuring bool) (low float64, joined bool) {
	switch p := c.power; {
	case p.Negative.Conducts:
		return 0, true
	case p.Positive.Conducts:
		return c.pack.Voltage - p.Link, true
	}
	return 0, measuring
}

// leakage is the pull of one side, whose poles are at low and low + span.
func (c *Chassis) leakage(side string, share, low, span float64) (p pull) {
	p.add(2*share/c.w.Insulation, low+span/2)
	if c.w.LeakSide == side {
		p.add(1/c.w.Leak, low+span*c.w.LeakPosition)
	}
	return p
}

// addMonitor adds the car's isolation monitor. During a DC charge it rests, and the charger's works.
func (c *Chassis) addMonitor(p *pull, resting bool) {
	u, t := c.pack.Voltage, c.w.Now.Seconds()+c.offset
	phase := int(t / c.w.Phase)
	if resting {
		p.add(1/chargerMonitor, u*float64(int(t/chargerPhase)%2))
	}
	if c.w.Design.PulseMonitor {
		if c.Pulse = pulseAmplitude * float64(1-2*(phase%2)); resting {
			c.Pulse = 0
		}
		p.add(1/(pulseSampling+pulseLimit/2), u/2+c.Pulse)
		return
	}
	p.add(2/bridgeFixed, u/2)
	if phase%2 == 0 && !resting {
		p.add(1/bridgeSwitched, u*float64(1-phase/2%2))
	}
}

// PositivePole is its voltage against chassis.
func (c *Chassis) PositivePole() float64 { return c.pack.Voltage - c.Potential }

// NegativePole is its voltage against chassis.
func (c *Chassis) NegativePole() float64 { return -c.Potential }
