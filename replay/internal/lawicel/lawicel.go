// Package lawicel reads frames as an SLCAN adapter sends them, which is also one of OVMS's formats:
// a letter, the id, the length, the data, and perhaps four hex digits of milliseconds.
//
//	t132210270064
package lawicel

import (
	"time"

	"hvdiag/can"
	"hvdiag/replay/internal/text"
)

// Format is such a log.
var Format = text.Format{Name: "lawicel", Detect: func(line []byte, file text.File) text.Parser {
	if _, err := cutFrame(line, new(can.Frame)); err != nil {
		return nil
	}
	lines, frames := 0, 0
	for line := range file.Ahead {
		if lines++; text.IsFrame(line, &parser{file: text.Trial()}) {
			frames++
		}
	}
	if 2*frames < lines {
		return nil
	}
	return &parser{file: file}
}}

// periods are where clocks start again: OVMS's, Lawicel's, and one that uses all four digits.
var periods = [...]time.Duration{time.Second, time.Minute, 1 << 16 * time.Millisecond}

var kinds = map[byte]can.Flags{'t': 0, 'T': can.Extended, 'r': can.Remote, 'R': can.Remote | can.Extended}

type parser struct {
	file   text.File
	clock  text.Clock
	frames int
}

func (p *parser) Parse(line []byte, f *can.Frame) error {
	stamp, err := cutFrame(line, f)
	if err != nil {
		return err
	}
	millis, timed := text.Uint(stamp, 16)
	switch {
	case timed && len(stamp) == 4:
		f.Time = p.unwrap(time.Duration(millis) * time.Millisecond)
	case len(stamp) > 0, p.clock.Period != 0:
		return text.ErrTime
	default:
		f.Time, f.Flags = 0, f.Flags|can.Untimed
	}
	p.frames++
	return nil
}

// unwrap takes the shortest period that has room for all the times so far.
func (p *parser) unwrap(t time.Duration) time.Duration {
	for _, period := range periods {
		if t >= p.clock.Period {
			p.clock.Period, p.clock.Reach = period, period/10*9
		}
	}
	unwrapped := p.clock.Unwrap(t, p.file.Notes)
	if unwrapped != t && p.clock.Period == time.Second {
		p.file.Warn("this format names no bus, and its clock starts again every second, " +
			"so a longer silence cannot be seen: have OVMS log as crtd")
	}
	return unwrapped
}

// MayBeCut doubts a lone frame with no time: nothing shows that it never had one.
func (p *parser) MayBeCut(f *can.Frame) bool { return f.Is(can.Untimed) && p.frames == 1 }

// cutFrame reads all but the time, which it returns.
func cutFrame(line []byte, f *can.Frame) (stamp []byte, err error) {
	if line = text.Trim(line); len(line) == 0 {
		return nil, text.ErrLine
	}
	kind, known := kinds[line[0]]
	f.Flags, line = kind, line[1:]
	digits := len("132")
	if f.Is(can.Extended) {
		digits = len("18FF50E5")
	}
	if !known || len(line) <= digits || text.SetID(f, line[:digits], 16, false) != nil || f.Flags != kind {
		return nil, text.ErrLine
	}
	if f.Len, line = line[digits]-'0', line[digits+1:]; f.Len > 8 {
		return nil, text.ErrLength
	}
	if f.Is(can.Remote) {
		return line, nil
	}
	if len(line) < 2*int(f.Len) {
		return nil, text.ErrCount
	}
	if _, ok := text.Hex(f.Data[:], line[:2*f.Len]); !ok {
		return nil, text.ErrData
	}
	return line[2*f.Len:], nil
}
