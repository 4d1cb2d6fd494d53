package circuit_test

import (
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"hvdiag/diag/circuit"
	"hvdiag/internal/testkit/reference"
)

// near checks a value against a published figure, to the digits that it was printed with.
func near(t *testing.T, what string, got float64, printed string) {
	t.Helper()
	want, err := strconv.ParseFloat(printed, 64)
	if err != nil {
		t.Fatal(err)
	}
	_, decimals, _ := strings.Cut(printed, ".")
	if !(math.Abs(got-want) <= 0.5001*math.Pow10(-len(decimals))) {
		t.Errorf("%s = %v, want %s", what, got, printed)
	}
}

var (
	thesisBridge = circuit.Bridge{Reference: 492e3}
	thesisPulse  = circuit.Pulse{Limit: 2.4e6, Sample: 27e3, Amplitude: 50}
)

// Tables 4.9 and 4.12 of Rohde and Kandel give the negative pole's error for 64 pairs of poles.
func TestErrorTablesOfTheThesis(t *testing.T) {
	for file, misread := range map[string]func(circuit.Poles) (circuit.Poles, circuit.Poles){
		"bridge-error.tsv": func(p circuit.Poles) (circuit.Poles, circuit.Poles) {
			high, low := thesisBridge.Settled(800, p)
			return thesisBridge.Solve(800*0.99, high*1.01, low*1.01), circuit.Uncertainty(thesisBridge.Solve, 800, high, low)
		},
		"pulse-error.tsv": func(p circuit.Poles) (circuit.Poles, circuit.Poles) {
			high, low := thesisPulse.Settled(800, p)
			return thesisPulse.Solve(800*1.01, high*0.99, low*0.99), circuit.Uncertainty(thesisPulse.Solve, 800, high, low)
		},
	} {
		text, err := os.ReadFile(reference.Path(t, "vectors/"+file))
		if err != nil {
			t.Fatal(err)
		}
		rows := strings.Split(strings.TrimSpace(string(text)), "\n")[1:]
		if len(rows) != 64 {
			t.Fatalf("%s has %d rows", file, len(rows))
		}
		for _, row := range rows {
			cells := strings.Fields(row)
			var p circuit.Poles
			p.Positive, _ = strconv.ParseFloat(cells[0], 64)
			p.Negative, _ = strconv.ParseFloat(cells[1], 64)
			read, worst := misread(p)
			relative := math.Abs(read.Negative/p.Negative - 1)
			near(t, file+" "+row, 100*relative, cells[2])
			if worst.Negative < relative*(1-1e-6) {
				t.Errorf("%s %s: the error bar, %v, is smaller than this case", file, row, worst.Negative)
			}
		}
	}
}

func TestPublishedFigures(t *testing.T) {
	const cy = 2.18e-6
	lab := circuit.Bridge{Reference: 1.2e6}
	even, leaking := circuit.Poles{Positive: 1e6, Negative: 1e6}, circuit.Poles{Positive: 100e3, Negative: 1e6}
	near(t, "table 4.4, bridge τ", lab.Source(even)*cy, "0.769")
	near(t, "table 4.4, pulse τ", thesisPulse.Source(even)*cy, "0.774")
	near(t, "table 4.4, bridge τ with a leak", lab.Source(leaking)*cy, "0.1842")
	near(t, "table 4.4, pulse τ with a leak", thesisPulse.Source(leaking)*cy, "0.1845")
	near(t, "table 4.1, kΩ", lab.Solve(800.7, 720.940, 665.720).Positive/1e3, "99.5")
	near(t, "table 3.4, kΩ", circuit.Without(965.8e3, 20e6)/1e3, "1014.8")
	near(t, "table 3.4, kΩ", circuit.Without(891e3, 10e6)/1e3, "978.15")

	joules, amperes := circuit.Touch(647.1, 1.6e-6)
	near(t, "table 4.14, J", joules, "0.3350")
	near(t, "table 4.14, A", amperes, "1.1254")
	joules, amperes = circuit.Touch(517.582, 2e-6)
	near(t, "table 4.14, J", joules, "0.2679")
	near(t, "table 4.14, A", amperes, "0.90014")
	for volts, microfarads := range map[float64]string{600: "2.67", 800: "2.00", 1000: "1.60"} {
		near(t, "table 3.5, µF", circuit.MaxYCapacitance(volts)*1e6, microfarads)
	}

	gigavac := circuit.Precharge{Voltage: 400, Resistance: 50, Capacitance: 6e-3}
	near(t, "GIGAVAC, five τ", circuit.Settling*gigavac.Tau(), "1.500")
	near(t, "GIGAVAC, τ", gigavac.Tau(), "0.300")
	near(t, "GIGAVAC, A", gigavac.PeakCurrent(), "8.000")
	near(t, "GIGAVAC, J", gigavac.Energy(), "480.0")
	near(t, "GIGAVAC, W", gigavac.MeanPower(), "320.0")
	near(t, "after five τ, %", circuit.Approach(0, 100, 1, circuit.Settling), "99.33")
	near(t, "Texas Instruments, V", circuit.Divided(800, 1e6, 2e3), "1.597")
	near(t, "Tesla, MΩ", circuit.Parallel(10e6, 6e6)/1e6, "3.75")
	low, high := teslaLoop.Expected(2, 0)
	near(t, "Tesla, two nodes", (low+high)/2, "2.400")
}

