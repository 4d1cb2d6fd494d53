package routines_test

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/diag"
	"hvdiag/internal/testkit/reference"
	"hvdiag/replay"
	"hvdiag/routines"
)

// recording is what a listener beside the rig hears.
type recording []can.Frame

func (r *recording) ReadFrame(f *can.Frame) error {
	if len(*r) == 0 {
		return io.EOF
	}
	*f, *r = (*r)[0], (*r)[1:]
	return nil
}

// record returns the bus from some seconds before a second tester does something, to some after.
func (r *rig) record(do func()) recording {
	r.tape = &recording{}
	r.wait(6 * time.Second)
	do()
	r.wait(6 * time.Second)
	return *r.tape
}

func learn(t *testing.T, name string, frames can.Reader) *routines.Lesson {
	t.Helper()
	engine, err := diag.New(diag.Options{})
	must(t, err)
	runner := routines.NewRunner(diag.NewMonitor(frames, engine), routines.Options{Journal: os.DevNull})
	lesson, err := runner.Learn(t.Context(), request(t, name).Routine, 0, nil)
	must(t, err)
	return lesson
}

func wantNothing(t *testing.T, name string, frames recording, words string) {
	t.Helper()
	if lesson := learn(t, name, &frames); lesson.Bindings != nil || !strings.Contains(lesson.Summary, words) {
		t.Errorf("%s: %s\n%s", name, lesson.Summary, lesson.Bindings)
	}
}

// carFor has a car on which each routine can be proved. The others are proved on one that is running.
var carFor = map[string]string{
	"clear-blocked-contactors": "contactor.blocked", "clear-isolation": "contactor.blocked", "force-hvil": idle,
	"feim": "parked", "weld-test": "parked", "reset-soc": "parked", "reset-bms": "parked",
}

func rigFor(t *testing.T, name string, settings ...string) *rig {
	if car, ok := carFor[name]; ok {
		return build(t, car, settings...)
	}
	return build(t, running, settings...)
}

// prove runs a routine, after the backup that a replacement needs.
func (r *rig) prove(name string) routines.Result {
	r.t.Helper()
	if strings.HasPrefix(name, "replace-") {
		r.run("backup", routines.Proved, "")
	}
	q := request(r.t, name)
	q.Duration = min(q.Duration, 4*time.Second)
	return r.send(r.t.Context(), q, routines.Proved, "")
}

func guidable() (names []string) {
	for _, routine := range routines.Catalogue() {
		if routine.Guidable() {
			names = append(names, routine.Name)
		}
	}
	return names
}

func TestEachRoutineIsLearntAndThenProvedOnAnotherCar(t *testing.T) {
	for _, name := range guidable() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			teacher := rigFor(t, name)
			frames := teacher.record(func() { teacher.prove(name) })
			lesson := learn(t, name, &frames)
			if lesson.Bindings == nil {
				t.Fatalf("%s\n%s", lesson.Summary, strings.Join(lesson.Heard, "\n"))
			}
			told := string(lesson.Bindings) + strings.Join(lesson.Heard, "\n")
			if strings.Contains(told, "67 05 ") || strings.Contains(told, "27 06 ") || !strings.Contains(told, "unlock: 0x05") {
				t.Errorf("it has a seed or a key, or no unlock:\n%s", told)
			}

			fresh := rigFor(t, name, otherCarsVIN, "seed: 2")
			fresh.configure(func(o *routines.Options) {
				o.Bindings, o.Key = []*routines.Bindings{bindings(t, string(lesson.Bindings))}, o.SimulatorKey
			})
			if result := fresh.prove(name); result.Way != routines.Bound || result.Warning != "" {
				t.Errorf("got %+v", result)
			}
			if request(t, name).Routine.Holds {
				fresh.wantSent("3102", 1)
			}
		})
	}
}

