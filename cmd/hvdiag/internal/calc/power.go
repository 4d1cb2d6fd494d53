package calc

import (
	"errors"
	"fmt"

	"hvdiag/diag/circuit"
	"hvdiag/diag/profile"
	"hvdiag/internal/si"
)

var packVoltage = Input{Name: "voltage", Unit: "V", Help: "pack voltage"}

var precharge = Calculation{
	Name: "precharge", Short: "Size a precharge resistor, or time one",
	Example: "  hvdiag calc precharge --voltage 400 --capacitance 6mF --time 1.5s\n" +
		"  hvdiag calc precharge --voltage 360 --capacitance 1.2mF --resistance 33",
	Inputs: []Input{
		packVoltage,
		{Name: "capacitance", Unit: "F", Help: "the link's capacitance"},
		{Name: "time", Unit: "s", Help: "the time allowed, which is five time constants", Optional: true},
		{Name: "resistance", Unit: "ohm", Help: "the resistor, in place of --time", Optional: true},
	},
	Run: func(v Values) (*Result, error) {
		if v.has("time") == v.has("resistance") {
			return nil, errors.New("give either --time, to size the resistor, or --resistance, to time it")
		}
		p := circuit.Precharge{
			Voltage: v.one("voltage"), Capacitance: v.one("capacitance"), Resistance: v.one("resistance"),
		}
		if v.has("time") {
			p.Resistance = v.one("time") / circuit.Settling / p.Capacitance
		}
		r := new(Result)
		r.number("resistance_ohm", "resistor", p.Resistance, "ohm")
		r.number("tau_s", "time constant", p.Tau(), "s")
		r.number("time_s", "time to 99.3 %", circuit.Settling*p.Tau(), "s")
		r.number("peak_current_a", "peak current", p.PeakCurrent(), "A")
		r.number("energy_j", "energy in the resistor", p.Energy(), "J")
		r.number("mean_power_w", "mean power", p.MeanPower(), "W")
		r.number("peak_power_w", "peak power", p.PeakPower(), "W")
		return r, nil
	},
}

var weld = Calculation{
	Name: "weld", Short: "Judge two contactors by the four readings of a divider test",
	Example: "  hvdiag calc weld --voltage 800 --top 1M --bottom 2k --readings 0,1.6,1.6,0",
	Inputs: []Input{
		packVoltage,
		{Name: "top", Unit: "ohm", Help: "the divider's upper resistor"},
		{Name: "bottom", Unit: "ohm", Help: "its lower resistor, on which the voltage is read"},
		{Name: "readings", Unit: "V", Help: "measurements 1 to 4, between commas", Signed: true, Count: 4},
	},
	Run: func(v Values) (*Result, error) {
		expected := circuit.Divided(v.one("voltage"), v.one("top"), v.one("bottom"))
		first, second := circuit.DividerTest(expected, [4]float64(v["readings"]))
		r := new(Result)
		r.number("expected_v", "a live path reads", expected, "V")
		r.word("contactor_1", "contactor 1", first)
		r.word("contactor_2", "contactor 2", second)
		if first == "inconclusive" || second == "inconclusive" {
			r.note("Healthy readings are 0 V, %[1]s, %[1]s and 0 V. "+
				"A reading near neither value, or one that rests on a faulty contactor, proves nothing.",
				si.Format(expected, "V"))
		}
		return r, nil
	},
}

var hvil = Calculation{
	Name: "hvil", Short: "Find the break in an interlock loop from its four voltages",
	Example: "  hvdiag calc hvil --out 9 --internal 9 --lid 9 --in 0 --nodes 3\n" +
		"  hvdiag calc hvil --out 2.9 --in 1.2 --nodes 2",
	Inputs: []Input{
		{Name: "out", Unit: "V", Help: "the voltage at the source", Signed: true},
		{Name: "internal", Unit: "V", Help: "after the connectors in the ancillary bay", Signed: true, Optional: true},
		{Name: "lid", Unit: "V", Help: "before the lid's switch", Signed: true, Optional: true},
		{Name: "in", Unit: "V", Help: "back at the controller", Signed: true},
		{
			Name:   "nodes",
			Help:   "how many nodes the loop has, the controller's own included; 0 for HVIL over CAN",
			Signed: true, Optional: true,
		},
	},
	Run: func(v Values) (*Result, error) {
		limits := profile.DefaultLimits()
		loop := limits.Loop()
		if v.has("nodes") {
			if loop.Nodes = max(int(v.one("nodes")), 1); v.one("nodes") < 0 || loop.Nodes > loop.MostNodes() {
				return nil, fmt.Errorf("--nodes is %v: give 0 to %d", v.one("nodes"), loop.MostNodes())
			}
		}
		probe := func(name string) circuit.Probe { return circuit.Probe{Volts: v.one(name)} }
		class := loop.Classify(probe("out"), probe("internal"), probe("lid"), probe("in"))
		r := new(Result)
		r.word("class", "class", class)
		if v.has("nodes") {
			r.line("out should be", voltRange(loop.Expected(loop.Nodes, 0)))
		}
		r.line("in should be", voltRange(loop.Expected(1, 0)))
		switch class {
		case "ok":
		case "unknown":
			r.note("All near 0 V means that the source is off, as it is whenever the car is idle. " +
				"Otherwise the readings contradict each other: measure again.")
		case "high_resistance":
			r.number("extra_ohm", "extra resistance", loop.Excess(v.one("out"), v.one("in")), "ohm")
			fallthrough
		default:
			r.note("The manual's page on findings says where to look, under hvil.%s.", class)
		}
		return r, nil
	},
}

func voltRange(low, high float64) string { return fmt.Sprintf("%.2f to %.2f V", low, high) }
