package sim

import (
	"math"
	"slices"
	"strings"
	"testing"
)

const (
	bmsContactors = "BMS_status.BMS_contactorState"
	teslaLink     = "BMS_hvBusStatus.BMS_packVoltage" // on late firmware
	teslaPack     = "HVP_debugMessage.HVP_packVoltage"
	teslaNegative = "HVP_debugMessage.HVP_packNegativeV"
	teslaLoop     = "HVP_contactorState.HVP_hvilStatus"
	benchLink     = "BenchPower.LinkVoltage"
)

// The voltages and codes are those of Tesla's service documentation.
func TestLoopVoltages(t *testing.T) {
	for _, c := range []struct {
		with                   string
		out, internal, lid, in float64
		code                   float64
	}{
		{"hvil_nodes: 2", 2.4, 2.4, 1.2, 1.2, 1},
		{"hvil_nodes: 3", 3.6, 3.6, 1.2, 1.2, 1},
		{"hvil_nodes: 0", 1.2, 1.2, 1.2, 1.2, 1},
		{"want: standby", 0, 0, 0, 0, 0},
		{"bay_ohm: open", 9, 0, 0, 0, 3},
		{"rear_inverter: unplugged", 9, 0, 0, 0, 3},
		{"vehicle_ohm: open", 9, 9, 0, 0, 4},
		{"lid_ohm: open", 9, 9, 9, 0, 5},
		{"lid_ohm: open; notices: false", 9, 9, 9, 0, 1},
		{"lid_ohm: open; firmware: 2019", 9, 9, 0, 0, 9},
		{"lid_ohm: open; loop_off_s: 1", 0, 0, 0, 0, 5},
		{"node_ohm: 40", 2, 2, 1.2, 1.2, 7},
		{"vehicle_ohm: 50", 3.4, 3.4, 1.2, 1.2, 1},
		{"loop_source_a: 10m", 1.2, 1.2, 0.6, 0.6, 2},
		{"loop_leak_ohm: 120", 1.2, 1.2, 0.6, 0.6, 2},
		{"loop_supply: false", 0, 0, 0, 0, 8},
		{"hvil_nodes: 0; inverters: 3; third_inverter: unplugged", 1.2, 1.2, 1.2, 1.2, 12},
		{"hvil_nodes: 0; lv_v: 7.5", 1.2, 1.2, 1.2, 1.2, 10},
	} {
		t.Run(c.with, func(t *testing.T) {
			r := newRig(t, "car: {want: support}", strings.Split(c.with, "; ")...).run(4)
			r.wantLast("HVP_debugMessage.HVP_hvilOutVoltage", c.out, 0.11)
			r.wantLast("BMS_contactorRequest.BMS_internalHvilSenseV", c.internal, 0.06)
			r.wantLast("BMS_contactorRequest.BMS_hvilCoverVSense", c.lid, 0.03)
			r.wantLast("HVP_debugMessage.HVP_hvilInVoltage", c.in, 0.06)
			r.wantLast(teslaLoop, c.code, 0)
		})
	}
}

func TestOpenLoopOpensTheContactorsExceptInADrive(t *testing.T) {
	r := newRig(t, "hvil.lid_open").run(10)
	r.wantStory(bmsContactors, "OPEN CLOSING CLOSED BLOCKED")
	if t60 := r.crossing(teslaLink, 60, -1, 4.5); t60 > 5.5 {
		t.Errorf("the link was over 60 V until %.2f s", t60)
	}
	newRig(t, "hvil.slow_discharge").run(10).wantLast(teslaLink, 315, 15)

	r = newRig(t, "flapping").run(12)
	r.wantStory(bmsContactors, "CLOSED")
	r.wantStory(teslaLoop, "OK VEHICLE_OPEN_FAULT OK VEHICLE_OPEN_FAULT OK")
}

