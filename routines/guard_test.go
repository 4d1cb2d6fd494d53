package routines_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/diag"
	"hvdiag/diag/profile"
	"hvdiag/internal/testkit/reference"
	"hvdiag/replay"
	"hvdiag/routines"
)

// Cars that the built-in scenarios do not have.
const (
	driving  = "duration: 8s\ncar: {running: true, want: drive, speed_kmh: 0}\n"
	charging = "duration: 8s\ncar: {running: true, want: ac_charge}\n"
	running  = "duration: 8s\ncar: {running: true, want: support, soh_test: stuck, vin: 0HVTEST0000000001}\n"
	idle     = "duration: 8s\ncar: {soc_percent: 95}\n" // its interlock has never been on
	// Blocked by an outside leak that dries only after the contactors have opened, or never.
	driedOpen = "duration: 20s\ncar: {firmware: 2023, running: true, want: drive, leak_ohm: 40k}\ntimeline:\n" +
		"  - {at: 7s, want: standby}\n  - {at: 11s, want: support}\n  - {at: 12s, leak_ohm: open}\n"
	stillWet = "duration: 30s\ncar: {firmware: 2023, running: true, want: drive, leak_ohm: 40k}\ntimeline:\n" +
		"  - {at: 7s, want: standby}\n  - {at: 11s, want: support}\n"
)

// The ids of a Tesla's messages.
const (
	bmsStatus, bmsAlerts, hvpAlerts, contactorState, speed, isolation = 0x212, 0x320, 0x3AA, 0x20A, 0x257, 0x32A
	parkingBrake, powerState, vin                                     = 0x2E8, 0x221, 0x405
)

func forging(message, signal string, value float64) func(*rig) {
	return func(r *rig) { r.forge(message, signal, value) }
}

func muting(ids ...uint32) func(*rig) { return func(r *rig) { r.mute(ids...) } }

func hearing(frame string) func(*rig) {
	return func(r *rig) { r.after(15*time.Second, func() { r.inject = append(r.inject, r.frame(frame)) }) }
}