func TestOneSwitchingGivesWhatBothDo(t *testing.T) {
	poles := circuit.Poles{Positive: 300e3, Negative: 4e6}
	high, low := thesisBridge.Settled(400, poles)
	rest := circuit.Divided(400, poles.Positive, poles.Negative)
	for _, switched := range []float64{high, low} {
		got := thesisBridge.SolveOne(400, rest, switched)
		near(t, "positive", got.Positive, "300000")
		near(t, "negative", got.Negative, "4000000")
	}
}

var teslaLoop = circuit.Loop{Current: 0.02, Node: 60, Tolerance: 0.1, Open: 7.5}

func TestClassify(t *testing.T) {
	none := math.NaN()
	for _, c := range []struct {
		nodes                  int
		out, internal, lid, in float64
		want                   string
	}{
		{3, 3.7, 3.695, 1.22, 1.2, "ok"},
		{2, 2.64, 2.64, 1.08, 1.08, "ok"},
		{0, 4.8, 4.8, none, 1.2, "ok"},
		{3, 0, 0, 0, 0, "unknown"},
		{3, 3.6, none, none, none, "unknown"},
		{3, 3.6, 3.6, 0, 1.2, "ok"},
		{3, 3.6, 9, 1.2, 1.2, "unknown"},
		{3, 3.6, 3.6, 9, 1.2, "unknown"},
		{3, 9, 0, 0, 0, "internal_open"},
		{3, 9, 9, 0, 0, "vehicle_open"},
		{3, 9, 9, 9, 0, "lid_open"},
		{3, 9, 9, 1.2, 0, "lid_open"},
		{3, 9, 9, none, 0, "vehicle_or_lid_open"},
		{3, 9, none, none, 0, "open"},
		{2, 2.0, 2.0, 1.2, 1.2, "node_count"},
		{3, 2.4, 2.4, 1.2, 1.2, "node_count"},
		{2, 3.6, 3.6, 1.2, 1.2, "high_resistance"},
		{3, 1.8, 1.8, 0.6, 0.6, "current_source"},
		{3, 2.4, 2.4, 0, 0, "current_source"},
	} {
		loop := teslaLoop
		loop.Nodes = c.nodes
		probe := func(v float64) circuit.Probe { return circuit.Probe{Volts: v} }
		if got := loop.Classify(probe(c.out), probe(c.internal), probe(c.lid), probe(c.in)); got != c.want {
			t.Errorf("%+v gives %s", c, got)
		}
	}
}

func TestCoarseSignalsGetHalfAStep(t *testing.T) {
	loop := teslaLoop
	loop.Nodes = 3
	for step, want := range map[float64]string{0.1: "ok", 0.001: "high_resistance"} {
		probe := func(v float64) circuit.Probe { return circuit.Probe{Volts: v, Step: step} }
		if got := loop.Classify(probe(4), probe(4), probe(1.2), probe(1.2)); got != want {
			t.Errorf("4.0 V in steps of %v V gives %s, want %s", step, got, want)
		}
	}
}

func TestDividerTest(t *testing.T) {
	for readings, want := range map[[4]float64]string{
		{0, 1.6, 1.6, 0}:     "ok ok",
		{1.6, 1.6, 1.6, 0}:   "welded ok",
		{0, 0, 1.6, 0}:       "stuck_open ok",
		{0, 1.6, 0, 0}:       "ok welded",
		{0, 1.6, 1.6, 1.6}:   "ok stuck_open",
		{1.6, 1.6, 0, 0}:     "welded welded",
		{0.8, 1.6, 1.6, 0.8}: "inconclusive inconclusive",
		{0, 0, 0, 0}:         "stuck_open inconclusive",
	} {
		if first, second := circuit.DividerTest(1.597, readings); first+" "+second != want {
			t.Errorf("%v gives %s and %s, want %s", readings, first, second, want)
		}
	}
}
