// Package socketcand speaks the raw mode of linux-can's socketcand, as client and as server.
package socketcand

import (
	"bytes"
	"fmt"
	"time"

	"hvdiag/can"
	"hvdiag/can/adapter/internal/wire"
)

// splitter finds the messages, which look like "< frame 132 1709647629.000250 1027 >".
type splitter struct {
	text   wire.Text
	inside bool
}

// feed calls handle with each message's first word and the rest.
func (s *splitter) feed(input []byte, handle func(verb, rest []byte)) {
	for _, c := range input {
		switch {
		case c == '<':
			s.text.Take()
			s.inside = true
		case c == '>' && s.inside:
			s.inside = false
			handle(word(s.text.Take()))
		case s.inside:
			s.text.Add(c)
		}
	}
}

func word(text []byte) (first, rest []byte) {
	first, rest, _ = bytes.Cut(bytes.TrimSpace(text), []byte{' '})
	return first, bytes.TrimSpace(rest)
}

// parseID reads an id, which is extended if it has eight digits or needs more than 11 bits.
func parseID(f *can.Frame, digits []byte) (ok bool) {
	f.ID, ok = wire.Hex(digits)
	if f.Flags = 0; len(digits) == 8 || f.ID > can.MaxStandardID {
		f.Flags = can.Extended
	}
	return ok && wire.IDFits(f)
}

// parseFrame reads "132 1709647629.000250 1027", with the server's time.
func parseFrame(f *can.Frame, text []byte) (ok bool) {
	id, text := word(text)
	seconds, text := word(text)
	if f.Time, ok = parseTime(seconds); !ok || !parseID(f, id) {
		return false
	}
	var digits wire.Text
	for _, c := range text {
		if c != ' ' { // the protocol's own description has blanks between the bytes
			digits.Add(c)
		}
	}
	return wire.SetData(f, digits.Take(), 8)
}

// parseError reads "040 1709647629.000250", the class of a bus error and its time.
func parseError(f *can.Frame, text []byte) bool {
	class, seconds := word(text)
	id, isClass := wire.Hex(class)
	at, isTime := parseTime(seconds)
	*f = can.Frame{Time: at, ID: id & can.MaxExtendedID, Flags: can.Error, Len: 8} // 0 is "unspecified"
	return isClass && isTime
}

func parseTime(text []byte) (time.Duration, bool) {
	const lastSecond = 1 << 33 // the year 2242, short of where a Duration ends
	whole, fraction, _ := bytes.Cut(text, []byte{'.'})
	var seconds, nanos time.Duration
	for _, c := range whole {
		if seconds = 10*seconds + time.Duration(c-'0'); c-'0' > 9 || seconds > lastSecond {
			return 0, false
		}
	}
	unit := time.Second
	for _, c := range fraction {
		if unit /= 10; c-'0' > 9 {
			return 0, false
		}
		nanos += time.Duration(c-'0') * unit
	}
	return seconds*time.Second + nanos, len(whole) > 0
}

// parseSend reads "132 2 10 27".
func parseSend(f *can.Frame, text []byte) bool {
	id, text := word(text)
	count, text := word(text)
	length, ok := wire.Hex(count)
	if !ok || length > 8 || !parseID(f, id) {
		return false
	}
	f.Len = uint8(length)
	for i := range length {
		var digits []byte
		digits, text = word(text)
		value, ok := wire.Hex(digits)
		if !ok || value > 0xFF {
			return false
		}
		f.Data[i] = byte(value)
	}
	return len(text) == 0
}

func appendSend(b []byte, f *can.Frame) []byte {
	b = fmt.Appendf(f.AppendID(append(b, "< send "...)), " %d ", f.Len)
	for _, c := range f.Payload() {
		b = fmt.Appendf(b, "%02X ", c)
	}
	return append(b, '>')
}

// appendFrame leads with a blank, because python-can 4.1 drops the byte that follows the last
// whole message of each read.
func appendFrame(b []byte, f *can.Frame) []byte {
	b = f.AppendID(append(b, " < frame "...))
	micros := (f.Time % time.Second).Microseconds()
	return fmt.Appendf(b, " %d.%06d %X >", int64(f.Time/time.Second), micros, f.Payload())
}
