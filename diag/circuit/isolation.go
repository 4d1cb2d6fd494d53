package circuit

import "math"

// Poles are the resistances from each pole to chassis.
type Poles struct{ Positive, Negative float64 }

// Total is both in parallel: what a leak current sees.
func (p Poles) Total() float64 { return Parallel(p.Positive, p.Negative) }

// Parallel returns the resistance of some resistors side by side.
func Parallel(ohms ...float64) float64 {
	var conductance float64
	for _, r := range ohms {
		conductance += 1 / r
	}
	return 1 / conductance
}

// Without takes a known parallel resistor out of a measurement. It is infinite if nothing is left.
func Without(measured, known float64) float64 { return 1 / max(1/measured-1/known, 0) }

// Bridge is a monitor that switches a reference resistor from chassis to each pole in turn.
// Its voltages are the negative pole's distance from chassis, once settled.
type Bridge struct{ Reference float64 }

// Solve works from both switchings: high has the reference on the positive pole, low on the negative.
func (b Bridge) Solve(pack, high, low float64) Poles {
	return Poles{b.Reference * (high - low) / low, b.Reference * (high - low) / (pack - high)}
}

// SolveOne works from one switching, to either pole, and the voltage at rest.
func (b Bridge) SolveOne(pack, rest, switched float64) Poles {
	total := b.Reference * (switched - rest) / (pack - switched)
	if switched < rest {
		total = b.Reference * (rest - switched) / switched
	}
	return Poles{total * pack / rest, total * pack / (pack - rest)}
}

// Source is the resistance through which the Y capacitance settles while switched: τ = Source × Cy.
func (b Bridge) Source(p Poles) float64 { return Parallel(p.Positive, p.Negative, b.Reference) }

// Pulse is a monitor that drives chassis with ±Amplitude through a Sample resistor, on which it
// measures, and one Limit resistor to each pole.
type Pulse struct{ Limit, Sample, Amplitude float64 }

// Solve works from the settled sample voltages of both polarities.
func (m Pulse) Solve(pack, high, low float64) Poles {
	k, total := 2*m.Amplitude/(high-low), m.Total(high, low)
	return Poles{pack * total / (m.Amplitude + pack/2 - k*high), pack * total / (k*high - m.Amplitude + pack/2)}
}

// Total returns both poles in parallel, which is all that can be known with no pack voltage.
func (m Pulse) Total(high, low float64) float64 {
	return m.Sample*2*m.Amplitude/(high-low) - m.internal()
}

// Source is the resistance through which the Y capacitance settles: τ = Source × Cy.
func (m Pulse) Source(p Poles) float64 { return Parallel(p.Positive, p.Negative, m.internal()) }

func (m Pulse) internal() float64 { return m.Sample + m.Limit/2 }

// meterError is the 1 % that Rohde and Kandel (Chalmers, 2025) allow each voltage.
const meterError = 0.01

// Uncertainty returns each pole's worst relative error when pack voltage, and the two measured
// voltages together, are read 1 % high or low.
func Uncertainty(solve func(pack, high, low float64) Poles, pack, high, low float64) Poles {
	exact := solve(pack, high, low)
	var worst Poles
	for _, p := range [...]float64{1 - meterError, 1 + meterError} {
		for _, m := range [...]float64{1 - meterError, 1 + meterError} {
			read := solve(pack*p, high*m, low*m)
			worst.Positive = max(worst.Positive, math.Abs(read.Positive/exact.Positive-1))
			worst.Negative = max(worst.Negative, math.Abs(read.Negative/exact.Negative-1))
		}
	}
	return worst
}

const (
	// body is in ohms, hand to hand, as Rohde and Kandel take it.
	body = 575
	// ISO 17409 allows the Y capacitance maxCharge coulombs in a system of over chargeLimitFrom volts.
	maxCharge       = 1.6e-3
	chargeLimitFrom = 500
)

// Touch returns the energy that a pole stores against chassis, and the first current that it drives through a body.
func Touch(volts, capacitance float64) (joules, amperes float64) {
	return capacitance * volts * volts / 2, math.Abs(volts) / body
}

// MaxYCapacitance returns what ISO 17409 allows at a pack voltage: infinite where it sets no limit.
func MaxYCapacitance(pack float64) float64 {
	if pack <= chargeLimitFrom {
		return math.Inf(1)
	}
	return maxCharge / pack
}
