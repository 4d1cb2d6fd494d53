// Package scanmytesla reads the raw log of the app Scan My Tesla: on each line three digits of id
// and then the data, with no blanks and no time. Real ones hold many lines that were cut in two
// or run together, and nothing but a frame's length shows which.
package scanmytesla

import (
	"bytes"
	"errors"

	"hvdiag/can"
	"hvdiag/replay/internal/text"
)

var (
	errShape    = errors.New("not three digits of id and up to 8 bytes")
	errUnusual  = errors.New("not the usual length of this message, so probably cut")
	errFragment = errors.New("probably the rest of the line before")
)

// Format is the raw log.
var Format = text.Format{Name: "scanmytesla", Detect: detect}

type parser struct {
	// seen counts each message's frames by their length.
	seen [can.MaxStandardID + 1][9]uint32
	// broken is set after a line that was cut.
	broken bool
}

// detect wants most lines to fit, and one that is no mere number: a line alone proves little.
func detect(line []byte, file text.File) text.Parser {
	var f can.Frame
	if !parse(line, &f) {
		return nil
	}
	p := new(parser)
	lines, frames, telling := 0, 0, false
	for line := range file.Ahead {
		if lines++; parse(line, &f) {
			frames++
			p.seen[f.ID][f.Len]++
			telling = telling || f.Len == 8 || f.Len > 0 && bytes.ContainsAny(line, "ABCDEFabcdef")
		}
	}
	if !telling || 3*frames < 2*lines {
		return nil
	}
	return p
}

func parse(line []byte, f *can.Frame) bool {
	if line = text.Trim(line); len(line) < 3 {
		return false
	}
	id, isID := text.Uint(line[:3], 16)
	n, isData := text.Hex(f.Data[:8], line[3:])
	f.Time, f.ID, f.Flags, f.Len = 0, id, can.Untimed, uint8(n)
	return isID && isData && id <= can.MaxStandardID
}

func (p *parser) Parse(line []byte, f *can.Frame) error {
	if !parse(line, f) {
		if _, isHex := text.Uint(line[:min(len(line), 1)], 16); isHex {
			p.broken = true
		}
		return errShape
	}
	counts, afterCut := &p.seen[f.ID], p.broken
	counts[f.Len]++
	for length, count := range counts {
		if count > counts[f.Len] || count == counts[f.Len] && length > int(f.Len) {
			p.broken = true
			return errUnusual
		}
	}
	// The look ahead has counted this line too, so a count of two is a message never seen else.
	if p.broken = false; afterCut && f.Len < 8 && counts[f.Len] <= 2 {
		return errFragment
	}
	return nil
}
