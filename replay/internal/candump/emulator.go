package candump

import (
	"bytes"
	"time"

	"hvdiag/can"
	"hvdiag/replay/internal/text"
)

// emulatorWrap is where the clock of Battery-Emulator's web log starts again.
const emulatorWrap = 100000 * time.Second

// Emulator is what Battery-Emulator logs, on its web page or over USB:
//
//	(12.345) rx0 132 [2] 10 27
var Emulator = text.Format{Name: "battery-emulator", Detect: func(line []byte, file text.File) text.Parser {
	line = firstFrame(line, file)
	if !text.IsFrame(line, &emulatorParser{file: text.Trial()}) || isStump(line, file) {
		return nil
	}
	p := &emulatorParser{file: file, clock: text.Clock{Period: emulatorWrap, Reach: time.Minute}}
	for line := range file.Ahead {
		if text.IsFrame(line, &emulatorParser{file: text.Trial()}) && hasSmallName(line) {
			p.capitalsAreFD = true
			break
		}
	}
	return p
}}

type emulatorParser struct {
	file  text.File
	lost  losses
	clock text.Clock
	timed bool // a line has had a time, so one with none is damaged
	// capitalsAreFD is set once rx or tx has come in small letters. From version 12.3.0 the web log
	// keeps capitals for FD, while older versions and the USB log write them for every frame.
	capitalsAreFD bool
}

func hasSmallName(line []byte) bool {
	_, words := cutStamp(line)
	return bytes.IndexByte(words.Next(), 'x') == 1
}

func (p *emulatorParser) Parse(line []byte, f *can.Frame) error {
	if err := parseEmulator(line, f); err != nil {
		return p.lost.note(line, err)
	}
	if p.timed && f.Is(can.Untimed) {
		return text.ErrTime
	}
	p.timed = !f.Is(can.Untimed)
	if hasSmallName(line) {
		p.capitalsAreFD = true
	} else if p.capitalsAreFD {
		f.Flags |= can.FD
	}
	f.Time, f.Lost = p.clock.Unwrap(f.Time, p.file.Notes), p.lost.take()
	return nil
}

func parseEmulator(line []byte, f *can.Frame) error {
	stamp, words := cutStamp(line)
	name, id := words.Next(), words.Next()
	length, ok := bracketed(words.Next())
	if !ok || len(name) < len("rx0") {
		return text.ErrLine
	}
	// The name's number is twice the bus, and one more for a frame that was sent.
	sent, named := text.Direction(name[:2])
	number, ok := text.Channel(name[2:])
	if !named || !ok {
		return text.ErrBus
	}
	f.Flags, f.Bus = sent, number/2

	unit := time.Second
	if bytes.IndexByte(stamp, '.') < 0 { // the web log's first second
		unit = time.Millisecond
	}
	if stamp == nil {
		f.Time, f.Flags = 0, f.Flags|can.Untimed
	} else if f.Time, ok = text.Time(stamp, unit); !ok {
		return text.ErrTime
	}
	if length > uint32(len(f.Data)) {
		return text.ErrLength
	}
	if f.Len = uint8(length); length > 8 {
		f.Flags |= can.FD
	}
	if err := text.SetID(f, id, 16, len(id) == 8); err != nil {
		return err
	}
	if err := words.Bytes(f, 16); err != nil {
		return err
	}
	return words.End()
}
