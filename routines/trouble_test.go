package routines_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/internal/sim"
	"hvdiag/routines"
)

func TestAnECUThatMisbehaves(t *testing.T) {
	for mood, c := range map[string]struct {
		words string
		sent  int
	}{
		"silent":     {"no reply", 0},
		"refusing":   {"7F 31 22 (conditions not correct)", 1},
		"pending":    {"pending", 1},
		"idle":       {"Nothing changed on the bus", 1},
		"restarting": {"timed out", 1},
	} {
		t.Run(mood, func(t *testing.T) {
			r := newRig(t, "contactor.blocked", "diagnostics: "+mood)
			r.run("clear-blocked-contactors", routines.Failed, c.words)
			r.wantSent("10", 1)
			r.wantSent("31", c.sent)
		})
	}
}

func TestAResultByteOfFailureEndsTheRun(t *testing.T) {
	r := newRig(t, "parked")
	r.hear = func(f *can.Frame) bool {
		if f.ID == 0x612 && f.Data[1] == 0x71 {
			f.Data[5] = 0
		}
		return true
	}
	r.run("reset-soc", routines.Failed, "answered 71 01 FE 08 00")
	r.wantSent("11", 0)
}

func TestAHoldKeepsItsSessionAndEndsOnTime(t *testing.T) {
	r := newRig(t, running)
	q := request(t, "open-contactors")
	q.Duration = 40 * time.Second
	var from, to time.Duration
	r.triggers["3101"], r.triggers["3102"] = func() { from = r.now }, func() { to = r.now }
	r.send(t.Context(), q, routines.Proved, "")
	if held := to - from; held < q.Duration || held > q.Duration+5*time.Second || r.count("3E") < 15 {
		t.Errorf("held for %v, with %d keep-alives", held, r.count("3E"))
	}
	r.wait(8 * time.Second)
	r.wantContactors("closed")
}

func TestAHoldAlwaysSendsItsStop(t *testing.T) {
	type trouble struct {
		after   time.Duration
		do      func(r *rig, cancel func())
		outcome routines.Outcome
		words   string
	}
	for name, c := range map[string]trouble{
		"interrupted":                   {5 * time.Second, func(_ *rig, cancel func()) { cancel() }, routines.Proved, "the link fell"},
		"interrupted before its effect": {0, func(_ *rig, cancel func()) { cancel() }, routines.Failed, "interrupted"},
		"a guard trips": {5 * time.Second, func(r *rig, _ func()) { r.inject = append(r.inject, r.frame("602#023E000000000000")) },
			routines.Failed, `Stopped part-way: the guard "no other tester"`},
		"a reading goes stale": {5 * time.Second, func(r *rig, _ func()) { r.mute(bmsStatus) }, routines.Failed, "stale"},
		"the ECU drops its session": {5 * time.Second, func(r *rig, _ func()) {
			must(r.t, r.car.WriteFrame(new(r.frame("602#021001"))))
		}, routines.Failed, "has let go"},
		"the start is never answered": {0, func(r *rig, _ func()) {
			r.mute(0x612)
			r.triggers["3102"] = func() { r.hear = nil }
		}, routines.Failed, "no reply"},
		"the adapter is out for a moment": {5 * time.Second, func(r *rig, _ func()) {
			r.unplugged = true
			r.after(3*time.Second, func() { r.unplugged = false })
		}, routines.Failed, ""},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, running)
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			r.afterRequest("3101", c.after, func() { c.do(r, cancel) })
			if result := r.send(ctx, request(t, "open-contactors"), c.outcome, c.words); result.Warning != "" {
				t.Error(result.Warning)
			}
			r.wantSent("3101", 1)
			r.wantSent("3102", 1)
		})
	}
}

func TestAStopThatFailsIsSaidLoudly(t *testing.T) {
	for name, spoil := range map[string]func(*rig){
		"unplugged":        func(r *rig) { r.unplugged = true },
		"unanswered":       muting(0x611),
		"the ECU restarts": func(r *rig) { must(r.t, r.car.WriteFrame(new(r.frame("610#021101")))); r.mute(0x611) },
		"refused, as by the real Kona": func(r *rig) {
			r.hear = func(f *can.Frame) bool {
				if f.ID == 0x611 {
					f.SetPayload([]byte{3, 0x7F, 0x31, 0x7F})
				}
				return true
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, idle)
			r.afterRequest("3101", 5*time.Second, func() { spoil(r) })
			result := r.run("force-hvil", routines.Failed, "")
			if !strings.Contains(result.Warning, "may still be forced on") || !strings.Contains(r.journal(), "STOP FAILED") {
				t.Errorf("the warning is %q", result.Warning)
			}
		})
	}
}

func TestAPanicStillSendsTheStop(t *testing.T) {
	r := newRig(t, idle)
	defer func() {
		if recover() == nil {
			t.Error("no panic")
		}
		r.wantSent("3102", 1)
	}()
	r.runner.Run(t.Context(), request(t, "force-hvil"), func(routines.Progress) {
		if r.count("3101") > 0 {
			panic("the screen broke")
		}
	})
}

