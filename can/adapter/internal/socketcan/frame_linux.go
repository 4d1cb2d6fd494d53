package socketcan

import (
	"encoding/binary"

	"golang.org/x/sys/unix"

	"hvdiag/can"
)

// A frame is struct can_frame or canfd_frame of linux/can.h:
//
//	u32 id and flags, u8 length, u8 FD flags, 2 bytes unused, then 8 or 64 bytes of data
const (
	headSize    = 8
	classicSize = headSize + 8
	fdSize      = headSize + 64

	fdBRS = 1
	fdESI = 2
)

var idFlags = [...]struct {
	bit  uint32
	flag can.Flags
}{{unix.CAN_EFF_FLAG, can.Extended}, {unix.CAN_RTR_FLAG, can.Remote}, {unix.CAN_ERR_FLAG, can.Error}}

func decode(f *can.Frame, b []byte) bool {
	if len(b) != classicSize && len(b) != fdSize || int(b[4]) > len(b)-headSize {
		return false
	}
	id := binary.NativeEndian.Uint32(b)
	f.ID, f.Flags = id&can.MaxExtendedID, 0
	for _, each := range idFlags {
		if id&each.bit != 0 {
			f.Flags |= each.flag
		}
	}
	if !f.Is(can.Extended | can.Error) {
		f.ID &= can.MaxStandardID
	}
	if len(b) == fdSize {
		f.Flags = f.Flags&^can.Remote | can.FD | can.Flags(b[5]&(fdBRS|fdESI))*can.BRS
	}
	f.SetPayload(b[headSize:][:b[4]])
	return true
}

func encode(b *[fdSize]byte, f *can.Frame) []byte {
	id := f.ID
	for _, each := range idFlags {
		if f.Is(each.flag) {
			id |= each.bit
		}
	}
	binary.NativeEndian.PutUint32(b[:], id)
	b[4], b[5] = f.Len, byte(f.Flags/can.BRS)&(fdBRS|fdESI)
	copy(b[headSize:], f.Payload())
	if f.Is(can.FD) {
		return b[:]
	}
	return b[:classicSize]
}
