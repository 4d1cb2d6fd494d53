package trial

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"hvdiag/diag"
	"hvdiag/internal/sim"
)

// eachSeed diagnoses a scenario, given by name or as text without its version, at several message phases.
func eachSeed(t *testing.T, nameOrText, with string, check func(*diag.Snapshot) error) {
	t.Helper()
	const seeds = 4
	s, err := sim.Load(nameOrText)
	if strings.Contains(nameOrText, ":") {
		s, err = sim.Parse("test", []byte("version: 1\n"+nameOrText))
	}
	if err != nil {
		t.Fatal(err)
	}
	for seed := range seeds {
		varied, err := s.With(strings.Split(strings.TrimSuffix(fmt.Sprintf("seed: %d; %s", seed, with), "; "), "; ")...)
		if err != nil {
			t.Fatal(err)
		}
		snapshot, err := diagnose(varied, 0)
		if err == nil {
			err = check(snapshot)
		}
		if err != nil {
			t.Errorf("%s with %q, seed %d: %v", nameOrText, with, seed, err)
		}
	}
}

const (
	aLongLeak   = "duration: 50s\ncar: {notices: false, leak_ohm: 60k}\ntimeline: [{at: 6s, want: support}, {at: 25s, want: standby}]"
	aWeldTest   = "duration: 6s\ncar: {profile: bench, notices: false, want: weld_test}"
	aClosedLeak = "duration: 20s\ncar: {notices: false, running: true, want: drive, leak_ohm: 60k}"
)

func TestFindingsPointAtThePart(t *testing.T) {
	for _, c := range []struct{ scenario, with, code, detail string }{
		{"contactor.welded", "", "contactor.welded", "contactor=positive set=pack"},
		{"healthy", "fast_negative: welded", "contactor.welded", "contactor=negative set=fastcharge"},
		{aWeldTest, "negative: welded", "contactor.welded", "contactor=negative"},
		{aWeldTest, "positive: welded", "contactor.welded", "contactor=positive"},
		{aWeldTest, "positive: stuck_open", "contactor.stuck_open", "contactor=positive"},
		{"hvil.inverter_open", "", "hvil.inverter_open", "inverter=front"},
		{"hvil.inverter_missing", "", "hvil.inverter_missing", "inverter=front"},
		{"battery.imbalance", "odd_brick: 5", "battery.imbalance", "brick=5"},
		{"battery.sense_harness", "notices: false; odd_brick: 90", "battery.sense_harness", "brick=90"},
		{"ecu.silent", "silent: bms", "ecu.silent", "ecu=BMS"},
		{"isolation.low", "leak_ohm: 10k", "isolation.low", "location=internal pole=positive brick=82"},
		{aLongLeak, "leak_position: 0", "isolation.low", "location=external pole=negative"},
		{aLongLeak, "leak_position: 1; profile: bench", "isolation.low", "location=external pole=positive"},
		{aLongLeak, "leak_position: 0.495; leak_side: internal; leak_ohm: 20k", "isolation.low", "location=internal pole=unknown brick=48"},
		{aClosedLeak, "", "isolation.low", "location=unknown pole=positive"},
	} {
		eachSeed(t, c.scenario, c.with, func(s *diag.Snapshot) error {
			if err := judge(s, c.code); err != nil {
				return err
			}
			detail := s.Finding(c.code).Detail
			for pair := range strings.FieldsSeq(c.detail) {
				if key, want, _ := strings.Cut(pair, "="); detail[key].Word != want && fmt.Sprint(detail[key].Number) != want {
					return fmt.Errorf("want %s, got %v", pair, detail)
				}
			}
			return nil
		})
	}
}

