package logfile

import (
	"sync"
	"time"

	"hvdiag/can"
	"hvdiag/replay"
)

// longestWait is how long a frame from a live source may wait in the buffer.
const longestWait = 100 * time.Millisecond

// prompt flushes a writer soon after each frame, even while its caller waits for the next.
type prompt struct {
	mu  sync.Mutex
	w   *replay.Writer
	due bool // frames wait for a flush
}

func (p *prompt) WriteFrame(f *can.Frame) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.due {
		p.due = true
		time.AfterFunc(longestWait, p.flush)
	}
	return p.w.WriteFrame(f)
}

func (p *prompt) flush() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.due {
		p.due = false
		_ = p.w.Flush() // the writer keeps its error for the next frame
	}
}

func (p *prompt) Close() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.due = false
	return p.w.Close()
}
