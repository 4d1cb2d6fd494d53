package calc

import (
	"errors"
	"fmt"
	"math"

	"hvdiag/diag/circuit"
	"hvdiag/diag/profile"
	"hvdiag/internal/si"
)

// unreliable is the relative error from which a pole's figure is not worth giving.
const unreliable = 0.5

var settling = Input{
	Name: "tau", Unit: "s", Help: "the time constant of the settling, to give the Y capacitance", Optional: true,
}

var bridge = Calculation{
	Name: "bridge", Short: "Work each pole's isolation out from a switched bridge",
	Example: "  hvdiag calc bridge --voltage 800.7 --reference 1.2M --high 720.94 --low 665.72",
	Inputs: []Input{
		packVoltage,
		{Name: "reference", Unit: "ohm", Help: "the resistor that is switched"},
		{
			Name: "high", Unit: "V",
			Help: "the negative pole's distance from chassis, with the resistor on the positive pole",
		},
		{Name: "low", Unit: "V", Help: "the same, with it on the negative pole"},
		settling,
	},
	Run: func(v Values) (*Result, error) {
		pack, high, low := v.one("voltage"), v.one("high"), v.one("low")
		if low >= high || high >= pack {
			return nil, errors.New("these cannot be a bridge's: --low must be under --high, and --high under --voltage")
		}
		b := circuit.Bridge{Reference: v.one("reference")}
		poles := b.Solve(pack, high, low)
		return polesResult(v, poles, circuit.Uncertainty(b.Solve, pack, high, low), b.Source(poles)), nil
	},
}

var pulse = Calculation{
	Name: "pulse", Short: "Work each pole's isolation out from a pulse monitor",
	Example: "  hvdiag calc pulse --voltage 800 --limit 2.4M --sample 27k --amplitude 50 --high 0.782 --low -0.782",
	Inputs: []Input{
		{Name: "voltage", Unit: "V", Help: "pack voltage; with 0 only the total can be known", Signed: true},
		{Name: "limit", Unit: "ohm", Help: "the resistor to each pole"},
		{Name: "sample", Unit: "ohm", Help: "the resistor that is measured on"},
		{Name: "amplitude", Unit: "V", Help: "the source's voltage, either way"},
		{Name: "high", Unit: "V", Help: "the settled sample with the source positive", Signed: true},
		{Name: "low", Unit: "V", Help: "the same with it negative", Signed: true},
		settling,
	},
	Run: func(v Values) (*Result, error) {
		pack, high, low := v.one("voltage"), v.one("high"), v.one("low")
		m := circuit.Pulse{Limit: v.one("limit"), Sample: v.one("sample"), Amplitude: v.one("amplitude")}
		total := m.Total(high, low)
		switch {
		case pack < 0:
			return nil, errors.New("--voltage is under 0: give the pack's voltage, or 0 if there is none")
		case low >= high:
			return nil, errors.New("--low must be under --high: mind its sign")
		case total <= 0:
			return nil, errors.New("the samples are further apart than a dead short would make them: " +
				"check the resistors and the amplitude, and otherwise take it for a short")
		case pack == 0:
			r := new(Result)
			r.pole("positive", 0, 0, total)
			r.pole("negative", 0, 0, total)
			r.totals(v, total, m.Source(circuit.Poles{Positive: 2 * total, Negative: 2 * total}))
			return r, nil
		}
		poles := m.Solve(pack, high, low)
		return polesResult(v, poles, circuit.Uncertainty(m.Solve, pack, high, low), m.Source(poles)), nil
	},
}

func polesResult(v Values, poles, relative circuit.Poles, source float64) *Result {
	r := new(Result)
	r.pole("positive", poles.Positive, relative.Positive, poles.Total())
	r.pole("negative", poles.Negative, relative.Negative, poles.Total())
	r.totals(v, poles.Total(), source)
	perVolt := profile.DefaultLimits().IsolationLow
	r.number("limit_ohm", fmt.Sprintf("limit, at %.0f Ω per volt", perVolt), perVolt*v.one("voltage"), "ohm")
	r.note("The errors are the worst of 1 %% on pack voltage and 1 %% on both readings together. " +
		"What they share can cancel out.")
	return r
}

// pole adds a pole's resistance. Neither pole can have less than both together, which bounds a poor figure.
func (r *Result) pole(name string, ohms, relative, total float64) {
	if !(ohms > 0) {
		ohms, relative = math.NaN(), math.NaN()
	}
	r.number(name+"_ohm", "", ohms, "ohm")
	r.number(name+"_error_percent", "", math.Round(relative*1e8)/1e6, "%")
	switch label := name + " pole"; {
	case relative < unreliable:
		r.line(label, fmt.Sprintf("%s ± %.1f %%", si.Format(ohms, "ohm"), 100*relative))
	case ohms > 3*total:
		atLeast := si.Format(max(ohms/(1+relative), total), "ohm")
		r.line(label, fmt.Sprintf("more than %s (the figure, %s, is unreliable)", atLeast, si.Format(ohms, "ohm")))
	case ohms > 0:
		r.line(label, fmt.Sprintf("unreliable: about %s ± %.0f %%", si.Format(ohms, "ohm"), 100*relative))
	default:
		r.line(label, "more than "+si.Format(total, "ohm"))
	}
}

func (r *Result) totals(v Values, total, source float64) {
	r.number("total_ohm", "both together", total, "ohm")
	if v.has("tau") {
		r.number("y_capacitance_f", "Y capacitance", v.one("tau")/source, "F")
	}
}

var touch = Calculation{
	Name: "touch", Short: "Work out the shock that the Y capacitance can give",
	Example: "  hvdiag calc touch --voltage 647.1 --capacitance 1.6uF",
	Inputs: []Input{
		{Name: "voltage", Unit: "V", Help: "a pole's voltage against chassis", Signed: true},
		{Name: "capacitance", Unit: "F", Help: "the Y capacitance"},
	},
	Run: func(v Values) (*Result, error) {
		joules, amperes := circuit.Touch(v.one("voltage"), v.one("capacitance"))
		limit := profile.DefaultLimits().TouchEnergy
		r := new(Result)
		r.number("energy_j", "stored energy", joules, "J")
		r.number("limit_j", "ISO 6469-3 allows", limit, "J")
		r.number("peak_current_a", "first current through a body", amperes, "A")
		if joules > limit {
			r.note("That is over the limit.")
		}
		return r, nil
	},
}
