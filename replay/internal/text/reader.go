package text

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"hvdiag/can"
	"hvdiag/replay/internal/format"
)

const (
	// hopeless is after how many bad lines, and no frame, a log is given up.
	hopeless = 100_000
	// maxBarren is the most lines in a row with no frame. A small archive can hold billions.
	maxBarren = 10_000_000
)

var errCut = errors.New("the file ends in the middle of this line")

// Reader reads the frames of a log made of lines.
type Reader struct {
	// Format is the name of the format that was found.
	Format string

	in      *lines
	parser  Parser
	notes   *format.Notes
	opening opening
	// Until the first frame every line is tidied before it is parsed. After it only bad lines
	// are, unless the log has shown itself untidy.
	started, untidy  bool
	tidied, retidied []byte
	// lengths holds one more than the last length seen, by the low bits of the id and its kind.
	lengths [can.MaxStandardID + 1][2]uint8
}

// Line returns the number of the line that was read last.
func (r *Reader) Line() int { return r.in.number }

// ReadFrame reads the next frame, past any lines that hold none.
func (r *Reader) ReadFrame(f *can.Frame) error {
	for range maxBarren {
		line, err := r.in.read()
		if err == errLong { //nolint:errorlint // wrapped, it is a refusal
			r.notes.Skip("line %d: %v", r.in.number, err)
			continue
		} else if err != nil {
			return err
		}
		if !r.started || r.untidy {
			r.tidied = tidy(r.tidied[:0], line)
			line, r.untidy = r.tidied, r.untidy || !bytes.Equal(line, r.tidied)
		}
		if len(line) == 0 {
			continue
		}
		if err = r.parse(line, f); err != nil || !r.in.ended {
			if !r.reconsider(line, f, err) {
				if !r.started && r.notes.Skipped > hopeless {
					return io.EOF
				}
				continue
			}
		}
		*r.lastLength(f), r.started = f.Len+1, true
		if r.opening.untimed && f.Time == 0 {
			f.Flags |= can.Untimed
		}
		return nil
	}
	return fmt.Errorf("from line %d on, more than the limit of %d lines in a row hold no frame: cut the file there",
		r.in.number-maxBarren+1, maxBarren)
}

func (r *Reader) lastLength(f *can.Frame) *uint8 {
	return &r.lengths[f.ID&can.MaxStandardID][f.Flags&can.Extended]
}

func (r *Reader) parse(line []byte, f *can.Frame) error {
	f.Lost, f.Bus, f.Flags, f.Len = 0, 0, 0, 0
	return r.parser.Parse(line, f)
}

// reconsider takes a second look at a line that gave no frame or has no end.
// It reports whether f now holds a frame.
func (r *Reader) reconsider(line []byte, f *can.Frame, err error) bool {
	if err != nil && !errors.Is(err, ErrNoFrame) {
		r.retidied = tidy(r.retidied[:0], line)
		if isFiller(r.retidied) {
			return false
		}
		if !bytes.Equal(r.retidied, line) {
			line, err = r.retidied, r.parse(r.retidied, f)
		}
	}
	switch {
	case errors.Is(err, ErrNoFrame):
		return false
	case !r.in.ended && (err != nil || r.isCut(line, f)):
		r.notes.Cut()
		err = errCut
	case err == nil:
		return true
	}
	skip(r.notes, r.in.number, line, err)
	return false
}

// isCut judges a last line that has no line end and yet gave a frame. It was cut if the source
// says so, if its last byte lacks a digit, or if there is room for more bytes and this message
// had more before.
func (r *Reader) isCut(line []byte, f *can.Frame) bool {
	if doubter, ok := r.parser.(Doubter); ok && doubter.MayBeCut(f) {
		return true
	}
	changedBy := func(more string) bool {
		var longer can.Frame
		return r.parse(append(bytes.Clone(line), more...), &longer) == nil &&
			(longer.ID != f.ID || !bytes.Equal(longer.Payload(), f.Payload()))
	}
	switch before := *r.lastLength(f); {
	case !errors.Is(r.in.err, io.EOF), changedBy("1"):
		return true
	case !slices.ContainsFunc([]string{"00", " 00", ",00", ";00"}, changedBy):
		return false
	case before == 0:
		r.notes.Warn("line %d has no line end: if the file was cut there, its last frame lacks bytes", r.in.number)
		return false
	default:
		return f.Len+1 < before
	}
}

// skip counts a bad line, and quotes the start of the first.
func skip(notes *format.Notes, number int, line []byte, why error) {
	const quoted = 60 // characters
	if notes.Skipped > 0 {
		notes.Skipped++
		return
	}
	start := bytes.Runes(bytes.Join(bytes.Fields(line), []byte(" ")))
	if len(start) > quoted {
		start = append(start[:quoted], '.', '.', '.')
	}
	notes.Skip(`line %d: %v: "%s"`, number, why, string(start))
}
