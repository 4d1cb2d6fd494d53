package sim

// chassis is where the car's body floats between the poles. Insulation, leaks and the isolation
// monitor each pull it towards some potential; the Y capacitors slow it down. Potentials count
// from the pack's negative pole.
type chassis struct {
	// The voltage on the pack's and on the link's Y capacitors: chassis, less the middle of each.
	pack, link float64
	potential  float64
	joined     bool // the link is part of what the monitor sees
	// The conductance of insulation and leaks, inside and outside the pack.
	inside, outside float64

	offset      float64 // of the monitor's cycle, in seconds
	pulse       float64 // the pulse monitor's source
	pulseSample float64 // and the voltage on its sampling resistor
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

func (v *vehicle) stepChassis() {
	c, u := &v.chassis, v.pack.voltage
	low, joined := v.linkPotential()
	inside, outside := v.leakage("internal", packShare, 0, u), v.leakage("external", 1-packShare, low, v.power.link)
	c.inside, c.outside, c.joined = inside.conductance, outside.conductance, joined

	// Where pack and link meet, their capacitors share their charge.
	total, capacitance, middle := inside, v.Y*packShare, low+v.power.link/2
	c.potential = u/2 + c.pack
	if joined {
		total, capacitance = pull{inside.conductance + outside.conductance, inside.current + outside.current}, v.Y
		c.potential = packShare*c.potential + (1-packShare)*(middle+c.link)
	}
	v.addMonitor(&total)
	c.potential = settle(c.potential, total.current/total.conductance, total.conductance/capacitance)
	c.pack = c.potential - u/2
	if joined {
		c.link = c.potential - middle
	} else if outside.conductance > 0 {
		c.link = settle(c.link, outside.current/outside.conductance-middle, outside.conductance/(v.Y-capacitance))
	}
	c.pulseSample = pulseSampling * (u/2 + c.pulse - c.potential) / (pulseSampling + pulseLimit/2)
}

// linkPotential is that of the link's negative pole, and whether anything joins link and pack.
// During FEIM the monitor does.
func (v *vehicle) linkPotential() (low float64, joined bool) {
	switch p := &v.power; {
	case p.negative.conducts:
		return 0, true
	case p.positive.conducts:
		return v.pack.voltage - p.link, true
	}
	return 0, v.control.phase == measuring
}

// leakage is the pull of one side, whose poles are at low and low + span.
func (v *vehicle) leakage(side string, share, low, span float64) (p pull) {
	p.add(2*share/v.Insulation, low+span/2)
	if v.LeakSide == side {
		p.add(1/v.Leak, low+span*v.LeakPosition)
	}
	return p
}

// addMonitor adds the car's isolation monitor. During a DC charge it rests, and the charger's works.
func (v *vehicle) addMonitor(p *pull) {
	c, u, t := &v.chassis, v.pack.voltage, v.now.Seconds()+v.chassis.offset
	phase, resting := int(t/v.Phase), v.charging() == "dc_charge"
	if resting {
		p.add(1/chargerMonitor, u*float64(int(t/chargerPhase)%2))
	}
	if v.Profile == bench {
		if c.pulse = pulseAmplitude * float64(1-2*(phase%2)); resting {
			c.pulse = 0
		}
		p.add(1/(pulseSampling+pulseLimit/2), u/2+c.pulse)
		return
	}
	p.add(2/bridgeFixed, u/2)
	if phase%2 == 0 && !resting {
		p.add(1/bridgeSwitched, u*float64(1-phase/2%2))
	}
}

// The poles against chassis.
func (v *vehicle) positivePole() float64 { return v.pack.voltage - v.chassis.potential }
func (v *vehicle) negativePole() float64 { return -v.chassis.potential }