// The rig itself fails a refused run that has sent anything.
func TestEachGuardRefuses(t *testing.T) {
	const blocked = "contactor.blocked"
	tesla, err := profile.Load("tesla-3y")
	must(t, err)
	cases := []struct {
		guard, when, routine, car string
		settings                  []string
		spoil                     func(*rig)
	}{
		{"vehicle recognised", "named but silent", "reset-soh", running, nil, func(r *rig) {
			r.unplugged = true
			r.connect(diag.Options{Profiles: []*profile.Profile{tesla}})
		}},
		{"vehicle recognised", "too little traffic", "reset-soh", running, nil, func(r *rig) {
			r.mute(bmsStatus, contactorState, 0x132)
			r.connect(diag.Options{})
		}},
		{"limits not loosened", "", "reset-soh", running, nil, func(r *rig) {
			r.connect(diag.Options{Limits: map[string]float64{"isolation_low_ohm_per_v": 1}})
		}},
		{"standing still", "moving", "reset-soh", driving, []string{"speed_kmh: 30"}, nil},
		{"standing still", "closed with no speed", "reset-soh", running, nil, muting(speed, parkingBrake)},
		{"neither in drive nor charging", "drive", "reset-soh", driving, nil, nil},
		{"neither in drive nor charging", "charging", "reset-soh", charging, nil, nil},
		{"neither in drive nor charging", "stale", "reset-soh", running, nil, muting(bmsStatus)},
		{"no other tester", "", "reset-soh", running, nil, hearing("602#023E000000000000")},
		{"no other tester", "to all ECUs", "reset-soh", running, nil, hearing("7DF#023E800000000000")},
		{"contactors blocked", "", unblock, running, nil, nil},
		{"contactors blocked", "stale", unblock, blocked, nil, muting(bmsStatus, contactorState)},
		{"contactors open or blocked", "feim", "feim", running, nil, nil},
		{"contactors open or blocked", "force-hvil", "force-hvil", running, nil, nil},
		{"contactors open", "weld-test", "weld-test", running, nil, nil},
		{"contactors open", "reset-soc", "reset-soc", running, []string{"soc_percent: 95"}, nil},
		{"contactors open", "reset-bms", "reset-bms", blocked, nil, nil},
		{"contactors closed", "", "discharge", "parked", nil, nil},
		{"no weld", "clearing", unblock, "contactor.welded", nil, nil},
		{"no weld", "feim", "feim", "contactor.welded", nil, nil},
		{"no weld", "reset-bms", "reset-bms", "contactor.welded", nil, nil},
		{"no weld", "fast charge", unblock, blocked, nil, forging("HVP_contactorState", "HVP_fcContactorSetState", 7)},
		{"no HVIL fault", "", unblock, blocked, nil, forging("HVP_contactorState", "HVP_hvilStatus", 5)},
		{"no HVIL fault", "a code that is not known", unblock, blocked, nil, forging("HVP_contactorState", "HVP_hvilStatus", 15)},
		{"HVIL seen OK", "never", "feim", idle, nil, nil},
		{"HVIL seen OK", "over a minute ago", "weld-test", "parked", nil, func(r *rig) { r.wait(time.Minute) }},
		{"HVIL seen OK", "faulty since", "feim", "hvil.lid_open", nil, nil},
		{"isolation above the limit", "unblocking", unblock, "isolation.low", nil, nil},
		{"isolation above the limit", "clearing", "clear-isolation", "isolation.low", nil, nil},
		{"isolation above the limit", "weld-test", "weld-test", "isolation.low", nil, nil},
		{"isolation above the limit", "stale", "clear-isolation", running, nil, muting(isolation)},
		{"no leak outside the pack", "clearing", "clear-isolation", stillWet, nil, nil},
		{"no leak outside the pack", "unblocking", unblock, stillWet, nil, nil},
		{"no leak outside the pack", "connected late", "clear-isolation", stillWet, nil, func(r *rig) { r.connect(diag.Options{}) }},
		{"no leak outside the pack", "no alerts", "clear-isolation", "parked", nil, func(r *rig) {
			r.mute(bmsAlerts)
			r.connect(diag.Options{})
		}},
		{"no pyro fault", "", unblock, "pyro.blown", nil, nil},
		{"no pyro fault", "no alerts", unblock, blocked, nil, muting(hvpAlerts)},
		{"low-voltage battery sound", "", "feim", "parked", nil, forging("PCS_dcdcRailStatus", "PCS_dcdcLvBusVolt", 9.8)},
		{"current low enough to open", "", "open-contactors", running + "timeline: [{at: 4s, link_load_ohm: 10}]", nil, nil},
		{"state of charge under 15 % or over 90 %", "", "reset-soc", "parked", []string{"soc_percent: 60"}, nil},
		{"restart not forbidden", "", "reset-bms", "parked", []string{"alert: BMS_a180_SW_ECU_reset_blocked"}, nil},
		{"restart not forbidden", "no alerts", "reset-bms", "parked", nil, muting(bmsAlerts)},
		{"no other fault", "", "discharge", "battery.brick_undervoltage", nil, nil},
		{"no other fault", "the BMS's alerts stop", "reset-soh", running, nil, muting(bmsAlerts)},
		{"no other fault", "the HVP's alerts stop", "reset-soh", running, nil, muting(hvpAlerts)},
		{"the pack is being measured", "", "discharge", running, nil, muting(isolation)},
		{"the same vehicle", "", "reset-soh", running, []string{oneVIN}, func(r *rig) {
			r.runner.Guards(request(r.t, "reset-soh"), r.monitor.Snapshot())
			r.moveTo(running, otherCarsVIN)
		}},
		{"a target under the state of charge", "", "discharge", running, []string{"soc_percent: 40"}, nil},
		{"pack not too warm", "", "discharge", running, []string{"temperature_degc: 53"}, nil},
		{"a backup of this vehicle", "", "replace-hvc", running, nil, nil},
	}
	tested := map[string]bool{}
	for _, c := range cases {
		tested[c.guard] = true
		t.Run(strings.TrimSpace(c.guard+" "+c.when), func(t *testing.T) {
			r := newRig(t, c.car, c.settings...)
			if c.spoil != nil {
				c.spoil(r)
				r.wait(17 * time.Second) // three periods of the slowest reading
			}
			result := r.run(c.routine, routines.Refused, "Not started")
			i := slices.IndexFunc(result.Guards, func(g routines.Guard) bool { return g.Name == c.guard })
			if i < 0 || result.Guards[i].Result == diag.Pass || result.Guards[i].Reading == "" || result.Guards[i].Advice == "" {
				t.Errorf("refused, but not by this guard, or without its reason: %+v", result.Guards)
			}
		})
	}
	r := build(t, running)
	for _, routine := range routines.Catalogue() {
		for _, g := range r.runner.Guards(routines.Request{Routine: routine}, r.monitor.Snapshot()) {
			if !tested[g.Name] && !routine.Scans { // codes_test.go has its guards
				t.Errorf("no case shows that the guard %q refuses", g.Name)
			}
		}
	}
}