// The whole table takes a while, so only the routines whose effects are most alike are crossed in a short run.
func TestNoRoutineIsTakenForAnother(t *testing.T) {
	alike := map[string][]string{
		"clear-blocked-contactors": {"feim", "weld-test", "clear-isolation", "force-hvil"},
		"weld-test":                {"feim"}, "feim": {"weld-test", "force-hvil"},
		"replace-shunt": {"reset-bms"},
		"reset-soc":     {"reset-bms"}, "reset-bms": {"reset-soc"}, "open-contactors": {"discharge", "force-hvil"},
	}
	for _, ran := range guidable() {
		others := alike[ran]
		// The bus does not tell one replaced part from another.
		if replaces := strings.HasPrefix(ran, "replace-"); reference.IsLong() {
			others = slices.DeleteFunc(guidable(), func(name string) bool {
				return name == ran || replaces && (name == "backup" || strings.HasPrefix(name, "replace-"))
			})
		}
		if len(others) == 0 {
			continue
		}
		t.Run(ran, func(t *testing.T) {
			t.Parallel()
			r := rigFor(t, ran)
			frames := r.record(func() { r.prove(ran); r.wait(10 * time.Second) })
			for _, name := range others {
				wantNothing(t, name, frames, "Nothing was learnt")
			}
		})
	}
}

func TestWhatTheBusDidNotProveTeachesNothing(t *testing.T) {
	const unblock = "clear-blocked-contactors"
	stray := func(r *rig, frame string) {
		f := r.frame(frame)
		must(r.t, r.car.WriteFrame(&f))
		r.inject = append(r.inject, f)
	}
	for name, c := range map[string]struct {
		routine, mood, words string
		do                   func(r *rig)
	}{
		"nobody asks": {unblock, "normal", "has not been seen on a car", func(*rig) {}},
		"only reads":  {unblock, "normal", "none of the requests changes", func(r *rig) { r.prove("identify") }},
		"refused":     {unblock, "refusing", "refused the request", func(r *rig) { r.run(unblock, routines.Failed, "") }},
		"no effect":   {unblock, "idle", "did not show", func(r *rig) { r.run(unblock, routines.Failed, "") }},
		"a hold with no effect": {"open-contactors", "idle", "did not show",
			func(r *rig) { r.run("open-contactors", routines.Failed, "") }},
		"two at once": {unblock, "normal", "several requests", func(r *rig) {
			r.afterRequest("3101", 20*time.Millisecond, func() { stray(r, "602#043101FE02000000") })
			r.run(unblock, routines.Proved, "")
		}},
		"another just before": {unblock, "normal", "several requests", func(r *rig) {
			stray(r, "606#0211010000000000")
			r.wait(3 * time.Second)
			r.run(unblock, routines.Proved, "")
		}},
		"a hold that is never stopped": {"force-hvil", "normal", "stop was not heard", func(r *rig) {
			r.afterRequest("3101", 3*time.Second, func() { r.unplugged = true })
			r.run("force-hvil", routines.Failed, "")
		}},
		"a stop that is refused": {"force-hvil", "normal", "stop was not accepted", func(r *rig) {
			r.triggers["3102"] = func() {
				r.hear = func(f *can.Frame) bool {
					if f.ID == 0x611 {
						f.SetPayload([]byte{3, 0x7F, 0x31, 0x7F})
					}
					return true
				}
			}
			r.run("force-hvil", routines.Failed, "")
		}},
		"lost frames": {unblock, "normal", "frames were lost", func(r *rig) {
			r.afterRequest("3101", time.Second, func() { r.hear = func(f *can.Frame) bool { f.Lost, r.hear = 1, nil; return true } })
			r.run(unblock, routines.Proved, "")
		}},
		"a replacement whose backup was not heard": {"replace-hvc", "normal", "hear the backup too", func(r *rig) {
			r.run("backup", routines.Proved, "")
			*r.tape = nil
			r.wait(6 * time.Second)
			r.run("replace-hvc", routines.Proved, "")
		}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := rigFor(t, c.routine, "diagnostics: "+c.mood)
			wantNothing(t, c.routine, r.record(func() { c.do(r) }), c.words)
		})
	}
}

func TestARoutineIsLearntFromAWholeRepair(t *testing.T) {
	r := newRig(t, "contactor.blocked")
	frames := r.record(func() {
		for _, name := range []string{"feim", "clear-isolation", "clear-blocked-contactors"} {
			r.prove(name)
			r.wait(10 * time.Second)
		}
	})
	for name, request := range map[string]string{"feim": "FE 03", "clear-isolation": "FE 02", "clear-blocked-contactors": "FE 01"} {
		lesson := learn(t, name, new(frames))
		if text := string(lesson.Bindings); strings.Count(text, "send:") != 1 || !strings.Contains(text, `send: "31 01 `+request) {
			t.Errorf("%s: %s\n%s", name, lesson.Summary, text)
		}
	}
}

