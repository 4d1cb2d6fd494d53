package diag_test

import (
	"errors"
	"io"
	"math"
	"slices"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/diag"
	"hvdiag/diag/profile"
	"hvdiag/internal/testkit/reference"
	"hvdiag/replay"
)

// These tests write frames bit by bit from the published layouts, and use neither our DBC files
// nor the simulator, so a mistake in those cannot hide one in the rules.

// capture returns a real recording, with times from its first frame.
func capture(t testing.TB, name string) []can.Frame {
	t.Helper()
	log, err := replay.Open(reference.Path(t, name))
	if err != nil {
		t.Fatal(err)
	}
	defer log.Close()
	var frames []can.Frame
	for {
		var f can.Frame
		if err := log.ReadFrame(&f); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		frames = append(frames, f)
	}
	for i := len(frames) - 1; i >= 0; i-- {
		frames[i].Time -= frames[0].Time
	}
	return frames
}

func frame(text string) can.Frame {
	f, err := can.Parse(text)
	if err != nil {
		panic(err)
	}
	return f
}

// put writes a little-endian field.
func put(f *can.Frame, start, length int, raw float64) {
	for i := range length {
		bit := byte(1) << ((start + i) % 8)
		if f.Data[(start+i)/8] &^= bit; int64(math.Round(raw))>>i&1 != 0 {
			f.Data[(start+i)/8] |= bit
		}
	}
}

func with(text string, start, length int, raw float64) can.Frame {
	f := frame(text)
	put(&f, start, length, raw)
	return f
}

// sender gives a message at a time in seconds; one with no id is not sent.
type sender struct {
	period, phase float64
	frame         func(at float64) can.Frame
}

func steady(period float64, text string) sender {
	return sender{period, 0, func(float64) can.Frame { return frame(text) }}
}

func traffic(seconds float64, senders ...sender) []can.Frame {
	var frames []can.Frame
	for _, s := range senders {
		for n := 0.0; s.phase+n*s.period < seconds; n++ {
			at := s.phase + n*s.period
			if f := s.frame(at); f.ID != 0 {
				f.Time = time.Duration(math.Round(at*1e6)) * time.Microsecond
				frames = append(frames, f)
			}
		}
	}
	return merged(frames)
}

func merged(lists ...[]can.Frame) []can.Frame {
	frames := slices.Concat(lists...)
	slices.SortStableFunc(frames, func(a, b can.Frame) int { return int(a.Time - b.Time) })
	return frames
}

func newEngine(t testing.TB, options diag.Options) *diag.Engine {
	t.Helper()
	engine, err := diag.New(options)
	if err != nil {
		t.Fatal(err)
	}
	return engine
}

func named(t testing.TB, names ...string) diag.Options {
	t.Helper()
	var options diag.Options
	for _, name := range names {
		p, err := profile.Load(name)
		if err != nil {
			t.Fatal(err)
		}
		options.Profiles = append(options.Profiles, p)
	}
	return options
}

// result is a snapshot to make assertions on.
type result struct {
	*diag.Snapshot
	t *testing.T
}

func diagnose(t *testing.T, frames []can.Frame, options ...diag.Options) result {
	t.Helper()
	engine := newEngine(t, append(options, diag.Options{})[0])
	for i := range frames {
		engine.Feed(&frames[i])
	}
	return result{engine.Snapshot(), t}
}

func (r result) is(profile string, verdict diag.Verdict) result {
	r.t.Helper()
	name := ""
	if r.Profile != nil {
		name = r.Profile.Name
	}
	if name != profile || r.Verdict != verdict {
		r.t.Errorf("profile %q and verdict %s, want %q and %s; checks %v", name, r.Verdict, profile, verdict, r.Checks)
	}
	return r
}

// finds checks the codes of all faults and warnings, in order.
func (r result) finds(codes ...string) result {
	r.t.Helper()
	var got []string
	for _, f := range r.Findings {
		if f.Severity != diag.Info {
			got = append(got, f.Code)
		}
		if slices.ContainsFunc(f.Evidence, func(e diag.Evidence) bool { return e.Expected == "" }) {
			r.t.Errorf("%s has evidence with no expected value: %+v", f.Code, f.Evidence)
		}
		if f.Summary == "" || len(f.NextSteps) == 0 || (len(f.Evidence) == 0 && f.Code != "bus.partial") {
			r.t.Errorf("%s lacks a summary, evidence or a next step: %+v", f.Code, f)
		}
	}
	if !slices.Equal(got, codes) {
		r.t.Fatalf("findings %v, want %v", got, codes)
	}
	return r
}

// reads checks the last value of a reading, stale or not.
func (r result) reads(name string, want, tolerance float64) result {
	r.t.Helper()
	got := r.Reading(name)
	if (got.State != diag.Valid && got.State != diag.Stale) || math.Abs(got.Number-want) > tolerance {
		r.t.Errorf("%s is %v, want %v", name, got, want)
	}
	return r
}

func (r result) says(name, want string) result {
	r.t.Helper()
	if got := r.Reading(name); got.Word != want {
		r.t.Errorf("%s is %v, want %s", name, got, want)
	}
	return r
}

func (r result) lacks(name string) result {
	r.t.Helper()
	if got := r.Reading(name); got.State == diag.Valid || got.State == diag.Stale {
		r.t.Errorf("%s is %v, want no value", name, got)
	}
	return r
}

// details checks the first finding's basis, and pairs of keys and words.
func (r result) details(basis diag.Basis, pairs ...string) result {
	r.t.Helper()
	f := r.Findings[0]
	if f.Basis != basis {
		r.t.Errorf("%s has the basis %s, want %s", f.Code, f.Basis, basis)
	}
	for pair := range slices.Chunk(pairs, 2) {
		if got := f.Detail[pair[0]].Word; got != pair[1] {
			r.t.Errorf("%s has %s %q, want %q", f.Code, pair[0], got, pair[1])
		}
	}
	return r
}

func (r result) precharged(outcome string) diag.Precharge {
	r.t.Helper()
	if len(r.Precharges) != 1 || r.Precharges[0].Outcome != outcome {
		for i := range r.Precharges {
			r.Precharges[i].Curve, r.Precharges[i].Fast, r.Precharges[i].Slow = nil, nil, nil
		}
		r.t.Fatalf("precharges %+v, want one that is %s", r.Precharges, outcome)
	}
	return r.Precharges[0]
}

func within(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %v, want %v ± %v", what, got, want, tolerance)
	}
}
