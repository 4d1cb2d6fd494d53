package sim

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/internal/sim/world"
)

func record(t testing.TB, s *Scenario) (lines []string) {
	car, err := New(s, Options{})
	if err != nil {
		t.Fatal(err)
	}
	drain(t, car, func(f *can.Frame) { lines = append(lines, fmt.Sprintf("%v %X %X", f.Time, f.ID, f.Payload())) })
	return lines
}

func TestSeedDecidesEveryFrame(t *testing.T) {
	first := record(t, scenario(t, "hvil.lid_open", "lost_percent: 5"))
	if !slices.Equal(first, record(t, scenario(t, "hvil.lid_open", "lost_percent: 5"))) {
		t.Error("the same seed gave other frames")
	}
	if slices.Equal(first, record(t, scenario(t, "hvil.lid_open", "lost_percent: 5", "seed: 2"))) {
		t.Error("another seed gave the same frames")
	}
	near(t, "the share of frames kept", float64(len(first))/float64(len(record(t, scenario(t, "hvil.lid_open")))), 0.95, 0.015)
}

func TestEveryScenarioRunsToItsEnd(t *testing.T) {
	for _, s := range append(Scenarios(), Extras()...) {
		car, err := New(s, Options{})
		if err != nil {
			t.Fatal(err)
		}
		var last time.Duration
		drain(t, car, func(f *can.Frame) {
			if f.Time < last {
				t.Fatalf("%s: time went back from %v to %v", s.Name, last, f.Time)
			}
			last = f.Time
		})
		if last >= s.Duration || last < s.Duration-2*world.Tick || s.Description == "" {
			t.Errorf("%s (%q) ended at %v, want %v", s.Name, s.Description, last, s.Duration)
		}
		if err := car.ReadFrame(new(can.Frame)); !errors.Is(err, io.EOF) {
			t.Errorf("%s: after the end: %v", s.Name, err)
		}
	}
}

func TestSleepingCarIsQuietWhileTimePasses(t *testing.T) {
	r := newRig(t, "car: {want: sleep}\ntimeline: [{at: 3s, want: support}]").run(2.9)
	if len(r.frames) > 0 {
		t.Errorf("a sleeping car sent %d frames", len(r.frames))
	}
	var f can.Frame
	if before, err := r.now, r.ReadFrame(&f); !errors.Is(err, can.ErrQuiet) || f.Time-before > can.QuietAfter {
		t.Errorf("got %v after %v", err, f.Time-before)
	}
	r.run(4).wantStory(bmsContactors, "OPEN CLOSING CLOSED")
}

func TestSwitchFromAnotherGoroutine(t *testing.T) {
	r, next := newRig(t, "healthy"), scenario(t, "contactor.blocked")
	var wg sync.WaitGroup
	wg.Go(func() {
		for range 20 {
			if err := errors.Join(r.Switch(next), r.WriteFrame(&can.Frame{ID: 0x602, Len: 3, Data: [64]byte{2, 0x3E}})); err != nil {
				t.Error(err)
			}
		}
	})
	r.run(30) // the rig fails if time goes back
	wg.Wait()
	if err := r.Switch(scenario(t, "hvil.lid_open")); err != nil {
		t.Fatal(err)
	}
	r.frames = nil
	r.run(8).wantLast("HVP_contactorState.HVP_hvilStatus", 5, 0)
}

func TestRealTimeNeverRunsAhead(t *testing.T) {
	car, err := New(scenario(t, "duration: 150ms"), Options{RealTime: true})
	if err != nil {
		t.Fatal(err)
	}
	began := time.Now()
	drain(t, car, func(f *can.Frame) {
		if passed := time.Since(began); passed < f.Time {
			t.Fatalf("the frame of %v came after %v", f.Time, passed)
		}
	})
}

func TestReadingAllocatesNothing(t *testing.T) {
	for _, name := range []string{"flapping", "healthy-bench", "precharge.repeated"} {
		car, f := newRig(t, name).Car, new(can.Frame)
		if n := testing.AllocsPerRun(1, func() {
			for range 10000 {
				_ = car.ReadFrame(f)
			}
		}); n > 0 {
			t.Errorf("%s: %v allocations", name, n)
		}
	}
}

func TestEndlessCarNeverRunsFlatOrOver(t *testing.T) {
	for want, soc := range map[string]float64{"drive": 10, "dc_charge": 100} {
		r := newRig(t, "car: {speed_kmh: 160}", "want: "+want, fmt.Sprint("soc_percent: ", world.Choose(want == "drive", 12, 99)))
		for f := new(can.Frame); f.Time < 15*time.Minute; {
			_ = r.Car.ReadFrame(f)
			r.now = f.Time
		}
		r.run(2).wantStory(bmsContactors, "CLOSED")
		r.wantLast("BMS_socStatus.BMS_socUI", soc, 0.5)
	}
}

// BenchmarkMinute is a simulated minute of a drive.
func BenchmarkMinute(b *testing.B) {
	s := scenario(b, "duration: 60s\ncar: {want: drive}")
	b.ReportAllocs()
	for b.Loop() {
		car, err := New(s, Options{})
		if err != nil {
			b.Fatal(err)
		}
		drain(b, car, func(*can.Frame) {})
	}
}
