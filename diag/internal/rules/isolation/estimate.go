package isolation

import (
	"math"

	"hvdiag/diag/circuit"
	"hvdiag/diag/internal/fit"
)

// estimate is what a monitor's switching shows of the circuit.
type estimate struct {
	poles       circuit.Poles
	spread      errorBars
	capacitance fit.Estimate
}

// roughness is the relative error of the total.
func (e *estimate) roughness() float64 { return e.spread.Total() / e.poles.Total() }

// errorBars are the uncertainties of both poles, and of their total.
type errorBars struct {
	circuit.Poles
	total float64
}

// Total returns the total's uncertainty.
func (e errorBars) Total() float64 { return e.total }

// solver gives both poles' resistances from pack voltage and two measured voltages.
type solver func(pack, a, b float64) circuit.Poles

// solveWithErrors solves from pack voltage and two fitted voltages. The error bars are those of
// the fits, with what sensors that are 1 % out would add.
func solveWithErrors(solve solver, pack float64, a, b fit.Estimate) (circuit.Poles, errorBars) {
	poles := solve(pack, a.Value, b.Value)
	var bars errorBars
	for _, signs := range [4][2]float64{{-1, -1}, {-1, 1}, {1, -1}, {1, 1}} {
		corner := solve(pack, a.Value+signs[0]*a.Error, b.Value+signs[1]*b.Error)
		bars.Positive = max(bars.Positive, math.Abs(corner.Positive-poles.Positive))
		bars.Negative = max(bars.Negative, math.Abs(corner.Negative-poles.Negative))
		bars.total = max(bars.total, math.Abs(corner.Total()-poles.Total()))
	}
	sensors := circuit.Uncertainty(solve, pack, a.Value, b.Value)
	totals := circuit.Uncertainty(func(pack, a, b float64) circuit.Poles {
		total := solve(pack, a, b).Total()
		return circuit.Poles{Positive: total, Negative: total}
	}, pack, a.Value, b.Value)
	bars.Positive = math.Hypot(bars.Positive, sensors.Positive*poles.Positive)
	bars.Negative = math.Hypot(bars.Negative, sensors.Negative*poles.Negative)
	bars.total = math.Hypot(bars.total, totals.Positive*poles.Total())
	return poles, bars
}

// capacitanceOf returns the capacitance of a time constant on a resistance.
func capacitanceOf(tau fit.Estimate, ohms, spread float64) fit.Estimate {
	if tau.Error >= tau.Value {
		return fit.Estimate{}
	}
	farads := tau.Value / ohms
	return fit.Estimate{Value: farads, Error: farads * math.Hypot(tau.Error/tau.Value, spread/ohms)}
}

// combine averages two estimates of one thing, by their weights. A zero one is none.
func combine(a, b fit.Estimate) fit.Estimate {
	if a.Value == 0 || b.Value == 0 {
		return fit.Estimate{Value: a.Value + b.Value, Error: a.Error + b.Error}
	}
	share := b.Error * b.Error / (a.Error*a.Error + b.Error*b.Error)
	spread := max(min(a.Error, b.Error), math.Abs(a.Value-b.Value)/2)
	return fit.Estimate{Value: share*a.Value + (1-share)*b.Value, Error: spread}
}
