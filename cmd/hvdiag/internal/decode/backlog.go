package decode

import (
	"sync"
	"time"

	"hvdiag/can"
)

const (
	// settle is how long a Learner gets, on the source's clock, after it first knows a frame.
	// Slow messages come once a second.
	settle  = 2 * time.Second
	maxHeld = 1 << 15 // frames: more than a full bus has in that time
	// stall is how long a pipe may block, by the wall clock, before what it gave is printed.
	stall = time.Second
)

// backlog holds a source's first frames back, so that they too are decoded with what a Learner
// finds out from them.
type backlog struct {
	*run
	mu     sync.Mutex // the run is used from the stall timer too
	frames []can.Frame
	known  bool          // the Learner has known a frame
	since  time.Duration // from then
}

// fill reads until the Learner has had its time.
func (b *backlog) fill(source can.Reader) error {
	timer := time.AfterFunc(stall, b.stalled)
	defer timer.Stop()
	var f can.Frame
	for {
		settled, err := b.add(&f, source.ReadFrame(&f))
		if settled || err != nil {
			return err
		}
		timer.Reset(stall)
	}
}

func (b *backlog) add(f *can.Frame, result error) (settled bool, err error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	arrived, err := b.take(f, result)
	if err != nil {
		return false, err
	}
	if arrived {
		b.frames = append(b.frames, *f)
		if !b.known && len(b.learner.Layouts(f)) > 0 {
			b.known, b.since = true, f.Time
		}
	}
	full := len(b.frames) == maxHeld
	if full && !b.known {
		return false, b.printOldest(maxHeld / 2)
	}
	return b.known && (full || (f.Time-b.since).Abs() >= settle), nil
}

func (b *backlog) stalled() {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.known {
		_ = b.printOldest(len(b.frames)) // a Printer's failure stays, for its next use to report
	}
}

func (b *backlog) release() error {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.printOldest(len(b.frames))
}

func (b *backlog) printOldest(n int) (err error) {
	for i := 0; i < n && err == nil; i++ {
		err = b.print(&b.frames[i])
	}
	b.frames = b.frames[:copy(b.frames, b.frames[n:])]
	return err
}
