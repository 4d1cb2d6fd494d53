package sim

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/can/dbc"
	"hvdiag/diag/profile"
	"hvdiag/internal/sim/world"
)

// rig is a car with a recorder on its bus. Tests see the car only through its frames.
type rig struct {
	*Car
	t       testing.TB
	profile *profile.Profile
	frames  []can.Frame
	now     time.Duration
}

// scenario loads a built-in scenario, or reads the text of one that lacks its version.
func scenario(t testing.TB, nameOrText string, with ...string) *Scenario {
	t.Helper()
	s, err := Load(nameOrText)
	if strings.Contains(nameOrText, ":") {
		s, err = Parse("test", []byte("version: 1\n"+nameOrText))
	}
	if err == nil {
		s, err = s.With(with...)
	}
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func newRig(t testing.TB, nameOrText string, with ...string) *rig {
	t.Helper()
	s := scenario(t, nameOrText, with...)
	car, err := New(s, Options{Endless: true})
	if err != nil {
		t.Fatal(err)
	}
	p, err := profile.Load(s.start().Profile)
	if err != nil {
		t.Fatal(err)
	}
	return &rig{Car: car, t: t, profile: p}
}

func (r *rig) ReadFrame(f *can.Frame) error {
	err := r.Car.ReadFrame(f)
	if f.Time < r.now {
		r.t.Fatalf("time went back from %v to %v", r.now, f.Time)
	}
	if r.now = f.Time; err == nil {
		r.frames = append(r.frames, *f)
	}
	return err
}

// run reads on for that many seconds.
func (r *rig) run(s float64) *rig {
	var f can.Frame
	for end := r.now + world.Seconds(s); r.now < end; {
		if err := r.ReadFrame(&f); err != nil && !errors.Is(err, can.ErrQuiet) {
			r.t.Fatal(err)
		}
	}
	return r
}

type sample struct{ at, value float64 }

// find returns the definitions for a name such as "BenchPower.LinkVoltage".
func (r *rig) find(name string) (*dbc.Message, *dbc.Signal) {
	r.t.Helper()
	message, signal, _ := strings.Cut(name, ".")
	m := r.profile.Message(message)
	if m == nil || m.Signal(signal) == nil {
		r.t.Fatalf("there is no signal %s", name)
	}
	return m, m.Signal(signal)
}

func (r *rig) trace(name string) (samples []sample) {
	r.t.Helper()
	m, s := r.find(name)
	for i := range r.frames {
		if f := &r.frames[i]; f.ID == m.ID && !f.Is(can.Error) {
			if value, ok := s.Decode(f.Payload()); ok {
				samples = append(samples, sample{f.Time.Seconds(), value})
			}
		}
	}
	if len(samples) == 0 {
		r.t.Fatalf("%s was never sent", name)
	}
	return samples
}

func (r *rig) last(name string) float64 {
	r.t.Helper()
	samples := r.trace(name)
	return samples[len(samples)-1].value
}

// story gives the labels that a signal went through, or its numbers where it has none. It leaves
// out those so brief that a frame catches them only by chance.
func (r *rig) story(name string) string {
	r.t.Helper()
	_, signal := r.find(name)
	var words []string
	for _, s := range r.trace(name) {
		if word := signal.Label(uint64(s.value)); word == "" {
			words = append(words, fmt.Sprint(s.value))
		} else if word != "SNA" && word != "OPENING" {
			words = append(words, word)
		}
	}
	return strings.Join(slices.Compact(words), " ")
}

func (r *rig) wantStory(name, want string) {
	r.t.Helper()
	if got := r.story(name); got != want {
		r.t.Errorf("%s went %s, want %s", name, got, want)
	}
}

func (r *rig) wantLast(name string, want, tolerance float64) {
	r.t.Helper()
	near(r.t, name, r.last(name), want, tolerance)
}

// crossing is when a signal first passes a level, in the direction of sign.
func (r *rig) crossing(name string, level, sign, after float64) float64 {
	r.t.Helper()
	for _, s := range r.trace(name) {
		if s.at > after && sign*s.value > sign*level {
			return s.at
		}
	}
	r.t.Fatalf("%s never passed %v", name, level)
	return 0
}

func near(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.5g, want %.5g ± %.2g", what, got, want, tolerance)
	}
}

// drain reads a car to its end.
func drain(t testing.TB, car *Car, each func(*can.Frame)) {
	var f can.Frame
	for {
		switch err := car.ReadFrame(&f); {
		case err == nil:
			each(&f)
		case errors.Is(err, io.EOF):
			return
		case !errors.Is(err, can.ErrQuiet):
			t.Fatal(err)
		}
	}
}
