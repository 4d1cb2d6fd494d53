package table

import (
	"bytes"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"

	"hvdiag/can"
	"hvdiag/replay/internal/text"
)

var (
	units = map[string]time.Duration{
		"s": time.Second, "sec": time.Second, "secs": time.Second, "seconds": time.Second, "timestampepoch": time.Second,
		"ms": time.Millisecond, "msec": time.Millisecond, "millis": time.Millisecond, "milliseconds": time.Millisecond,
		"us": time.Microsecond, "µs": time.Microsecond, "μs": time.Microsecond, "usec": time.Microsecond,
		"micros": time.Microsecond, "microseconds": time.Microsecond,
		"ns": time.Nanosecond, "nanoseconds": time.Nanosecond,
	}
	unitNames = map[time.Duration]string{
		time.Second: "seconds", time.Millisecond: "milliseconds", time.Microsecond: "microseconds", time.Nanosecond: "nanoseconds",
	}
	// thousands matches a number with marks between its thousands, and takes the first mark.
	thousands = regexp.MustCompile(`^-?\d{1,3}([.,' ])\d{3}(?:[.,' ]\d{3})*(?:[.,]\d+)?$`)
)

func isUnit(cell []byte) bool { return unitOf(cell) != 0 }

func unitOf(cell []byte) time.Duration {
	if len(cell) == 0 || text.IsDigit(cell[0]) {
		return 0
	}
	return units[strings.ToLower(strings.Trim(string(cell), "()[]"))]
}

// timeColumn reads times: numbers in some unit, times of day, or dates.
type timeColumn struct {
	absent  bool
	rounded bool          // a spreadsheet left too few digits for the times to be of use
	unit    time.Duration // of a number
	tick    time.Duration // of the last part of h:m:s:n
	mark    byte          // between thousands, or 0
	clock   text.Clock
}

func surveyTimes(h *header, rows [][][]byte, file text.File) timeColumn {
	if !h.has(stamp) {
		return timeColumn{absent: true}
	}
	c := timeColumn{tick: time.Millisecond, unit: max(units[h.remarks[h.at[stamp]]], units[h.names[h.at[stamp]]])}
	for _, row := range rows {
		c.learn(h.cell(row, stamp))
	}
	var s spacing
	finest, exponents := math.MaxInt, true
	for _, row := range rows {
		cell := h.cell(row, stamp)
		if n, ok := c.number(cell); ok {
			s.add(n, string(h.cell(row, bus)), string(h.cell(row, id)))
			finest, exponents = min(finest, n.Exponent), exponents && isExponent(cell)
		}
	}
	if c.unit == 0 {
		c.unit = s.unit(h, file)
	}
	if len(s.times) > 0 && exponents && math.Pow10(finest)*float64(c.unit) >= float64(time.Second) {
		c.rounded = true
		file.Warn("a spreadsheet has rounded the times to numbers such as 1.70965E+15; use the file as the logger wrote it")
	}
	switch {
	case h.dialect == savvyCAN && c.unit == time.Microsecond: // GVRET counts in 32 bits
		c.clock = text.Clock{Period: 1 << 32 * time.Microsecond, Reach: 10 * time.Second}
	case slices.Equal(h.names, []string{"time", "id", "dlc", "data", "comment"}) && c.clock.Period == 0 &&
		c.unit == time.Second && (len(s.times) == 0 || slices.Max(s.times) < 60): // the first CANHacker
		c.clock = text.Clock{Period: time.Minute, Reach: time.Minute - time.Second}
	}
	return c
}

// learn takes from one cell what it shows of how all are written.
func (c *timeColumn) learn(cell []byte) {
	if c.unit == 0 {
		c.unit = unitOf(cell) // a row of units
	}
	if _, ok := compactTime(cell); ok {
		c.clock = text.Clock{Period: text.Day, Reach: time.Hour}
	} else if _, ok := text.TimeOfDay(cell, 0); ok {
		colons := bytes.Count(cell, []byte(":"))
		c.clock = text.Clock{Period: text.Day, Reach: time.Hour}
		if colons == 1 {
			c.clock = text.Clock{Period: time.Hour, Reach: time.Minute}
		}
		if digits := len(cell) - 1 - bytes.LastIndexByte(cell, ':'); colons == 3 && digits <= 9 {
			c.tick = min(c.tick, time.Duration(math.Pow10(9-digits)))
		}
	} else if _, ok := text.ParseNumber(cell); !ok { // 1,234 alone is taken for a decimal
		if match := thousands.FindSubmatch(cell); match != nil {
			c.mark = match[1][0]
		}
	}
}

// compactTime reads the time of day from 05T140709250, as CSS Electronics' CL loggers write it.
func compactTime(cell []byte) (t time.Duration, ok bool) {
	_, clock, _ := bytes.Cut(cell, []byte("T"))
	n, ok := text.Uint(clock, 10)
	hours, minutes, millis := time.Duration(n/1e7), time.Duration(n/1e5%100), time.Duration(n%1e5)
	return hours*time.Hour + minutes*time.Minute + millis*time.Millisecond, ok && len(clock) == len("140709250")
}

func (c *timeColumn) number(cell []byte) (text.Number, bool) {
	if c.mark == 0 {
		return text.ParseNumber(cell)
	}
	digits := make([]byte, 0, 32)
	for _, b := range cell {
		if b != c.mark {
			digits = append(digits, b)
		}
	}
	return text.ParseNumber(digits)
}

func (c *timeColumn) set(f *can.Frame, cell []byte) error {
	if c.absent || c.rounded {
		f.Time, f.Flags = 0, f.Flags|can.Untimed
		return nil
	}
	n, ok := c.number(cell)
	if ok {
		f.Time, ok = n.Times(c.unit)
	} else if f.Time, ok = text.TimeOfDay(cell, c.tick); !ok {
		if f.Time, ok = text.DateTime(cell); !ok {
			f.Time, ok = compactTime(cell)
		}
	}
	if !ok {
		return text.ErrTime
	}
	return nil
}