func TestDischargeStopsWhenTooWarm(t *testing.T) {
	r := newRig(t, running, "temperature_degc: 46")
	q := request(t, "discharge")
	q.Target = 5
	r.send(t.Context(), q, routines.Failed, "pack not too warm")
	r.wantSent("3102", 1)
}

func TestWhatIsMissingIsSaidBeforeAnythingIsSent(t *testing.T) {
	const head = "version: 1\necus: {bms: {request: 0x602, response: 0x612}}\n"
	own := func(text string) func(*routines.Options) {
		return func(o *routines.Options) { o.Bindings = []*routines.Bindings{bindings(t, head+text)} }
	}
	r := newRig(t, "parked")
	usual := r.options
	for _, c := range []struct {
		routine, words string
		change         func(*routines.Options)
	}{
		{"reset-soh", "--allow-write", func(o *routines.Options) { o.Writer = nil }},
		{"reset-bms", "--key-command", func(o *routines.Options) { o.Bindings = nil }},
		{"reset-soh", "cannot write the journal", func(o *routines.Options) { o.Journal = filepath.Join(o.Journal, "below a file") }},
		{"reset-soh", "the journal", func(o *routines.Options) { o.Journal = t.TempDir() }},
		{"reset-soh", "the journal", func(o *routines.Options) { o.Journal = os.DevNull }},
		{"reset-soh", "is for bench", own("profile: bench\nroutines: {reset-soh: {ecu: bms, steps: [{send: 31 01}]}}")},
		{"identify", "test.yaml: line 3: identify has no guards", own("routines: {identify: {ecu: bms, steps: [{read: 0xF014}, {send: 31 01 FE 01}]}}")},
		{"identify", "may only read", own("routines: {identify: {ecu: bms, steps: [{session: 2}, {read: 0xF014}]}}")},
		{"force-hvil", "list them under stop", own("routines: {force-hvil: {ecu: bms, steps: [{send: 31 01}], stop: []}}")},
		{"replace-hvc", "needs backup bound", own("routines: {replace-hvc: {ecu: bms, steps: [{send: 31 01}]}}")},
	} {
		r.options = usual
		r.configure(c.change)
		r.run(c.routine, routines.NotRun, c.words)
	}
}

func TestTheSimulatorsBytesNeverReachARealCar(t *testing.T) {
	r := newRig(t, running)
	r.hear = func(f *can.Frame) bool {
		if f.ID == 0x612 && f.Data[2] == 0x67 {
			f.Data[4] = 0x42
		}
		return true
	}
	r.run("reset-soh", routines.Failed, "not simulated")
	r.wantSent("2706", 0)
	r.wantSent("31", 0)
}

func TestAKeyIsTriedOnceAndNeverLogged(t *testing.T) {
	r := newRig(t, running)
	r.configure(func(o *routines.Options) {
		o.Key = func(context.Context, byte, []byte) ([]byte, error) { return []byte("ABABABABABABABAB"), nil }
	})
	r.run("reset-soh", routines.Failed, "invalid key")
	r.wantSent("2706", 1)
	if strings.Contains(r.journal(), "41 42") || !strings.Contains(r.journal(), `"27 06"`) {
		t.Errorf("the journal:\n%s", r.journal())
	}

	r.configure(func(o *routines.Options) {
		o.Key = func(context.Context, byte, []byte) ([]byte, error) { return nil, errors.New("no licence") }
	})
	r.run("reset-soh", routines.Failed, "no licence")
	r.wantSent("2706", 0)
}

// What happened on the bus while the key program ran is seen before the key is sent.
func TestGuardsCatchUpAfterASlowKey(t *testing.T) {
	r := newRig(t, running)
	r.afterRequest("2705", 300*time.Millisecond, func() { r.inject = append(r.inject, r.frame("602#023E000000000000")) })
	r.configure(func(o *routines.Options) {
		o.Key = func(_ context.Context, level byte, seed []byte) ([]byte, error) {
			time.Sleep(time.Second)
			return sim.Key(level, seed), nil
		}
	})
	r.busy = true
	r.run("reset-soh", routines.Failed, "no other tester")
	r.wantSent("2706", 0)
}

func TestKeyCommand(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the key programs here are shell scripts")
	}
	for i, c := range []struct{ script, want string }{
		{`read seed; echo "0x$1 $seed"`, "05CAFE <nil>"},
		{"echo secret; exit 3", " the key command failed (exit status 3)"},
		{"echo secret", " the key command printed no key"},
		{"true", " the key command printed no key"},
		{"yes 00", " the key command failed"},
	} {
		path := filepath.Join(t.TempDir(), fmt.Sprintf("key $(%d); x", i))
		must(t, os.WriteFile(path, []byte("#!/bin/sh\n"+c.script+"\n"), 0o700))
		key, err := routines.KeyCommand(path)
		must(t, err)
		answer, err := key(t.Context(), 5, []byte{0xCA, 0xFE})
		if got := fmt.Sprintf("%X %v", answer, err); !strings.HasPrefix(got, c.want) || strings.Contains(got, "secret") {
			t.Errorf("%s: got %q", c.script, got)
		}
	}
	if _, err := routines.KeyCommand("echo 00"); err == nil {
		t.Error("a command line was taken for a program")
	}
}
