package source

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"hvdiag/can"
	"hvdiag/cmd/hvdiag/internal/settings"
)

const (
	progressEvery = 1 << 14 // frames: some milliseconds of reading
	// disorder is how far time may step back between frames that were merely written out of
	// order. After a longer step the clock has been reset, and time goes on from where it was.
	disorder = time.Second
)

// window passes on the frames of one bus and one stretch of time, and ends on Ctrl-C.
type window struct {
	frames    can.Reader
	source    *Source
	cfg       *settings.Settings
	bus       int
	from, end time.Duration
	filtering bool
	progress  func(done, total int64)
	stopped   atomic.Bool
	unhook    func() bool

	reads         int
	first         time.Duration // on the source's clock
	zero, elapsed time.Duration
	passed, over  bool
	otherBuses    []uint16
}

func newWindow(ctx context.Context, s *Source, cfg *settings.Settings, progress func(done, total int64)) *window {
	w := &window{frames: s.Reader, source: s, cfg: cfg, bus: cfg.Bus, from: cfg.From, end: cfg.End()}
	w.filtering = w.bus != settings.AllBuses || w.from > 0 || w.end > 0
	if s.Log != nil {
		w.progress = progress
	}
	w.unhook = context.AfterFunc(ctx, func() { w.stopped.Store(true) })
	return w
}

func (w *window) ReadFrame(f *can.Frame) error {
	if w.stopped.Load() {
		return w.interrupted()
	}
	err := w.frames.ReadFrame(f)
	if err != nil && !errors.Is(err, can.ErrQuiet) {
		return w.explain(err)
	}
	if w.reads++; w.reads%progressEvery == 1 {
		w.checkpoint(f)
	}
	if !w.filtering {
		return err
	}
	return w.filter(f, err)
}

// checkpoint is all that is done only for the first frame, and then now and again.
func (w *window) checkpoint(f *can.Frame) {
	if w.reads == 1 {
		w.first, w.zero = f.Time, f.Time
	}
	if w.progress != nil {
		w.progress(w.source.Progress())
	}
}

func (w *window) filter(f *can.Frame, quiet error) error {
	if quiet == nil && f.Is(can.Untimed) && (w.from > 0 || w.end > 0) {
		return w.cfg.Blame(fmt.Errorf("%s: this log has no times, so --from, --until and --duration cannot apply: "+
			"leave them out", w.source.title()),
			"from", "until", "duration")
	}
	if f.Time-w.zero < w.elapsed-disorder {
		w.zero = f.Time - w.elapsed
	}
	w.elapsed = max(w.elapsed, f.Time-w.zero)
	switch {
	case w.end > 0 && w.elapsed > w.end:
		w.over = true
		w.stopped.Store(true)
		return w.explain(io.EOF)
	case quiet != nil, w.elapsed < w.from:
		return can.ErrQuiet
	case w.bus != settings.AllBuses && int(f.Bus) != w.bus:
		if len(w.otherBuses) < 16 && !slices.Contains(w.otherBuses, f.Bus) {
			w.otherBuses = append(w.otherBuses, f.Bus)
		}
		return can.ErrQuiet
	}
	w.passed = true
	return nil
}

func (w *window) interrupted() error {
	if w.source.Kind == File && !w.over {
		return fmt.Errorf("%s: interrupted before the end; to read a part of a log use --from and --until",
			w.source.title())
	}
	return io.EOF
}

// explain names the source in an error, and turns the end of a source of which the filters left
// nothing into one. A live bus that was simply silent is not a mistake of the user's.
func (w *window) explain(err error) error {
	name := w.source.title()
	switch {
	case !errors.Is(err, io.EOF):
		return fmt.Errorf("%s: %w", name, err)
	case w.passed || !w.filtering:
		return err
	case len(w.otherBuses) > 0:
		slices.Sort(w.otherBuses)
		buses := strings.ReplaceAll(strings.Trim(fmt.Sprint(w.otherBuses), "[]"), " ", ", ")
		return w.cfg.Blame(fmt.Errorf("%s: no frame on bus %d, only on bus %s: change --bus, or leave it out",
			name, w.bus, buses), "bus")
	case w.source.Kind == Adapter:
		return err
	case w.elapsed < w.from:
		return w.cfg.Blame(fmt.Errorf("%s: it ends after %.1f s, before --from %v: give an earlier time",
			name, w.elapsed.Seconds(), w.from), "from")
	}
	return w.cfg.Blame(fmt.Errorf("%s: no frame between %v and %v: give a longer stretch", name, w.from, w.end),
		"from", "until", "duration")
}

func (w *window) Close() error {
	w.unhook()
	return nil
}
