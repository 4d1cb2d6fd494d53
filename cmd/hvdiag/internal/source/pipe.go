package source

import (
	"context"
	"io"
	"sync/atomic"
	"time"
)

// stalled is how long a pipe must have been silent, once --duration is over by the wall clock, to
// count as ended. A log that is merely slow in coming is read on.
const stalled = 2 * time.Second

// pipe reads on a goroutine of its own, because nothing portable interrupts a blocked read. So
// Ctrl-C or --duration ends it like any live source, even when the other side says nothing.
type pipe struct {
	*io.PipeReader
	deadline time.Time // zero for none
	writer   *io.PipeWriter
	unhook   func() bool
	gaveUp   atomic.Bool
}

func newPipe(ctx context.Context, open func() (io.ReadCloser, error), deadline time.Time) *pipe {
	p := &pipe{deadline: deadline}
	p.PipeReader, p.writer = io.Pipe()
	p.unhook = context.AfterFunc(ctx, func() { p.writer.Close() })
	go func() {
		r, err := open()
		if err == nil {
			defer r.Close()
			_, err = io.CopyBuffer(p.writer, struct{ io.Reader }{r}, make([]byte, 1<<16)) // a pipe's size on Linux
		}
		p.writer.CloseWithError(err)
	}()
	return p
}

func (p *pipe) Read(b []byte) (int, error) {
	if !p.deadline.IsZero() {
		defer time.AfterFunc(max(time.Until(p.deadline), stalled), func() {
			p.gaveUp.Store(true)
			p.writer.Close()
		}).Stop()
	}
	return p.PipeReader.Read(b)
}

func (p *pipe) Close() error {
	p.unhook()
	return p.PipeReader.Close()
}
