package text

import (
	"bytes"
	"iter"
	"time"

	"hvdiag/replay/internal/format"
)

const (
	// sampleSize is how far a format may look ahead, in bytes: two or three thousand frames.
	sampleSize = 128 << 10
	// patience is how long a look ahead waits for a pipe, in all.
	patience = time.Second
)

// chunk is the result of one read.
type chunk struct {
	data []byte
	err  error
}

// ahead yields the lines to come, tidied and without the empty ones, and leaves them to be read.
// It reads no further than its caller looks.
func (l *lines) ahead() iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for offset := 0; offset < sampleSize; {
			rest := l.buf[l.next+offset:]
			rest = rest[:min(len(rest), sampleSize-offset)]
			end := lineEnd(rest)
			switch {
			case end >= 0:
				offset += end + 1
			case offset+len(rest) == sampleSize:
				l.looked += len(rest)
				return
			case l.err != nil:
				end, offset = len(rest), sampleSize
			case l.fillSoon():
				continue
			default:
				return
			}
			l.looked += end + 1
			if line := tidy(make([]byte, 0, end), rest[:end]); !isFiller(line) && !yield(line) {
				return
			}
		}
	}
}

// lineEnd returns the index of the first CR or LF, or -1.
func lineEnd(text []byte) int {
	const usual = 128 // bytes: the search for LF must not run on through a file whose lines end in CR
	if lf := bytes.IndexByte(text[:min(len(text), usual)], '\n'); lf >= 0 {
		if cr := bytes.IndexByte(text[:lf], '\r'); cr >= 0 {
			return cr
		}
		return lf
	}
	return bytes.IndexAny(text, "\r\n")
}

// fillSoon is fill, but gives up on a live source once the patience is spent.
func (l *lines) fillSoon() bool {
	if !l.live {
		l.fill()
		return true
	}
	if l.deadline.IsZero() {
		l.deadline = time.Now().Add(patience)
	}
	if time.Now().After(l.deadline) {
		return false
	}
	if l.compact(); l.pending == nil {
		result := make(chan chunk, 1)
		l.pending = result
		go func() {
			data := make([]byte, format.MaxLine/2)
			n, err := l.r.Read(data)
			result <- chunk{data[:n], err}
		}()
	}
	select {
	case c := <-l.pending:
		l.accept(c)
		return true
	case <-time.After(time.Until(l.deadline)):
		return false
	}
}

// outwait waits, however long it takes, for more from a source that a look ahead gave up on.
// It reports whether there was such a source.
func (l *lines) outwait() bool {
	if l.pending == nil {
		return false
	}
	l.fill()
	l.deadline = time.Time{}
	return true
}

func (l *lines) accept(c chunk) { l.buf, l.err, l.pending = append(l.buf, c.data...), c.err, nil }