func TestEstimatesRecoverTheCircuit(t *testing.T) {
	const closed = "duration: 60s\ncar: {running: true, want: support, insulation_ohm: 10M, y_f: 1.5u, leak_ohm: 2M}"
	const leaking = 1 / (1/10e6 + 1/2e6)
	for with, want := range map[string][2]float64{
		// A Tesla's figures include the 10 MΩ of its bridge.
		"isolation_phase_s: 10": {1 / (1/leaking + 1/10e6), 5e6},
		"isolation_phase_s: 4":  {1 / (1/leaking + 1/10e6), 5e6},
		"profile: bench":        {leaking, 10e6},
	} {
		eachSeed(t, closed, with, func(s *diag.Snapshot) error {
			for name, truth := range map[string]float64{
				"isolation.positive_resistance": want[0], "isolation.negative_resistance": want[1], "isolation.y_capacitance": 1.5e-6,
			} {
				if r := s.Reading(name); r.State != diag.Valid || math.Abs(r.Number-truth) > min(0.1*truth, 1.5*r.Error) {
					return fmt.Errorf("%s is %+v, want %.3g", name, r, truth)
				}
			}
			return nil
		})
	}
	eachSeed(t, "duration: 30s\ncar: {want: support}", "", func(s *diag.Snapshot) error {
		if r := s.Reading("isolation.positive_resistance"); r.State != diag.Valid || math.Abs(r.Number-5.1e6) > r.Error || r.Error > 1e6 {
			return fmt.Errorf("with Tesla's documented bridge a pole is %v, want 5.1 MΩ", r)
		}
		return nil
	})
	eachSeed(t, "healthy-bench", "link_f: 8m", func(s *diag.Snapshot) error {
		if len(s.Precharges) != 2 || math.Abs(s.Precharges[1].Tau/0.4-1) > 0.05 {
			return fmt.Errorf("want two precharges with τ 0.4 s, got %d: %v", len(s.Precharges), s.Precharges[len(s.Precharges)-1].Tau)
		}
		return nil
	})
}

// A driver who switches off during the precharge, or off and on again at once, has broken nothing.
func TestChangesOfMindAreNoFault(t *testing.T) {
	for _, car := range []string{"profile: tesla-3y", "firmware: 2021; discharge_ohm: open", "profile: bench"} {
		for _, after := range []float64{0.3, 0.45, 0.8, 1.3, 1.5} {
			off := fmt.Sprintf("duration: 10s\ntimeline: [{at: 2s, for: %vs, want: support}, {at: 6s, want: support}]", after)
			again := fmt.Sprintf("duration: 10s\ncar: {running: true, want: support}\ntimeline: [{at: 3s, for: %vs, want: standby}]", after)
			twice := fmt.Sprintf("duration: 10s\ntimeline: [{at: 2s, for: %vs, want: support}, {at: %vs, want: support}]", after, after+2.6)
			for _, text := range []string{off, again, twice} {
				eachSeed(t, text, car, func(s *diag.Snapshot) error { return judge(s, "") })
			}
		}
	}
}

// Switching across the leaking pole hardly moves it. Taken for the other switching, it would give a tenth of the truth.
func TestLopsidedEstimateHoldsThroughTheCycle(t *testing.T) {
	for _, duration := range []int{50, 60, 70, 80} {
		text := fmt.Sprintf("duration: %ds\ncar: {running: true, want: support, isolation_phase_s: 10, leak_ohm: 900k}", duration)
		eachSeed(t, text, "", func(s *diag.Snapshot) error {
			const truth = 1 / (1/900e3 + 2/10.4e6)
			if r := s.Reading("isolation.measured"); r.State != diag.Valid || (r.AtLeast && r.Number > truth) || (!r.AtLeast && math.Abs(r.Number-truth) > 2*r.Error) {
				return fmt.Errorf("got %v, want %.0f Ω", r, truth)
			}
			return judge(s, "")
		})
	}
}

func TestNextStepsNameOnlyRoutinesThatFit(t *testing.T) {
	for with, want := range map[string]string{"profile: tesla-3y": "feim clear-isolation", "profile: bench": "clear-isolation"} {
		eachSeed(t, "car: {want: support, leak_ohm: 60k}", with, func(s *diag.Snapshot) error {
			f := s.Finding("isolation.low")
			if f == nil || strings.Join(f.Routines, " ") != want || strings.Contains(strings.Join(f.NextSteps, " "), "feim") != strings.Contains(want, "feim") {
				return fmt.Errorf("want %s, got %+v", want, f)
			}
			return nil
		})
	}
}
