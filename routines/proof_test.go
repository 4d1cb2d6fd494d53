package routines_test

import (
	"context"
	"slices"
	"strings"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/diag"
	"hvdiag/diag/profile"
	"hvdiag/internal/sim"
	"hvdiag/routines"
)

func TestFromBlockedToClosed(t *testing.T) {
	for name, car := range map[string]string{"as on the first screen": "contactor.blocked", "a command at a time": driedOpen} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, car)
			next := func() {}
			if car == driedOpen {
				next = func() { r.connect(diag.Options{}) }
				r.wait(20 * time.Second)
				r.run("clear-isolation", routines.Refused, "Run feim")
			}
			r.wantContactors("blocked")
			next()
			if leak := value(r.run("feim", routines.Proved, "no leak"), "leak"); leak != "none" {
				t.Errorf("the leak is %q", leak)
			}
			next()
			r.run("clear-isolation", routines.Proved, "isolation alert is gone")
			r.wantContactors("blocked")
			next()
			result := r.run("clear-blocked-contactors", routines.Proved, "block is gone")
			if !result.Before[0].Is("blocked") || !result.After[0].Is("closed") {
				t.Errorf("before %s, after %s", result.Before[0], result.After[0])
			}
			r.wantContactors("closed")
		})
	}
}

// Each routine is proved on a car that does it, and never on one that says yes and does nothing.
func TestOnlyTheEffectIsProof(t *testing.T) {
	for _, c := range []struct {
		routine, car string
		proved       string
		idle         routines.Outcome
	}{
		{"clear-blocked-contactors", "contactor.blocked", "stayed so", routines.Failed},
		{"clear-isolation", "contactor.blocked", "stayed so", routines.Failed},
		{"feim", "parked", "no leak", routines.Failed},
		{"force-hvil", idle, "the loop is whole", routines.Failed},
		{"open-contactors", running, "the link fell", routines.Failed},
		{"weld-test", "parked", "contactor 1 is ok and contactor 2 is ok", routines.Failed},
		{"reset-soh", running, "stayed so", routines.Failed},
		{"reset-soc", "parked", "has returned", routines.Unproved},
		{"reset-bms", "parked", "has returned", routines.Unproved},
		{"discharge", running, "is down to", routines.Failed},
	} {
		t.Run(c.routine, func(t *testing.T) {
			r := newRig(t, c.car)
			if result := r.run(c.routine, routines.Proved, c.proved); result.Way != routines.Simulated || result.Warning != "" {
				t.Errorf("got %+v", result)
			}
			if request(t, c.routine).Routine.Holds {
				r.wantSent("3102", 1)
			}
			build(t, c.car, "diagnostics: idle").run(c.routine, c.idle, "")
		})
	}
}

func TestAFaultThatIsFoundFails(t *testing.T) {
	for _, c := range []struct {
		routine, car      string
		settings          []string
		words, name, text string
	}{
		{"feim", stillWet, nil, "outside the pack", "leak", "outside"},
		{"feim", stillWet, []string{"leak_side: internal"}, "inside the pack", "leak", "inside"},
		{"force-hvil", "hvil.lid_open", nil, "lid", "class", "lid_open"},
		{"force-hvil", idle, []string{"vehicle_ohm: open"}, "has a fault", "class", "vehicle_open"},
		{"open-contactors", running, []string{"positive: welded", "negative: welded", "notices: false"}, "weld", "", ""},
	} {
		t.Run(c.routine+" "+c.words, func(t *testing.T) {
			if result := newRig(t, c.car, c.settings...).run(c.routine, routines.Failed, c.words); value(result, c.name) != c.text {
				t.Errorf("found %+v", result.Values)
			}
		})
	}
}

