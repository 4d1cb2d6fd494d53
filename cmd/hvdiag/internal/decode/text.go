package decode

import (
	"bytes"
	"strconv"
	"time"

	"hvdiag/can"
	"hvdiag/can/dbc"
	"hvdiag/internal/plain"
)

// text is a line a frame, for people and grep:
//
//	0.500000  can0  1F0  Example  Enable=1 (On)  Temperature=252.6 degC
type text struct{}

func (text) header() string { return "" }

func (text) name(name string) string { return "  " + plain.Text(name) }

func (text) signal(s *dbc.Signal) (before, after string) {
	if s.Unit != "" {
		after = " " + plain.Text(s.Unit)
	}
	return "  " + plain.Text(s.Name) + "=", after
}

func (text) value(c *cell, s *dbc.Signal, raw uint64) {
	c.value = append(s.Append(append(c.value[:0], c.before...), raw), c.after...)
	if label := s.Label(raw); label != "" {
		c.value = append(append(append(c.value, " ("...), plain.Text(label)...), ')')
	}
}

func (text) line(b []byte, f *can.Frame, at time.Duration, name string, values, _ []byte) []byte {
	const blanks = "           " // as wide as the times of the first two hours
	var buffer [24]byte
	seconds := append(buffer[:0], '-')
	if !f.Is(can.Untimed) {
		seconds = appendNanoseconds(buffer[:0], at.Round(time.Microsecond))
		seconds = seconds[:len(seconds)-3]
	}
	b = append(append(b, blanks[min(len(seconds), len(blanks)):]...), seconds...)
	b = strconv.AppendUint(append(b, "  can"...), uint64(f.Bus), 10)
	b = append(f.AppendID(append(b, "  "...)), name...)
	return append(append(b, values...), '\n')
}

// appendNanoseconds appends seconds with nine decimals.
func appendNanoseconds(b []byte, d time.Duration) []byte {
	size := uint64(d)
	if d < 0 {
		b, size = append(b, '-'), -size
	}
	b = strconv.AppendUint(b, size/1e9, 10)
	point := len(b)
	b = strconv.AppendUint(b, 1e9+size%1e9, 10) // the leading 1 keeps the zeros after it
	b[point] = '.'
	return b
}

// appendSeconds appends seconds with as many decimals as they need.
func appendSeconds(b []byte, d time.Duration) []byte {
	return bytes.TrimSuffix(bytes.TrimRight(appendNanoseconds(b, d), "0"), []byte("."))
}
