package blf

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/zlib"

	"hvdiag/replay/internal/cursor"
	"hvdiag/replay/internal/format"
)

const (
	containerKind   = 10
	containerHeader = 32 // bytes
	stored          = 0  // the methods of compression
	deflated        = 2
)

// errGap says that something is missing from the stream here. Reading may go on.
var errGap = errors.New("a gap in the stream of objects")

// containers reads a file's containers as one stream. An object outside any container is
// passed on as it is.
type containers struct {
	file       *cursor.Cursor
	notes      *format.Notes
	statedSize int64 // of the file, by its header; 0 if the logger never closed it

	content []byte // not yet read
	err     error  // what follows that

	packed, unpacked bytes.Buffer
	limited          io.LimitedReader
	zlib             io.ReadCloser
}

func (c *containers) Read(p []byte) (int, error) {
	for len(c.content) == 0 {
		if err := c.err; err != nil {
			if errors.Is(err, errGap) {
				c.err = nil
			}
			return 0, err
		}
		c.content, c.err = c.next()
	}
	n := copy(p, c.content)
	c.content = c.content[n:]
	return n, nil
}

// next returns what the next object at the top level adds to the stream, even with an error.
func (c *containers) next() ([]byte, error) {
	h, passed, err := nextHeader(c.file)
	at := c.file.Offset
	switch {
	case passed > maxPadding:
		c.notes.Skip("byte %d: %d bytes are no object", at-passed, passed)
		if err == nil {
			err = errGap
		}
		return nil, err
	case errors.Is(err, io.EOF) && c.statedSize > at+maxPadding:
		return nil, io.ErrUnexpectedEOF
	case err != nil:
		return nil, err
	case h.size > format.MaxBlock:
		return nil, overLimit(at, "has")
	}
	cut := c.copy(&c.packed, c.file, h.size)
	object := c.packed.Bytes()
	if cut == nil && int64(len(object)) < h.size {
		cut = io.ErrUnexpectedEOF
	}
	switch {
	case h.kind != containerKind && h.headerSize < frameHeader && cut == nil: // only containers have no time
		c.notes.Skip("byte %d: a container is damaged, and its frames are lost", at)
		return nil, errGap
	case h.kind != containerKind:
		return object, cut
	case len(object) <= containerHeader:
		return nil, cut
	}
	return c.unpack(object, at, cut)
}

// unpack returns a container's content. Of one that is cut, that is as much as inflates.
func (c *containers) unpack(object []byte, at int64, cut error) ([]byte, error) {
	method, size, payload := le.Uint16(object[16:]), le.Uint32(object[24:]), object[containerHeader:]
	switch {
	case method == stored:
		return payload, cut
	case method != deflated:
		c.notes.Skip("byte %d: a container is compressed in an unknown way (%d)", at, method)
		return nil, errGap
	case size > format.MaxBlock:
		return nil, overLimit(at, "unpacks to")
	}
	c.packed.Next(containerHeader)
	err := c.inflate()
	switch {
	case c.unpacked.Len() > format.MaxBlock:
		return nil, overLimit(at, "unpacks to")
	case cut == nil && err != nil:
		c.notes.Skip("byte %d: a container is damaged, and its frames are lost", at)
		return nil, errGap
	}
	return c.unpacked.Bytes(), cut
}

func (c *containers) inflate() (err error) {
	c.unpacked.Reset()
	if c.zlib == nil {
		c.zlib, err = zlib.NewReader(&c.packed)
	} else {
		err = c.zlib.(zlib.Resetter).Reset(&c.packed, nil)
	}
	if err != nil {
		return err
	}
	return c.copy(&c.unpacked, c.zlib, format.MaxBlock+1)
}

// copy replaces a buffer's content with up to n bytes. It grows as they come, and past a usual
// size in one step, since doubling all the way would take four times the memory.
func (c *containers) copy(to *bytes.Buffer, from io.Reader, n int64) error {
	const usual = 1 << 20 // bytes; Vector's tools write 128 KiB
	to.Reset()
	c.limited = io.LimitedReader{R: from, N: min(n, usual)}
	read, err := to.ReadFrom(&c.limited)
	if err == nil && read == usual {
		c.limited.N = n - read
		to.Grow(int(c.limited.N) + bytes.MinRead)
		_, err = to.ReadFrom(&c.limited)
	}
	return err
}

func overLimit(at int64, verb string) error {
	return fmt.Errorf("the BLF block at byte %d %s more than the limit of %d MiB: the file is probably damaged; "+
		"copy or export it again",
		at, verb, format.MaxBlock>>20)
}
