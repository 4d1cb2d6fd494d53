package sim

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/internal/sim/vehicle"
	"hvdiag/internal/sim/world"
	"hvdiag/internal/testkit/reference"
)

func TestVersion1File(t *testing.T) {
	path := reference.Fixture(t, "scenario-1.yaml")
	if s := scenario(t, path); s.Description != "A lid that rattles on a cold morning." || s.Duration != 12*time.Second {
		t.Errorf("got %q for %v", s.Description, s.Duration)
	}
	r := newRig(t, path).run(9.5)
	r.wantStory(teslaLoop, "OK PENTHOUSE_LID_OPEN_FAULT OK PENTHOUSE_LID_OPEN_FAULT OK")
	r.wantLast("BMS_bmbMinMax.BMS_thermistorTMin", -4.5, 0)
	r.run(10).wantLast("BMS_statusIsolation.BMS_isolationResistance", 1/(1/1500.0+1/5200.0), 40)
}

func TestStepsCanAdjoinAndOverlap(t *testing.T) {
	newRig(t, `
car: {profile: bench, temperature_degc: 1}
timeline:
  - {at: 3s, for: 1s, temperature_degc: 4}
  - {at: 1s, for: 2s, temperature_degc: 2}
  - {at: 1.5s, for: 1s, temperature_degc: 3}`).run(5).wantStory("BenchBrickSummary.Coolest", "1 2 3 2 4 1")
}

func TestMistakesNameLineAndCure(t *testing.T) {
	for text, want := range map[string]string{
		"car: {lid: open}":                                      `line 2: there is no setting "lid": did you mean lid_ohm?`,
		"car: {colour: red}":                                    "docs/developers/simulator.md lists them",
		"car:\n  leak_ohm: 1,5k":                                `line 3: leak_ohm is "1,5k": give a number of ohms`,
		"car: {leak_ohm: .inf}":                                 "or the word open",
		"car: {soc_percent: nan}":                               "give a number from -5 to 110",
		"car: {soc_percent: 0x10}":                              "give a number from -5 to 110",
		"car: {soc_percent: }":                                  "give a number from -5 to 110",
		"car: {bricks: 96.5}":                                   "give a whole number from 60 to 216",
		"car: {notices: maybe}":                                 "give true or false",
		"car: {want: fly}":                                      "give one of sleep, standby",
		"car: {want: [drive]}":                                  "want takes one value",
		"car: {seed: 1, seed: 2}":                               "seed is given twice",
		"car: {vin: 1M8GDM9AXKPO42788}":                         "with no I, O or Q",
		"car: fast":                                             "line 2: car is made of pairs",
		"car: {profile: bench, boost_w: 1}":                     "boost_w does nothing on a bench: leave it out, or set profile: tesla-3y",
		"car: {bricks: 192}":                                    "at most 108 bricks",
		"car: {odd_brick: 100}":                                 "no brick 100: give 1 to 96",
		"car: {hvil_nodes: 4}":                                  "at most 3 nodes",
		"car: {hvil_nodes: 0, firmware: 2020}":                  "firmware 2022 or later",
		"car: {third_inverter: unplugged}":                      "raise inverters",
		"car: {alert: BMS_a037}":                                "did you mean BMS_a037_SW_Flood_Port_Open?",
		"duration: soon":                                        `line 2: duration is "soon": give a time`,
		"duration: 0":                                           "give a time from 10ms",
		"want: drive":                                           `line 2: there is no key "want" here`,
		"timeline: {at: 1s}":                                    "line 2: want a list",
		"timeline:\n- {want: drive}":                            "line 3: the step has no time",
		"timeline:\n- {at: 1s}":                                 "line 3: the step changes nothing",
		"timeline:\n- {at: -1s, want: drive}":                   `at is "-1s"`,
		"timeline:\n- {at: 1, for: 2, every: 2, lv_v: 9}":       "make for shorter than every",
		"timeline:\n- {at: 1, lv_v: 9}\n- {at: 2, bricks: 100}": "line 4: bricks cannot change while the car runs",
	} {
		_, err := Parse("my.yaml", []byte("version: 1\n"+text))
		if err == nil || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), "scenario my.yaml: ") {
			t.Errorf("%q gave %v, want %s", text, err, want)
		}
	}
}

