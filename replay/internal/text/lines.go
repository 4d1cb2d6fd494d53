package text

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"time"

	"golang.org/x/text/encoding/unicode"

	"hvdiag/replay/internal/format"
)

// endless is the length, in bytes, at which the end of a line is no longer looked for.
const endless = 64 << 20

var errLong = fmt.Errorf("longer than the limit of %d KiB", format.MaxLine>>10)

// lines is the one place where bytes become lines. It takes UTF-16, and LF, CR and CRLF in any mix.
type lines struct {
	r      io.Reader
	buf    []byte // what has been read; the last line given out starts at start, the next at next
	start  int
	next   int
	lf, cr int   // where the search for each line end stopped: on one, or at the end of buf
	number int   // of the last line given out, from 1
	ended  bool  // that line had a line end
	err    error // what ended the reading

	live     bool       // the source may keep us waiting
	deadline time.Time  // when a look ahead stops waiting for it
	pending  chan chunk // a read that a look ahead gave up on
	looked   int        // bytes that were looked ahead at, in all
}

func newLines(r *bufio.Reader, live bool) *lines {
	return &lines{r: decode(r), live: live, buf: make([]byte, 0, sampleSize+2*format.MaxLine)}
}

// decode drops a byte-order mark, and turns UTF-16, marked or not, into UTF-8.
func decode(r *bufio.Reader) io.Reader {
	head, _ := r.Peek(4) // a shorter file holds no frame
	zeros := func(i int) bool {
		return len(head) == 4 && head[i] == 0 && head[i+2] == 0 && head[1-i] != 0 && head[3-i] != 0
	}
	switch {
	case bytes.HasPrefix(head, []byte(byteOrderMark)):
		_, _ = r.Discard(len(byteOrderMark)) // cannot fail: the bytes are buffered
	case bytes.HasPrefix(head, []byte("\xFF\xFE")), zeros(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(r)
	case bytes.HasPrefix(head, []byte("\xFE\xFF")), zeros(0):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Reader(r)
	}
	return r
}

// read returns the next line, without its end. The line is valid until the next call.
// After errLong, reading may go on.
func (l *lines) read() ([]byte, error) {
	// Nearly always a whole line is at hand, with no CR anywhere near.
	if start := l.next; l.lf < start && l.cr >= start {
		rest := l.buf[start:l.cr]
		if n := bytes.IndexByte(rest, '\n'); n > 0 && n <= format.MaxLine {
			l.start, l.lf, l.next, l.ended = start, start+n, start+n+1, true
			l.number++
			return rest[:n:n], nil
		}
	}
	dropped := 0
	for {
		l.start = l.next
		if l.lf < len(l.buf) && (l.lf < l.next || l.buf[l.lf] != '\n') {
			l.lf = l.find('\n', max(l.lf, l.next))
		}
		if l.cr < len(l.buf) && (l.cr < l.next || l.buf[l.cr] != '\r') {
			l.cr = l.find('\r', max(l.cr, l.next))
		}
		end := min(l.lf, l.cr)
		l.ended = end < len(l.buf)
		switch {
		case l.ended && end == l.next && end == l.lf && end > 0 && l.buf[end-1] == '\r' && dropped == 0:
			l.next++ // the second half of a CRLF
		case l.ended, l.err != nil && dropped+end > l.next:
			l.number++
			l.next = min(end+1, len(l.buf))
			if dropped+end-l.start > format.MaxLine {
				return nil, errLong
			}
			if l.next == l.lf && l.next < len(l.buf) {
				l.next++
			}
			return l.buf[l.start:end:end], nil
		case l.err != nil:
			return nil, l.err
		case dropped > endless:
			return nil, fmt.Errorf("line %d is %w, and has no end within %d MiB: cut the file before it",
				l.number+1, errLong, endless>>20)
		default:
			if end-l.next > format.MaxLine {
				dropped, l.start, l.next = dropped+end-l.next, end, end
			}
			l.fill()
		}
	}
}

func (l *lines) find(c byte, from int) int {
	if i := bytes.IndexByte(l.buf[from:], c); i >= 0 {
		return from + i
	}
	return len(l.buf)
}

// unread steps back before the line that read has just given.
func (l *lines) unread() {
	l.next, l.lf, l.cr = l.start, l.start, l.start
	l.number--
}

// fill waits for more bytes.
func (l *lines) fill() {
	l.compact()
	if l.pending != nil {
		l.accept(<-l.pending)
		return
	}
	n, err := l.r.Read(l.buf[len(l.buf):cap(l.buf)])
	l.buf, l.err = l.buf[:len(l.buf)+n], err
}

// compact drops what has been given out, but for one byte, by which a split CRLF is known.
func (l *lines) compact() {
	if n := l.start - 1; n > 0 {
		l.buf = l.buf[:copy(l.buf, l.buf[n:])]
		l.start, l.next, l.lf, l.cr = 1, l.next-n, max(l.lf-n, 0), max(l.cr-n, 0)
	}
}
