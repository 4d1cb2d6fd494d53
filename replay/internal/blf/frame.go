package blf

import (
	"hvdiag/can"
	"hvdiag/replay/internal/format"
)

// maxFrameObject is the largest object that can be a frame, in bytes. Real ones have up to 160.
const maxFrameObject = 4 << 10

// frameKind is a type of object that holds a frame.
type frameKind struct {
	least int64 // bytes of its body
	// read sets all but the time, with the file's channel as Bus. It reports whether the
	// object was traffic on the bus.
	read func(f *can.Frame, body []byte, headerSize int) bool
}

// frameKinds goes by the numbers of Vector's object types.
func frameKinds(objectType uint32) (kind frameKind, ok bool) {
	switch objectType {
	case 1, 86: // CAN_MESSAGE, CAN_MESSAGE2
		return frameKind{16, readClassic}, true
	case 100: // CAN_FD_MESSAGE
		return frameKind{84, readFD}, true
	case 101: // CAN_FD_MESSAGE_64
		return frameKind{40, readFD64}, true
	case 2, 73: // CAN_ERROR, CAN_ERROR_EXT
		return frameKind{2, readError}, true
	case 104: // CAN_FD_ERROR_64
		return frameKind{1, readError64}, true
	}
	return kind, false
}

// readClassic reads: u16 channel, u8 flags, u8 length code, u32 id, 8 bytes.
func readClassic(f *can.Frame, body []byte, _ int) bool {
	f.Bus, f.Len = le.Uint16(body), min(body[3], 8)
	f.Flags = format.Flag(can.Sent, body[2]&1 != 0) | format.Flag(can.Remote, body[2]&0x80 != 0)
	setID(f, le.Uint32(body[4:]))
	copy(f.Data[:8], body[8:])
	return true
}

// readFD reads the same start, then flags at 13, the length at 14 and 64 bytes at 20.
func readFD(f *can.Frame, body []byte, _ int) bool {
	readClassic(f, body, 0)
	if body[13]&1 != 0 && !f.Is(can.Remote) {
		f.Flags |= can.FD | format.Flag(can.BRS, body[13]&2 != 0) | format.Flag(can.ESI, body[13]&4 != 0)
		f.Len = min(body[14], uint8(len(f.Data)))
	}
	copy(f.Data[:], body[20:])
	return true
}

// readFD64 reads: u8 channel, length code and length, the id at 4, flags at 12, the direction
// at 34, where the data ends at 35, and the data at 40.
func readFD64(f *can.Frame, body []byte, headerSize int) bool {
	const transmitted, requested = 1, 2
	flags := le.Uint32(body[12:])
	f.Bus, f.Len, f.Flags = uint16(body[0]), min(body[2], 8), format.Flag(can.Sent, body[34] == transmitted)
	setID(f, le.Uint32(body[4:]))
	switch {
	case flags&0x10 != 0:
		f.Flags, f.Len = f.Flags|can.Remote, min(body[1], 8)
	case flags&0x1000 != 0:
		f.Flags |= can.FD | format.Flag(can.BRS, flags&0x2000 != 0) | format.Flag(can.ESI, flags&0x4000 != 0)
		f.Len = min(body[2], uint8(len(f.Data)))
	}
	data := body[40:]
	if end := int(body[35]) - headerSize - 40; end >= 0 {
		data = data[:min(end, len(data))]
	}
	// Some loggers store fewer bytes than the length. CANoe and python-can take the rest as zeros.
	clear(f.Data[copy(f.Data[:f.Len], data):f.Len])
	return body[34] != requested
}

func readError(f *can.Frame, body []byte, _ int) bool {
	f.Bus = le.Uint16(body)
	format.BusError(f)
	return true
}

func readError64(f *can.Frame, body []byte, _ int) bool {
	f.Bus = uint16(body[0])
	format.BusError(f)
	return true
}

// setID takes an id whose bit 31 marks it as extended. So does being too large for 11 bits.
func setID(f *can.Frame, id uint32) {
	f.ID = id & can.MaxExtendedID
	f.Flags |= format.Flag(can.Extended, id > can.MaxStandardID)
}
