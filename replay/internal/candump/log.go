// Package candump reads what can-utils' candump writes to a log or to the screen, and
// Battery-Emulator's imitation of it. It writes the log form.
package candump

import (
	"bytes"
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
	const shortest = len("132#10") // less than that turns up in any binary file
	line = firstFrame(line, file)
	if len(line) < shortest || !text.IsFrame(line, &logParser{file: text.Trial()}) || isStump(line, file) {
		return nil
	}
	return &logParser{file: file, padded: opensSimulated(file)}
}}

type logParser struct {
	file   text.File
	lost   losses
	recent recent
	padded bool // as candump pads, so a wider time is a mark and not the writer's habit
}

func (p *logParser) Parse(line []byte, f *can.Frame) error {
	if !p.recent.parse(line, f) {
		if err := p.parse(line, f); err != nil {
			return p.lost.note(line, err)
		}
	}
	f.Lost = p.lost.take()
	return nil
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
	m, padded := markOf(stamp)
	if p.padded && m != 0 {
		p.lost = max(p.lost, losses(m&afterLoss))
		p.file.Simulated = p.file.Simulated || m&simulated != 0
		return nil
	}
	p.padded = padded && m == 0
	p.recent.remember(line, f)
	return nil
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
