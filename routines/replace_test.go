package routines_test

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/diag"
	"hvdiag/internal/testkit/reference"
	"hvdiag/routines"
)

func done(result routines.Result) (stages []string) {
	for _, stage := range result.Checklist {
		if stage.Done {
			stages = append(stages, stage.Name)
		}
	}
	return stages
}

func TestEachReplacement(t *testing.T) {
	for routine, writes := range map[string]int{
		"replace-hvc": 1, "replace-battery": 1, "replace-drive-unit": 1, "replace-inverter": 1,
		"replace-shunt": 0, // the HVC still has its memory
	} {
		t.Run(routine, func(t *testing.T) {
			r := newRig(t, running)
			r.run("backup", routines.Proved, "read back")
			result := r.run(routine, routines.Proved, "the new part is in")
			if !slices.Equal(done(result), []string{"back up", "swap", "restore", "check"}) || len(r.runner.Unfinished()) > 0 {
				t.Errorf("done %q, unfinished %v", done(result), r.runner.Unfinished())
			}
			r.wantSent("2E", writes)
		})
	}
}

// kill leaves the journal as it was when hvdiag sent a request, and starts hvdiag again.
func (r *rig) kill(routine, at string, delay time.Duration) {
	r.t.Helper()
	ctx, cancel := context.WithCancel(r.t.Context())
	defer cancel()
	var journal string
	r.afterRequest(at, delay, func() { journal = r.journal(); cancel() })
	r.send(ctx, request(r.t, routine), routines.Failed, "")
	must(r.t, os.WriteFile(r.options.Journal, []byte(journal), 0o600))
	r.wait(20 * time.Second)
	r.connect(diag.Options{})
}

func TestAReplacementResumesAfterAKill(t *testing.T) {
	for name, c := range map[string]struct {
		at    string
		delay time.Duration
		after string
	}{
		"while the car is down":    {"3101FE0A", 6 * time.Second, "back up"},
		"in the middle of a write": {"2E", 10 * time.Millisecond, "swap"},
		"during the check":         {"2E", 5 * time.Second, "restore"},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, running)
			first := value(r.run("backup", routines.Proved, ""), "file")
			r.kill("replace-hvc", c.at, c.delay)
			if open := r.runner.Unfinished(); len(open) != 1 || !strings.Contains(open[0].Notice(), "run it again to resume") {
				t.Fatalf("unfinished: %v", open)
			}

			// A backup of the new part, blank as it is, must not take the place of the old one's.
			r.run("backup", routines.Proved, "")
			result := r.run("replace-hvc", routines.Proved, "")
			if value(result, "resumed after") != c.after || value(result, "backup") != first || len(r.runner.Unfinished()) > 0 {
				t.Errorf("got %+v, with %v unfinished", result.Values, r.runner.Unfinished())
			}
			r.wantSent("3101FE0A", 0)
		})
	}
}

func TestAReplacementResumedTooSoonWaitsForTheCar(t *testing.T) {
	r := newRig(t, running)
	r.run("backup", routines.Proved, "")
	r.kill("replace-inverter", "3101FE0A", 6*time.Second)
	r.unplugged = true
	r.after(40*time.Second, func() { r.unplugged = false })
	r.run("replace-inverter", routines.Proved, "the new part is in")
}

func TestAReplacementWaitsForANewPart(t *testing.T) {
	r := newRig(t, running)
	r.run("backup", routines.Proved, "")
	must(t, r.car.Switch(scenario(t, running, "diagnostics: idle")))
	r.wait(5 * time.Second)
	q := request(t, "replace-hvc")
	q.Duration = 30 * time.Second
	if result := r.send(t.Context(), q, routines.Failed, "no new part"); !slices.Equal(done(result), []string{"back up"}) {
		t.Errorf("done %q", done(result))
	}
	r.wantSent("2E", 0)
}

func otherVIN(f *can.Frame) bool {
	if f.ID == 0x6F8 && f.Data[0] == 0x22 {
		f.Data[7] = '2'
	}
	return true
}