// A real Model 3 rests at 60 V for 1.0 s, then rises in about 0.3 s and overshoots by 1 %.
func TestBoostPrecharge(t *testing.T) {
	r := newRig(t, "healthy").run(5)
	pack := r.last(teslaPack)
	reached, left := r.crossing(teslaLink, 55, 1, 0), r.crossing(teslaLink, 65, 1, 0)
	near(t, "the plateau", left-reached, 1, 0.06)
	near(t, "the ramp", r.crossing(teslaLink, 0.99*pack, 1, 0)-left, 0.3, 0.04)
	near(t, "the peak", highest(r.trace(teslaLink))/pack, 1.01, 0.004)
	r.wantStory("HVP_pcsControl.HVP_pcsControlRequest", "SHUTDOWN PRECHARGE SUPPORT")

	// 600 W into 100 Ω is 245 V.
	r = newRig(t, "precharge.stalled").run(10)
	near(t, "the stall", highest(r.trace(teslaLink)), math.Sqrt(600*100), 3)
	r.wantStory(bmsContactors, "OPEN CLOSING BLOCKED")
}

func highest(samples []sample) (peak float64) {
	for _, s := range samples {
		peak = max(peak, s.value)
	}
	return peak
}

// GIGAVAC's example: 400 V, 6 mF and 50 Ω give τ 0.3 s and 8 A.
func TestResistorPrecharge(t *testing.T) {
	r := newRig(t, "car: {profile: bench, want: support, soc_percent: 100, noise: 0}").run(3)
	r.wantLast("BenchPower.PackVoltage", 400, 0.5)
	near(t, "τ", r.crossing(benchLink, 400*(1-math.Exp(-2)), 1, 0)-r.crossing(benchLink, 400*(1-math.Exp(-1)), 1, 0), 0.3, 0.015)
	near(t, "the first current", r.trace("BenchPower.PackCurrent")[slices.IndexFunc(r.trace(benchLink), func(s sample) bool { return s.value > 0 })].value, 8, 0.3)
	closedAt := func(name string) float64 { return r.crossing("BenchStatus."+name, 1.5, 1, 0) }
	if n, p, pos := closedAt("Negative"), closedAt("Precharge"), closedAt("Positive"); n >= p || p >= pos {
		t.Errorf("negative closed at %v, the relay at %v and positive at %v", n, p, pos)
	}
	r.wantLast("BenchStatus.Precharge", 0, 0)
}

func TestInrushWeldsTheLastContactor(t *testing.T) {
	const welded, open = 5, 0
	r := newRig(t, "precharge.closed_early").run(8)
	r.wantLast("BenchStatus.Positive", welded, 0)
	r.wantLast("BenchStatus.Negative", open, 0)
	newRig(t, "precharge.closed_early", "close_at_percent: 90").run(8).wantLast("BenchStatus.Positive", open, 0)
}

func TestOnlyADoubleWeldHoldsTheLinkUp(t *testing.T) {
	newRig(t, "contactor.welded").run(10).wantLast(teslaLink, 0, 3)
	r := newRig(t, "contactor.welded", "negative: welded", "notices: false").run(10)
	r.wantLast(teslaLink, r.last(teslaPack), 2)
	r.wantLast(bmsContactors, 1, 0) // OPEN, as it believes
}

// Texas Instruments' table, at 800 V over 1 MΩ and 2 kΩ.
func TestDividerTest(t *testing.T) {
	for with, want := range map[string][4]float64{
		"positive: ok":         {0, 1.6, 1.6, 0},
		"negative: welded":     {1.6, 1.6, 1.6, 0},
		"positive: welded":     {0, 1.6, 0, 0},
		"positive: stuck_open": {0, 1.6, 1.6, 1.6},
		"negative: stuck_open": {0, 0, 0, 0},
	} {
		t.Run(with, func(t *testing.T) {
			r := newRig(t, "car: {profile: bench, bricks: 192, soc_percent: 100, notices: false, want: weld_test}", with).run(5)
			for i, volts := range want {
				r.wantLast("BenchDivider.Measurement"+string(rune('1'+i)), volts, 0.02)
			}
		})
	}
}

func TestLeakPullsChassisToItsOwnPotential(t *testing.T) {
	for _, position := range []string{"0", "0.25", "1"} {
		r := newRig(t, "car: {leak_ohm: 10k, leak_side: internal}", "leak_position: "+position).run(3)
		near(t, "the position", -r.last(teslaNegative)/r.last(teslaPack), number(position), 0.01)
	}
}

