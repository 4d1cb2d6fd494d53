package text

import (
	"bytes"
	"time"

	"hvdiag/replay/internal/format"
)

// Day is the period of a clock that shows the time of day.
const Day = 24 * time.Hour

// Clock undoes the wrapping of a logger's clock.
type Clock struct {
	// Period is where the clock starts again from zero. Zero is never.
	Period time.Duration
	// Reach is the longest silence across a wrap. Any other step back is left as it is.
	Reach time.Duration

	last, passed time.Duration
}

// Unwrap returns the time with the periods that have passed added to it.
func (c *Clock) Unwrap(t time.Duration, notes *format.Notes) time.Duration {
	late := min(time.Second, c.Period/10) // how far out of order a frame may be
	switch step := t - c.last; {
	case c.Period == 0 || t < 0 || t >= c.Period:
		return t
	case step < c.Reach-c.Period && c.passed < format.MaxTime/4:
		c.passed += c.Period
		notes.Tally("the log's clock wraps around to zero, and time was counted on past that (wraps: %d)")
	case step > c.Period-late && c.passed > 0:
		return c.passed - c.Period + t
	}
	c.last = t
	return c.passed + t
}

// TimeOfDay reads h:m:s, m:s, either with a fraction, or h:m:s:n, where n counts ticks.
func TimeOfDay(word []byte, tick time.Duration) (t time.Duration, ok bool) {
	colons := bytes.Count(word, []byte(":"))
	if colons < 1 || colons > 3 {
		return 0, false
	}
	for range min(colons, 2) {
		var part []byte
		part, word, _ = bytes.Cut(word, []byte(":"))
		n, ok := Channel(part)
		if !ok {
			return 0, false
		}
		t = 60 * (t + time.Duration(n)*time.Second)
	}
	word, fraction, _ := bytes.Cut(word, []byte(":"))
	if colons == 3 {
		ticks, ok := Uint(fraction, 10)
		if !ok || time.Duration(ticks)*tick >= time.Second {
			return 0, false
		}
		t += time.Duration(ticks) * tick
	}
	seconds, ok := Time(word, time.Second)
	return t + seconds, ok && seconds >= 0 && seconds <= time.Minute
}

// Date returns the start of a day, in UTC, as time since the Unix epoch.
func Date(year, month, day uint32) (t time.Duration, ok bool) {
	if year < 1970 || year > 2100 || month < 1 || month > 12 || day < 1 || day > 31 {
		return 0, false
	}
	return time.Duration(time.Date(int(year), time.Month(month), int(day), 0, 0, 0, 0, time.UTC).UnixNano()), true
}

// DateTime reads 2024-03-05 14:07:09.250, or the same with a T. With no zone it is taken as UTC.
func DateTime(word []byte) (t time.Duration, ok bool) {
	const date, zone = len("2024-03-05 "), len("+01:00")
	if len(word) <= date+zone || IsDigit(word[4]) || word[7] != word[4] || IsDigit(word[date-1]) {
		return 0, false
	}
	year, _ := Uint(word[:4], 10)
	month, _ := Uint(word[5:7], 10)
	day, _ := Uint(word[8:10], 10)
	if t, ok = Date(year, month, day); !ok {
		return 0, false
	}
	word = bytes.TrimSuffix(word[date:], []byte("Z"))
	if i := len(word) - zone; i > 0 && (word[i] == '+' || word[i] == '-') {
		rest, sign := cutSign(word[i:])
		offset, ok := TimeOfDay(rest, 0) // as minutes and seconds
		if !ok {
			return 0, false
		}
		word, t = word[:i], t-60*time.Duration(sign)*offset
	}
	clock, ok := TimeOfDay(word, time.Millisecond)
	return t + clock, ok
}
