package isotp

import (
	"bytes"
	"context"
	"errors"
	"testing"
	"time"

	"hvdiag/can"
)

// echo is a bus in virtual time, with a peer that sends each message back.
type echo struct {
	peer  *Endpoint
	now   time.Duration
	step  time.Duration // by which each read moves the clock
	busy  bool          // there is other traffic, and so never a moment of silence
	wrote []time.Time
	fail  error
}

func newEcho(gap, step time.Duration) *echo {
	return &echo{peer: NewEndpoint(Config{Send: tester.Receive, Receive: tester.Send, Gap: gap, BlockSize: 5}), step: step}
}

func (e *echo) ReadFrame(f *can.Frame) error {
	e.now += e.step
	if ok, _ := e.peer.Next(e.now, f); ok {
		return nil
	}
	if *f = (can.Frame{ID: 0x132, Time: e.now}); e.busy {
		return nil
	}
	return can.ErrQuiet
}

func (e *echo) WriteFrame(f *can.Frame) error {
	if e.fail != nil {
		return e.fail
	}
	e.wrote = append(e.wrote, time.Now())
	f.Time = e.now
	if message, _ := e.peer.Feed(f); message != nil {
		return e.peer.Send(message)
	}
	return nil
}

func (e *echo) open() *Conn { return NewBus(e, e).Open(tester) }

func TestConnSendsAndReceives(t *testing.T) {
	conn := newEcho(0, time.Millisecond).open()
	for _, length := range []int{1, 7, 8, 13, 14, 41, 112, MaxLength} {
		if err := conn.Send(t.Context(), counting(length)); err != nil {
			t.Fatal(err)
		}
		if got, err := conn.Receive(t.Context(), time.Second); err != nil || !bytes.Equal(got, counting(length)) {
			t.Fatalf("%d bytes came back as %d, %v", length, len(got), err)
		}
	}
}

// While a backlog is read, the frames' clock covers a whole STmin in no time at all.
func TestGapHoldsOnTheWireWhenTheClockRunsFast(t *testing.T) {
	const gap = 15 * time.Millisecond
	bus := newEcho(gap, gap)
	bus.busy = true
	if err := bus.open().Send(t.Context(), counting(60)); err != nil {
		t.Fatal(err)
	}
	if len(bus.wrote) != 9 {
		t.Fatalf("%d frames", len(bus.wrote))
	}
	for i := 2; i < len(bus.wrote); i++ {
		if got := bus.wrote[i].Sub(bus.wrote[i-1]); got < gap {
			t.Errorf("frame %d came %v after the one before", i, got)
		}
	}
}

func TestCatchUpReadsTheTimeSpentAway(t *testing.T) {
	const away = 3 * time.Second
	source := newEcho(0, time.Millisecond)
	source.busy = true
	bus := NewBus(source, nil)
	if err := bus.CatchUp(); err != nil {
		t.Fatal(err)
	}
	start := bus.Now()
	bus.read = bus.read.Add(-away)
	if err := bus.CatchUp(); err != nil || bus.Now()-start < away-lagAllowed {
		t.Errorf("read %v of the backlog: %v", bus.Now()-start, err)
	}

	source.busy, start = false, bus.Now()
	bus.read = bus.read.Add(-away)
	if err := bus.CatchUp(); err != nil || bus.Now()-start > away/2 {
		t.Errorf("read on for %v past a silence, which shows that the queue is empty: %v", bus.Now()-start, err)
	}
}

func TestConnFailures(t *testing.T) {
	bus := newEcho(0, can.QuietAfter)
	bus.now = time.Hour // a clock need not start at 0
	conn := bus.open()
	if _, err := conn.Receive(t.Context(), time.Second); !errors.Is(err, ErrSilent) || bus.now < time.Hour+time.Second {
		t.Errorf("silence: %v after %v", err, bus.now)
	}

	bus.peer = NewEndpoint(Config{})
	if err := conn.Send(t.Context(), counting(20)); !errors.Is(err, ErrTimeout) || len(bus.wrote) != 1 {
		t.Errorf("no flow control: %v after %d frames", err, len(bus.wrote))
	}

	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if err := conn.Send(ended, counting(2)); !errors.Is(err, context.Canceled) || len(bus.wrote) != 1 {
		t.Errorf("cancelled: %v after %d frames", err, len(bus.wrote))
	}

	bus.fail = errors.New("unplugged")
	if err := conn.Send(t.Context(), counting(2)); !errors.Is(err, ErrNotSent) || !errors.Is(err, bus.fail) {
		t.Errorf("unplugged: %v", err)
	}
}
