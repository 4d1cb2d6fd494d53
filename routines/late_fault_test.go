package routines_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/diag"
	"hvdiag/diag/profile"
	"hvdiag/routines"
)

const (
	unblock = "clear-blocked-contactors"
	// mendedBoost is blocked by a failed precharge whose cause is gone. Its timeline is left open.
	mendedBoost = "duration: 22s\ncar: {firmware: 2023, boost_w: 0}\ntimeline:\n" +
		"  - {at: 0.5s, want: support}\n  - {at: 8s, boost_w: 600}\n"
)

func TestAFaultMustStayAwayToCountAsMended(t *testing.T) {
	t.Run("it comes and goes", func(t *testing.T) {
		r := newRig(t, mendedBoost+"  - {at: 9s, for: 2s, every: 8s, pyro: missing}\n")
		r.run(unblock, routines.Refused, "pyro")
	})
	t.Run("it has just been mended", func(t *testing.T) {
		r := newRig(t, mendedBoost+"  - {at: 9s, for: 10s, pyro: missing}\n")
		r.run(unblock, routines.Proved, "")
	})
	t.Run("its sensor is lost", func(t *testing.T) {
		r := newRig(t, "duration: 30s\ncar: {temperature_degc: 75, notices: false}\ntimeline: [{at: 8s, lost_sensor: temperature}]\n")
		r.run("reset-bms", routines.Refused, "battery.temperature")
	})
}

func TestAProofNeedsTheWholeRunFreeOfFaults(t *testing.T) {
	t.Run("one comes and goes", func(t *testing.T) {
		r := newRig(t, "parked")
		r.afterRequest("3101", time.Second, func() {
			r.forge("HVP_alertMatrix", "HVP_w036_pyroFuseBlown", 1)
			r.after(2500*time.Millisecond, func() { r.hear = nil })
		})
		r.run("feim", routines.Failed, "pyro.blown")
	})
	t.Run("the alerts stop", func(t *testing.T) {
		r := newRig(t, "parked")
		r.afterRequest("3101", 0, func() { r.mute(hvpAlerts) })
		r.run("feim", routines.Unproved, "may have been missed")
	})
}

func TestAShutDownRefusesWhateverItsRank(t *testing.T) {
	r := newRig(t, running)
	s := r.monitor.Snapshot()
	s.Findings = []diag.Finding{{Code: "alert.open_now_request", Severity: diag.Warning, Effect: "shut_down", Active: true}}
	if g := guardNamed(r.runner.Guards(request(t, "reset-soh"), s), noOtherFault); g.Result != diag.Fail {
		t.Errorf("%+v", g)
	}
}

// A frame with one alert, or a log frame that raises it, from each controller but the BMS.
func TestAFaultOfAnyControllerRefuses(t *testing.T) {
	for alert, frames := range map[string][]string{
		"VCFRONT_a129": {"340#0000000000000000", "340#0100000000000000", "340#0210000000000000"},
		"DIF_a012":     {"356#0080000000000000", "356#0100000000000000"},
		"DIR_a012":     {"3A7#0080000000000000", "3A7#0100000000000000"},
		"PCS_a036":     {"3A4#0000000080000000"},
		"CP_a206":      {"31E#0300002000000000"},
		"HVP_w004":     {"50A#0480000000000000"},
	} {
		t.Run(alert, func(t *testing.T) {
			r := newRig(t, "parked")
			var send func(i int)
			send = func(i int) {
				r.inject = append(r.inject, r.frame(frames[i%len(frames)]))
				r.after(time.Second, func() { send(i + 1) })
			}
			r.connect(diag.Options{})
			send(0)
			r.run("reset-bms", routines.Refused, alert)
		})
	}
}

// ownProfile is a user's copy of a built-in one, with pairs of old and new text.
func ownProfile(t *testing.T, name string, changes ...string) diag.Options {
	text, err := profile.Text(name)
	must(t, err)
	for i := 0; i < len(changes); i += 2 {
		if !strings.Contains(string(text), changes[i]) {
			t.Fatalf("%s lacks %q", name, changes[i])
		}
	}
	path := filepath.Join(t.TempDir(), "mine.yaml")
	must(t, os.WriteFile(path, []byte(strings.NewReplacer(changes...).Replace(string(text))), 0o600))
	p, err := profile.Load(path)
	must(t, err)
	return diag.Options{Profiles: []*profile.Profile{p}}
}

