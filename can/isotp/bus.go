package isotp

import (
	"errors"
	"time"

	"hvdiag/can"
)

const (
	// lagAllowed is how far behind the present a reader may be and still count as up to date.
	// Ours: well under any time-out, and over the period of a usual message.
	lagAllowed = 50 * time.Millisecond
	// catchUpLimit is how long, by the wall clock, to read a backlog before giving up. Ours.
	catchUpLimit = 5 * time.Second
)

// ErrBehind means that frames come faster than they can be read, so that the present is not known.
var ErrBehind = errors.New("cannot keep up with the bus")

// Bus is a live or simulated bus as one goroutine sees it, with the clock that its frames give.
// That clock falls behind whenever the goroutine does something else, and then runs fast while
// the queued frames are read; so Bus also keeps count of the time spent away.
type Bus struct {
	reader can.Reader
	writer can.Writer
	frame  can.Frame
	read   time.Time     // when the last read ended, by the wall clock; zero before the first
	now    time.Duration // by the source's clock
	lag    time.Duration // how far now was behind the present at that read
}

// NewBus returns a bus that reads from r. The writer may be nil if no Conn is opened.
func NewBus(r can.Reader, w can.Writer) *Bus { return &Bus{reader: r, writer: w} }

// Now returns the time of the last frame or silence that was read.
func (b *Bus) Now() time.Duration { return b.now }

// Next reads the next frame, which is valid until the next call. It is nil for a moment of silence.
func (b *Bus) Next() (*can.Frame, error) {
	first, lag := b.read.IsZero(), b.behind()
	err := b.reader.ReadFrame(&b.frame)
	quiet := errors.Is(err, can.ErrQuiet)
	if err != nil && !quiet {
		return nil, err
	}
	if first {
		b.now = b.frame.Time
	}
	passed := max(0, b.frame.Time-b.now)
	b.read, b.now, b.lag = time.Now(), b.now+passed, max(0, lag-passed)
	if quiet {
		b.lag = 0
		return nil, nil
	}
	return &b.frame, nil
}

// CatchUp reads the frames that came while nobody was reading.
func (b *Bus) CatchUp() error {
	for start := time.Now(); !b.current(); {
		if time.Since(start) > catchUpLimit {
			return ErrBehind
		}
		if _, err := b.Next(); err != nil {
			return err
		}
	}
	return nil
}

func (b *Bus) current() bool { return !b.read.IsZero() && b.behind() <= lagAllowed }

func (b *Bus) behind() time.Duration {
	if b.read.IsZero() {
		return 0
	}
	return b.lag + time.Since(b.read)
}
