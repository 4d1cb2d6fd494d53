package feed

import (
	"errors"
	"sync/atomic"
	"time"

	"hvdiag/can"
	"hvdiag/diag/report"
)

// A source is described afresh at most every describeEvery. The wall clock is slow to read, so
// it is looked at only when the source's own has moved by that much, or after lookEvery frames.
const (
	describeEvery = 100 * time.Millisecond
	lookEvery     = 4096
)

// Tap is a reader that keeps the latest description of its source for other goroutines, since
// only the one that reads may ask for it.
type Tap struct {
	frames   can.Reader
	describe func() report.Source
	latest   atomic.Pointer[report.Source]

	reads     int
	looked    time.Duration // on the source's clock
	described time.Time
}

// NewTap returns a tap on a reader.
func NewTap(frames can.Reader, describe func() report.Source) *Tap {
	t := &Tap{frames: frames, describe: describe}
	t.refresh()
	return t
}

// ReadFrame reads from the source.
func (t *Tap) ReadFrame(f *can.Frame) error {
	err := t.frames.ReadFrame(f)
	if t.reads++; err != nil && !errors.Is(err, can.ErrQuiet) {
		t.refresh()
	} else if t.reads%lookEvery == 0 || f.Time-t.looked >= describeEvery {
		if t.looked = f.Time; time.Since(t.described) >= describeEvery {
			t.refresh()
		}
	}
	return err
}

func (t *Tap) refresh() {
	description := t.describe()
	t.latest.Store(&description)
	t.described = time.Now()
}

// Source is the latest description. Its notes must not be changed.
func (t *Tap) Source() report.Source { return *t.latest.Load() }
