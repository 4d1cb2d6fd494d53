package candump

import (
	"bytes"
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
	opening []byte
	seconds time.Duration
	middles [4][]byte // by bus
}

// parse reads a classic frame with a standard id, if its second and its bus are known.
func (r *recent) parse(line []byte, f *can.Frame) bool {
	const decimals = 6
	n := len(r.opening)
	if n == 0 || len(line) < n+decimals || string(line[:n]) != string(r.opening) {
		return false
	}
	var micros time.Duration
	for _, c := range line[n : n+decimals] {
		if !text.IsDigit(c) {
			return false
		}
		micros = micros*10 + time.Duration(c-'0')
	}
	line = line[n+decimals:]
	for bus := range r.middles {
		n = len(r.middles[bus])
		if n == 0 || len(line) < n+len("132#") || string(line[:n]) != string(r.middles[bus]) {
			continue
		}
		line = line[n:]
		high, low := line[0]-'0', text.Pair(line[1], line[2])
		length, ok := text.Hex(f.Data[:8], line[4:])
		if !ok || high > 7 || low > 0xFF || line[3] != '#' {
			return false
		}
		f.Time, f.Bus, f.ID, f.Len = r.seconds+micros*time.Microsecond, uint16(bus), uint32(high)<<8|uint32(low), uint8(length)
		return true
	}
	return false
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
	r.opening, r.seconds = append(r.opening[:0], line[:point+1]...), f.Time.Truncate(time.Second)
	r.middles[f.Bus] = append(r.middles[f.Bus][:0], line[closing:len(line)-len(rest)-len(frame)]...)
}