func TestTheWeldTestJudgesItsReadings(t *testing.T) {
	const bench = "duration: 8s\ncar: {profile: bench, running: true, want: support}\ntimeline:\n  - {at: 3s, want: standby}\n"
	const onTheBus = "version: 1\nsimulator: true\necus: {hvc: {request: 0x610, response: 0x611}}\nroutines:\n" +
		"  weld-test: {ecu: hvc, steps: [{session: 3}, {unlock: 5}, {send: 31 01 FE 06}]}\n"
	r := newRig(t, bench)
	r.configure(func(o *routines.Options) { o.Bindings = []*routines.Bindings{bindings(t, onTheBus)} })
	r.run("weld-test", routines.Proved, "contactor 2 is ok")

	stuck := build(t, bench+"  - {at: 6s, negative: stuck_open}\n")
	stuck.run("weld-test", routines.Failed, "stuck open")

	// The result of a test before is still being sent, and is no proof of this one.
	old := build(t, "duration: 12s\ncar: {profile: bench, diagnostics: idle}\ntimeline:\n  - {at: 0.5s, want: weld_test}\n  - {at: 6s, want: standby}\n")
	old.configure(func(o *routines.Options) { o.Bindings = r.options.Bindings })
	old.run("weld-test", routines.Unproved, "no new divider test")
}

func TestABlockThatComesBackFails(t *testing.T) {
	r := newRig(t, "contactor.blocked")
	r.afterRequest("3101", 3*time.Second, func() { r.forge("HVP_contactorState", "HVP_packContactorSetState", 3) })
	r.run("clear-blocked-contactors", routines.Failed, "came back")

	// No guard can see these causes, which show only in the next close.
	for _, car := range []string{"precharge.stalled", "contactor.stuck_open"} {
		build(t, car).run("clear-blocked-contactors", routines.Failed, "")
	}
}

func TestALinkThatStaysLiveIsSaid(t *testing.T) {
	r := newRig(t, "parked")
	if result := r.run("feim", routines.Proved, ""); result.After[1].Number > 60 {
		t.Errorf("it ended with %s at %s", result.After[1].Name, result.After[1])
	}
	r = build(t, idle, "discharge_ohm: 100k", "loop_off_s: 600")
	r.run("force-hvil", routines.Proved, "")
	if result := r.run("feim", routines.Proved, ""); !strings.Contains(result.Warning, "may still be live") {
		t.Errorf("the warning is %q", result.Warning)
	}
}

func TestNothingToClearProvesNothing(t *testing.T) {
	newRig(t, running).run("clear-isolation", routines.Unproved, "no sign of the isolation alert")
}

func TestSilenceIsNoProof(t *testing.T) {
	r := newRig(t, "contactor.blocked")
	r.afterRequest("3101", 3*time.Second, func() { r.mute(bmsStatus, contactorState) })
	r.run("clear-blocked-contactors", routines.Unproved, "does not show")

	r = build(t, "parked")
	r.afterRequest("1101", time.Second, func() { r.mute(bmsStatus) })
	r.run("reset-bms", routines.Failed, "has not returned")
}

func TestLostFramesAreNoRestart(t *testing.T) {
	r := newRig(t, "parked", "diagnostics: idle")
	r.afterRequest("1101", time.Second, func() {
		r.unplugged = true
		r.after(time.Second, func() {
			r.unplugged = false
			r.hear = func(f *can.Frame) bool { f.Lost, r.hear = 1, nil; return true }
		})
	})
	r.run("reset-bms", routines.Unproved, "no restart")
}

func TestASlowStatusIsNoRestart(t *testing.T) {
	r := newRig(t, "parked", "diagnostics: idle")
	count := 0
	r.hear = func(f *can.Frame) bool {
		if f.ID == bmsStatus {
			count++
		}
		return f.ID != bmsStatus || count%8 == 0
	}
	r.run("reset-bms", routines.Unproved, "")
}

