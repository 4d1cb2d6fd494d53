package trc

import (
	"bytes"
	"strings"

	"hvdiag/can"
	"hvdiag/replay/internal/format"
	"hvdiag/replay/internal/text"
)

// row is a line's words, by what they mean.
type row struct {
	offset, bus, id, length []byte
	isCode                  bool // the length is a length code
	flags                   can.Flags
	data                    text.Words
}

// types are those of both generations. One that is no traffic has an error.
var types = [...]struct {
	name  string
	flags can.Flags
	err   error
}{
	{"dt", 0, nil}, {"rx", 0, nil}, {"tx", can.Sent, nil}, {"rr", can.Remote, nil},
	{"fd", can.FD, nil}, {"fb", can.FD | can.BRS, nil}, {"fe", can.FD | can.ESI, nil},
	{"bi", can.FD | can.BRS | can.ESI, nil},
	{"er", can.Error, nil}, {"error", can.Error, nil},
	{"st", 0, text.ErrNoFrame}, {"ec", 0, text.ErrNoFrame}, {"ev", 0, text.ErrNoFrame}, {"warng", 0, text.ErrNoFrame},
	{"xl", 0, text.ErrXL},
}

func typeOf(word []byte) (can.Flags, error) {
	for _, t := range types {
		if text.Is(word, t.name) {
			return t.flags, t.err
		}
	}
	return 0, errType
}

// split reads a row of version 2 or 3, whose header gives the columns.
func (r *row) split(words text.Words, columns string) error {
	for _, column := range []byte(columns) {
		if column == 'D' {
			break
		}
		switch word := words.Next(); column {
		case 'O':
			r.offset = word
		case 'B':
			r.bus = word
		case 'I':
			r.id = word
		case 'l', 'L':
			r.length, r.isCode = word, column == 'L'
		case 'd':
			sent, _ := text.Direction(word)
			r.flags |= sent
		case 'T':
			flags, err := typeOf(word)
			if r.flags |= flags; err != nil {
				return err
			}
		}
	}
	if r.data = words; r.offset == nil || r.id == nil || r.length == nil || !strings.HasSuffix(columns, "D") {
		return errColumns
	}
	return nil
}

// splitOld reads a row of version 1, where each later version adds a column that can be told by
// its look: "12) 17535.4 [bus] [Rx] 0132 [-] 2 10 27".
func (r *row) splitOld(line []byte) error {
	number, rest, found := bytes.Cut(line, []byte(")"))
	if _, ok := text.Uint(text.Trim(number), 10); !ok || !found {
		return text.ErrLine
	}
	words := text.Words(rest)
	r.offset, r.id = words.Next(), words.Next()
	if len(r.id) <= 2 && len(r.id) > 0 && text.IsDigit(r.id[0]) {
		r.bus, r.id = r.id, words.Next()
	}
	if _, isID := text.Uint(r.id, 16); !isID {
		var err error
		if r.flags, err = typeOf(r.id); err != nil {
			return err
		}
		r.id = words.Next()
	}
	words.Take("-")
	r.length, r.isCode = words.Next(), true
	switch {
	case words.Take("rtr"):
		r.flags |= can.Remote
	case words.Take("error"):
		r.flags |= can.Error
	case text.Is(r.id, "ffffffff") && r.flags&can.Error == 0: // the status of the bus
		return text.ErrNoFrame
	}
	r.data = words
	return nil
}

func (r *row) setFrame(f *can.Frame) error {
	if f.Flags = r.flags; f.Is(can.Error) {
		format.BusError(f)
		return nil
	}
	if err := text.SetID(f, r.id, 16, len(r.id) > 4); err != nil {
		return err
	}
	n, ok := text.Byte(r.length, 10)
	switch {
	case ok && r.isCode && n <= 15:
		f.Len = format.Length(n, f.Is(can.FD))
	case ok && !r.isCode && n <= format.Length(15, f.Is(can.FD)):
		f.Len = n
	default:
		return text.ErrLength
	}
	if f.Is(can.Remote) {
		return nil
	}
	if err := r.data.Bytes(f, 16); err != nil {
		return err
	}
	if r.data.Take("--") { // version 1.0 may fill the row so
		return nil
	}
	return r.data.End()
}
