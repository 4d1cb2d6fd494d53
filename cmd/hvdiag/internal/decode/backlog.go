package decode

import (
	"cmp"
	"sync"
	"time"

	"hvdiag/can"
)

const (
	// maxHeld is how many frames a Learner gets to see before the first is printed: half a
	// minute of a car's bus. A message's layout can take some seconds to tell.
	maxHeld = 1 << 16
	// maxWait is how long a live source may take to give them, by the wall clock, once the
	// Learner has known a frame.
	maxWait = 2 * time.Second
)

// backlog holds a source's first frames back, so that they too are decoded with what a Learner
// finds out from them.
type backlog struct {
	*run
	live     bool
	mu       sync.Mutex // the timer uses the run too, while the source blocks
	frames   []can.Frame
	known    bool // the Learner has known a frame
	released bool
}

// fill reads until the backlog is full or has waited long enough, and prints it.
func (b *backlog) fill(source can.Reader) error {
	var f can.Frame
	for {
		if done, err := b.add(&f, source.ReadFrame(&f)); done {
			return err
		}
	}
}

func (b *backlog) add(f *can.Frame, result error) (done bool, err error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	arrived, err := b.take(f, result)
	if arrived {
		b.frames = append(b.frames, *f)
		if !b.known && len(b.learner.Layouts(f)) > 0 {
			if b.known = true; b.live {
				time.AfterFunc(maxWait, b.expire) // if it comes after the end, it finds nothing to print
			}
		}
	}
	if len(b.frames) == maxHeld && !b.known {
		err = b.printOldest(maxHeld / 2)
	}
	if err == nil && !b.released && len(b.frames) < maxHeld {
		return false, nil
	}
	return true, cmp.Or(b.printOldest(len(b.frames)), err)
}

func (b *backlog) expire() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.released = true
	_ = b.printOldest(len(b.frames)) // a Printer's failure stays, for its next use to report
}

func (b *backlog) printOldest(n int) (err error) {
	for i := 0; i < n && err == nil; i++ {
		err = b.print(&b.frames[i])
	}
	b.frames = b.frames[:copy(b.frames, b.frames[n:])]
	return err
}
