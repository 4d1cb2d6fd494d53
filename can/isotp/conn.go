package isotp

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"hvdiag/can"
)

// maxQueued is how many messages a Conn keeps for Receive. Ours: an ECU sends one or two at a time.
const maxQueued = 16

var (
	// ErrSilent means that no message began to come in the time allowed.
	ErrSilent = errors.New("no reply")
	// ErrNotSent wraps the error of a bus that would not take a frame.
	ErrNotSent = errors.New("cannot transmit")
)

// Conn is one side of a link, which blocks. It reads the bus only during its calls.
type Conn struct {
	bus      *Bus
	endpoint *Endpoint
	queue    [][]byte  // messages that have come in
	wrote    time.Time // when the last frame went, by the wall clock
}

// Open returns a link over the bus. It sends nothing.
func (b *Bus) Open(config Config) *Conn { return &Conn{bus: b, endpoint: NewEndpoint(config)} }

// Send sends a message, once, and returns when its last frame has gone. It first drops whatever
// has come in and not been received, which cannot be the answer to this message.
func (c *Conn) Send(ctx context.Context, message []byte) error {
	Announce(c.bus.writer, c.endpoint.config)
	return c.send(ctx, message)
}

func (c *Conn) send(ctx context.Context, message []byte) error {
	_ = c.bus.CatchUp() // a message that stops something must go even if reading has failed
	c.endpoint.Reset()
	c.queue = nil
	if err := c.endpoint.Send(message); err != nil {
		return err
	}
	for {
		if err := context.Cause(ctx); err != nil {
			return err
		}
		sent, err := c.transmit()
		if err != nil || !c.endpoint.Sending() {
			return err
		}
		if !sent {
			err = c.receive()
		}
		if err == nil {
			err = c.catchUp()
		}
		if err != nil {
			return err
		}
	}
}

// Receive returns the next message, which must begin within the wait.
func (c *Conn) Receive(ctx context.Context, wait time.Duration) ([]byte, error) {
	if c.bus.read.IsZero() { // only a read tells the time
		if err := c.receive(); err != nil {
			return nil, err
		}
	}
	// Frames are read in the order of their times, so a backlog cannot hide a timely one.
	deadline := c.bus.now + c.bus.behind() + wait
	for len(c.queue) == 0 {
		if c.bus.now >= deadline && !c.coming(deadline) {
			return nil, ErrSilent
		}
		err := context.Cause(ctx)
		if err == nil {
			err = c.receive()
		}
		if err == nil {
			_, err = c.transmit()
		}
		if err != nil {
			return nil, err
		}
	}
	message := c.queue[0]
	c.queue = c.queue[1:]
	return message, nil
}

// coming reports whether a message that began in time is still coming in. A peer that begins
// message after message and ends none does not get for ever.
func (c *Conn) coming(deadline time.Duration) bool {
	return c.endpoint.Receiving() && c.endpoint.in.begun <= deadline
}

// receive reads one frame.
func (c *Conn) receive() error {
	f, err := c.bus.Next()
	if f == nil {
		return err
	}
	message, err := c.endpoint.Feed(f)
	if message != nil && len(c.queue) < maxQueued {
		c.queue = append(c.queue, slices.Clone(message))
	}
	return err
}

// catchUp reads what came during a run of frames that was slow to write.
func (c *Conn) catchUp() error {
	for start := time.Now(); !c.bus.current() && time.Since(start) < patience/2; {
		if err := c.receive(); err != nil {
			return err
		}
	}
	return nil
}

// transmit writes a frame if one is due.
func (c *Conn) transmit() (sent bool, err error) {
	var f can.Frame
	if ok, err := c.endpoint.Next(c.bus.now, &f); !ok {
		return false, err
	}
	if f.Data[frameSize-c.endpoint.config.room()]&kindBits == consecutiveFrame {
		// The bus's clock leaps when frames come in batches, so the wall clock must agree.
		time.Sleep(c.endpoint.out.gap - time.Since(c.wrote))
	}
	if err := c.bus.writer.WriteFrame(&f); err != nil {
		return false, fmt.Errorf("%w: %w", ErrNotSent, err)
	}
	c.wrote = time.Now()
	c.endpoint.delay(c.bus.behind())
	return true, nil
}
