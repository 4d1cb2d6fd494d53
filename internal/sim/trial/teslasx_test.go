package trial

import (
	"strings"
	"testing"

	"hvdiag/diag"
	"hvdiag/internal/sim"
)

func diagnoseModelS(t *testing.T, text string) *diag.Snapshot {
	t.Helper()
	s, err := sim.Parse("test", []byte("version: 1\n"+text))
	if err != nil {
		t.Fatal(err)
	}
	snapshot, err := diagnose(s, 0)
	if err != nil || snapshot.Profile == nil || snapshot.Profile.Name != "tesla-sx" {
		t.Fatalf("%s: %v, or another profile", text, err)
	}
	return snapshot
}

func TestADayOfAModelS(t *testing.T) {
	const day = `
timeline: [{at: 1s, want: drive}, {at: 15s, want: standby}, {at: 30s, want: sleep}, {at: 35s, want: support},
  {at: 42s, want: ac_charge}, {at: 50s, want: dc_charge}, {at: 60s, want: standby}, {at: 66s, want: drive}]`
	for _, car := range []string{"bricks: 96", "bricks: 84, soc_percent: 20", "lost_percent: 10, noise: 3, drive_rail: on"} {
		if err := judge(diagnoseModelS(t, "duration: 75s\ncar: {profile: tesla-sx, "+car+"}"+day), ""); err != nil {
			t.Errorf("%s: %v", car, err)
		}
	}
}

func TestFaultsOfAModelS(t *testing.T) {
	for fault, code := range map[string]string{
		"lid_ohm: open":                     "hvil.open",
		"leak_ohm: 60k":                     "isolation.low",
		"leak_ohm: 330k":                    "isolation.degraded",
		"positive: welded":                  "contactor.welded",
		"positive: coil_open":               "contactor.blocked",
		"controller: fault":                 "contactor.blocked",
		"precharge_ohm: open":               "precharge.no_rise",
		"link_load_ohm: 150":                "precharge.stalled",
		"odd_brick_v: -0.2, notices: false": "battery.imbalance",
		"odd_brick_v: -1.6":                 "battery.brick_undervoltage",
		"odd_brick_v: 0.5":                  "battery.brick_overvoltage",
		"temperature_degc: 70":              "battery.temperature",
	} {
		const car = "duration: 16s\ntimeline: [{at: 2s, want: support}]\ncar: {profile: tesla-sx, drive_rail: on, "
		var roots []string
		s := diagnoseModelS(t, car+fault+"}")
		for _, f := range s.Findings {
			if f.CausedBy == "" {
				roots = append(roots, f.Code)
			}
		}
		if got := strings.Join(roots, " "); got != code {
			t.Errorf("%s: the root causes are %q, want %s", fault, got, code)
		}
	}
}
