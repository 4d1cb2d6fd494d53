package table

import (
	"bytes"
	"errors"
	"math"
	"slices"
	"strings"
	"time"

	"hvdiag/can"
	"hvdiag/replay/internal/text"
)

var (
	units = map[string]time.Duration{
		"s": time.Second, "sec": time.Second, "secs": time.Second, "seconds": time.Second,
		"ms": time.Millisecond, "msec": time.Millisecond, "millis": time.Millisecond, "milliseconds": time.Millisecond,
		"us": time.Microsecond, "µs": time.Microsecond, "μs": time.Microsecond, "usec": time.Microsecond,
		"micros": time.Microsecond, "microseconds": time.Microsecond,
		"ns": time.Nanosecond, "nanoseconds": time.Nanosecond, "timestampepoch": time.Second,
	}
	unitNames = map[time.Duration]string{
		time.Second: "seconds", time.Millisecond: "milliseconds", time.Microsecond: "microseconds",
		time.Nanosecond: "nanoseconds",
	}
	// thousands matches a number with marks between its thousands, and takes the first mark.
	thousands = lazily(`^-?\d{1,3}([.,' ])\d{3}(?:[.,' ]\d{3})*(?:[.,]\d+)?$`)
)

// canalystTick is what the clock of a CANalyst and its relatives counts.
const canalystTick = 100 * time.Microsecond

var errTimeNumber = errors.New("a spreadsheet has rounded the time; use the file as the logger wrote it")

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
	packed  packedTime
	clock   text.Clock
	// hexTick is the unit of a time such as 0x592897, or 0 if it is not known.
	hexTick time.Duration
	// gaps is set if a row may have no time. It then gets the last one.
	gaps bool
	last time.Duration
}

func surveyTimes(h *header, rows [][][]byte, file text.File) timeColumn {
	if !h.has(stamp) {
		return timeColumn{absent: true}
	}
	c := timeColumn{tick: time.Millisecond, packed: notPacked}
	if said := h.title.find(statedTimeFormat); said != "" {
		c.packed = packedTime(said[0] - '0')
		c.clock, c.unit = c.packed.clock(), time.Millisecond
		if c.clock.Period <= time.Minute && c.packed != packedDate {
			file.Warn("the logger's time format starts again every %v, so a longer silence cannot be seen",
				c.clock.Period)
		}
		return c
	}
	if h.program == &canalyst {
		c.prepareCANalyst(h, rows)
	}
	if stated := max(units[h.remarks[h.at[stamp]]], units[h.names[h.at[stamp]]]); stated != 0 {
		c.unit, c.hexTick = stated, stated
	}
	for _, row := range rows {
		c.learn(h.cell(row, stamp))
	}
	if c.hexTick == 0 && len(rows) > 0 && text.HasPrefix(h.cell(rows[0], stamp), "0x") {
		c.hexTick = canalystTick
		h.guessed(file, `the hex times were read as counting 0.1 ms, as in CANalyst's software; `+
			`to set another unit, name the column "Time (ms)" or "(us)"`)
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
		file.Warn("a spreadsheet has rounded the times to numbers such as 1.70965E+15; " +
			"use the file as the logger wrote it")
	}
	if c.gaps { // rows before the first time get that one
		var f can.Frame
		for _, row := range slices.Backward(rows) {
			_ = c.set(&f, h.cell(row, stamp)) // a bad row is counted when it is read
		}
	}
	switch {
	case h.program.wrap != 0:
		c.clock = text.Clock{Period: h.program.wrap, Reach: 10 * time.Second}
	case h.dialect == savvyCAN && c.unit == time.Microsecond:
		c.clock = text.Clock{Period: gvretWrap, Reach: 10 * time.Second}
	case slices.Equal(h.names, []string{"time", "id", "dlc", "data", "comment"}) && c.clock.Period == 0 &&
		c.unit == time.Second && (len(s.times) == 0 || slices.Max(s.times) < 60): // the first CANHacker
		c.clock = text.Clock{Period: time.Minute, Reach: time.Minute - time.Second}
	}
	return c
}

// prepareCANalyst chooses between the adapter's clock and the computer's. The adapter's is the finer,
// but a frame that was sent has no time by it, and some adapters have none at all.
func (c *timeColumn) prepareCANalyst(h *header, rows [][][]byte) {
	c.hexTick, c.gaps = canalystTick, true
	ticks := slices.ContainsFunc(rows, func(row [][]byte) bool {
		return bytes.ContainsAny(h.cell(row, stamp), "123456789")
	})
	if column := slices.Index(h.names, "systemtime"); column >= 0 && !ticks {
		h.at[stamp], c.gaps = column, false
	}
}

// learn takes from one cell what it shows of how all are written.
func (c *timeColumn) learn(cell []byte) {
	if c.unit == 0 {
		c.unit = unitOf(cell) // a row of units
	}
	if looksPacked(cell) {
		c.packed, c.clock = packedWithDay, packedWithDay.clock()
	} else if _, ok := timeOfDay(cell, 0); ok {
		colons := bytes.Count(cell, []byte(":"))
		c.clock = text.Clock{Period: text.Day, Reach: time.Hour}
		if colons == 1 {
			c.clock = text.Clock{Period: time.Hour, Reach: time.Minute}
		}
		if digits := len(cell) - 1 - bytes.LastIndexByte(cell, ':'); colons == 3 && digits <= 9 {
			c.tick = min(c.tick, time.Duration(math.Pow10(9-digits)))
		}
	} else if _, ok := text.ParseNumber(cell); !ok { // 1,234 alone is taken for a decimal
		if match := thousands().FindSubmatch(cell); match != nil {
			c.mark = match[1][0]
		}
	}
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
	switch t, ok := c.read(cell); {
	case ok:
		c.last = t
	case isExponent(cell) && c.packed != notPacked:
		return errTimeNumber
	case !c.gaps || bytes.ContainsAny(cell, "0123456789"):
		return text.ErrTime
	}
	f.Time = c.last
	return nil
}

// timeOfDay also reads 14:07:09.250.3, in which CANalyst's relatives set the tenths of a millisecond apart.
func timeOfDay(cell []byte, tick time.Duration) (time.Duration, bool) {
	if point := len(cell) - len(".3"); point > len(".250") && cell[point] == '.' && cell[point-len(".250")] == '.' {
		t, ok := text.TimeOfDay(cell[:point], tick)
		return t + time.Duration(cell[point+1]-'0')*canalystTick, ok && text.IsDigit(cell[point+1])
	}
	return text.TimeOfDay(cell, tick)
}

func (c *timeColumn) read(cell []byte) (time.Duration, bool) {
	if c.packed != notPacked {
		if t, ok := c.packed.read(cell); ok {
			return t, true
		}
		return c.packed.read(whole(cell))
	}
	if n, ok := c.number(cell); ok {
		return n.Times(c.unit)
	}
	if digits, marked := cutHexMark(cell); marked && c.hexTick != 0 {
		ticks, ok := text.Uint(digits, 16)
		return time.Duration(ticks) * c.hexTick, ok
	}
	if t, ok := timeOfDay(cell, c.tick); ok {
		return t, true
	}
	return text.DateTime(cell)
}
