package routines_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"hvdiag/diag"
	"hvdiag/diag/profile"
	"hvdiag/internal/sim"
	"hvdiag/internal/testkit/reference"
	"hvdiag/internal/vocab"
	"hvdiag/routines"
)

const noOtherFault = "no other fault"

// faultAlerts returns the code of each alert, of any profile, that is ranked a fault and is a finding of its own.
func faultAlerts(t *testing.T) (codes []vocab.Code) {
	for _, name := range profile.Names() {
		p, err := profile.Load(name)
		must(t, err)
		for _, alert := range p.Model().Alerts {
			if e := alert.Ranked; e != nil && string(e.Rank) == string(diag.Fault) && e.Joins == "" {
				codes = append(codes, vocab.AreaAlert.Code(vocab.Word(alert.Name)))
			}
		}
	}
	for _, list := range profile.AllCodes() {
		for _, e := range list().Entries {
			if string(e.Rank) == string(diag.Fault) && e.Joins == "" {
				codes = append(codes, vocab.AreaAlert.Code(vocab.Word(e.Code)))
			}
		}
	}
	return codes
}

// Each code is tried as a fault, whatever its rank today, and so are some that nobody has thought of.
func TestEveryRoutineAgainstEveryFault(t *testing.T) {
	r := newRig(t, running)
	r.wait(5 * time.Second) // so that a past fault has stayed away
	codes := append(faultAlerts(t), "code.P1B77", "alert.unheard_of", "hvil.new", "precharge.new", "new.new")
	for _, alert := range faultAlerts(t) { // the catalogues hold trouble codes too
		codes = append(codes, vocab.AreaCode.Code(alert.Name()))
	}
	for _, code := range diag.Codes() {
		codes = append(codes, vocab.Code(code))
	}
	snapshot := r.monitor.Snapshot()
	var underAny []string
	for _, routine := range routines.Catalogue() {
		listed, all := routines.Listed(routine.Name)
		if all {
			underAny = append(underAny, routine.Name)
			continue
		}
		for _, code := range codes {
			for _, active := range []bool{true, false} {
				snapshot.Findings = []diag.Finding{{Code: string(code), Severity: diag.Fault, Active: active, Count: 1}}
				g := guardNamed(r.runner.Guards(routines.Request{Routine: routine}, snapshot), noOtherFault)
				refused := g.Result == diag.Fail && strings.Contains(g.Reading, string(code))
				if routine.Scans && code.Area() == vocab.AreaCode { // its list is that of the catalogue
					if e := snapshot.Profile.Model().Codes.Find(string(code.Name())); !refused && (e == nil || !e.Clearable()) {
						t.Errorf("%s under %s, which may not be cleared: %+v", routine.Name, code, g)
					}
				} else if allowed := slices.Contains(listed, code) || !active && slices.Contains(routines.Mendable, code); refused == allowed {
					t.Errorf("%s under %s (present: %t): %+v", routine.Name, code, active, g)
				}
			}
		}
		for _, code := range listed {
			if !slices.Contains(codes, code) {
				t.Errorf("%s lists %s, which is no fault of any car", routine.Name, code)
			}
		}
	}
	if !slices.Equal(underAny, []string{"identify", "open-contactors", "backup"}) {
		t.Errorf("%q run under any fault, though only those that read or remove voltage may", underAny)
	}
}

func TestAConsequenceIsAllowedOnlyUnderItsCause(t *testing.T) {
	r := newRig(t, "contactor.blocked")
	for cause, want := range map[string]diag.Verdict{"contactor.blocked": diag.Pass, "lv.low": diag.Fail, "": diag.Fail} {
		s := r.monitor.Snapshot()
		s.Findings = append(s.Findings, diag.Finding{Code: "lv.low", Severity: diag.Warning, Active: true},
			diag.Finding{Code: "controller.fault", Severity: diag.Fault, Active: true, CausedBy: cause})
		if g := guardNamed(r.runner.Guards(request(t, "feim"), s), noOtherFault); g.Result != want {
			t.Errorf("caused by %q: %+v", cause, g)
		}
	}
}