func TestOutsideLeakShowsOnlyWhileJoined(t *testing.T) {
	const reading = "BMS_statusIsolation.BMS_isolationResistance"
	r := newRig(t, `
car: {firmware: 2022, leak_ohm: 80k, notices: false}
timeline: [{at: 5s, want: support}, {at: 15s, want: standby}, {at: 25s, want: feim}]`)
	r.run(5).wantLast(reading, 10220, 0) // as much as the signal holds
	r.run(10).wantLast(reading, 80, 0)
	r.run(10).wantLast(reading, 10220, 0)
	r.run(7).wantLast(reading, 80, 0)
	r.wantStory(bmsContactors, "OPEN CLOSING CLOSED OPEN")
}

// Rohde and Kandel, table 4.4: 800 V, 2.18 µF and 1 MΩ a pole give τ 0.774 s.
func TestPulseMonitor(t *testing.T) {
	r := newRig(t, `car: {profile: bench, bricks: 192, soc_percent: 100, want: support, running: true,
      insulation_ohm: 1M, y_f: 2.18u, isolation_phase_s: 10, noise: 0}`).run(50)
	const source, sampled = "BenchPulse.Source", "BenchPulse.Sample"
	edge := r.crossing(source, 0, 1, r.crossing(source, 0, -1, 10))
	var phase []float64
	for _, s := range r.trace(sampled) {
		if s.at > edge+0.1 && s.at < edge+9.8 {
			phase = append(phase, s.value)
		}
	}
	settled := phase[len(phase)-1]
	near(t, "the settled sample", settled, 27e3*50/(27e3+1.2e6+0.5e6), 0.001)
	near(t, "τ", 1/math.Log((phase[0]-settled)/(phase[10]-settled)), 0.774, 0.005)
}

func TestControllerBlocksOnWhatItFinds(t *testing.T) {
	for name, alert := range map[string]string{
		"isolation.low":              "BMS_alertMatrix.BMS_a123_SW_Internal_Isolation",
		"contactor.blocked":          "BMS_alertMatrix.BMS_a151_SW_external_isolation",
		"contactor.dropped_out":      "HVP_alertMatrix.HVP_w039_PackContactorFellOpen",
		"contactor.stuck_open":       "BMS_alertMatrix.BMS_a083_SW_Ctr_Close_Failure",
		"precharge.no_rise":          "PCS_alertMatrix.PCS_a043_hvBusPrechargeFailure",
		"battery.brick_overvoltage":  "BMS_alertMatrix.BMS_a017_SW_Brick_OV",
		"battery.brick_undervoltage": "BMS_alertMatrix.BMS_a018_SW_Brick_UV",
		"battery.temperature":        "BMS_alertMatrix.BMS_a019_SW_Module_OT",
		"battery.sense_harness":      "BMS_alertMatrix.BMS_a129_SW_VSH_Failure",
		"pyro.blown":                 "HVP_alertMatrix.HVP_w036_pyroFuseBlown",
		"pyro.missing":               "HVP_alertMatrix.HVP_w021_PyroMiaFault",
	} {
		t.Run(name, func(t *testing.T) {
			const blocked = 6
			r := newRig(t, name).run(40)
			r.wantLast(alert, 1, 0)
			r.wantLast(bmsContactors, blocked, 0)

			r = newRig(t, name, "notices: false").run(40)
			r.wantStory(alert, "0")
			if story := r.story(bmsContactors); strings.Contains(story, "BLOCKED") {
				t.Errorf("a controller that notices nothing went %s", story)
			}
		})
	}
}

func TestHealthyDay(t *testing.T) {
	r := newRig(t, "healthy-day").run(75)
	r.wantStory("BMS_state_2020.BMS_state", "STANDBY DRIVE SUPPORT STANDBY CHARGE SUPPORT STANDBY CHARGE SUPPORT")
	r.wantStory("HVP_contactorState.HVP_fcContactorSetState", "OPEN CLOSED OPEN")
	r.wantStory("BMS_alertMatrix.BMS_a081_SW_Ctr_Close_Blocked", "0")
	if dc := r.crossing("BMS_hvBusCurrent.BMS_packCurrent", -250, -1, 0); dc < 47 {
		t.Errorf("250 A went in at %.1f s, before the DC charge", dc)
	}
}
