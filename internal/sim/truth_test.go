package sim

import (
	"math/rand/v2"
	"strings"
	"testing"

	"hvdiag/internal/sim/vehicle"
)

func TestTruthNamesTheFirstBrokenStep(t *testing.T) {
	const bench, blind = "profile: bench; ", "notices: false; "
	for with, want := range map[string]string{
		"lv_v: 5":                                        "supply",
		bench + "lv_v: 6.5":                              "supply",
		"dead: bms":                                      "controllers",
		"dead: pcs; lid_ohm: open":                       "controllers",
		blind + "controller: fault":                      "controllers",
		blind + "stack: open":                            "battery",
		"pack_sense_percent: 1":                          "battery",
		"odd_brick_v: -4.5":                              "battery",
		"lost_sensor: bricks":                            "battery",
		"lid_ohm: open; loop_off_s: 1":                   "interlock",
		blind + "bay_ohm: open; boost_w: 0":              "interlock",
		"leak_ohm: 10k":                                  "isolation",
		"negative: welded":                               "contactors",
		"controller: weld":                               "contactors",
		"leak_ohm: 10k; boost_w: 0":                      "precharge",
		"controller: hung":                               "precharge",
		bench + "precharge_relay: coil_open":             "precharge",
		blind + "positive: coil_open":                    "closed",
		bench + blind + "contact_ohm: 1k":                "closed",
		bench + blind + "positive: stuck_open":           "closed",
		"contact_ohm: 0.1":                               "up",
		blind + "lid_ohm: open; odd_brick_v: -4.5":       "up",
		"chemistry: lfp; bricks: 108; silent: hvc":       "up",
		"converter_v: 0; lv_v: 12.1":                     "up support",
		bench + "converter_v: 11.7; lv_v: 12.1":          "up support",
		"pack_sense_percent: 112; boost_w: 0":            "battery",
		"temperature_degc: 59.5; boost_w: 0":             "battery",
		bench + "close_at_percent: 50; contact_ohm: 100": "precharge",
		"converter_v: 12.4; lost_sensor: isolation":      "up",
	} {
		got := newRig(t, "car: {want: support}", strings.Split(with, "; ")...).run(10).Truth()
		step, up := strings.CutPrefix(want, "up")
		if got != (vehicle.Truth{Asked: true, Up: up, StoppedAt: strings.TrimSpace(step)}) {
			t.Errorf("%s: %+v, want %s", with, got, want)
		}
	}
}

func TestTruthIsOfTheLatestRequest(t *testing.T) {
	r := newRig(t, `
car: {want: support}
timeline: [{at: 3s, for: 1s, lid_ohm: open}, {at: 10s, for: 3s, want: standby}]`)
	if got := r.run(9).Truth(); got.Up || r.last(bmsContactors) != 4 {
		t.Errorf("a car that dropped out and closed again is %+v", got)
	}
	if got := r.run(2).Truth(); got.Asked {
		t.Errorf("an idle car is %+v", got)
	}
	if got := r.run(6).Truth(); !got.Up {
		t.Errorf("after the second request it is %+v", got)
	}
}

func TestUnlistedFaultsOnTheBus(t *testing.T) {
	try := func(with ...string) *rig { return newRig(t, "car: {want: support}", with...).run(5) }
	try("controller: fault").wantStory("BMS_state.BMS_state", "FAULT")
	try("controller: weld").wantStory("BMS_state.BMS_state", "WELD")
	hung := try("controller: hung")
	hung.wantStory("BMS_contactorRequest.BMS_packContactorRequest", "CLOSE")
	hung.wantStory(bmsContactors, "OPEN")
	try("stack: open").wantLast(teslaPack, 0, 0.5)
	try("pack_sense_percent: 50").wantLast(teslaPack, 185, 2)
	try("odd_brick_v: -4.5").wantLast("BMS_bmbMinMax.BMS_brickVoltageMin", 0, 0.003)
	try("lost_sensor: temperature").wantLast("BMS_bmbMinMax.BMS_thermistorTMin", 87.5, 0)
	try("profile: bench", "lost_sensor: current").wantLast("BenchPower.PackCurrent", -3276.8, 0.01)
	try("dead: pcs").wantLast("BMS_alertMatrix.BMS_a052_SW_PCS_MIA", 1, 0)
	// 900 W at about 345 V is 2.6 A, so 10 Ω take some 25 V.
	try("contact_ohm: 10").wantLast(teslaLink, 345, 3)
	if dead := try("lv_v: 5"); len(dead.frames) > 0 {
		t.Errorf("with no supply it sent %d frames", len(dead.frames))
	}
}

func TestPartsBreakWithinTheirRanges(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, text := range []string{"car: {inverters: 3}", "car: {profile: bench}"} {
		s := scenario(t, text)
		if len(s.Parts()) < 30 {
			t.Errorf("%s has only %d parts", text, len(s.Parts()))
		}
		for _, part := range s.Parts() {
			for range 20 {
				if _, err := s.With(part.Name() + ": " + part.Break(r)); err != nil {
					t.Error(err)
				}
			}
		}
	}
}