// On a new connection an alert may be on the last page to come, and no guard may pass before that.
func TestAnAlertOnTheBusRefusesFromTheFirstFrame(t *testing.T) {
	alerts := faultAlerts(t)
	stride := 1 + len(alerts)/8
	if reference.IsLong() {
		stride = 1
	}
	tried := 0
	for i := 0; i < len(alerts); i += stride {
		code := alerts[i]
		firmware := []string{"firmware: 2020", "firmware: 2023", "firmware: 2026"}[tried%3]
		alert := "alert: " + string(code.Name())
		if _, err := scenario(t, idle, firmware).With(alert); err != nil {
			continue // that firmware, or the simulator, does not have it
		}
		tried++
		t.Run(string(code), func(t *testing.T) {
			r := newRig(t, "duration: 1.3s\n", firmware, alert)
			r.connect(diag.Options{})
			var g routines.Guard
			for ; g.Result != diag.Fail && r.now < 15*time.Second; r.wait(100 * time.Millisecond) {
				s := r.monitor.Snapshot()
				g = guardNamed(r.runner.Guards(request(t, "reset-soh"), s), noOtherFault)
				if g.Result == diag.Pass && len(s.Alerts) > 0 && s.Verdict != diag.Fail {
					t.Skip("on this firmware its bit means something that is no fault")
				} else if g.Result == diag.Pass {
					t.Fatalf("at %v: %+v", r.now, g)
				}
			}
			if !strings.Contains(g.Reading, string(code)) {
				t.Errorf("got %+v", g)
			}
		})
	}
	if tried < 4 {
		t.Errorf("only %d alerts were tried", tried)
	}
}

var shutDownAlerts = []string{"HVP_w037_pyroFuseFailedToBlow", "HVP_w004_CrashEvent", "BMS_a049_SW_Thermal_Event"}

func TestAShutDownLeavesOnlyWhatReadsOrRemovesVoltage(t *testing.T) {
	for _, alert := range shutDownAlerts {
		t.Run(alert, func(t *testing.T) {
			r := newRig(t, "duration: 12s\ncar: {firmware: 2023, boost_w: 0, alert: "+alert+"}\n"+
				"timeline: [{at: 0.5s, want: support}, {at: 8s, boost_w: 600}]\n")
			for _, routine := range routines.Catalogue() {
				if _, all := routines.Listed(routine.Name); !all && !routine.Scans {
					r.run(routine.Name, routines.Refused, alert)
				}
			}
			r.wantContactors("blocked")
			r.run("identify", routines.Proved, "")
			r.run("backup", routines.Proved, "")
			r.run("open-contactors", routines.Unproved, "open already")

			const acting = "version: 1\necus: {bms: {request: 0x602, response: 0x612}}\n" +
				"routines: {backup: {ecu: bms, steps: [{send: 31 01 FE 01}, {read: 0xF014}]}}"
			r.configure(func(o *routines.Options) { o.Bindings = []*routines.Bindings{bindings(t, acting)} })
			r.run("backup", routines.Refused, alert)
		})
	}
}

func TestAFaultThatComesLaterEndsTheRun(t *testing.T) {
	crash := func(r *rig) func() { return func() { r.forge("HVP_alertMatrix", shutDownAlerts[1], 1) } }
	t.Run("before the request", func(t *testing.T) {
		r := newRig(t, "contactor.blocked")
		r.triggers["2706"] = func() { r.inject = append(r.inject, r.frame("3AA#8000000000000000")) }
		r.run("clear-blocked-contactors", routines.Failed, "HVP_w004")
		r.wantSent("31", 0)
	})
	t.Run("in a hold", func(t *testing.T) {
		r := newRig(t, idle)
		r.afterRequest("3101", 3*time.Second, crash(r))
		r.run("force-hvil", routines.Failed, "Stopped part-way")
		r.wantSent("3102", 1)
	})
	t.Run("in the proof", func(t *testing.T) {
		r := newRig(t, "contactor.blocked")
		r.afterRequest("3101", time.Second, crash(r))
		r.run("feim", routines.Failed, "HVP_w004")
	})
	t.Run("and goes again", func(t *testing.T) {
		r := newRig(t, running+"timeline: [{at: 1s, for: 4s, alert: "+shutDownAlerts[1]+"}]")
		r.wait(5 * time.Second)
		r.run("reset-soh", routines.Refused, "no longer shows")
	})
}

