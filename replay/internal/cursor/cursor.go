// Package cursor walks through a stream of binary records without copying them.
package cursor

import (
	"bufio"
	"bytes"
	"errors"
	"io"
)

// Cursor is a place in a stream. It never waits for more bytes than it is asked for.
type Cursor struct {
	// Offset counts the bytes passed.
	Offset int64

	r     *bufio.Reader
	ahead []byte // what is buffered and not yet passed
}

// New returns a cursor at the start of r.
func New(r *bufio.Reader) *Cursor {
	ahead, _ := r.Peek(r.Buffered())
	return &Cursor{r: r, ahead: ahead}
}

// Peek returns the next n bytes, which must fit the stream's buffer. They are valid until the
// next Peek or Read. At the very end it returns io.EOF, and short of n bytes io.ErrUnexpectedEOF.
func (c *Cursor) Peek(n int) ([]byte, error) {
	if n <= len(c.ahead) {
		return c.ahead[:n], nil
	}
	return c.refill(n)
}

func (c *Cursor) refill(n int) ([]byte, error) {
	_, _ = c.r.Discard(c.r.Buffered() - len(c.ahead)) // these calls cannot fail within the buffer
	_, err := c.r.Peek(n)
	c.ahead, _ = c.r.Peek(c.r.Buffered())
	switch {
	case err == nil:
		return c.ahead[:n], nil
	case len(c.ahead) > 0:
		return c.ahead, Cut(err)
	}
	return nil, err
}

// Skip passes n bytes, which must be there.
func (c *Cursor) Skip(n int64) error {
	for n > int64(len(c.ahead)) {
		n -= int64(len(c.ahead))
		c.Pass(len(c.ahead))
		if _, err := c.refill(1); err != nil {
			return Cut(err)
		}
	}
	c.Pass(int(n))
	return nil
}

// Pass passes n of the bytes that Peek has returned.
func (c *Cursor) Pass(n int) {
	c.ahead = c.ahead[n:]
	c.Offset += int64(n)
}

// Read makes a Cursor an io.Reader.
func (c *Cursor) Read(p []byte) (int, error) {
	if _, err := c.Peek(1); err != nil {
		return 0, err
	}
	n := copy(p, c.ahead)
	c.Pass(n)
	return n, nil
}

// Find moves to the next place that begins with mark, and returns how many bytes it passed.
// With an error, fewer bytes than the mark's are left, and Rest gives them.
func (c *Cursor) Find(mark []byte) (passed int64, err error) {
	for start := c.Offset; ; c.Pass(len(c.ahead) - len(mark) + 1) {
		if _, err := c.Peek(len(mark)); err != nil {
			return c.Offset - start, err
		}
		if bytes.HasPrefix(c.ahead, mark) {
			return c.Offset - start, nil
		}
		if i := bytes.Index(c.ahead, mark); i >= 0 {
			c.Pass(i)
			return c.Offset - start, nil
		}
	}
}

// Rest returns the bytes that can be had without reading.
func (c *Cursor) Rest() []byte { return c.ahead }

// Cut turns the end of the stream into io.ErrUnexpectedEOF, for use in the middle of a record.
func Cut(err error) error {
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}
