// Package crtd reads the logs of the Open Vehicle Monitoring System:
//
//	166.064000 1R11 132 10 27
package crtd

import (
	"bytes"
	"errors"
	"time"

	"hvdiag/can"
	"hvdiag/replay/internal/format"
	"hvdiag/replay/internal/text"
)

// Format is CRTD.
var Format = text.Format{Name: "crtd", Detect: func(line []byte, _ text.File) text.Parser {
	words := text.Words(line)
	_, timed := text.Time(words.Next(), time.Second)
	if _, kind := cutBus(words.Next()); timed && text.Is(kind, "cxx") || text.IsFrame(line, new(parser)) {
		return new(parser)
	}
	return nil
}}

var errType = errors.New("the type of the record is not known")

type parser struct{ channels format.Channels }

// cutBus parts a word such as 2R11. With no number it is of bus 1.
func cutBus(word []byte) (bus, kind []byte) {
	digits := 0
	for digits < len(word) && text.IsDigit(word[digits]) {
		digits++
	}
	if digits == 0 {
		return []byte("1"), word
	}
	return word[:digits], word[digits:]
}

func (p *parser) Parse(line []byte, f *can.Frame) error {
	words := text.Words(line)
	stamp, unit := words.Next(), time.Second
	if !bytes.ContainsAny(stamp, ".,") {
		unit = time.Microsecond
	}
	var ok bool
	if f.Time, ok = text.Time(stamp, unit); !ok {
		return text.ErrLine
	}
	bus, kind := cutBus(words.Next())
	switch {
	case text.Is(kind, "r11"):
	case text.Is(kind, "r29"):
		f.Flags = can.Extended
	case text.Is(kind, "t11"):
		f.Flags = can.Sent
	case text.Is(kind, "t29"):
		f.Flags = can.Sent | can.Extended
	case len(kind) == 3 && text.HasPrefix(kind, "c"): // a comment or an event
		return text.ErrNoFrame
	default:
		return errType
	}
	if err := text.SetID(f, words.Next(), 16, false); err != nil {
		return err
	}
	for word := words.Next(); len(word) > 0; word = words.Next() {
		if f.Data[f.Len], ok = text.Byte(word, 16); !ok || f.Len == 8 {
			return text.ErrData
		}
		f.Len++
	}
	channel, ok := text.Channel(bus)
	if !ok {
		return text.ErrBus
	}
	f.Bus = p.channels.Bus(channel)
	return nil
}
