package wire

import (
	"encoding/hex"
	"errors"

	"hvdiag/can"
)

// Text gathers one message of a text protocol in bounded memory.
type Text struct {
	bytes [256]byte // the longest message, an FD frame from socketcand, has about 170
	n     int
}

// Add appends a byte. Past the limit it is dropped; a message that long parses as no frame.
func (t *Text) Add(c byte) {
	if t.n < len(t.bytes) {
		t.bytes[t.n] = c
		t.n++
	}
}

// Len is how many bytes have been gathered.
func (t *Text) Len() int { return t.n }

// Take returns the message, which is good until the next Add, and starts another.
func (t *Text) Take() []byte {
	message := t.bytes[:t.n]
	t.n = 0
	return message
}

// Hex reads one to eight hex digits in either case.
func Hex(digits []byte) (value uint32, ok bool) {
	for _, c := range digits {
		switch lower := c | 0x20; {
		case '0' <= c && c <= '9':
			value = value<<4 | uint32(c-'0')
		case 'a' <= lower && lower <= 'f':
			value = value<<4 | uint32(lower-'a'+10)
		default:
			return 0, false
		}
	}
	return value, 0 < len(digits) && len(digits) <= 8
}

// SetID gives a frame an id in hex, if that fits the frame's Extended flag.
func SetID(f *can.Frame, digits []byte) (ok bool) {
	f.ID, ok = Hex(digits)
	return ok && IDFits(f)
}

// IDFits reports whether a frame's id has no more bits than its flags allow.
func IDFits(f *can.Frame) bool {
	return f.ID <= can.MaxStandardID || f.Is(can.Extended) && f.ID <= can.MaxExtendedID
}

// SetData gives a frame a run of hex digits as its data, if that is at most limit bytes.
func SetData(f *can.Frame, digits []byte, limit int) bool {
	if len(digits) > 2*limit {
		return false
	}
	n, err := hex.Decode(f.Data[:], digits)
	f.Len = uint8(n)
	return err == nil
}

// FDLengths holds the bytes of data for each length code of CAN FD (ISO 11898-1).
var FDLengths = [16]uint8{0, 1, 2, 3, 4, 5, 6, 7, 8, 12, 16, 20, 24, 32, 48, 64}

// ErrClassicOnly refuses a frame that the protocol has no way to send.
var ErrClassicOnly = errors.New("this adapter sends only classic data frames")
