package candump

import (
	"bytes"
	"encoding/binary"
	"time"

	"hvdiag/can"
	"hvdiag/replay/internal/text"
)

// recent is the fast way to read the log form. Nearly every line begins as the last one of its bus did, but for the
// decimals of its time, so that much is compared and not parsed:
//
//	(1709647629.000100) can0 132#1027
//	└──────────┘      └─────┘
type recent [4]opening // by bus

// opening is the start of a line, up to its frame.
type opening struct {
	// length is 0 if there is none. The decimals end at closing.
	length, closing int
	seconds         time.Duration
	// mask has the bits of text that must be the same.
	text, mask ends
}

// ends is the first 16 characters of an opening and its last 16, which may overlap.
type ends struct{ a, b, c, d uint64 }

const shortestOpening, longestOpening, decimals = 16, 32, 6

func endsOf(text []byte) ends {
	head, tail, eight := text[:16], text[len(text)-16:][:16], binary.LittleEndian
	return ends{eight.Uint64(head), eight.Uint64(head[8:]), eight.Uint64(tail), eight.Uint64(tail[8:])}
}

// parse reads a classic data frame, if its second and its bus are known.
func (r *recent) parse(line []byte, f *can.Frame) bool {
	for bus := range r {
		o := &r[bus]
		if o.length < shortestOpening || o.length > len(line) {
			continue
		}
		e, t, m := endsOf(line[:o.length]), &o.text, &o.mask
		if (e.a^t.a)&m.a|(e.b^t.b)&m.b|(e.c^t.c)&m.c|(e.d^t.d)&m.d != 0 {
			continue
		}
		micros, ok := text.EightAt(line, o.closing).Last(decimals).Decimal()
		f.Time, f.Bus = o.seconds+time.Duration(micros)*time.Microsecond, uint16(bus)
		return ok && parseFrame(line, o.length, f)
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

// remember keeps the opening of a line that gave this frame, if it has the plain form.
func (r *recent) remember(line []byte, f *can.Frame) {
	point, closing := bytes.IndexByte(line, '.'), bytes.IndexByte(line, ')')
	if line[0] != '(' || !text.IsDigit(line[1]) || point < 0 || closing != point+1+decimals || int(f.Bus) >= len(r) {
		return
	}
	rest := text.Words(line[closing+1:])
	rest.Next() // the name
	frame := rest.Next()
	length := len(line) - len(rest) - len(frame)
	if _, plain := text.Uint(line[point+1:closing], 10); !plain || length < shortestOpening || length > longestOpening {
		return
	}
	var mask [longestOpening]byte
	for i := range mask {
		if i <= point || i >= closing {
			mask[i] = 0xFF
		}
	}
	r[f.Bus] = opening{length, closing, f.Time.Truncate(time.Second), endsOf(line[:length]), endsOf(mask[:length])}
}
