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

// part is some characters of a line. Up to 16 are compared as two numbers: their first eight, and their last.
type part struct {
	length, lastAt    int
	mask, first, last uint64
}

// partOf returns line[start:end], or an empty part, which matches nothing, if that is too long or too near the end.
func partOf(line []byte, start, end int) part {
	length := end - start
	if length > 16 || start+8 > len(line) {
		return part{}
	}
	p := part{length: length, lastAt: max(length-8, 0), mask: 1<<(8*length) - 1}
	p.first = binary.LittleEndian.Uint64(line[start:]) & p.mask
	p.last = binary.LittleEndian.Uint64(line[start+p.lastAt:]) & p.mask
	return p
}

func (p *part) begins(rest []byte) bool {
	return p.length > 0 && p.lastAt+8 <= len(rest) && binary.LittleEndian.Uint64(rest)&p.mask == p.first &&
		binary.LittleEndian.Uint64(rest[p.lastAt:])&p.mask == p.last
}

// parse reads a classic data frame, if its second and its bus are known.
func (r *recent) parse(line []byte, f *can.Frame) bool {
	const decimals = 6
	middle := r.opening.length + decimals
	if len(line) < max(shortestLine, middle) || !r.opening.begins(line) {
		return false
	}
	for bus := range r.middles {
		if r.middles[bus].begins(line[middle:]) {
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
	frame := line[start:]
	var id uint32
	var flags can.Flags
	switch {
	case len(frame) > 3 && frame[3] == '#':
		low := text.Pair(frame[1], frame[2])
		if frame[0]-'0' > can.MaxStandardID>>8 || low > 0xFF {
			return false
		}
		id, frame = uint32(frame[0]-'0')<<8|uint32(low), frame[4:]
	case len(frame) > 8 && frame[8] == '#':
		long, ok := text.EightAt(frame, 8).Hex()
		if !ok || long > can.MaxExtendedID {
			return false
		}
		id, flags, frame = long, can.Extended, frame[9:]
	default:
		return false
	}
	digits := len(frame)
	high, low := text.EightAt(line, len(line)-8), text.EightAt(line, len(line))
	if digits != 16 {
		high, low = high.Last(max(digits-8, 0)), low.Last(digits)
	}
	first, firstOK := high.Hex()
	second, secondOK := low.Hex()
	if digits > 16 || digits%2 != 0 || !firstOK || !secondOK {
		return false
	}
	f.ID, f.Flags, f.Len = id, flags, uint8(digits/2)
	binary.BigEndian.PutUint64(f.Data[:], (uint64(first)<<32|uint64(second))<<((64-4*digits)&63))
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
