// Package candump reads what can-utils' candump writes to a log or to the screen, and
// Battery-Emulator's imitation of it. It writes the log form.
package candump

import (
	"bytes"
	"math"
	"time"

	"hvdiag/can"
	"hvdiag/replay/internal/text"
)

// errorBit marks an error frame in an id of eight digits: CAN_ERR_FLAG in Linux's can.h.
const errorBit = 0x20000000

// Log is the form that candump -l and -L write:
//
//	(1709647629.000100) can0 132#1027
var Log = text.Format{Name: "candump", Detect: func(line []byte, file text.File) text.Parser {
	if !text.IsFrame(firstFrame(line, file), &logParser{file: text.Trial()}) {
		return nil
	}
	return &logParser{file: file}
}}

type logParser struct {
	file text.File
	lost losses

	// Most lines share these with the line before, so they are compared and not parsed.
	opening []byte // "(1709647629."
	seconds time.Duration
	middle  []byte // ") can0 "
	bus     uint16
}

func (p *logParser) Parse(line []byte, f *can.Frame) error {
	if !p.parseQuickly(line, f) {
		if err := p.parse(line, f); err != nil {
			return p.lost.note(line, err)
		}
	}
	f.Lost = p.lost.take()
	return nil
}

// parseQuickly reads a classic frame of the same second and bus as the last line that parse read.
func (p *logParser) parseQuickly(line []byte, f *can.Frame) bool {
	const decimals = 6
	opening, middle := len(p.opening), len(p.middle)
	if opening == 0 || len(line) < opening+decimals+middle+len("132#") || string(line[:opening]) != string(p.opening) {
		return false
	}
	var micros time.Duration
	for _, c := range line[opening : opening+decimals] {
		if !text.IsDigit(c) {
			return false
		}
		micros = micros*10 + time.Duration(c-'0')
	}
	line = line[opening+decimals:]
	if string(line[:middle]) != string(p.middle) {
		return false
	}
	line = line[middle:]
	high, low := line[0]-'0', text.Pair(line[1], line[2])
	n, ok := text.Hex(f.Data[:8], line[4:])
	if !ok || high > 7 || low > 0xFF || line[3] != '#' {
		return false
	}
	f.Time, f.Bus, f.ID, f.Len = p.seconds+micros*time.Microsecond, p.bus, uint32(high)<<8|uint32(low), uint8(n)
	return true
}

func (p *logParser) parse(line []byte, f *can.Frame) error {
	stamp, words := cutStamp(line)
	name, frame := words.Next(), words.Next()
	if stamp == nil && len(frame) == 0 { // a frame alone, as cansend takes it
		name, frame = []byte("can0"), name
	}
	id, data, found := bytes.Cut(frame, []byte("#"))
	if !found {
		return text.ErrLine
	}
	if err := setID(f, id); err != nil {
		return err
	}
	if err := setData(f, data); err != nil {
		return err
	}
	if words.Take("t") {
		f.Flags |= can.Sent
	} else {
		words.Take("r")
	}
	if words.End() != nil {
		return text.ErrLine
	}
	if err := setTimeAndBus(f, stamp, name, p.file); err != nil {
		return err
	}
	p.remember(line, f)
	return nil
}

// remember keeps what parseQuickly compares, if the line has the plain form.
func (p *logParser) remember(line []byte, f *can.Frame) {
	point, closing := bytes.IndexByte(line, '.'), bytes.IndexByte(line, ')')
	id := bytes.LastIndexByte(line[:bytes.LastIndexByte(line, '#')], ' ') + 1
	p.opening, p.middle = p.opening[:0], p.middle[:0]
	if line[0] == '(' && text.IsDigit(line[1]) && 0 < point && point < closing && closing+len(") c") < id &&
		bytes.IndexAny(line[point:closing], "eE+-Z") < 0 && bytes.IndexByte(line, '\t') < 0 {
		p.opening, p.middle = append(p.opening, line[:point+1]...), append(p.middle, line[closing:id]...)
		p.seconds, p.bus = f.Time.Truncate(time.Second), f.Bus
	}
}

// cutStamp parts a line into what stands in the brackets at its start, or nil, and the rest.
func cutStamp(line []byte) (stamp []byte, rest text.Words) {
	if line = text.Trim(line); len(line) > 0 && line[0] == '(' {
		if stamp, rest, found := bytes.Cut(line[1:], []byte(")")); found {
			return stamp, rest
		}
	}
	return nil, line
}

func setTimeAndBus(f *can.Frame, stamp, name []byte, file text.File) error {
	var ok bool
	if stamp == nil {
		f.Time, f.Flags = 0, f.Flags|can.Untimed
	} else if f.Time, ok = text.Time(text.Trim(stamp), time.Second); !ok {
		if f.Time, ok = text.DateTime(stamp); !ok {
			return text.ErrTime
		}
	}
	if f.Bus, ok = file.Buses.Number(name); !ok {
		return text.ErrBus
	}
	return nil
}

// setID reads an id, whose kind shows in its number of digits.
func setID(f *can.Frame, word []byte) error {
	id, ok := text.Uint(word, 16)
	switch {
	case ok && len(word) == 3 && id <= can.MaxStandardID:
	case ok && len(word) == 8 && id&errorBit != 0:
		f.Flags |= can.Error
	case ok && len(word) == 8:
		f.Flags |= can.Extended
	case ok && len(word) == 5:
		return text.ErrXL
	default:
		return text.ErrID
	}
	f.ID = id & can.MaxExtendedID
	return nil
}

// setData reads what follows the first # of a frame.
func setData(f *can.Frame, word []byte) error {
	room := f.Data[:8]
	if i := len(word) - 2; i > 0 && word[i] == '_' { // a length code above 8
		word = word[:i]
	}
	switch {
	case text.Is(word, "r"):
		f.Flags |= can.Remote
		return nil
	case len(word) == 2 && text.HasPrefix(word, "r") && word[1]-'0' <= 8:
		f.Flags, f.Len = f.Flags|can.Remote, word[1]-'0'
		return nil
	case len(word) >= 2 && word[0] == '#':
		flags, ok := text.Uint(word[1:2], 16)
		if !ok {
			return text.ErrData
		}
		f.Flags |= can.FD | can.Flags(flags&3)*can.BRS // ESI is the next bit in both
		word, room = word[2:], f.Data[:]
	}
	for part := range bytes.SplitSeq(word, []byte(".")) {
		n, ok := text.Hex(room[f.Len:], part)
		if !ok {
			return text.ErrData
		}
		f.Len += uint8(n)
	}
	return nil
}

// losses counts the frames that the log says were lost, until the next frame can carry them.
type losses uint32

// note takes the count from a line that reports a loss. For any other line it returns err.
func (l *losses) note(line []byte, err error) error {
	words := text.Words(line)
	var count []byte
	if first := words.Next(); text.Is(first, "dropcount:") && words.Take("dropped") {
		count = words.Next()
	} else if len(first) > 0 && first[0] == '[' && text.Is(text.Trim(words), "can frames not printed]") {
		count = first[1:]
	}
	n, ok := text.Uint(count, 10)
	if !ok {
		return err
	}
	*l = losses(min(uint64(*l)+uint64(n), math.MaxUint32))
	return text.ErrNoFrame
}

func (l *losses) take() uint32 {
	n := *l
	*l = 0
	return uint32(n)
}

// firstFrame returns the line or, if that reports a loss, the next that does not.
func firstFrame(line []byte, file text.File) []byte {
	for next := range file.Ahead {
		if new(losses).note(next, nil) == nil {
			return next
		}
	}
	return line
}
