// Package scanmytesla reads the raw log of the app Scan My Tesla: on each line three digits of id
// and then the data, with no blanks and no time. Real ones hold many lines that were cut in two
// or run together, and nothing but a frame's length shows which.
package scanmytesla

import (
	"bytes"
	"errors"

	"hvdiag/can"
	"hvdiag/replay/internal/format"
	"hvdiag/replay/internal/text"
)

var (
	errShape    = errors.New("not three digits of id and up to 8 bytes")
	errFragment = errors.New("probably the rest of the line before")
)

// Format is the raw log.
var Format = text.Format{Name: "scanmytesla", Detect: detect}

// longest is the length of a line with 8 bytes.
const longest = 3 + 2*8

type parser struct {
	lengths format.UsualLengths
	// broken is set after a line that was cut, and stump then holds that line if it is short.
	broken bool
	stump  []byte
}

// detect wants a good share of the lines to fit, and one that is no mere number: a line alone proves little.
func detect(line []byte, file text.File) text.Parser {
	var f can.Frame
	if !parse(line, &f) {
		return nil
	}
	p := new(parser)
	if n := len(file.Above); n > 0 && isHex(file.Above[n-1]) {
		p.keepStump(file.Above[n-1])
	}
	lines, frames, pieces, telling := 0, 0, 0, false
	for line := range file.Ahead {
		if lines++; parse(line, &f) {
			frames++
			p.lengths.Add(&f)
			telling = telling || f.Len == 8 || f.Len > 0 && bytes.ContainsAny(line, "ABCDEFabcdef")
		} else if isHex(line) {
			pieces++
		}
	}
	// Lines that are cut or run together count for half as much against it as lines of anything else.
	if others := lines - frames - pieces; !telling || 3*frames < 2*others+pieces {
		return nil
	}
	return p
}

func isHex(line []byte) bool { return len(bytes.Trim(line, "0123456789ABCDEFabcdef \t")) == 0 }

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
	line = text.Trim(line)
	if !parse(line, f) {
		if len(line) > 0 && isHex(line[:1]) {
			p.keepStump(line)
		}
		return errShape
	}
	if p.broken && p.completes(line) {
		p.broken = false
		return errFragment
	}
	count, afterCut := p.lengths.Add(f), p.broken
	if f.Len != p.lengths.Of(f.ID) {
		p.keepStump(line)
		return text.ErrUnusual
	}
	// The look ahead has counted this line too, so a count of two is a message never seen else.
	if p.broken = false; afterCut && f.Len < 8 && count <= 2 {
		return errFragment
	}
	return nil
}

func (p *parser) keepStump(line []byte) {
	p.broken, p.stump = true, append(p.stump[:0], line[:min(len(line), longest)]...)
}

// completes reports whether the line is just what the one before lacks.
func (p *parser) completes(line []byte) bool {
	var f can.Frame
	joined := append(append(make([]byte, 0, 2*longest), p.stump...), line...)
	return parse(joined, &f) && f.Len == p.lengths.Of(f.ID)
}
