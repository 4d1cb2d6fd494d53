package routines_test

import (
	"os"
	"regexp"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/diag"
	"hvdiag/routines"
)

const oneVIN, otherCarsVIN = "vin: 0HVTEST00000000A1", "vin: 0HVTEST00000000B2"

// twins are a car on which FEIM was good, and one that differs from it in one way.
var twins = map[string]struct {
	other  []string
	noVIN  bool
	counts bool
}{
	"in nothing":                  {counts: true},
	"in nothing, with no VIN":     {noVIN: true, counts: true},
	"in its VIN":                  {other: []string{otherCarsVIN}},
	"in its firmware":             {other: []string{"firmware: 2026"}},
	"in its charge":               {other: []string{"soc_percent: 57"}},
	"in its voltage, with no VIN": {other: []string{"bricks: 102"}, noVIN: true},
}

func TestAGoodFEIMCountsOnlyForTheSameCar(t *testing.T) {
	for name, twin := range twins {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, driedOpen, oneVIN)
			connect := func() {
				if twin.noVIN {
					r.mute(vin)
				}
				r.connect(diag.Options{})
			}
			connect()
			r.run("force-hvil", routines.Proved, "")
			r.run("feim", routines.Proved, "no leak")
			r.moveTo(stillWet, append([]string{oneVIN}, twin.other...)...)
			connect()
			r.wait(8 * time.Second)
			guards := r.runner.Guards(request(t, "clear-isolation"), r.monitor.Snapshot())
			if g := guardNamed(guards, "no leak outside the pack"); (g.Result == diag.Pass) != twin.counts {
				t.Errorf("%+v", g)
			}
		})
	}
}

func TestHVILSeenOKCountsOnlyForTheSameCar(t *testing.T) {
	r := newRig(t, idle, oneVIN)
	r.run("force-hvil", routines.Proved, "")
	r.connect(diag.Options{})
	r.run("identify", routines.Proved, "") // which must hand it on
	q := request(t, "feim")
	q.DryRun = true
	r.wait(3 * time.Second)
	r.connect(diag.Options{})
	r.send(t.Context(), q, routines.Ready, "")

	whole := r.journal()
	released := regexp.MustCompile(`,"car":\{.*?"state_of_charge":[\d.]+\}`).ReplaceAllString(whole, "")
	must(t, os.WriteFile(r.options.Journal, []byte(released), 0o600))
	r.connect(diag.Options{})
	r.send(t.Context(), q, routines.Refused, "HVIL seen OK")

	must(t, os.WriteFile(r.options.Journal, []byte(whole), 0o600))
	r.moveTo(idle, otherCarsVIN)
	r.connect(diag.Options{})
	r.send(t.Context(), q, routines.Refused, "HVIL seen OK")
}

func TestAGuidedBackupAndChecklistAreOfOneCar(t *testing.T) {
	r := newRig(t, running, oneVIN)
	replace, backup := request(t, "replace-shunt"), request(t, "backup")
	replace.Guided, replace.Duration, backup.Guided = true, 3*time.Second, true
	r.send(t.Context(), backup, routines.Unproved, "")
	r.send(t.Context(), replace, routines.Failed, "no new part")
	r.moveTo(running, otherCarsVIN)
	r.connect(diag.Options{})
	r.send(t.Context(), replace, routines.Refused, "none of this vehicle")
	r.moveTo(running, oneVIN, "soc_percent: 20")
	r.connect(diag.Options{})
	if got := value(r.send(t.Context(), replace, routines.Failed, "no new part"), "resumed after"); got != "back up" {
		t.Errorf("resumed after %q", got)
	}
}

func TestAFinishedReplacementTakesAnotherSwap(t *testing.T) {
	r := newRig(t, running)
	r.run("backup", routines.Proved, "")
	r.run("replace-hvc", routines.Proved, "")
	r.run("replace-hvc", routines.Refused, "the fitted part is not the one in the backup")
	r.run("backup", routines.Proved, "")
	r.run("replace-hvc", routines.Proved, "")
	r.wantSent("3101FE0A", 1)
}

func TestAResumedReplacementLooksAtThePartAgain(t *testing.T) {
	r := newRig(t, running)
	r.run("backup", routines.Proved, "")
	r.kill("replace-hvc", "2E", 5*time.Second)
	r.moveTo(running) // as if the old part had been put back
	r.connect(diag.Options{})
	q := request(t, "replace-hvc")
	q.Duration = 10 * time.Second
	r.send(t.Context(), q, routines.Failed, "no new part")
	r.wantSent("2E", 0)
}

func TestIdentifyChangesNoSessionInACarThatMayBeDriving(t *testing.T) {
	for name, c := range map[string]struct {
		car      string
		settings []string
		muted    []uint32
		sessions int
	}{
		"parked":          {running, nil, nil, 1},
		"moving":          {driving, []string{"speed_kmh: 30"}, nil, 0},
		"in drive":        {driving, nil, nil, 0},
		"with no mode":    {"parked", nil, []uint32{bmsStatus}, 0},
		"not shown still": {running, nil, []uint32{speed, parkingBrake}, 0},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, c.car, c.settings...)
			r.mute(c.muted...)
			r.options.Bindings = nil
			r.connect(diag.Options{})
			result := r.run("identify", routines.Proved, "")
			r.wantSent("10", c.sessions)
			if said := value(result, "left out") != ""; said == (c.sessions > 0) {
				t.Errorf("found %+v", result.Values)
			}
		})
	}
}

func TestASeedOfZerosDoesNotPassForTheSimulators(t *testing.T) {
	r := newRig(t, running)
	r.hear = func(f *can.Frame) bool {
		if f.ID == 0x612 && f.Data[2] == 0x67 {
			f.SetPayload([]byte{6, 0x67, 5, 0, 0, 0, 0})
		}
		return true
	}
	r.run("reset-soh", routines.Failed, "not simulated")
	r.wantSent("31", 0)

	const noUnlock = "version: 1\nsimulator: true\necus: {bms: {request: 0x602, response: 0x612}}\n" +
		"routines: {reset-soh: {ecu: bms, steps: [{send: 31 01 FE 07}]}}"
	r.configure(func(o *routines.Options) { o.Bindings = []*routines.Bindings{bindings(t, noUnlock)} })
	r.run("reset-soh", routines.Failed, "not simulated")
	r.wantSent("31", 0)

	// The simulator itself, still unlocked from the run before, is asked again.
	r = build(t, running)
	r.run("reset-soh", routines.Proved, "")
	r.run("open-contactors", routines.Proved, "")
	r.wantSent("1001", 1)
}

func TestAnotherCarIsNoticedThoughNoGuardWasJudgedOnTheFirst(t *testing.T) {
	r := newRig(t, running, oneVIN)
	poller := routines.NewPoller(r.monitor, r)
	r.runner = routines.NewRunner(poller, r.options)
	var f can.Frame
	must(t, poller.ReadFrame(&f))
	r.moveTo(running, otherCarsVIN)
	r.run("reset-soh", routines.Refused, "the VIN was")
}

func TestAnUnpluggedAdapterIsNoGuidedRestart(t *testing.T) {
	r := newRig(t, "parked")
	q := request(t, "reset-bms")
	q.Guided = true
	r.after(time.Second, func() { r.unplugged = true })
	r.after(3*time.Second, func() { r.unplugged = false })
	r.send(t.Context(), q, routines.Unproved, "whole bus fell silent")
}
