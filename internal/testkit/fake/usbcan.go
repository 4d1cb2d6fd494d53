package fake

import (
	"encoding/binary"

	"hvdiag/can"
)

// USBCAN is a USB-CAN-A as python-can's client expects it, since its firmware is not published.
// It confirms nothing, and ignores a command whose sum is wrong.
type USBCAN struct {
	ReceiveErrors byte

	*Board
	message []byte
}

func (u *USBCAN) boot(b *Board) { u.Board, u.message = b, nil }

func (u *USBCAN) input(b []byte) {
	if len(u.message) == 0 && b[0] != 0xAA {
		return
	}
	u.message = append(u.message, b[0])
	m := u.message
	if len(m) < 2 {
		return
	}
	idSize := 2 + int(m[1]>>4&2)
	switch {
	case m[1] == 0x55 && len(m) == 20:
		if u.message = nil; usbcanSum(m[2:19]) == m[19] {
			u.obey(m)
		}
	case m[1] != 0x55 && len(m) == 3+idSize+int(m[1]&15):
		var id [4]byte
		copy(id[:], m[2:2+idSize])
		f := can.Frame{ID: binary.LittleEndian.Uint32(id[:]), Flags: can.Flags(m[1]>>5&1) * can.Extended}
		f.SetPayload(m[2+idSize : len(m)-1])
		if u.message = nil; u.Active && b[0] == 0x55 {
			u.transmit(f)
		}
	}
}

func (u *USBCAN) obey(command []byte) {
	switch command[2] {
	case 0x12:
		mode := command[13] // 0 normal, 1 loopback, 2 silent
		u.Open, u.Active = mode&1 == 0, mode == 0
		u.Bitrate = map[byte]int{1: 1_000_000, 3: 500_000, 5: 250_000, 7: 125_000}[command[3]]
	case 0x04:
		status := [20]byte{0xAA, 0x55, 0x04, u.ReceiveErrors}
		status[19] = usbcanSum(status[2:])
		u.Print(string(status[:]))
	}
}

func usbcanSum(bytes []byte) (sum byte) {
	for _, b := range bytes {
		sum += b
	}
	return sum
}

func (u *USBCAN) hear(f can.Frame) {
	kind, id := 0xC0+f.Len, binary.LittleEndian.AppendUint32(nil, f.ID)
	if f.Is(can.Remote) {
		kind += 0x10
	}
	if f.Is(can.Extended) {
		kind += 0x20
	} else {
		id = id[:2]
	}
	u.Print(string([]byte{0xAA, kind}) + string(id) + string(f.Data[:f.Len]) + "\x55")
}
