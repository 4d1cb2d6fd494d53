package routines_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/diag"
	"hvdiag/internal/sim"
	"hvdiag/routines"
)

// The tests take thousands of snapshots, which are short-lived, so collecting less often saves much of their time.
func TestMain(m *testing.M) {
	debug.SetGCPercent(800)
	m.Run()
}

// rig is a simulated car, with a wire between it and hvdiag that a test can listen to and break.
type rig struct {
	t       *testing.T
	car     *sim.Car
	now     time.Duration
	monitor *diag.Monitor
	options routines.Options
	runner  *routines.Runner

	requests  []string                // the start of each that reached the car, such as "602 3101FE01"
	busy      bool                    // other traffic fills each silence, as a backlog would
	unplugged bool                    // nothing passes either way
	hear      func(f *can.Frame) bool // may change a frame from the car, or drop it
	inject    []can.Frame             // come before the car's next frame
	tape      *recording              // gets all that passes, if set
	alarms    []alarm
	triggers  map[string]func()
}

type alarm struct {
	at time.Duration
	do func()
}

// scenario loads a built-in one, or one that is given as text, with some settings changed.
func scenario(t *testing.T, name string, settings ...string) *sim.Scenario {
	t.Helper()
	s, err := sim.Load(name)
	if strings.Contains(name, "\n") {
		s, err = sim.Parse("test", []byte("version: 1\n"+name))
	}
	if err == nil {
		s, err = s.With(settings...)
	}
	must(t, err)
	return s
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// newRig returns a car at the end of a scenario, which hvdiag has watched from the start.
func newRig(t *testing.T, name string, settings ...string) *rig {
	t.Helper()
	t.Parallel()
	return build(t, name, settings...)
}

func build(t *testing.T, name string, settings ...string) *rig {
	t.Helper()
	s := scenario(t, name, settings...)
	car, err := sim.New(s, sim.Options{Endless: true})
	must(t, err)
	r := &rig{t: t, car: car, triggers: map[string]func(){}}
	r.options = routines.Options{
		Source: "socketcand://127.0.0.1/can0", Writer: r, Terms: routines.Terms{Write: "--allow-write", Key: "--key-command", Guided: "--guided"},
		Journal:      filepath.Join(t.TempDir(), "journal.jsonl"),
		Bindings:     []*routines.Bindings{bindings(t, string(sim.Bindings()))},
		SimulatorKey: func(_ context.Context, level byte, seed []byte) ([]byte, error) { return sim.Key(level, seed), nil },
	}
	r.connect(diag.Options{})
	r.wait(s.Duration)
	return r
}

func bindings(t *testing.T, text string) *routines.Bindings {
	t.Helper()
	b, err := routines.ParseBindings("test.yaml", []byte(text))
	must(t, err)
	return b
}

// moveTo plugs the adapter into another car, and runs its scenario to the end. hvdiag goes on running.
func (r *rig) moveTo(name string, settings ...string) {
	s := scenario(r.t, name, settings...)
	must(r.t, r.car.Switch(s))
	r.wait(s.Duration)
}

// connect starts hvdiag afresh on the same car: all that it has of the past is the journal.
func (r *rig) connect(o diag.Options) {
	engine, err := diag.New(o)
	must(r.t, err)
	r.monitor = diag.NewMonitor(r, engine)
	r.configure(func(*routines.Options) {})
}

func (r *rig) configure(change func(*routines.Options)) {
	change(&r.options)
	r.runner = routines.NewRunner(r.monitor, r.options)
}

func (r *rig) ReadFrame(f *can.Frame) error {
	err := r.next(f)
	if err == nil {
		r.tap(f)
	}
	return err
}

func (r *rig) tap(f *can.Frame) {
	if r.tape != nil {
		*r.tape = append(*r.tape, *f)
		(*r.tape)[len(*r.tape)-1].Time = r.now
	}
}

func (r *rig) next(f *can.Frame) error {
	for len(r.alarms) > 0 && r.alarms[0].at <= r.now {
		due := r.alarms[0]
		r.alarms = r.alarms[1:]
		due.do()
	}
	if len(r.inject) > 0 {
		*f, r.inject = r.inject[0], r.inject[1:]
		f.Time = r.now
		return nil
	}
	err := r.car.ReadFrame(f)
	r.now = f.Time
	if err == nil && (r.unplugged || r.hear != nil && !r.hear(f)) {
		err = can.ErrQuiet
	}
	if r.busy && errors.Is(err, can.ErrQuiet) {
		*f, err = can.Frame{Time: r.now, ID: 0x001}, nil
	}
	return err
}

func (r *rig) WriteFrame(f *can.Frame) error {
	if r.unplugged {
		return errors.New("the adapter is unplugged")
	}
	r.tap(f)
	var request string
	switch data := f.Payload(); data[0] >> 4 {
	case 0:
		request = fmt.Sprintf("%03X %X", f.ID, data[1:1+data[0]])
	case 1:
		request = fmt.Sprintf("%03X %X", f.ID, data[2:])
	default:
		return r.car.WriteFrame(f)
	}
	r.requests = append(r.requests, request)
	for start, do := range r.triggers {
		if strings.HasPrefix(request[4:], start) {
			delete(r.triggers, start)
			do()
		}
	}
	return r.car.WriteFrame(f)
}

// after does something once the car's clock has moved on.
func (r *rig) after(d time.Duration, do func()) {
	r.alarms = append(r.alarms, alarm{r.now + d, do})
	slices.SortStableFunc(r.alarms, func(a, b alarm) int { return int(a.at - b.at) })
}

// afterRequest does something a while after hvdiag first sends a request that starts so.
func (r *rig) afterRequest(start string, d time.Duration, do func()) {
	r.triggers[start] = func() { r.after(d, do) }
}

func (r *rig) frame(text string) can.Frame {
	f, err := can.Parse(text)
	must(r.t, err)
	return f
}

// forge makes a signal read a value in all that the car sends from now on.
func (r *rig) forge(message, signal string, value float64) {
	m := r.monitor.Snapshot().Profile.Message(message)
	r.hear = func(f *can.Frame) bool {
		if _, present := m.Signal(signal).Decode(f.Payload()); present && f.ID == m.ID {
			m.Signal(signal).Encode(f.Payload(), value)
		}
		return true
	}
}

// mute drops the frames with these ids from now on.
func (r *rig) mute(ids ...uint32) {
	r.hear = func(f *can.Frame) bool { return !slices.Contains(ids, f.ID) }
}

func (r *rig) wait(d time.Duration) {
	var f can.Frame
	for until := r.now + d; r.now < until; {
		if err := r.monitor.ReadFrame(&f); !errors.Is(err, can.ErrQuiet) {
			must(r.t, err)
		}
	}
}

func request(t *testing.T, name string) routines.Request {
	t.Helper()
	routine, err := routines.Named(name)
	must(t, err)
	q := routines.Request{Routine: routine}
	if routine.NeedsTarget {
		q.Target = 55
	} else if routine.Holds {
		q.Duration = 12 * time.Second
	}
	return q
}

// run runs a routine, and wants an outcome with some words in the summary.
func (r *rig) run(name string, want routines.Outcome, words string) routines.Result {
	r.t.Helper()
	return r.send(r.t.Context(), request(r.t, name), want, words)
}

func (r *rig) send(ctx context.Context, q routines.Request, want routines.Outcome, words string) routines.Result {
	r.t.Helper()
	r.requests = nil
	result := r.runner.Run(ctx, q, nil)
	if result.Outcome != want || !strings.Contains(result.Summary, words) {
		r.t.Fatalf("%s: %s, %q; want %s with %q\nguards %+v\nsent %q", q.Routine.Name, result.Outcome, result.Summary, want, words, result.Guards, r.requests)
	}
	if want == routines.Refused || want == routines.NotRun || q.DryRun || q.Guided {
		for _, sent := range r.requests {
			if !strings.HasPrefix(q.Routine.Name, "replace-") || q.DryRun || q.Guided || sent[4:6] != "22" {
				r.t.Fatalf("%s sent %q", q.Routine.Name, r.requests)
			}
		}
	}
	if text := fmt.Sprintf("%+v", result); strings.Contains(strings.ToLower(text), "saf"+"e") {
		r.t.Errorf("a promise that no bus can keep: %s", text)
	}
	return result
}

// count returns how many requests that start so were sent in the last run.
func (r *rig) count(start string) (n int) {
	for _, sent := range r.requests {
		if strings.HasPrefix(sent[4:], start) {
			n++
		}
	}
	return n
}

func (r *rig) wantSent(start string, want int) {
	r.t.Helper()
	if got := r.count(start); got != want {
		r.t.Errorf("sent %s %d times, want %d: %q", start, got, want, r.requests)
	}
}

func (r *rig) wantContactors(word string) {
	r.t.Helper()
	if got := r.monitor.Snapshot().Reading("contactor.set"); !got.Is(word) {
		r.t.Errorf("the contactors are %s, want %s", got, word)
	}
}

func (r *rig) journal() string {
	text, err := os.ReadFile(r.options.Journal)
	must(r.t, err)
	return string(text)
}

func guardNamed(guards []routines.Guard, name string) routines.Guard {
	if i := slices.IndexFunc(guards, func(g routines.Guard) bool { return g.Name == name }); i >= 0 {
		return guards[i]
	}
	return routines.Guard{}
}

func value(result routines.Result, name string) string {
	for _, v := range result.Values {
		if v.Name == name {
			return v.Text
		}
	}
	return ""
}
