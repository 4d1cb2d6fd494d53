package diag_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/diag"
)

func Example() {
	engine, err := diag.New(diag.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	// A Model 3's BMS status, and its HV controller reporting an open lid.
	for _, text := range []string{"212#B9048B8D00001E6B", "20A#F61509821805"} {
		frame, _ := can.Parse(text)
		engine.Feed(&frame)
	}
	s := engine.Snapshot()
	fmt.Println(s.Profile.Title, s.Verdict)
	fmt.Println(s.Findings[0].Code, s.Findings[0].Summary)
	// Output:
	// Tesla Model 3/Y fault
	// hvil.lid_open The interlock loop is open at the ancillary bay's lid.
}

func TestNoDataIsNoPass(t *testing.T) {
	diagnose(t, nil).is("", diag.Inconclusive)
	diagnose(t, nil, named(t, "tesla-3y")).is("tesla-3y", diag.Inconclusive)
	diagnose(t, tesla(8, func(float64) moment { return idle() })).is("tesla-3y", diag.Inconclusive).finds()
	healthy := tesla(8, func(float64) moment { return running() })
	diagnose(t, healthy).is("tesla-3y", diag.Pass)
	diagnose(t, healthy, diag.Options{Require: []string{"precharge"}}).is("tesla-3y", diag.Inconclusive)
}

func TestSilenceMakesReadingsStaleAndIsNoFault(t *testing.T) {
	engine := newEngine(t, diag.Options{})
	for _, f := range tesla(8, func(float64) moment { return running() }) {
		engine.Feed(&f)
	}
	for at := 8 * time.Second; at < time.Minute; at += 10 * time.Millisecond {
		engine.Advance(at)
	}
	r := result{engine.Snapshot(), t}.is("tesla-3y", diag.Pass).finds()
	for _, reading := range r.Readings {
		if reading.State == diag.Valid {
			t.Errorf("%s is still valid", reading.Name)
		}
	}
}

func TestOneControllerFallingSilent(t *testing.T) {
	frames := slices.DeleteFunc(tesla(12, func(float64) moment { return running() }), func(f can.Frame) bool { return f.ID == 0x212 && f.Time > 4*time.Second })
	if f := diagnose(t, frames).finds("ecu.silent").details(diag.Measured, "ecu", "BMS").Findings[0]; f.Part != "battery" {
		t.Errorf("the silent part is %q", f.Part)
	}

	// Behind an adapter that keeps losing frames, a silence proves nothing.
	for i := 0; i < len(frames); i += 100 {
		frames[i].Lost = 1
	}
	diagnose(t, frames).finds("bus.errors")
}

func TestErrorsAndLossesAreCounted(t *testing.T) {
	frames := tesla(8, func(float64) moment { return running() })
	frames[500].Lost = 3
	frames = slices.Insert(frames, 600, can.Frame{Time: frames[600].Time, ID: 0x40, Flags: can.Error, Len: 8})
	r := diagnose(t, frames).is("tesla-3y", diag.Warn).finds("bus.errors")
	if detail := r.Findings[0].Detail; r.Lost != 3 || r.Errors != 1 || detail["lost_frames"].Number != 3 || detail["error_frames"].Number != 1 {
		t.Errorf("%d lost, %d errors, detail %v", r.Lost, r.Errors, detail)
	}
}

func TestACutFrameIsDroppedAndCounted(t *testing.T) {
	frames := tesla(8, func(float64) moment { return running() })
	cut := frame("20A#F615098218")
	cut.Time = frames[300].Time
	if r := diagnose(t, slices.Insert(frames, 300, cut)).finds(); r.Dropped != 1 {
		t.Errorf("%d dropped", r.Dropped)
	}
}

func TestOptionsAreChecked(t *testing.T) {
	for want, options := range map[string]diag.Options{
		"no check":          {Require: []string{"hvl"}},
		"no limit":          {Limits: map[string]float64{"open": 1}},
		"above 0":           {Limits: map[string]float64{"weld_s": 0}},
		"give 1 to 6":       {HVILNodes: 7},
		"too many profiles": named(t, "tesla-3y", "bmw-i3"),
	} {
		if _, err := diag.New(options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v gives %v, want %q", options, err, want)
		}
	}
	r := diagnose(t, tesla(8, func(float64) moment { return running() }), diag.Options{Limits: map[string]float64{"isolation_low_ohm_per_v": 20e3, "weld_s": 60}})
	if r.finds("isolation.low"); !slices.Equal(r.Relaxed, []string{"weld_s"}) {
		t.Errorf("relaxed: %v", r.Relaxed)
	}
}

// eventful is a car that wakes, has a flapping loop and a leak, and stops.
func eventful() []can.Frame {
	return tesla(90, func(t float64) moment {
		m := waking(t - 3)
		if t > 70 {
			m = opened(t-70, 1)
		} else if t > 10 && int(t)%4 == 0 {
			m.status = 5
		}
		if t > 40 {
			m.isolation = 100e3
		}
		return m
	})
}

func printed(s *diag.Snapshot) string { return fmt.Sprintf("%v", *s) }

func TestClonesAndSnapshotsChangeNothing(t *testing.T) {
	frames, options := eventful(), diag.Options{History: true}
	want := printed(diagnose(t, frames, options).Snapshot)
	random := rand.New(rand.NewPCG(1, 2))
	engine := newEngine(t, options)
	for i := range frames {
		engine.Feed(&frames[i])
		if i < 30 || random.IntN(400) == 0 {
			before, other := engine.Snapshot(), engine
			text := printed(before)
			engine = engine.Clone()
			for _, f := range frames[len(frames)-300:] { // the one left behind goes another way
				other.Feed(&f)
			}
			if printed(before) != text {
				t.Fatalf("the snapshot of frame %d changed", i)
			}
		}
	}
	if printed(engine.Snapshot()) != want {
		t.Error("the result depends on clones or snapshots")
	}
}

func TestTheHotPathAllocatesNothing(t *testing.T) {
	frames := tesla(400, func(t float64) moment {
		m := running()
		if int(t)%4 == 0 {
			m.status = 5
		}
		return m
	})
	engine := newEngine(t, diag.Options{History: true})
	halves := [][]can.Frame{frames[:len(frames)*3/4], frames[len(frames)*3/4:]} // AllocsPerRun warms up on the first
	if n := testing.AllocsPerRun(1, func() {
		for i := range halves[0] {
			engine.Feed(&halves[0][i])
		}
		halves = halves[1:]
	}); n > 1 { // the list of events grows to its bound
		t.Errorf("%v allocations in 100 s of a flapping fault", n)
	}
}

// FuzzEngine feeds frames of ten bytes each: a choice of id, a step in time, and data.
func FuzzEngine(f *testing.F) {
	var seed []byte
	shapes := slices.CompactFunc(merged(tesla(1, func(float64) moment { return running() })), func(a, b can.Frame) bool { return a.ID == b.ID })
	for _, text := range []string{"3AA#0000000000000000", "320#0000000000000000", "401#0000000000000000", "332#000000000000", "037#0000000000000000"} {
		shapes = append(shapes, frame(text))
	}
	for _, frame := range tesla(6, func(t float64) moment { return waking(t - 1) }) {
		if shape := slices.IndexFunc(shapes, func(f can.Frame) bool { return f.ID == frame.ID }); frame.ID != 0x132 {
			seed = append(append(seed, byte(shape), 4), frame.Data[:8]...)
		}
	}
	f.Add(seed)
	noise := make([]byte, 50_000)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise)
	f.Add(noise)
	f.Fuzz(func(t *testing.T, data []byte) {
		engine := newEngine(t, diag.Options{})
		var now time.Duration
		for ; len(data) >= 10; data = data[10:] {
			frame := shapes[int(data[0])%len(shapes)]
			now += time.Duration(int8(data[1])) * time.Duration(data[1]) * 200 * time.Microsecond
			frame.Time = now
			copy(frame.Data[:8], data[2:])
			engine.Feed(&frame)
		}
		s := engine.Snapshot()
		if text := fmt.Sprint(s.Readings, s.Findings); strings.Contains(text, "NaN") || strings.Contains(text, "Inf ") {
			t.Errorf("a value is no number: %s", text)
		}
	})
}

func BenchmarkFeed(b *testing.B) {
	frames := capture(b, vehicleBus)
	engine := newEngine(b, diag.Options{})
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		f := &frames[i%len(frames)]
		engine.Feed(f)
		f.Time += 6900 * time.Millisecond
	}
}

func BenchmarkSnapshot(b *testing.B) {
	engine := newEngine(b, diag.Options{History: true})
	for _, f := range capture(b, "captures/tesla/hv-bus-parked.csv") {
		engine.Feed(&f)
	}
	for b.Loop() {
		engine.Snapshot()
	}
}