func TestOnlyAWholeBackupOfThisVehicleWillDo(t *testing.T) {
	r := newRig(t, running)
	q := request(t, "backup")
	q.Backup = filepath.Join(t.TempDir(), "mine.json")
	r.send(t.Context(), q, routines.Proved, "")
	r.send(t.Context(), q, routines.NotRun, "never overwrites")

	r.hear = otherVIN
	r.run("replace-hvc", routines.Refused, "none of 0HVTEST0000000002")
	q.Routine = request(t, "replace-hvc").Routine
	r.send(t.Context(), q, routines.Refused, "is of 0HVTEST0000000001, and this is 0HVTEST0000000002")

	r.hear = nil
	text, err := os.ReadFile(q.Backup)
	must(t, err)
	must(t, os.WriteFile(q.Backup, []byte(strings.Replace(string(text), `"data": "5`, `"data": "6`, 1)), 0o600))
	r.run("replace-hvc", routines.Refused, "checksum")
	must(t, os.Remove(q.Backup))
	r.run("replace-hvc", routines.Refused, "mine.json")
}

func TestNothingIsRestoredIntoAnotherCar(t *testing.T) {
	r := newRig(t, running)
	r.run("backup", routines.Proved, "")
	r.afterRequest("3101FE0A", 6*time.Second, func() { r.hear = otherVIN })
	r.run("replace-hvc", routines.Failed, "the vehicle is now 0HVTEST0000000002")
	r.wantSent("2E", 0)
}

func TestARestoreMustReadBack(t *testing.T) {
	r := newRig(t, running)
	r.run("backup", routines.Proved, "")
	r.afterRequest("2E", 0, func() {
		r.hear = func(f *can.Frame) bool {
			if f.ID == 0x611 && f.Data[0] == 0x25 {
				f.Data[3]++
			}
			return true
		}
	})
	r.run("replace-hvc", routines.Failed, "reads back different")
}

func TestAGuidedReplacementProvesNothingThatItCannotSee(t *testing.T) {
	r := newRig(t, running)
	replace, backup := request(t, "replace-shunt"), request(t, "backup")
	replace.Guided, backup.Guided = true, true
	r.send(t.Context(), replace, routines.Refused, "a backup of this vehicle")
	r.send(t.Context(), backup, routines.Unproved, "Service Mode")
	r.after(10*time.Second, func() { r.unplugged = true })
	r.after(30*time.Second, func() { r.unplugged = false })
	r.send(t.Context(), replace, routines.Unproved, "does not show the swap")
}

// The release made this backup of sim:parked, and its journal has a checklist open on the same car.
func TestWhatTheReleaseStoredOfASimulatedCarIsStillUsed(t *testing.T) {
	path, err := filepath.Abs(reference.Fixture(t, "backup-1-simulated.json"))
	must(t, err)
	journal, err := os.ReadFile(reference.Fixture(t, "journal-1.jsonl"))
	must(t, err)
	lines := strings.SplitAfter(strings.ReplaceAll(string(journal), "/backups/first.json", filepath.ToSlash(path)), "\n")
	start := func(t *testing.T, car string, lines []string, settings ...string) *rig {
		r := newRig(t, car, settings...)
		must(t, os.WriteFile(r.options.Journal, []byte(strings.Join(lines, "")), 0o600))
		return r
	}
	for _, car := range []string{"healthy", "parked"} {
		t.Run(car, func(t *testing.T) {
			r := start(t, car, lines[:4])
			if r.run("replace-hvc", routines.Proved, ""); r.monitor.Snapshot().VIN == "" {
				t.Error("it has no VIN")
			}
		})
	}
	t.Run("a checklist", func(t *testing.T) {
		r := start(t, "parked", lines[:7])
		mechanic := routines.NewRunner(r.monitor, routines.Options{
			Writer: r, Bindings: r.options.Bindings, SimulatorKey: r.options.SimulatorKey, Journal: r.options.Journal + "2",
		})
		swap := request(t, "replace-hvc")
		swap.Backup = path
		mechanic.Run(t.Context(), swap, nil)
		r.connect(diag.Options{})
		if result := r.run("replace-hvc", routines.Proved, ""); value(result, "resumed after") != "back up" || len(r.runner.Unfinished()) > 0 {
			t.Errorf("got %+v, with %v unfinished", result.Values, r.runner.Unfinished())
		}
	})
	t.Run("but not on a real car", func(t *testing.T) {
		r := start(t, "parked", lines[:4], "vin: 1M8GDM9AXKP042788")
		r.run("replace-hvc", routines.Refused, "none of 1M8GDM9AXKP042788")
	})
}
