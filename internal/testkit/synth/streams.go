package synth

// These write to a bufio.Writer, which keeps the first error for its Flush.

import (
	"bufio"
	"encoding/binary"
	"time"

	"hvdiag/can"
)

// BLFHeader begins a BLF file.
func BLFHeader() []byte {
	t := time.Unix(0, int64(Start)).UTC()
	date := []uint16{
		uint16(t.Year()), uint16(t.Month()), 0, uint16(t.Day()),
		uint16(t.Hour()), uint16(t.Minute()), uint16(t.Second()), 0,
	}
	return Pack("LOGG", uint32(144), make([]byte, 32), date, make([]byte, 88))
}

// BLFObject is an object of some type, with its padding.
func BLFObject(kind uint32, at time.Duration, body []byte) []byte {
	const nanoseconds = uint32(2)
	return Pack("LOBJ", uint16(32), uint16(1), uint32(32+len(body)), kind, nanoseconds, uint32(0),
		max(at-Start, 0), body, make([]byte, len(body)%4))
}

// BLFFrame is a frame as an object.
func BLFFrame(f *can.Frame) []byte {
	id := f.ID | bit[uint32](f, can.Extended, 1<<31)
	switch {
	case f.Is(can.Error):
		return BLFObject(73, f.Time, Pack(f.Bus+1, make([]byte, 30)))
	case f.Is(can.FD):
		flags := 0x1000 | bit[uint32](f, can.BRS, 0x2000) | bit[uint32](f, can.ESI, 0x4000)
		return BLFObject(101, f.Time, Pack(uint8(f.Bus+1), lengthCode(f), f.Len, uint8(0), id, uint32(0), flags,
			make([]byte, 18), bit[uint8](f, can.Sent, 1), make([]byte, 5), f.Payload()))
	}
	return BLFObject(1, f.Time,
		Pack(f.Bus+1, bit[uint8](f, can.Sent, 1)|bit[uint8](f, can.Remote, 0x80), f.Len, id, f.Data[:8]))
}

// BLFContainer is a compressed container.
func BLFContainer(content []byte) []byte {
	packed := Deflate(content)
	return Pack("LOBJ", uint16(16), uint16(1), uint32(32+len(packed)), uint32(10), uint64(2),
		uint64(len(content)), packed, make([]byte, len(packed)%4))
}

// BLF writes a BLF file whose containers each hold so many bytes.
func BLF(w *bufio.Writer, frames Frames, containerSize int) {
	_, _ = w.Write(BLFHeader())
	var content []byte
	for f := range frames {
		content = append(content, BLFFrame(&f)...)
		for ; len(content) >= containerSize; content = content[containerSize:] {
			_, _ = w.Write(BLFContainer(content[:containerSize]))
		}
	}
	_, _ = w.Write(BLFContainer(content))
}

// SocketCAN is a frame as Linux holds it, with its id in some byte order.
func SocketCAN(f *can.Frame, order binary.AppendByteOrder) []byte {
	id := f.ID | bit[uint32](f, can.Extended, 1<<31) |
		bit[uint32](f, can.Remote, 1<<30) | bit[uint32](f, can.Error, 1<<29)
	flags := bit[uint8](f, can.FD, 4) | bit[uint8](f, can.BRS, 1) | bit[uint8](f, can.ESI, 2)
	return append(append(order.AppendUint32(nil, id), f.Len, flags, 0, 0), f.Data[:8+bit[uint8](f, can.FD, 56)]...)
}

// Pcap writes a capture of link type 227, which has one bus and no direction.
func Pcap(w *bufio.Writer, frames Frames) {
	_, _ = w.Write(Pack(uint32(0xA1B23C4D), uint16(2), uint16(4), uint64(0), uint32(72), uint32(227)))
	for f := range frames {
		packet := SocketCAN(&f, binary.BigEndian)
		size := uint32(len(packet))
		_, _ = w.Write(Pack(uint32(f.Time/time.Second), uint32(f.Time%time.Second), size, size, packet))
	}
}

// CANserver writes a log of version 3, which holds only classic data frames with standard ids.
func CANserver(w *bufio.Writer, frames Frames) {
	_, _ = w.WriteString("CANSERVER_v3_CANSERVER")
	base := time.Duration(-1)
	for f := range frames {
		if f.Is(can.Extended | can.Remote | can.Error | can.FD) {
			continue
		}
		if base < 0 || f.Time < base || f.Time > base+time.Second {
			base = f.Time.Truncate(time.Microsecond)
			_, _ = w.Write(Pack(uint8(0xA0), base.Microseconds()))
		}
		us := uint32((f.Time - base).Microseconds())
		_, _ = w.Write([]byte{
			0xB0 | byte(us&15), byte(us >> 4), byte(us >> 12),
			byte(us>>20<<3 | f.ID>>8), byte(f.ID), byte(f.Bus<<4) | f.Len,
		})
		_, _ = w.Write(f.Payload())
	}
}