func TestLoadErrors(t *testing.T) {
	dir := t.TempDir()
	file := func(name, text string) string {
		path := filepath.Join(dir, name)
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		return path
	}
	for name, want := range map[string]string{
		"hvil.lidopen": "did you mean hvil.lid_open?",
		"lid_open":     "did you mean hvil.lid_open?",
		"zebra":        "`hvdiag sim list --all` names them",
		"":             "there is no scenario",
		"none.yaml":    "cannot read the scenario none.yaml",
		dir:            "cannot read the scenario",
		file("new.yaml", "version: 2\nweather: rain"):     "version 2 is newer",
		file("empty.yaml", ""):                            "it is empty",
		file("large.log", strings.Repeat("x", maxFile+1)): "too large for a scenario",
	} {
		if _, err := Load(name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v, want %s", name, err, want)
		}
	}
}

func TestWithLeavesTheOriginalAlone(t *testing.T) {
	s := scenario(t, "hvil.high_resistance")
	before := record(t, s)
	if _, err := s.With("vehicle_ohm: 100", "firmware: 2019"); err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(before, record(t, s)) {
		t.Error("the original changed")
	}
	newRig(t, "hvil.high_resistance", "vehicle_ohm: 100", "noise: 0").run(8).wantStory("HVP_debugMessage.HVP_hvilOutVoltage", "0 2.4 4.4")
}

func TestManualHasEverySettingAndScenario(t *testing.T) {
	page, err := os.ReadFile(filepath.Join(reference.Root(t), "docs", "developers", "simulator.md"))
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	for _, k := range keys {
		names = append(append(names, k.name), k.words...)
	}
	for _, s := range append(Extras(), Sockets()...) {
		names = append(names, s.Name)
	}
	for _, name := range names {
		if !strings.Contains(string(page), "`"+name+"`") {
			t.Errorf("docs/developers/simulator.md lacks `%s`", name)
		}
	}
}

// FuzzParse wants a file to be refused, or else to give a car that runs with finite voltages.
func FuzzParse(f *testing.F) {
	for _, name := range builtInNames() {
		text, err := Source(name)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		s, err := Parse("fuzz", text)
		if err != nil {
			return
		}
		s.Duration = min(s.Duration, 6*time.Second)
		car, err := New(s, Options{})
		if err != nil {
			t.Fatal(err)
		}
		drain(t, car, func(*can.Frame) {})
		wantFinite(t, car.vehicle)
	})
}

// FuzzRequests sends an unlocked ECU any frames at all.
func FuzzRequests(f *testing.F) {
	f.Add([]byte("\x04\x31\x01\xFE\x03\x00\x00\x00\x02\x11\x01\x00\x00\x00\x00\x00"))
	f.Add([]byte("\x10\x12\x27\x06\x00\x00\x00\x00\x21\x00\x00\x00\x00\x00\x00\x00\x03\x22\xFD\x10\x00\x00\x00\x00\x30\x00\x00"))
	f.Fuzz(func(t *testing.T, data []byte) {
		r := newRig(t, "parked")
		for _, e := range r.vehicle.ECUs.Servers {
			e.Extended, e.Unlocked = true, true
		}
		for payload := range slices.Chunk(data[:min(len(data), 512)], 8) {
			for _, id := range []uint32{0x602, 0x610, 0x6F0} {
				frame := can.Frame{ID: id}
				frame.SetPayload(payload)
				if err := r.WriteFrame(&frame); err != nil {
					t.Fatal(err)
				}
			}
			r.run(0.05)
		}
		wantFinite(t, r.vehicle)
	})
}

// TestExtremeCircuitsStayFinite sets numbers to the ends of their ranges, at random.
func TestExtremeCircuitsStayFinite(t *testing.T) {
	var r world.Random
	for run := range 300 {
		s := scenario(t, "duration: 6s\ntimeline: [{at: 0, want: drive}, {at: 4s, want: weld_test}]", "profile: "+world.Choose(run%2 == 0, "tesla-3y", "bench"))
		for _, k := range keys {
			values := append([]string{k.low, k.high}, k.words...)
			if next, err := s.With(k.name + ": " + values[int(r.Uniform()*float64(len(values)))]); err == nil && r.Uniform() < 0.2 {
				s = next
			}
		}
		car, err := New(s, Options{})
		if err != nil {
			t.Fatal(err)
		}
		drain(t, car, func(*can.Frame) {})
		wantFinite(t, car.vehicle)
	}
}

func wantFinite(t *testing.T, v *vehicle.Vehicle) {
	t.Helper()
	c := v.Circuit
	values := []float64{
		c.Pack.Voltage, c.Pack.Current, c.Power.Link, c.Power.LV, c.Loop.Out, c.Loop.In, c.Chassis.Potential, c.Load.Speed,
	}
	for i, x := range values {
		if near(t, "value "+string(rune('0'+i)), x, 0, 1e5); t.Failed() {
			t.Fatalf("with %+v", v.World.Settings)
		}
	}
}
