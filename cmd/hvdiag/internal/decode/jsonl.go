package decode

import (
	"fmt"
	"strconv"
	"time"
	"unicode"
	"unicode/utf16"

	"hvdiag/can"
	"hvdiag/can/dbc"
)

// jsonLines is an object a frame:
//
//	{"time_s":0.5,"bus":0,"id":"1F0","message":"Example","signals":{"Enable":1},"labels":{"Enable":"On"}}
//
// Each value and label begins with a comma, which the first of a line loses.
type jsonLines struct{}

func (jsonLines) header() string { return "" }

func (jsonLines) name(name string) string {
	return `","message":` + string(appendQuoted(nil, name)) + `,"signals":{`
}

func (jsonLines) signal(s *dbc.Signal) (before, after string) {
	return "," + string(appendQuoted(nil, s.Name)) + ":", ""
}

func (jsonLines) value(c *cell, s *dbc.Signal, raw uint64) {
	c.value, c.label = s.Append(append(c.value[:0], c.before...), raw), c.label[:0]
	if !finite(c.value) {
		c.value = append(c.value[:len(c.before)], "null"...)
	}
	if label := s.Label(raw); label != "" {
		c.label = appendQuoted(append(c.label, c.before...), label)
	}
}

// finite tells a printed number from NaN, +Inf and -Inf by its last character.
func finite(number []byte) bool { return number[len(number)-1] <= '9' }

func (jsonLines) line(b []byte, f *can.Frame, at time.Duration, name string, values, labels []byte) []byte {
	b = append(b, `{"time_s":`...)
	if f.Is(can.Untimed) {
		b = append(b, "null"...)
	} else {
		b = appendSeconds(b, at)
	}
	b = strconv.AppendUint(append(b, `,"bus":`...), uint64(f.Bus), 10)
	b = append(f.AppendID(append(b, `,"id":"`...)), name...)
	b = append(append(b, values[min(1, len(values)):]...), `},"labels":{`...)
	return append(append(b, labels[min(1, len(labels)):]...), "}}\n"...)
}

// appendQuoted appends a JSON string. Unlike encoding/json it allocates nothing, and escapes
// all that a terminal might obey.
func appendQuoted(b []byte, s string) []byte {
	b = append(b, '"')
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			b = append(b, '\\', byte(r))
		case ' ' <= r && r <= '~':
			b = append(b, byte(r))
		case unicode.IsGraphic(r):
			b = append(b, string(r)...)
		default:
			for _, unit := range utf16.AppendRune(nil, r) {
				b = fmt.Appendf(b, `\u%04x`, unit)
			}
		}
	}
	return append(b, '"')
}
