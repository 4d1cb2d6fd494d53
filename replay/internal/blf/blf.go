// Package blf reads Vector's binary logging format: a header, and then containers whose
// contents join into one stream of objects, some of which are CAN frames.
package blf

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"time"

	"hvdiag/can"
	"hvdiag/replay/internal/cursor"
	"hvdiag/replay/internal/format"
)

// Format is BLF.
var Format = format.Binary{
	Name:   "blf",
	Sniff:  sniff,
	Stream: open,
}

var le = binary.LittleEndian

// sniff also wants the high half of the header's size to be zero, as no text has it.
func sniff(head []byte) bool {
	return bytes.HasPrefix(head, []byte("LOGG")) && (len(head) < 8 || le.Uint16(head[6:]) == 0)
}

type reader struct {
	objects  *cursor.Cursor
	notes    *format.Notes
	start    time.Duration
	channels format.Channels
	count    int  // objects so far
	lost     bool // the stream had a gap, so the next object must be searched for
}

func open(r *bufio.Reader, notes *format.Notes) (can.Reader, error) {
	const fixed = 72 // bytes of the header that are used
	file := cursor.New(r)
	head, err := file.Peek(fixed)
	if err != nil {
		return nil, cursor.Cut(err)
	}
	size := int64(le.Uint32(head[4:]))
	if size < fixed {
		return nil, fmt.Errorf("the header of this BLF file is damaged: it claims %d bytes; copy the file again", size)
	}
	c := &containers{file: file, notes: notes, statedSize: int64(le.Uint64(head[16:]))}
	objects := cursor.New(bufio.NewReaderSize(c, 64<<10))
	return &reader{objects: objects, notes: notes, start: date(head[40:])}, file.Skip(size)
}

// date reads a Windows SYSTEMTIME as UTC, for it has no zone. No date, or an impossible one, is 0.
func date(data []byte) time.Duration {
	field := func(i int) int { return int(le.Uint16(data[2*i:])) }
	year, month, day := field(0), time.Month(field(1)), field(3)
	t := time.Date(year, month, day, field(4), field(5), field(6), field(7)*1e6, time.UTC)
	since := t.Sub(time.Unix(0, 0))
	if t.Month() != month || since < 0 || since > format.MaxTime {
		return 0
	}
	return since
}

func (r *reader) ReadFrame(f *can.Frame) error {
	for {
		found, err := r.object(f)
		switch {
		case errors.Is(err, errGap):
			r.objects.Pass(len(r.objects.Rest())) // the start of an object whose end is lost
			r.lost = true
		case found || err != nil:
			return err
		}
	}
}

// object reads the next object, and reports whether it was a frame.
func (r *reader) object(f *can.Frame) (found bool, err error) {
	h, passed, err := nextHeader(r.objects)
	if passed > maxPadding && !r.lost {
		r.notes.Skip("after object %d: %d bytes are no object", r.count, passed)
	}
	if err != nil {
		return false, err
	}
	r.count, r.lost = r.count+1, false
	kind, isFrame := frameKinds(h.kind)
	impossible := h.size > maxFrameObject || h.headerSize < frameHeader || h.size < h.headerSize+kind.least
	if h.size > format.MaxBlock || isFrame && impossible {
		r.notes.Skip("object %d: its size of %d bytes is impossible", r.count, h.size)
		r.objects.Pass(len(signature))
		r.lost = true
		return false, nil
	}
	if !isFrame {
		return false, r.objects.Skip(h.size)
	}
	object, err := r.objects.Peek(int(h.size))
	if err != nil {
		return false, err
	}
	r.objects.Pass(len(object))
	return r.frame(f, kind, object, h.headerSize), nil
}

func (r *reader) frame(f *can.Frame, kind frameKind, object []byte, headerSize int64) bool {
	const tensOfMicroseconds = 1 // in the object's flags; otherwise it counts nanoseconds
	tick := time.Nanosecond
	if le.Uint32(object[16:]) == tensOfMicroseconds {
		tick = 10 * time.Microsecond
	}
	ticks := le.Uint64(object[24:])
	if ticks > uint64((format.MaxTime-r.start)/tick) {
		r.notes.Skip("object %d: its time is impossible", r.count)
		return false
	}
	f.Time, f.Lost = r.start+time.Duration(ticks)*tick, 0
	if !kind.read(f, object[headerSize:], int(headerSize)) {
		return false
	}
	f.Bus = r.channels.Bus(f.Bus)
	return true
}

// signature begins every object.
var signature = []byte("LOBJ")

const (
	baseHeader  = 16 // bytes that every object begins with
	frameHeader = 32 // and that a frame's does: those, flags and the time
	// maxPadding is how many bytes may stand between objects. Writers differ, so the next
	// object is looked for and not computed.
	maxPadding = 7
)

type header struct {
	headerSize, size int64 // bytes; size includes the header
	kind             uint32
}

// nextHeader moves to the next object, and says how many bytes it passed to find one.
func nextHeader(c *cursor.Cursor) (h header, passed int64, err error) {
	for start := c.Offset; ; c.Pass(len(signature)) {
		_, err := c.Find(signature)
		if rest := c.Rest(); errors.Is(err, io.ErrUnexpectedEOF) && len(rest) > 0 &&
			!bytes.Contains(rest, signature[:1]) {
			c.Pass(len(rest)) // the last object's padding
			_, err = c.Peek(1)
		}
		var head []byte
		if err == nil {
			head, err = c.Peek(baseHeader)
		}
		if err != nil {
			return h, c.Offset - start, err
		}
		h = header{int64(le.Uint16(head[4:])), int64(le.Uint32(head[8:])), le.Uint32(head[12:])}
		if h.size >= max(h.headerSize, baseHeader) {
			return h, c.Offset - start, nil
		}
	}
}