func TestLearntBindingsKnowWhereTheyCameFrom(t *testing.T) {
	text, err := os.ReadFile(reference.Fixture(t, "bindings-1-learnt.yaml"))
	must(t, err)
	learnt := func(r *rig) *rig {
		r.configure(func(o *routines.Options) {
			o.Bindings, o.Key = []*routines.Bindings{bindings(t, string(text))}, o.SimulatorKey
		})
		return r
	}
	q := request(t, "reset-soh")
	q.DryRun = true
	result := learnt(newRig(t, running, "firmware: 2020")).send(t.Context(), q, routines.Ready, "")
	if !strings.Contains(result.Warning, "another firmware") {
		t.Errorf("the warning is %q", result.Warning)
	}

	r := learnt(build(t, running))
	r.hear = func(f *can.Frame) bool {
		if f.ID == 0x612 && f.Data[2] == 0x67 {
			f.Data[4] = 0x42
		}
		return true
	}
	r.run("reset-soh", routines.Failed, "not simulated")
	r.wantSent("31", 0)
}

func TestAGuidedRunHandsOverWhatItLearnt(t *testing.T) {
	r := newRig(t, idle)
	r.configure(func(o *routines.Options) { o.Writer, o.Bindings = nil, nil })
	q := request(t, "force-hvil")
	q.Guided, q.Learn, q.Duration = true, true, 0
	r.after(2*time.Second, func() { r.serviceMode(0x610, 0xFE04) })
	r.after(6*time.Second, func() {
		stop := r.frame("610#043102FE04")
		must(t, r.car.WriteFrame(&stop))
		r.inject = append(r.inject, stop)
	})
	result := r.send(t.Context(), q, routines.Proved, "")
	for _, words := range []string{"pad: none", "session: 0x03", "unlock: 0x05", `send: "31 02 FE 04"`} {
		if !bytes.Contains(result.Lesson.Bindings, []byte(words)) || result.Warning != "" {
			t.Fatalf("no %q in %s\n%s\n%s", words, result.Lesson.Summary, result.Lesson.Bindings, result.Warning)
		}
	}
	path := filepath.Join(t.TempDir(), "learnt.yaml")
	must(t, result.Lesson.Save(path))
	_, err := routines.LoadBindings(path)
	must(t, err)
	if result.Lesson.Save(path) == nil {
		t.Error("it wrote over a file")
	}
}

func TestRealConversationsAreHeardAndTeachNothing(t *testing.T) {
	for log, want := range map[string][]string{
		"kona/uds-relay-test.asc": {
			"7E4 [2F F0 31 03], answered by 7EC [6F F0 31 03]", "7E4 [2F F0 31 00], answered by 7EC [6F F0 31 00]"},
		"kona/uds-relay-test-stop-refused.asc": {
			"7E4 [2F F0 32 03], answered by 7EC [6F F0 32 03]", "7E4 [2F F0 32 00], refused by 7EC [7F 2F 7F]",
			"7DF [10 81], not answered"},
		"kona/obd-scan.csv": {
			"7DF [01 00], answered by 7EB [41 00 80 00 00 01]", "7DF [01 00], answered by 7EC [41 00 80 00 00 01]",
			"7DF [09 02], answered by 7EC [49 02 01 4F 53 45 56 5F ... 20 bytes]"},
		// No broadcast may pass for a request.
		"kona/off-ready-off.csv": nil, "tesla/vehicle-bus.csv": nil, "tesla/hv-bus-parked.csv": nil, "leaf/start-up.log": nil,
	} {
		names := []string{"open-contactors"}
		if strings.Contains(log, "relay") || strings.Contains(log, "scan") {
			names = guidable()
		}
		for _, name := range names {
			frames, err := replay.Open(reference.Path(t, "captures/"+log))
			must(t, err)
			lesson := learn(t, name, frames)
			must(t, frames.Close())
			heard := lesson.Heard
			if strings.Contains(log, "scan") {
				heard = slices.DeleteFunc(slices.Clone(heard), func(line string) bool { return !slices.Contains(want, line) })
			}
			if lesson.Bindings != nil || !slices.Equal(heard, want) {
				t.Fatalf("%s from %s: %s\n%s", name, log, lesson.Summary, strings.Join(lesson.Heard, "\n"))
			}
		}
	}
}
