package source

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"hvdiag/can"
	"hvdiag/can/adapter"
	"hvdiag/cmd/hvdiag/internal/settings"
)

// twoBuses has a frame each second, whose id counts them, and a clock that is reset after the fourth.
const twoBuses = `(1700000000.000000) can0 000#
(1700000001.000000) can1 001#
(1700000002.000000) can0 002#
(1700000003.000000) can1 003#
(50.000000) can0 004#
(51.000000) can1 005#
(52.000000) can0 006#
`

func write(t testing.TB, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "a.log")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func open(ctx context.Context, t *testing.T, name string, cfg settings.Settings) *Source {
	t.Helper()
	s, err := Open(ctx, name, &cfg, Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { s.Close() })
	return s
}

// ids reads to the end, and returns the ids that came, or the error.
func ids(r can.Reader) string {
	var seen []uint32
	for {
		var f can.Frame
		switch err := r.ReadFrame(&f); {
		case err == nil:
			seen = append(seen, f.ID)
		case errors.Is(err, io.EOF):
			return fmt.Sprint(seen)
		case !errors.Is(err, can.ErrQuiet):
			return err.Error()
		}
	}
}

func TestFilters(t *testing.T) {
	const all, s = settings.AllBuses, time.Second
	for want, cfg := range map[string]settings.Settings{
		"[0 1 2 3 4 5 6]":                     {Bus: all},
		"[1 3 5]":                             {Bus: 1},
		"[1 2]":                               {Bus: all, From: s, Until: 2 * s},
		"[2 3 4 5]":                           {Bus: all, From: 2 * s, Duration: 2 * s},
		"[6]":                                 {Bus: 0, From: 4 * s},
		"no frame on bus 2, only on bus 0, 1": {Bus: 2},
		"it ends after 5.0 s":                 {Bus: all, From: 9 * s},
		"no frame between 100ms and 200ms":    {Bus: all, From: s / 10, Until: s / 5},
	} {
		if got := ids(open(t.Context(), t, write(t, twoBuses), cfg)); !strings.Contains(got, want) {
			t.Errorf("%+v gives %s, want %s", cfg, got, want)
		}
	}
}

func TestAFrameThatIsLeftOutStillTellsTheTime(t *testing.T) {
	var f can.Frame
	err := open(t.Context(), t, write(t, twoBuses), settings.Settings{Bus: 1}).ReadFrame(&f)
	if !errors.Is(err, can.ErrQuiet) || f.Time != 1700000000*time.Second {
		t.Errorf("got %v at %v", err, f.Time)
	}
}

func TestALogWithNoTimesHasNoStretches(t *testing.T) {
	s := open(t.Context(), t, write(t, "  can0  123   [1]  00\n  can0  124   [1]  00\n"), settings.Settings{Until: time.Second})
	if got := ids(s); !strings.Contains(got, "has no times") {
		t.Errorf("got %s", got)
	}
}

func TestAnInterruptedFileIsNotTakenForWhole(t *testing.T) {
	path := write(t, twoBuses)
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		s := open(ctx, t, path, settings.Settings{})
		cancel()
		synctest.Wait()
		if got := ids(s); !strings.Contains(got, "interrupted") {
			t.Errorf("got %s", got)
		}
	})
}

func TestALogHasNoWriter(t *testing.T) {
	path := write(t, twoBuses)
	if s := open(t.Context(), t, path, settings.Settings{AllowWrite: true}); s.Writer != nil {
		t.Error("a passive source has a writer")
	}
	if _, err := Open(t.Context(), path, &settings.Settings{}, Options{Transmit: true}); err == nil {
		t.Error("a log was opened for transmitting")
	}
}

func TestASourceCanOutliveItsRecording(t *testing.T) {
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip("no /dev/full")
	}
	const frames = 50_000 // more than any buffer holds
	failures := 0
	s, err := Open(t.Context(), write(t, strings.Repeat("(1.0) can0 001#00\n", frames)), &settings.Settings{Record: "/dev/full"},
		Options{RecordFailed: func(error) { failures++ }})
	if err != nil {
		t.Fatal(err)
	}
	if got := strings.Count(ids(s), "1"); got != frames || failures != 1 || s.Close() == nil {
		t.Errorf("read %d frames of %d, with %d failures", got, frames, failures)
	}
}

func TestASilentPipeEnds(t *testing.T) {
	for name, wait := range map[string]time.Duration{"on Ctrl-C": time.Minute, "at its deadline": 10 * time.Second} {
		synctest.Test(t, func(t *testing.T) {
			ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
			defer cancel()
			r, w := io.Pipe()
			defer w.Close()
			go fmt.Fprint(w, "some")
			start, deadline := time.Now(), time.Time{}
			if wait < time.Minute {
				deadline = start.Add(wait)
			}
			p := newPipe(ctx, func() (io.ReadCloser, error) { return r, nil }, deadline)
			if got, err := io.ReadAll(p); string(got) != "some" || err != nil || time.Since(start) != wait {
				t.Errorf("%s: read %q, %v, in %v", name, got, err, time.Since(start))
			}
		})
	}
}

type ticking struct{ now time.Duration }

func (c *ticking) ReadFrame(f *can.Frame) error {
	c.now += time.Second
	f.Time = c.now
	return can.ErrQuiet
}

func TestTroubleThatPassedIsStillTold(t *testing.T) {
	var status adapter.Status
	var told []string
	w := &watch{frames: &ticking{}, status: func() adapter.Status { return status }, notify: func(text string) { told = append(told, text) }}
	for _, trouble := range []string{"", "unplugged", "unplugged", ""} {
		status = adapter.Status{Notice: "cannot be silenced", Trouble: trouble, Lost: 3}
		_ = w.ReadFrame(new(can.Frame))
	}
	notes := w.notes()
	if !slices.Equal(told, []string{"cannot be silenced", "unplugged"}) || len(notes) != 4 || !slices.Equal(notes[:2], told) ||
		!strings.Contains(notes[2], "had passed") || !strings.Contains(notes[3], "at least 3") {
		t.Errorf("told %q, and noted %q", told, notes)
	}
}

// BenchmarkWindow shows what a source adds to each frame.
func BenchmarkWindow(b *testing.B) {
	w := newWindow(b.Context(), &Source{Reader: endless{}}, &settings.Settings{Bus: settings.AllBuses}, nil)
	var f can.Frame
	for b.Loop() {
		_ = w.ReadFrame(&f)
	}
}

type endless struct{}

func (endless) ReadFrame(*can.Frame) error { return nil }