func TestAWeldCanNeverBeCleared(t *testing.T) {
	for name, hide := range map[string]func(*rig){
		"reported": func(*rig) {},
		"reported for a moment only": func(r *rig) {
			must(r.t, r.car.Switch(scenario(r.t, "contactor.blocked")))
			r.wait(20 * time.Second)
			r.wantContactors("blocked")
		},
		"seen only by the link, on a new connection": func(r *rig) {
			must(r.t, r.car.Switch(scenario(r.t, "parked", "notices: false", "positive: welded", "negative: welded")))
			r.wait(12 * time.Second)
			r.forge("HVP_contactorState", "HVP_packContactorSetState", 3)
			r.connect(diag.Options{})
		},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, "contactor.welded")
			hide(r)
			for _, guided := range []bool{false, true} {
				q := request(t, "clear-blocked-contactors")
				q.Guided = guided
				result := r.send(t.Context(), q, routines.Refused, "")
				if !slices.ContainsFunc(result.Guards, func(g routines.Guard) bool { return g.Name == "no weld" && g.Result != diag.Pass }) {
					t.Errorf("guards: %+v", result.Guards)
				}
			}
		})
	}
}

func TestATesterOnAnotherECUDoesNotRefuse(t *testing.T) {
	r := newRig(t, running)
	r.inject = append(r.inject, r.frame("609#023E000000000000"))
	r.run("reset-soh", routines.Proved, "")
}

func TestGuardsAreJudgedAgainBeforeEachRequest(t *testing.T) {
	r := newRig(t, running)
	r.triggers["2706"] = func() { r.inject = append(r.inject, r.frame("7DF#023E800000000000")) }
	r.run("reset-soh", routines.Failed, "Stopped part-way")
	r.wantSent("31", 0)
}

func TestAGuidedRunStopsAskingWhileAGuardRefuses(t *testing.T) {
	r := newRig(t, "contactor.blocked", "drive_rail: on")
	q := request(t, "clear-blocked-contactors")
	q.Guided, q.Duration = true, 6*time.Second
	r.after(2*time.Second, func() { r.forge("DI_speed", "DI_vehicleSpeed", 20) })
	var prompts []string
	r.runner.Run(t.Context(), q, func(p routines.Progress) { prompts = append(prompts, p.Prompt) })
	asked := slices.ContainsFunc(prompts, func(p string) bool { return strings.HasPrefix(p, "Start") })
	if last := prompts[len(prompts)-1]; !asked || !strings.HasPrefix(last, "Do not start") || !strings.Contains(last, "standing still") {
		t.Errorf("it said %q", slices.Compact(prompts))
	}
}

func TestNoOldGuardIsShownDuringASwap(t *testing.T) {
	r := newRig(t, running)
	r.run("backup", routines.Proved, "")
	var down, guards int
	r.runner.Run(t.Context(), request(t, "replace-hvc"), func(p routines.Progress) {
		if strings.Contains(p.Text, "powered down") {
			down, guards = down+1, guards+len(p.Guards)
		}
	})
	if down == 0 || guards > 0 {
		t.Errorf("%d guards in %d reports of a car that is powered down", guards, down)
	}
}

func TestANewConnectionWaitsForItsReadings(t *testing.T) {
	r := newRig(t, "parked")
	r.connect(diag.Options{})
	q := request(t, "clear-isolation")
	q.DryRun = true
	if result := r.send(t.Context(), q, routines.Ready, "nothing was sent"); len(result.Plan) != 3 {
		t.Errorf("the plan is %q", result.Plan)
	}
}

func TestAnOutsideLeakIsClearedOnAReadingTakenClosed(t *testing.T) {
	r := newRig(t, running, "alert: BMS_a151_SW_external_isolation")
	r.connect(diag.Options{})
	q := request(t, "clear-isolation")
	q.DryRun = true
	r.send(t.Context(), q, routines.Ready, "")
	if s := r.monitor.Snapshot(); s.At < s.Leak.Cycle {
		t.Errorf("it passed after %v, on a reading that can lag by %v", s.At, s.Leak.Cycle)
	}
}