// repairs has the sound value of each setting with which a built-in scenario breaks its car.
var repairs = map[string]string{
	"leak_ohm": "open", "bay_ohm": "0", "vehicle_ohm": "0", "lid_ohm": "0", "node_ohm": "60", "hvil_code": "0",
	"loop_source_a": "20m", "loop_supply": "true", "front_inverter": "ok", "discharge_ohm": "100", "boost_w": "600",
	"link_load_ohm": "open", "positive": "ok", "negative": "ok", "pyro": "ok", "odd_brick_v": "0", "lv_v": "12.6",
	"odd_brick_sense_ohm": "0.2", "temperature_degc": "22", "close_at_percent": "98", "alert": "none",
}

// mended returns a built-in scenario with one more step: its faults are repaired, and the car is switched off.
func mended(t *testing.T, s *sim.Scenario) string {
	source, err := sim.Source(s.Name)
	must(t, err)
	text := strings.Replace(string(source), "version: 1\n", "", 1)
	step := fmt.Sprintf("  - {at: %v, want: standby", s.Duration)
	for key, sound := range repairs {
		if strings.Contains(text, " "+key+":") {
			step += ", " + key + ": " + sound
		}
	}
	if !strings.Contains(text, "timeline:") {
		text += "timeline:\n"
	}
	return text + step + "}\n"
}

// ready does what a technician would: it follows each guard's offer of another routine, until this one can start.
func (r *rig) ready(name string, depth int) {
	r.t.Helper()
	q := request(r.t, name)
	q.DryRun = true
	for range 4 {
		result := r.runner.Run(r.t.Context(), q, nil)
		blockGone := guardNamed(result.Guards, "contactors blocked").Reading == "pack contactors: open"
		if result.Outcome == routines.Ready || blockGone {
			return
		}
		i := slices.IndexFunc(result.Guards, func(g routines.Guard) bool { return g.Offers != "" })
		if i < 0 || depth == 0 {
			r.t.Fatalf("%s cannot start: %s", name, result.Summary)
		}
		r.ready(result.Guards[i].Offers, depth-1)
		r.run(result.Guards[i].Offers, routines.Proved, "")
	}
	r.t.Fatalf("%s never gets ready", name)
}

func TestEachRoutineThatAFindingNamesStartsOnceItsCauseIsGone(t *testing.T) {
	for _, s := range sim.Scenarios() {
		t.Run(s.Name, func(t *testing.T) {
			r := newRig(t, mended(t, s))
			var named []string
			for _, f := range r.monitor.Snapshot().Findings {
				named = append(named, f.Routines...)
			}
			if r.monitor.Snapshot().Finding("contactor.welded") != nil {
				r.connect(diag.Options{}) // new contactors take a new start
			}
			slices.Sort(named)
			if named = slices.Compact(named); len(named) > 0 {
				r.wait(20 * time.Second) // for a new isolation reading
			}
			for _, name := range named {
				r.ready(name, 3)
			}
		})
	}
}

func TestABatteryIsReplacedUnderItsOwnFault(t *testing.T) {
	for _, fault := range []string{"contactor.welded", "battery.stack_open"} {
		t.Run(fault, func(t *testing.T) { newRig(t, fault).prove("replace-battery") })
	}
}
