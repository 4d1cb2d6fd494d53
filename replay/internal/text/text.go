// Package text reads the log formats that are made of lines. It turns bytes into lines, finds the
// format, counts bad lines and notices a cut, so that a format has only to parse one line.
package text

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"

	"hvdiag/can"
	"hvdiag/replay/internal/format"
)

const (
	// maxPreamble is how many lines of title and boot messages may stand before a log.
	maxPreamble = 5000
	// maxSearch is how many bytes the search for a format may look at, counting each look.
	maxSearch = 8 << 20
	// minUntimed is how many frames, all at time zero, show that a log has no clock.
	minUntimed = 20
)

// Format is one format made of lines.
type Format struct {
	// Name is what reports call the format.
	Name string
	// Detect returns a parser if the line, which is tidy, opens a log of this format, and else
	// nil. The parser is then given that same line first.
	Detect func(line []byte, file File) Parser
}

// File is what a format knows of its file besides the line in hand.
type File struct {
	*format.Notes
	// Ahead yields the first two or three thousand lines, from the one given to Detect, for a
	// format that must see some to know how to read any. It is for Detect only. On a slow pipe it
	// yields what comes within a second.
	Ahead iter.Seq[[]byte]
}

// Trial returns a file whose notes nobody reads, for a parser that is only being tried.
func Trial() File { return File{Notes: new(format.Notes)} }

// IsFrame reports whether the parser finds a frame in the line.
func IsFrame(line []byte, parser Parser) bool { return parser.Parse(line, new(can.Frame)) == nil }

// Parser reads the lines of one file, in order.
type Parser interface {
	// Parse fills in the frame, whose Lost, Bus, Flags and Len start at zero. It returns ErrNoFrame
	// for a line that belongs in the format and is no frame, and else why the line is bad. A bad
	// line must leave the parser as it was: it may be tidied and given again.
	Parse(line []byte, f *can.Frame) error
}

// What is commonly wrong with a line. ErrNoFrame is the exception: nothing is.
var (
	ErrNoFrame = errors.New("no frame")
	ErrLine    = errors.New("not a frame")
	ErrTime    = errors.New("the time cannot be read")
	ErrBus     = errors.New("the bus cannot be read")
	ErrID      = errors.New("the id cannot be read")
	ErrLength  = errors.New("the length cannot be read")
	ErrData    = errors.New("the data cannot be read")
	ErrCount   = errors.New("the data does not match the length")
	ErrXL      = errors.New("CAN XL is not supported")
)

// ErrUnknown is what Open returns for a file in none of the formats.
var ErrUnknown = errors.New("unknown format")

// Open finds the first line that one of the formats knows, and returns a reader that starts there.
// A live source is one that may keep its reader waiting.
func Open(r *bufio.Reader, live bool, formats []Format, notes *format.Notes) (*Reader, error) {
	in := newLines(r, live)
	var preamble format.Notes
	for in.number < maxPreamble && in.looked < maxSearch {
		raw, err := in.read()
		switch {
		case errors.Is(err, io.EOF):
			return nil, ErrUnknown
		case errors.Is(err, errLong):
			return nil, fmt.Errorf("%w: line %d is %w", ErrUnknown, max(in.number, 1), errLong)
		case err != nil:
			return nil, err
		}
		in.looked += len(raw)
		line := tidy(nil, raw)
		if isFiller(line) {
			continue
		}
		coloured := bytes.IndexByte(raw, escape) >= 0
		in.unread()
		if reader := detect(line, in, formats, notes); reader != nil {
			reader.coloured = coloured
			if !reader.opening.header { // what stands above a header is a title, but here it may be a loss
				notes.Skipped, notes.FirstSkipped = preamble.Skipped, preamble.FirstSkipped
			}
			return reader, nil
		}
		_, _ = in.read() // the same line again
		skip(&preamble, in.number, line, ErrLine)
	}
	return nil, ErrUnknown
}

func detect(line []byte, in *lines, formats []Format, notes *format.Notes) *Reader {
	for _, candidate := range formats {
		for {
			trial := candidate.Detect(line, File{new(format.Notes), in.ahead()})
			if trial == nil {
				break
			}
			seen := rehearse(trial, in.ahead())
			if seen.rows == 0 && in.outwait() { // a header alone is too little to go by
				continue
			}
			parser := candidate.Detect(line, File{notes, in.ahead()})
			if parser == nil {
				break
			}
			return &Reader{Format: candidate.Name, in: in, parser: parser, notes: notes, opening: seen}
		}
	}
	return nil
}

// opening is what a trial shows of a log's first lines.
type opening struct {
	header  bool // the first line is part of one
	rows    int  // lines seen that are frames, or should be
	untimed bool // all times are zero, as they are once a log with none has been converted
}

// rehearse parses lines until one has a time.
func rehearse(parser Parser, ahead iter.Seq[[]byte]) (seen opening) {
	frames := 0
	for line := range ahead {
		var f can.Frame
		err := parser.Parse(line, &f)
		if errors.Is(err, ErrNoFrame) {
			seen.header = seen.header || seen.rows == 0
			continue
		}
		if seen.rows++; err != nil {
			continue
		}
		if f.Time != 0 || f.Is(can.Untimed) {
			return seen
		}
		frames++
	}
	seen.untimed = frames >= minUntimed
	return seen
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
