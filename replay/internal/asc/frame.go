package asc

import (
	"errors"

	"hvdiag/can"
	"hvdiag/replay/internal/format"
	"hvdiag/replay/internal/text"
)

// The bits of the flags word of a CANFD line, from can-utils' asc2log.
const (
	flagRemote = 0x10
	flagFD     = 0x1000
	flagBRS    = 0x2000
	flagESI    = 0x4000
)

var errSymbolic = errors.New("a name stands in place of the id; export the log with numbers")

// parseClassic reads the rest of a line such as
//
//	0.500000 1  132  Rx   d 2 10 27  Length = 240015 BitCount = 124 ID = 306
func (p *parser) parseClassic(words text.Words, f *can.Frame) error {
	id, direction := words.Next(), words.Next()
	sent, ok := text.Direction(direction)
	switch {
	case ok:
	case text.Is(id, "errorframe"):
		format.BusError(f)
		return nil
	case text.Is(direction, "txrq"), len(id) > 0 && setID(f, id, 16) != nil && !text.IsDigit(id[0]):
		return text.ErrNoFrame // a request to send, or an event such as Statistic:
	default:
		return text.ErrLine
	}
	f.Flags = sent
	kind := words.Next()
	stated := words.Peek()
	code, ok := text.Byte(stated, 16)
	if ok {
		words.Next()
	}
	switch f.Len = format.Length(code, false); {
	case text.Is(kind, "r"):
		f.Flags |= can.Remote
	case !text.Is(kind, "d"):
		return text.ErrLine
	case !ok:
		return text.ErrLength
	default:
		if code > 8 {
			lengthen(f, stated, words)
		}
		if err := words.Bytes(f, p.base); err != nil {
			return err
		}
	}
	if isByte(words.Peek()) {
		if code <= 8 {
			return text.ErrCount
		}
		p.file.Tally("classic frames with more than 8 bytes, of which the first 8 were read: %d")
	}
	if setID(f, id, p.base) == nil {
		return nil
	}
	for word := words.Next(); len(word) > 0; word = words.Next() {
		if text.Is(word, "id") && words.Take("=") {
			return setID(f, words.Next(), 10)
		}
	}
	if text.IsDigit(id[0]) {
		return text.ErrID
	}
	return errSymbolic
}

func isByte(word []byte) bool {
	return len(word) > 0 && text.IsDigit(word[0]) || len(word) == 2 && text.Pair(word[0], word[1]) <= 0xFF
}

// lengthen makes the frame an FD one if the line has just the bytes that its length calls for in FD.
// CANedge's converter writes FD frames in the classic form, with the length code in decimal.
func lengthen(f *can.Frame, stated []byte, data text.Words) {
	found := 0
	for isByte(data.Next()) {
		found++
	}
	code := format.Code(uint8(found))
	if found <= 8 || int(format.Length(code, true)) != found {
		return
	}
	hex, _ := text.Byte(stated, 16)
	decimal, _ := text.Byte(stated, 10)
	if hex == code || decimal == code || int(decimal) == found {
		f.Flags, f.Len = f.Flags|can.FD, uint8(found)
	}
}

// parseFD reads the rest of a line such as the following, which may also hold a classic frame.
//
//	0.500000 CANFD 1 Rx 132 Name 1 0 2 2 10 27 102203 133 3000 0 0 0 0 0
func (p *parser) parseFD(words text.Words, f *can.Frame) error {
	direction, id := words.Next(), words.Next()
	sent, ok := text.Direction(direction)
	switch {
	case text.Is(direction, "txrq"):
		return text.ErrNoFrame
	case !ok:
		return text.ErrLine
	case text.Is(id, "errorframe"):
		format.BusError(f)
		return nil
	}
	f.Flags = sent
	if err := setID(f, id, p.base); err != nil {
		return err
	}
	if name := words.Peek(); !text.Is(name, "0") && !text.Is(name, "1") {
		words.Next()
	}
	brs, hasBRS := text.Uint(words.Next(), 2)
	esi, hasESI := text.Uint(words.Next(), 2)
	code, hasCode := text.Byte(words.Next(), 16)
	f.Len, ok = text.Byte(words.Next(), 10)
	if !hasBRS || !hasESI || !hasCode || !ok || int(f.Len) > len(f.Data) {
		return text.ErrLength
	}
	if err := words.Bytes(f, p.base); err != nil {
		return err
	}
	words.Next() // the duration
	words.Next() // the count of bits
	flags, hasFlags := text.Uint(words.Next(), 16)
	switch {
	case f.Len == 0 && (code > 0 || flags&flagRemote != 0):
		f.Flags, f.Len = f.Flags|can.Remote, format.Length(code, false)
	case !hasFlags, flags&flagFD != 0, f.Len > 8, brs|esi != 0:
		f.Flags |= can.FD | can.Flags(brs&1)*can.BRS | can.Flags(esi&1)*can.ESI
	}
	return nil
}

// setID reads an id, which ends in x if it is extended.
func setID(f *can.Frame, word []byte, base uint32) error {
	last := len(word) - 1
	if last > 0 && word[last]|0x20 == 'x' {
		return text.SetID(f, word[:last], base, true)
	}
	return text.SetID(f, word, base, false)
}
