package adapter

import (
	"io"
	"sync"
	"time"

	"hvdiag/can"
	"hvdiag/can/adapter/internal/device"
)

// inbox is where the goroutine that receives meets the one that reads. It is the device.Sink.
type inbox struct {
	kind    string
	now     func() time.Duration // the host's time since the Unix epoch
	arrived chan struct{}
	timer   *time.Timer // the reader's

	mu     sync.Mutex
	queue  queue
	clock  clock
	health health
	closed bool
	// Nothing waits at the host from before emptyAt. The present would not do: when this
	// process is starved, frames lie unread in the system's buffers while time goes on.
	emptyAt  time.Duration
	polledAt time.Duration // when the Receive under way began; 0 once it has given a frame
}

func newInbox(p protocol) *inbox {
	start := time.Now()
	return &inbox{
		kind: p.name,
		// This is monotonic: setting the computer's clock does not move it. It is as fine as a
		// recording's, so that a replay gives the same times.
		now: func() time.Duration {
			return (time.Duration(start.UnixNano()) + time.Since(start)).Truncate(time.Microsecond)
		},
		arrived: make(chan struct{}, 1),
		timer:   time.NewTimer(can.QuietAfter),
		clock:   clock{batch: p.batch},
	}
}

func (in *inbox) Frame(f *can.Frame, stamp device.Stamp) {
	in.mu.Lock()
	defer in.mu.Unlock()
	now := in.now()
	f.Time, in.polledAt = in.clock.frame(now, stamp), 0
	if f.Is(can.Error) {
		in.health.errorFrame(now, f)
	} else {
		in.health.frameAt = now
	}
	if !in.queue.push(f) {
		in.health.backlogAt = now
	}
	select {
	case in.arrived <- struct{}{}:
	default:
	}
}

func (in *inbox) Gap() {
	in.mu.Lock()
	defer in.mu.Unlock()
	in.queue.lose(1)
}

func (in *inbox) Overflow() {
	in.mu.Lock()
	defer in.mu.Unlock()
	in.queue.lose(1)
	in.health.overflowAt = in.now()
}

func (in *inbox) Dropped(frames uint32) {
	in.mu.Lock()
	defer in.mu.Unlock()
	in.queue.lose(frames)
	in.health.backlogAt = in.now()
}

func (in *inbox) BusError() {
	in.mu.Lock()
	defer in.mu.Unlock()
	in.health.busErrorAt = in.now()
}

// polling is called before each Receive.
func (in *inbox) polling() {
	in.mu.Lock()
	defer in.mu.Unlock()
	in.emptyAt, in.polledAt = max(in.emptyAt, in.polledAt), in.now()
}

func (in *inbox) connected(info device.Info) {
	in.mu.Lock()
	defer in.mu.Unlock()
	now := in.now()
	in.health = health{info: info, connected: true, connectedAt: now, overflowAt: in.health.overflowAt}
	in.emptyAt = now
}

func (in *inbox) disconnected(cause error) {
	in.mu.Lock()
	defer in.mu.Unlock()
	if in.health.connected {
		in.queue.lose(1)
	}
	in.health.connected, in.health.cause = false, cause
	in.clock.untie()
}

func (in *inbox) close() {
	in.mu.Lock()
	defer in.mu.Unlock()
	in.closed, in.health.connected, in.health.cause = true, false, nil
}

func (in *inbox) read(f *can.Frame) error {
	if done, err := in.take(f, false); done {
		return err
	}
	in.timer.Reset(can.QuietAfter)
	for waited := false; ; {
		select {
		case <-in.arrived:
		case <-in.timer.C:
			waited = true
		}
		if done, err := in.take(f, waited); done {
			return err
		}
	}
}

// take gives a frame if there is one, else the time if the reader has waited long enough.
func (in *inbox) take(f *can.Frame, waited bool) (done bool, err error) {
	in.mu.Lock()
	defer in.mu.Unlock()
	switch {
	case in.queue.pop(f):
		return true, nil
	case in.closed:
		return true, io.EOF
	case !waited:
		return false, nil
	}
	present := in.now()
	if in.health.connected {
		present = max(in.emptyAt, present-maxLead) // time goes on even if Receive is stuck
	}
	*f = can.Frame{Time: in.clock.quiet(present)}
	return true, can.ErrQuiet
}

func (in *inbox) status() Status {
	in.mu.Lock()
	defer in.mu.Unlock()
	h := &in.health
	return Status{
		Kind: in.kind, Connected: h.connected, Mode: h.info.Mode.String(), Notice: h.info.Notice,
		Trouble: h.trouble(in.now()), Lost: in.queue.lost,
	}
}
