// Package wire carries bytes to and from an adapter, over a serial port or a network,
// and names what goes wrong there.
package wire

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"sync"
	"time"

	"hvdiag/can/adapter/internal/device"
)

// readSize, in bytes, holds the largest Panda datagram (512 records of 16 bytes) twice over.
const readSize = 16 << 10

// Line is an open connection. Write and Close may be called beside Read.
type Line struct {
	ctx    context.Context
	where  string
	buffer []byte

	mu     sync.Mutex
	port   io.ReadWriteCloser // its Read gives 0, nil after can.QuietAfter
	closed bool
}

// Open connects to the serial port or TCP host of the configuration.
func Open(ctx context.Context, c device.Config, usual Serial) (*Line, error) {
	size := cmp.Or(c.ReadLimit, readSize)
	if c.Port == "" {
		return dial(ctx, "tcp", c.Host, nil, size)
	}
	if c.Baud != 0 {
		usual.Baud = c.Baud
	}
	port, err := usual.open(c.Port)
	if err != nil {
		return nil, err
	}
	return &Line{ctx: ctx, where: c.Port, port: port, buffer: make([]byte, size)}, nil
}

// Read returns what arrives within can.QuietAfter, which may be nothing.
// The bytes are good until the next call.
func (l *Line) Read() ([]byte, error) {
	if err := l.ctx.Err(); err != nil {
		return nil, err
	}
	n, err := l.port.Read(l.buffer)
	if n > 0 || err == nil {
		return l.buffer[:n], nil
	}
	return nil, l.lost()
}

// Write sends all of b.
func (l *Line) Write(b []byte) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.closed {
		return l.lost()
	}
	for len(b) > 0 {
		n, err := l.port.Write(b)
		if err != nil {
			return l.lost()
		}
		b = b[n:]
	}
	return nil
}

// WriteString sends all of s.
func (l *Line) WriteString(s string) error { return l.Write([]byte(s)) }

// Close ends the connection.
func (l *Line) Close() error {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.closed = true
	// The system would go on trying to deliver what a lost adapter never took, a request perhaps.
	if network, ok := l.port.(polled); ok && l.ctx.Err() == nil {
		network.discardUnsent()
	}
	return l.port.Close()
}

// ErrLost is wrapped by the errors of a Line that was open and broke.
var ErrLost = errors.New("lost the adapter")

// lost leaves the cause out: every system has its own obscure words for "unplugged".
func (l *Line) lost() error {
	return fmt.Errorf("%w at %s: check its cable, its power and the network", ErrLost, l.where)
}

// Await calls receive until done says so or the time is up, and reports which it was.
func Await(limit time.Duration, receive func() error, done func() bool) (bool, error) {
	deadline := time.Now().Add(limit)
	// One more read follows the deadline, in case it passed while this process was not running.
	for late := false; !done(); late = time.Now().After(deadline) {
		if err := receive(); err != nil {
			return false, err
		}
		if late {
			return done(), nil
		}
	}
	return true, nil
}

// Pause calls receive for a while.
func Pause(length time.Duration, receive func() error) error {
	_, err := Await(length, receive, func() bool { return false })
	return err
}
