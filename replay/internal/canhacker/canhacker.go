// Package canhacker reads the traces of CANHacker's CarBusAnalyzer. A row has, parted by tabs, the
// second of the minute, the bus, flags, the id, the length, the data, a CRC and the data as text.
package canhacker

import (
	"bytes"
	"time"

	"hvdiag/can"
	"hvdiag/replay/internal/format"
	"hvdiag/replay/internal/text"
)

// Format is a trace, which shares the ending .trc with PEAK's.
var Format = text.Format{Name: "canhacker", Detect: func(line []byte, file text.File) text.Parser {
	if !text.HasPrefix(text.Trim(line), "@ text @") && !text.IsFrame(line, &parser{file: text.Trial()}) {
		return nil
	}
	return &parser{file: file, clock: text.Clock{Period: time.Minute, Reach: time.Minute - time.Second}}
}}

type parser struct {
	file     text.File
	clock    text.Clock
	channels format.Channels
}

func (p *parser) Parse(line []byte, f *can.Frame) error {
	words := text.Words(line)
	stamp := words.Next()
	if bytes.HasPrefix(stamp, []byte("@")) || bytes.HasPrefix(stamp, []byte("#")) {
		return text.ErrNoFrame
	}
	t, isTime := text.Time(stamp, time.Second)
	channel, isChannel := text.Channel(words.Next())
	// As in SavvyCAN, the flags are passed over: the id and the length tell the kind of frame.
	if !isTime || !isChannel || !isHexWord(words.Next()) {
		return text.ErrLine
	}
	id := words.Next()
	if err := text.SetID(f, id, 16, len(id) > 4); err != nil {
		return err
	}
	var ok bool
	if f.Len, ok = text.Byte(words.Next(), 10); !ok || int(f.Len) > len(f.Data) {
		return text.ErrLength
	} else if f.Len > 8 {
		f.Flags |= can.FD
	}
	if err := words.Bytes(f, 16); err != nil {
		return err
	}
	if crc := words.Next(); len(crc) > 0 && !isHexWord(crc) {
		return text.ErrCount
	}
	f.Time, f.Bus = p.clock.Unwrap(t, p.file.Notes), p.channels.Bus(channel)
	return nil
}

// isHexWord reports whether the word is 16 or 32 bits in hex: versions differ.
func isHexWord(word []byte) bool {
	_, ok := text.Uint(word, 16)
	return ok && (len(word) == 4 || len(word) == 8)
}
