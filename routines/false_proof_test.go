package routines_test

import (
	"context"
	"testing"
	"time"

	"hvdiag/diag"
	"hvdiag/routines"
)

// The link is up from about 13 s, and the car's first reading with it comes 4 s later.
func TestAFEIMThatIsCutShortProvesNothing(t *testing.T) {
	for _, at := range []string{"14s", "15.5s"} {
		t.Run(at, func(t *testing.T) {
			r := newRig(t, "duration: 8s\ncar: {firmware: 2023, leak_ohm: 40k}\n"+
				"timeline: [{at: "+at+", boost_w: 0, link_load_ohm: 50}]\n")
			q := request(t, "force-hvil")
			q.Duration = time.Second
			r.send(t.Context(), q, routines.Proved, "")
			r.run("feim", routines.Unproved, "more than the pack")
			guards := r.runner.Guards(request(t, "weld-test"), r.monitor.Snapshot())
			if g := guardNamed(guards, "no leak outside the pack"); g.Reading != "none reported" {
				t.Errorf("it counts all the same: %+v", g)
			}
		})
	}
}

func TestFEIMProvesAnOutsideThatBarelyMovesTheReadingOrMovesItSoon(t *testing.T) {
	for _, setting := range []string{"insulation_ohm: 500M", "isolation_phase_s: 1"} {
		t.Run(setting, func(t *testing.T) {
			newRig(t, "parked", setting).run("feim", routines.Proved, "no leak")
		})
	}
}

// The car says that its loop is whole, and the voltages take a moment to show that it is not.
func TestAShortHoldDoesNotPassABrokenLoop(t *testing.T) {
	t.Run("by its limit", func(t *testing.T) {
		r := newRig(t, idle, "lid_ohm: open", "notices: false")
		q := request(t, "force-hvil")
		q.Duration = 1200 * time.Millisecond
		r.send(t.Context(), q, routines.Failed, "lid_open")
		r.run("feim", routines.Refused, "HVIL seen OK")
	})
	t.Run("by Ctrl-C", func(t *testing.T) {
		r := newRig(t, idle, "lid_ohm: open", "notices: false")
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		r.afterRequest("3101", 1200*time.Millisecond, cancel)
		r.send(ctx, request(t, "force-hvil"), routines.Unproved, "before the loop's voltages could be judged")
		r.wantSent("3102", 1)
		r.run("feim", routines.Refused, "HVIL seen OK")
	})
}

func TestAnOrdinaryCloseIsNoWeldTest(t *testing.T) {
	r := newRig(t, "duration: 12s\ncar: {profile: bench}\ntimeline: [{at: 0.5s, want: weld_test}, {at: 5s, want: standby},\n"+
		"  {at: 14s, want: support}, {at: 16s, want: standby}, {at: 24s, want: weld_test}]\n")
	q := request(t, "weld-test")
	q.Guided, q.Duration = true, 10*time.Second
	r.send(t.Context(), q, routines.Failed, "no new divider test")
	r.send(t.Context(), q, routines.Proved, "contactor 1 is ok")
}

func TestAnUnpluggedAdapterIsNoRestart(t *testing.T) {
	r := newRig(t, "parked", "diagnostics: idle")
	r.afterRequest("1101", 200*time.Millisecond, func() { r.unplugged = true })
	r.after(3*time.Second, func() { r.unplugged = false })
	r.run("reset-bms", routines.Unproved, "no restart")
}

func TestALoopThatHasJustComeOnIsNoReasonToRefuse(t *testing.T) {
	for first, want := range map[string]diag.Verdict{"support": diag.Pass, "standby": diag.Unknown} {
		t.Run("after "+first, func(t *testing.T) {
			r := newRig(t, "duration: 13.5s\ntimeline: [{at: 0.5s, want: "+first+"}, {at: 6s, want: standby}, {at: 12s, want: support}]\n")
			for _, want := range []diag.Verdict{want, diag.Pass} {
				if g := guardNamed(r.runner.Guards(request(t, "feim"), r.monitor.Snapshot()), "HVIL seen OK"); g.Result != want {
					t.Errorf("at %v: %+v", r.now, g)
				}
				r.wait(2 * time.Second)
			}
		})
	}
}

func TestNoMomentOfCtrlCLeavesABrokenLoopSeenOK(t *testing.T) {
	for d := 800 * time.Millisecond; d < 2600*time.Millisecond; d += 300 * time.Millisecond {
		t.Run(d.String(), func(t *testing.T) {
			r := newRig(t, idle, "lid_ohm: open", "notices: false")
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			r.afterRequest("3101", d, cancel)
			r.runner.Run(ctx, request(t, "force-hvil"), nil)
			r.run("feim", routines.Refused, "")
		})
	}
}