func TestAUsersProfileCannotRankAFaultAway(t *testing.T) {
	lower := []string{"\nalerts:\n", "\nalerts:\n  ranks: [{match: [HVP_w004], severity: info}]\n"}
	t.Run("a crash", func(t *testing.T) {
		r := newRig(t, mendedBoost, "alert: HVP_w004_CrashEvent")
		r.connect(ownProfile(t, "tesla-3y", lower...))
		result := r.run(unblock, routines.Refused, "HVP_w004")
		if g := guardNamed(result.Guards, noOtherFault); g.Result == diag.Fail {
			t.Errorf("the rank did not take: %+v", g)
		}
	})
	t.Run("no crash", func(t *testing.T) {
		r := newRig(t, mendedBoost)
		r.connect(ownProfile(t, "tesla-3y", lower...))
		r.run(unblock, routines.Proved, "")
	})
}

func TestALeakThatOnlyAnAlertTellsOfNeedsANewFEIM(t *testing.T) {
	r := newRig(t, "parked")
	r.run("feim", routines.Proved, "no leak")
	r.forge("BMS_alertMatrix", "BMS_a151_SW_external_isolation", 1)
	r.wait(3 * time.Second)
	r.run("clear-isolation", routines.Refused, "no leak outside the pack")
}

// swap plugs the adapter into another car. Its bus is silent for a while, and it takes what is sent meanwhile.
func (r *rig) swap(name string, settings ...string) {
	must(r.t, r.car.Switch(scenario(r.t, name, settings...)))
	r.hear = func(*can.Frame) bool { return false }
	r.after(6*time.Second, func() { r.mute(vin) })
}

func TestACarWithNoVINIsToldByItsPack(t *testing.T) {
	for name, other := range map[string]string{"state of charge": "soc_percent: 30", "pack voltage": "bricks: 102"} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, "duration: 0.1s\ncar: {firmware: 2023, running: true, want: support, soh_test: stuck}\n")
			r.mute(vin)
			poller := routines.NewPoller(r.monitor, r)
			r.runner = routines.NewRunner(poller, r.options)
			r.after(8*time.Second, func() { r.swap(running, "firmware: 2023", other) })
			for f := (can.Frame{}); r.now < 25*time.Second; {
				if err := poller.ReadFrame(&f); !errors.Is(err, can.ErrQuiet) {
					must(t, err)
				}
			}
			r.run("reset-soh", routines.Refused, name+" was")
		})
	}
	t.Run("in a proof", func(t *testing.T) {
		r := newRig(t, "contactor.blocked", "diagnostics: idle")
		r.afterRequest("3101", time.Second, func() { r.swap(running, "firmware: 2023", "soc_percent: 30") })
		r.run(unblock, routines.Unproved, "another car")
	})
}

func TestClearingABlockIsNotProvedWhileTheCarStillCannotClose(t *testing.T) {
	for change, want := range map[string]routines.Outcome{
		"at: 9s, controller: fault": routines.Failed, "at: 9s, controller: hung": routines.Failed,
		"at: 22.5s, want: standby": routines.Proved, "at: 9s, silent: pcs": routines.Proved,
	} {
		t.Run(change, func(t *testing.T) {
			newRig(t, mendedBoost+"  - {"+change+"}\n").run(unblock, want, "he block is gone")
		})
	}
}

func TestAConsequenceThatOutlastsItsCauseRefuses(t *testing.T) {
	r := newRig(t, "parked")
	s := r.monitor.Snapshot()
	s.Findings = []diag.Finding{
		{Code: "hvil.lid_open", Severity: diag.Fault},
		{Code: "controller.fault", Severity: diag.Fault, Active: true, CausedBy: "hvil.lid_open"},
	}
	if g := guardNamed(r.runner.Guards(request(t, "feim"), s), noOtherFault); g.Result != diag.Fail {
		t.Errorf("%+v", g)
	}
}
