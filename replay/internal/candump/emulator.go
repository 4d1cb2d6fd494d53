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
	if !text.IsFrame(firstFrame(line, file), &emulatorParser{file: text.Trial()}) {
		return nil
	}
	return &emulatorParser{file: file, clock: text.Clock{Period: emulatorWrap, Reach: time.Minute}}
}}

type emulatorParser struct {
	file  text.File
	lost  losses
	clock text.Clock
}

func (p *emulatorParser) Parse(line []byte, f *can.Frame) error {
	if err := parseEmulator(line, f); err != nil {
		return p.lost.note(line, err)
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

	_, decimals, point := bytes.Cut(stamp, []byte("."))
	unit := time.Second
	if !point { // the web log's first second
		unit = time.Millisecond
	}
	if f.Time, ok = text.Time(stamp, unit); !ok {
		return text.ErrTime
	}
	if length > uint32(len(f.Data)) {
		return text.ErrLength
	}
	// The web log marks FD with capitals. The USB log, which has two decimals, always has them.
	if f.Len = uint8(length); length > 8 || name[1] == 'X' && len(decimals) != 2 {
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
