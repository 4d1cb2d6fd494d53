package candump

import (
	"bytes"
	"encoding/binary"
	"time"

	"hvdiag/can"
	"hvdiag/replay/internal/text"
)

// recent is the fast way to read the log form. Nearly every line shares two parts with lines
// shortly before it, so those are compared and not parsed:
//
//	(1709647629.000100) can0 132#1027
//	└─opening──┘      └middle┘
type recent struct {
	opening part
	seconds time.Duration
	middles [4]part // by bus
}

// shortestLine leaves room to look at eight characters at once anywhere in a line.
const shortestLine = 16

// part is some characters of a line. Up to 16 are compared as two numbers.
type part struct {
	length      int
	first, last text.Eight
}

// partOf returns line[start:end], or an empty part, which matches nothing, if that is too long.
func partOf(line []byte, start, end int) part {
	if end-start > 16 || len(line) < shortestLine {
		return part{}
	}
	p := part{length: end - start}
	p.first, p.last = p.ending(line, end)
	return p
}

// ending returns the first and the last eight of as many characters as the part has.
func (p *part) ending(line []byte, end int) (first, last text.Eight) {
	switch {
	case end < 8:
		return 0, (text.EightAt(line, 8) >> (8 * (8 - end))).Last(p.length)
	case p.length <= 8:
		return 0, text.EightAt(line, end).Last(p.length)
	}
	return text.EightAt(line, end-p.length+8), text.EightAt(line, end)
}

func (p *part) isAt(line []byte, start int) bool {
	if p.length == 0 || start+p.length > len(line) {
		return false
	}
	first, last := p.ending(line, start+p.length)
	return first == p.first && last == p.last
}

// parse reads a classic data frame, if its second and its bus are known.
func (r *recent) parse(line []byte, f *can.Frame) bool {
	const decimals = 6
	if len(line) < shortestLine || !r.opening.isAt(line, 0) {
		return false
	}
	middle := r.opening.length + decimals
	for bus := range r.middles {
		if r.middles[bus].isAt(line, middle) {
			micros, ok := text.EightAt(line, middle).Last(decimals).Decimal()
			if !ok || !parseFrame(line, middle+r.middles[bus].length, f) {
				return false
			}
			f.Time, f.Bus = r.seconds+time.Duration(micros)*time.Microsecond, uint16(bus)
			return true
		}
	}
	return false
}

// parseFrame reads 132#1027 or 18FF50E5#1027, from start to the end of the line.
func parseFrame(line []byte, start int, f *can.Frame) bool {
	idDigits, largest, flags := 3, uint32(can.MaxStandardID), can.Flags(0)
	if start+3 < len(line) && line[start+3] != '#' {
		idDigits, largest, flags = 8, can.MaxExtendedID, can.Extended
	}
	mark := start + idDigits
	digits := len(line) - mark - 1
	if digits < 0 || digits > 16 || digits%2 != 0 || line[mark] != '#' {
		return false
	}
	id, idOK := text.EightAt(line, mark).Last(idDigits).Hex()
	high, highOK := text.EightAt(line, len(line)-8).Last(max(digits-8, 0)).Hex()
	low, lowOK := text.EightAt(line, len(line)).Last(digits).Hex()
	if !idOK || !highOK || !lowOK || id > largest {
		return false
	}
	f.ID, f.Flags, f.Len = id, flags, uint8(digits/2)
	binary.BigEndian.PutUint64(f.Data[:], (uint64(high)<<32|uint64(low))<<(64-4*uint(digits)))
	return true
}

// remember keeps the parts of a line that gave this frame, if it has the plain form.
func (r *recent) remember(line []byte, f *can.Frame) {
	point, closing := bytes.IndexByte(line, '.'), bytes.IndexByte(line, ')')
	if line[0] != '(' || !text.IsDigit(line[1]) || point < 0 || closing < point || int(f.Bus) >= len(r.middles) {
		return
	}
	if _, plain := text.Uint(line[point+1:closing], 10); !plain {
		return
	}
	rest := text.Words(line[closing+1:])
	rest.Next() // the name
	frame := rest.Next()
	r.opening, r.seconds = partOf(line, 0, point+1), f.Time.Truncate(time.Second)
	r.middles[f.Bus] = partOf(line, closing, len(line)-len(rest)-len(frame))
}
