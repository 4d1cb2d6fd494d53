package source

import (
	"errors"
	"io"

	"hvdiag/can"
	"hvdiag/diag"
	"hvdiag/routines"
)

// Feed gives an engine all of the source. If that has a Writer, the vehicle is also asked for the
// readings that it gives only on request.
func (s *Source) Feed(engine *diag.Engine) (err error) {
	if s.Writer == nil {
		frames := s.Reader
		if s.Kind == Adapter && s.window.from == 0 {
			frames = &fromFirstFrame{Reader: s}
		}
		err = feedAhead(engine, frames)
	} else {
		var f can.Frame
		for poller := routines.NewPoller(diag.NewMonitor(s, engine), s.Writer); err == nil || errors.Is(err, can.ErrQuiet); {
			err = poller.ReadFrame(&f)
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// fromFirstFrame leaves out the silence before a bus wakes, so that a report's times are those of its recording.
type fromFirstFrame struct {
	can.Reader
	woken bool
}

func (r *fromFirstFrame) ReadFrame(f *can.Frame) error {
	err := r.Reader.ReadFrame(f)
	for !r.woken && errors.Is(err, can.ErrQuiet) {
		err = r.Reader.ReadFrame(f)
	}
	r.woken = true
	return err
}

// Frames pass from core to core in runs: long enough that handing one over costs nothing, and
// together small enough for a core's cache.
const runLength, runs = 2048, 4

// read is the result of one ReadFrame.
type read struct {
	can.Frame
	quiet bool
}

// feedAhead reads on one core while the engine works on another, and returns what ended the reading.
func feedAhead(engine *diag.Engine, r can.Reader) (end error) {
	empty, full := make(chan []read, runs), make(chan []read, runs)
	for range runs {
		empty <- make([]read, runLength)
	}
	go func() {
		defer close(full)
		for end == nil {
			var run []read
			run, end = fill(<-empty, r)
			full <- run
		}
	}()
	for run := range full {
		for i := range run {
			if run[i].quiet {
				engine.Advance(run[i].Time)
			} else {
				engine.Feed(&run[i].Frame)
			}
		}
		empty <- run
	}
	return end
}

func fill(run []read, r can.Reader) ([]read, error) {
	for i := range run {
		err := r.ReadFrame(&run[i].Frame)
		if run[i].quiet = err != nil; run[i].quiet && !errors.Is(err, can.ErrQuiet) {
			return run[:i], err
		}
	}
	return run, nil
}
