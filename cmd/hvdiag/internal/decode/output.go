package decode

import (
	"errors"
	"io"
	"runtime"
	"sync"
	"syscall"
	"time"
)

const (
	batchSize = 256 << 10             // bytes; with less, waking the goroutine shows in profiles
	maxDelay  = 50 * time.Millisecond // before a line of a slow source appears
)

// output gathers lines into batches. A goroutine of its own writes each while the next is filled,
// and takes an unfinished one when lines are slow to come.
type output struct {
	mu      sync.Mutex
	taken   sync.Cond // the batch was taken
	batch   []byte
	closed  bool
	err     error // of the first write that failed
	wake    chan struct{}
	stopped chan struct{}
}

// ClosedPipe reports whether writing failed because the reader has gone, as head does.
func ClosedPipe(err error) bool {
	const brokenPipe, noData = syscall.Errno(109), syscall.Errno(232) // from winerror.h
	return errors.Is(err, syscall.EPIPE) ||
		runtime.GOOS == "windows" && (errors.Is(err, brokenPipe) || errors.Is(err, noData))
}

func newOutput(w io.Writer) *output {
	o := &output{wake: make(chan struct{}, 1), stopped: make(chan struct{})}
	o.taken.L = &o.mu
	go o.run(w)
	return o
}

// begin lends out the batch, to be appended to and handed to commit.
func (o *output) begin() []byte {
	o.mu.Lock()
	return o.batch
}

func (o *output) commit(batch []byte) error {
	defer o.mu.Unlock()
	o.batch = batch
	for len(o.batch) >= batchSize && o.err == nil {
		o.nudge()
		o.taken.Wait()
	}
	return o.err
}

func (o *output) nudge() {
	select {
	case o.wake <- struct{}{}:
	default:
	}
}

func (o *output) run(w io.Writer) {
	defer close(o.stopped)
	ticker := time.NewTicker(maxDelay)
	defer ticker.Stop()
	var batch []byte
	for closed := false; !closed; {
		select {
		case <-o.wake:
		case <-ticker.C:
		}
		o.mu.Lock()
		batch, o.batch, closed = o.batch, batch[:0], o.closed
		o.mu.Unlock()
		o.taken.Signal()
		if len(batch) == 0 {
			continue
		}
		if _, err := w.Write(batch); err != nil {
			o.mu.Lock()
			o.err, closed = err, true
			o.mu.Unlock()
			o.taken.Signal()
		}
	}
}

func (o *output) close() error {
	o.mu.Lock()
	o.closed = true
	o.mu.Unlock()
	o.nudge()
	<-o.stopped
	return o.err
}