// The four that ship for a Tesla, with a key program, as a workshop would run them.
func TestTheTeslaBindings(t *testing.T) {
	shipped := func(r *rig) *rig {
		r.configure(func(o *routines.Options) { o.Bindings, o.Key = nil, o.SimulatorKey })
		return r
	}
	r := shipped(newRig(t, "parked"))
	var bound []string
	for _, routine := range routines.Catalogue() {
		if way, err := r.runner.Way(routine, r.monitor.Snapshot()); way == routines.Bound {
			bound = append(bound, routine.Name)
		} else if routine.Scans && strings.Contains(err.Error(), "has no trouble codes") {
			continue
		} else if !strings.Contains(err.Error(), "never guesses") || !strings.Contains(err.Error(), "--guided") {
			t.Errorf("%s: %v", routine.Name, err)
		}
	}
	if !slices.Equal(bound, []string{"identify", "clear-isolation", "reset-soc", "reset-bms"}) {
		t.Errorf("bound: %q", bound)
	}
	r.run("feim", routines.NotRun, "never guesses")

	wantRequests := func(r *rig, want ...string) {
		t.Helper()
		var got []string
		for _, sent := range r.requests {
			if strings.HasPrefix(sent, "602 2706") {
				sent = "602 2706"
			}
			if sent != "602 3E80" {
				got = append(got, strings.TrimPrefix(sent, "602 "))
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("sent %q, want %q", got, want)
		}
	}
	if got := value(r.run("identify", routines.Proved, ""), "pack part number"); !strings.HasPrefix(got, "SIM") {
		t.Errorf("the part number is %q", got)
	}
	wantRequests(r, "1003", "22F014")
	r.run("reset-soc", routines.Proved, "has returned")
	wantRequests(r, "2705", "2706", "31010407", "1101")
	r.run("reset-bms", routines.Proved, "has returned")
	wantRequests(r, "2705", "2706", "1003", "1001", "1101")
	r = shipped(build(t, "contactor.blocked"))
	r.run("clear-isolation", routines.Proved, "")
	wantRequests(r, "2705", "2706", "3101040A")
}

func TestIdentifyHasNoGuards(t *testing.T) {
	tesla, err := profile.Load("tesla-3y")
	must(t, err)
	r := newRig(t, driving, "speed_kmh: 30")
	r.hear = func(f *can.Frame) bool { return f.ID == 0x612 }
	r.options.Bindings = nil
	r.connect(diag.Options{})
	r.run("identify", routines.NotRun, "not recognised")
	r.connect(diag.Options{Profiles: []*profile.Profile{tesla}})
	r.run("identify", routines.Proved, "")
}

// serviceMode is the car's own tester, which hvdiag can only overhear.
func (r *rig) serviceMode(ecu uint32, routine uint16) {
	send := func(data ...byte) {
		f := can.Frame{ID: ecu}
		f.SetPayload(data)
		must(r.t, r.car.WriteFrame(&f))
		r.inject = append(r.inject, f)
	}
	var seed []byte
	r.hear = func(f *can.Frame) bool {
		switch data := f.Payload(); {
		case f.ID != 0x611 && f.ID != 0x612:
		case data[1] == 0x50:
			send(2, 0x27, 5)
		case data[0] == 0x10:
			seed = slices.Clone(data[4:])
			send(0x30, 0, 0)
		case data[0] == 0x21:
			seed = append(seed, data[1:]...)
		case data[0] == 0x22:
			seed = sim.Key(5, append(seed, data[1:6]...))
			send(append([]byte{0x10, 18, 0x27, 6}, seed[:4]...)...)
		case data[0] == 0x30:
			send(append([]byte{0x21}, seed[4:11]...)...)
			send(append([]byte{0x22}, seed[11:]...)...)
		case data[1] == 0x67:
			send(4, 0x31, 1, byte(routine>>8), byte(routine))
		}
		return true
	}
	send(2, 0x10, 3)
}

func TestGuidedGivesTheSameProof(t *testing.T) {
	for _, c := range []struct {
		routine, car string
		ecu          uint32
		identifier   uint16
	}{
		{"clear-blocked-contactors", "contactor.blocked", 0x602, 0xFE01},
		{"feim", "contactor.blocked", 0x602, 0xFE03},
		{"force-hvil", idle, 0x610, 0xFE04},
	} {
		t.Run(c.routine, func(t *testing.T) {
			r := newRig(t, c.car)
			r.configure(func(o *routines.Options) { o.Writer, o.Bindings = nil, nil })
			q := request(t, c.routine)
			q.Guided, q.Duration = true, 8*time.Second
			r.send(t.Context(), q, routines.Failed, "Timed out")

			prompted := false
			q.Duration = 0
			result := r.runner.Run(context.Background(), q, func(p routines.Progress) {
				if strings.Contains(p.Prompt, "Service Mode") && !prompted {
					prompted = true
					r.after(20*time.Second, func() { r.serviceMode(c.ecu, c.identifier) })
				}
			})
			if result.Outcome != routines.Proved || result.Way != routines.Guided || (result.Warning != "") != q.Routine.Holds {
				t.Errorf("got %+v", result)
			}
		})
	}
}