func TestAnAlertThatNothingPlacesOutsideNeedsNoFEIMToClear(t *testing.T) {
	for alert, want := range map[string]routines.Outcome{"BMS_a035_SW_Isolation": routines.Ready, "BMS_a151_SW_external_isolation": routines.Refused} {
		r := build(t, idle, "alert: "+alert)
		q := request(t, "clear-isolation")
		q.DryRun = true
		r.send(t.Context(), q, want, "")
		q.Routine = request(t, "weld-test").Routine
		if g := r.runner.Guards(q, r.monitor.Snapshot()); guardNamed(g, "no leak outside the pack").Result != diag.Fail {
			t.Errorf("with %s, a routine that raises voltage passes %+v", alert, g)
		}
	}
}

func TestGuardsNeedNoPackVoltageWhereAnyWouldDo(t *testing.T) {
	const debugPages = 0x7AA // the only pack voltage while the contactors are open
	for _, name := range []string{"reset-bms", "clear-isolation"} {
		r := build(t, idle)
		r.mute(debugPages)
		r.connect(diag.Options{})
		q := request(t, name)
		q.DryRun = true
		r.send(t.Context(), q, routines.Ready, "")
	}
}

func TestFEIMOnANewConnectionKnowsTheSide(t *testing.T) {
	r := newRig(t, stillWet)
	r.run("force-hvil", routines.Proved, "")
	r.connect(diag.Options{})
	r.run("feim", routines.Failed, "leak outside the pack")
}

func TestHVILSeenOKPassesFromOneCommandToTheNext(t *testing.T) {
	r := newRig(t, idle)
	result := r.run("feim", routines.Refused, "force-hvil first")
	if !slices.ContainsFunc(result.Guards, func(g routines.Guard) bool { return g.Offers == "force-hvil" }) {
		t.Errorf("force-hvil is not offered: %+v", result.Guards)
	}
	r.run("force-hvil", routines.Proved, "")
	r.wait(3 * time.Second)
	q := request(t, "feim")
	q.DryRun = true

	r.connect(diag.Options{})
	r.send(t.Context(), q, routines.Ready, "")
	r.wait(time.Minute)
	r.send(t.Context(), q, routines.Refused, "HVIL seen OK")

	r.options.Source = "socketcan:can1"
	r.connect(diag.Options{})
	r.send(t.Context(), q, routines.Refused, "HVIL seen OK")
}

func TestGuardsOnRealCaptures(t *testing.T) {
	const never = time.Hour
	for _, c := range []struct {
		log, refuser string
		until        time.Duration
	}{
		{"captures/tesla/vehicle-bus.csv", "neither in drive nor charging", 2100 * time.Millisecond}, // then it leaves drive
		{"captures/tesla/hv-bus-parked.csv", "standing still", never},                                // closed, and no speed on this bus
		{"captures/tesla/controller-on-bench.csv", "neither in drive nor charging", never},           // there is no BMS to say
		{"corpus/savvycan/GVRET_Log.csv", "neither in drive nor charging", never},                    // a Model S in drive
	} {
		log, err := replay.Open(reference.Path(t, c.log))
		must(t, err)
		defer log.Close()
		engine, err := diag.New(diag.Options{})
		must(t, err)
		monitor := diag.NewMonitor(log, engine)
		runner := routines.NewRunner(monitor, routines.Options{Journal: filepath.Join(t.TempDir(), "journal.jsonl")})
		refusers := func(s *diag.Snapshot) (names []string) {
			for _, g := range runner.Guards(request(t, "open-contactors"), s) {
				if g.Result != diag.Pass {
					names = append(names, g.Name)
				}
			}
			return names
		}
		var f can.Frame
		for n := 0; monitor.ReadFrame(&f) == nil; n++ {
			if n%200 != 0 {
				continue
			}
			if s := monitor.Snapshot(); s.At < c.until && !slices.Contains(refusers(s), c.refuser) {
				t.Fatalf("%s at %v: only %q refuse", c.log, s.At, refusers(s))
			}
		}
		// Its drive unit goes to sleep, and so stops sending a speed, with the contactors still closed.
		if left := refusers(monitor.Snapshot()); c.until != never && len(left) > 0 {
			t.Errorf("%s ends healthy and parked, and %q refuse", c.log, left)
		}
	}
}
