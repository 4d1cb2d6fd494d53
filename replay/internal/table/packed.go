package table

import (
	"bytes"
	"time"

	"hvdiag/replay/internal/text"
)

// packedTime is a time as CSS Electronics' CL loggers write it: the last so many parts of
// yyyy mm dd hh mm ss and the milliseconds, with any marks or none between them. Its value is the
// number by which the title calls the format, from 0 for the milliseconds alone to 6 for all.
type packedTime int

const (
	notPacked     packedTime = -1
	packedHours   packedTime = 3
	packedWithDay packedTime = 4
	packedDate    packedTime = 6
)

// looksPacked reports whether a cell is like 05T140709250, which needs no title to be known.
func looksPacked(cell []byte) bool {
	_, clock, _ := bytes.Cut(cell, []byte("T"))
	_, ok := text.Uint(clock, 10)
	return ok && len(clock) == len("140709250")
}

// clock undoes the wrapping of a format with no year.
func (p packedTime) clock() text.Clock {
	if p == packedDate {
		return text.Clock{}
	}
	period := [...]time.Duration{time.Second, time.Minute, time.Hour, text.Day}[min(p, packedHours)]
	return text.Clock{Period: period, Reach: period / 10 * 9}
}

// read takes the parts from the right, since a spreadsheet drops leading zeros.
func (p packedTime) read(cell []byte) (t time.Duration, ok bool) {
	const longest = len("20240305140709250")
	digits := make([]byte, 0, longest)
	for _, c := range cell {
		if text.IsDigit(c) && len(digits) < longest {
			digits = append(digits, c)
		} else if text.IsDigit(c) || c == '+' { // as in 1.4E+08
			return 0, false
		}
	}
	// A day may stand before what the format needs, but a time of day has no more digits than its own.
	if len(digits) == 0 || !text.IsDigit(cell[0]) || p <= packedHours && len(digits) > len("250")+2*int(p) {
		return 0, false
	}
	take := func(n int) uint32 {
		start := max(len(digits)-n, 0)
		value, _ := text.Uint(digits[start:], 10)
		digits = digits[:start]
		return value
	}
	millis, seconds, minutes, hours := take(3), take(2), take(2), take(2)
	t, ok = time.Duration(((hours*60+minutes)*60+seconds)*1000+millis)*time.Millisecond, true
	if p == packedDate {
		day, month := take(2), take(2)
		var date time.Duration
		date, ok = text.Date(take(4), month, day)
		t += date
	}
	return t, ok && hours < 24 && minutes < 60 && seconds < 60
}
