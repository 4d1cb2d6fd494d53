package text

import (
	"bufio"
	"cmp"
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
	// maxTitle is how many lines may stand above a header for its faults to be named.
	maxTitle = 20
	// maxAbove is how many lines above a log its format may see, and longestAbove how long they may be.
	maxAbove, longestAbove = 300, 1000
	// maxSearch is how many bytes the search for a format may look at, counting each look.
	maxSearch = 8 << 20
	// minUntimed is how many frames, all at time zero, show that a log has no clock.
	minUntimed = 20
)

// ErrUnknown is what Open returns for a file in none of the formats.
var ErrUnknown = errors.New("unknown format")

// Open finds the first line that one of the formats knows, and returns a reader that starts there.
// A live source is one that may keep its reader waiting.
func Open(r *bufio.Reader, live bool, formats []Format, notes *format.Notes) (*Reader, error) {
	in := newLines(r, live)
	var preamble format.Notes
	var nearMiss error
	var above [][]byte
	for in.number < maxPreamble && in.looked < maxSearch {
		raw, err := in.read()
		switch {
		case errors.Is(err, io.EOF):
			return nil, cmp.Or(nearMiss, ErrUnknown)
		case errors.Is(err, errLong):
			return nil, fmt.Errorf("%w: line %d is %w", ErrUnknown, max(in.number, 1), errLong)
		case err != nil:
			return nil, err
		}
		in.looked += len(raw)
		line := tidy(nil, raw)
		if isFiller(line) {
			above = remember(above, line)
			continue
		}
		in.unread()
		for _, candidate := range formats {
			if reader := candidate.open(line, above, in, notes); reader != nil {
				if !reader.opening.header { // what stands above a header is a title, but here it may be a loss
					notes.Skipped, notes.FirstSkipped = preamble.Skipped, preamble.FirstSkipped
				}
				return reader, nil
			}
		}
		_, _ = in.read() // the same line again
		above = remember(above, line)
		if skip(&preamble, in.number, line, ErrLine); nearMiss == nil && preamble.Skipped <= maxTitle {
			nearMiss = explainMiss(line, in.number, formats)
		}
	}
	return nil, cmp.Or(nearMiss, ErrUnknown)
}

func remember(above [][]byte, line []byte) [][]byte {
	if len(line) == 0 || len(line) > longestAbove {
		return above
	}
	return append(above[max(len(above)+1-maxAbove, 0):], line)
}

func explainMiss(line []byte, number int, formats []Format) error {
	for _, candidate := range formats {
		if candidate.Lacks != nil && candidate.Lacks(line) != "" {
			return fmt.Errorf("the header on line %d %s", number, candidate.Lacks(line))
		}
	}
	return nil
}

// open returns a reader if the line, which is the next to be read, opens a log of this format.
func (f Format) open(line []byte, above [][]byte, in *lines, notes *format.Notes) *Reader {
	for {
		trial := f.Detect(line, File{new(format.Notes), in.ahead(), above})
		if trial == nil {
			return nil
		}
		seen := rehearse(trial, in.ahead())
		if seen.rows == 0 && in.outwait() { // a header alone is too little to go by
			continue
		}
		if parser := f.Detect(line, File{notes, in.ahead(), above}); parser != nil {
			return &Reader{Format: f.Name, in: in, parser: parser, notes: notes, opening: seen}
		}
		return nil
	}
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
	if titled, ok := parser.(Titled); ok {
		seen.header = titled.HasTitle()
	}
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
