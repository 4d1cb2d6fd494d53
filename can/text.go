package can

import (
	"encoding/hex"
	"fmt"
	"strconv"
	"strings"
)

const (
	hexDigits = "0123456789ABCDEF"
	errorBit  = 0x20000000 // marks an error frame in an id of eight digits
)

// String gives the frame as can-utils writes it, without time or bus: 132#1027.
func (f Frame) String() string { return string(f.Append(nil)) }

// Append appends what String returns.
func (f *Frame) Append(b []byte) []byte {
	b = append(f.AppendID(b), '#')
	switch {
	case f.Is(Remote):
		b = append(b, 'R')
		if f.Len > 0 {
			b = append(b, hexDigits[min(f.Len, 8)])
		}
	case f.Is(FD):
		flags := 0
		if f.Is(BRS) {
			flags |= 1
		}
		if f.Is(ESI) {
			flags |= 2
		}
		b = append(b, '#', hexDigits[flags])
	}
	for _, c := range f.Payload() {
		b = append(b, hexDigits[c>>4], hexDigits[c&15])
	}
	return b
}

// AppendID appends the id in hex: three digits for a standard id, else eight.
func (f *Frame) AppendID(b []byte) []byte {
	id, digits := f.ID, 3
	if f.Is(Extended | Error) {
		digits = 8
	}
	if f.Is(Error) {
		id |= errorBit
	}
	for shift := 4 * (digits - 1); shift >= 0; shift -= 4 {
		b = append(b, hexDigits[id>>shift&15])
	}
	return b
}

// Parse reads a frame in the form that String gives.
func Parse(text string) (Frame, error) {
	var f Frame
	bad := func(why string) (Frame, error) { return Frame{}, fmt.Errorf("frame %q: %s", text, why) }
	idText, data, found := strings.Cut(text, "#")
	id, err := strconv.ParseUint(idText, 16, 30)
	switch {
	case !found || err != nil:
		return bad("want a hex id, # and hex data")
	case len(idText) == 8 && id&errorBit != 0:
		f.Flags = Error
	case len(idText) == 8:
		f.Flags = Extended
	case len(idText) != 3 || id > MaxStandardID:
		return bad("an id has three digits up to 7FF, or eight")
	}
	f.ID = uint32(id) & MaxExtendedID

	limit := 8
	switch {
	case data == "R", len(data) == 2 && data[0] == 'R' && '0' <= data[1] && data[1] <= '8':
		f.Flags |= Remote
		if len(data) == 2 {
			f.Len = data[1] - '0'
		}
		return f, nil
	case len(data) >= 2 && data[0] == '#' && '0' <= data[1] && data[1] <= '7':
		f.Flags |= FD | Flags(data[1]&3)*BRS
		data, limit = data[2:], len(f.Data)
	}
	payload, err := hex.DecodeString(data)
	if err != nil || len(payload) > limit {
		return bad(fmt.Sprintf("want at most %d bytes in hex", limit))
	}
	f.SetPayload(payload)
	return f, nil
}
