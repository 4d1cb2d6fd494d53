package replay

import (
	"fmt"
	"time"

	"hvdiag/can"
	"hvdiag/internal/si"
	"hvdiag/replay/internal/format"
)

const (
	// jump is the shortest silence worth a warning. A filtered log may well have shorter ones.
	jump = 30 * time.Second
	// skew is how far the buses of one log may be out of step: loggers drain each in turn.
	skew = time.Second
)

// timeline watches a log's times. It changes them only to keep them from falling below zero.
type timeline struct {
	line    func() int // the place in a log made of lines, or nil
	frames  int
	last    time.Duration // as the file gives it
	shifted time.Duration // and as it was passed on
	notes   *format.Notes
	bus     uint16 // of the last frame
	timed   bool   // a frame with a time has come

	untimed      int
	back, silent steps
}

// steps counts the steps of one kind.
type steps struct {
	count   int
	largest time.Duration
	first   string
}

func (t *timeline) begin(first *can.Frame, notes *format.Notes) {
	t.notes = notes
	if first.Time < 0 && !first.Is(can.Untimed) {
		t.last = first.Time
		notes.Warn("the times start below zero, and were shifted to start at zero")
	}
}

func (t *timeline) watch(f *can.Frame) {
	t.frames++
	if f.Is(can.Untimed) {
		t.untimed++
		return
	}
	step := f.Time - t.last
	if t.last = f.Time; step < 0 || step >= jump {
		step = t.judge(step, f.Bus)
	}
	t.shifted += step
	f.Time, t.bus, t.timed = t.shifted, f.Bus, true
}

// judge notes an odd step, and returns the step to take in its place.
func (t *timeline) judge(step time.Duration, bus uint16) time.Duration {
	t.note(step, bus)
	if step <= -skew && step < -t.shifted || step > format.MaxTime-t.shifted {
		t.notes.Tally("where a step would take the time out of range, it goes on from the frame before (steps: %d)")
		return 0
	}
	return step
}

func (t *timeline) note(step time.Duration, bus uint16) {
	kind := &t.silent
	switch {
	case !t.timed, step < 0 && step > -skew && bus != t.bus:
		return
	case step < 0:
		kind = &t.back
	}
	if kind.count++; kind.count == 1 {
		kind.first = fmt.Sprintf("frame %d", t.frames)
		if t.line != nil {
			kind.first = fmt.Sprintf("line %d", t.line())
		}
	}
	kind.largest = max(kind.largest, step.Abs())
}

func (t *timeline) warnings() []string {
	var texts []string
	switch {
	case t.untimed > 0 && !t.timed:
		texts = append(texts, "the log has no times, so nothing that depends on time can be judged")
	case t.untimed > 0:
		texts = append(texts, fmt.Sprintf("frames without a time: %d of %d", t.untimed, t.frames))
	}
	if t.back.count > 0 {
		texts = append(texts, "time steps back "+t.back.String())
	}
	if t.silent.count > 0 {
		texts = append(texts, "time jumps ahead "+t.silent.String())
	}
	return texts
}

func (s steps) String() string {
	size := si.Format(s.largest.Seconds(), "s")
	if s.count == 1 {
		return fmt.Sprintf("by %s at %s", size, s.first)
	}
	return fmt.Sprintf("%d times, by up to %s, first at %s", s.count, size, s.first)
}
