package circuit

import "math"

// Settling is how many time constants a precharge is given: 99.33 % of the way.
const Settling = 5

// Precharge is a link charged from nothing through a resistor.
type Precharge struct{ Voltage, Resistance, Capacitance float64 }

// Tau is the time constant.
func (p Precharge) Tau() float64 { return p.Resistance * p.Capacitance }

// PeakCurrent flows at the first instant.
func (p Precharge) PeakCurrent() float64 { return p.Voltage / p.Resistance }

// PeakPower is the resistor's, at the first instant.
func (p Precharge) PeakPower() float64 { return p.Voltage * p.PeakCurrent() }

// Energy is what the resistor takes: as much as the link then holds.
func (p Precharge) Energy() float64 { return p.Capacitance * p.Voltage * p.Voltage / 2 }

// MeanPower is the resistor's, over Settling time constants.
func (p Precharge) MeanPower() float64 { return p.Energy() / (Settling * p.Tau()) }

// Approach returns where a voltage is, some time after it set out for a target.
func Approach(from, target, tau, seconds float64) float64 {
	return target + (from-target)*math.Exp(-seconds/tau)
}

// Load returns the resistance that holds a link at a voltage against a precharge resistor.
func Load(pack, link, resistor float64) float64 { return resistor * link / (pack - link) }
