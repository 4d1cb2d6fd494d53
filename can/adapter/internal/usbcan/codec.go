package usbcan

import (
	"encoding/binary"

	"hvdiag/can"
	"hvdiag/can/adapter/internal/device"
	"hvdiag/can/adapter/internal/wire"
)

// Nothing is escaped, and ids are little-endian:
//
//	frame    AA, 11ERLLLL, id in 2 or 4 bytes, data, 55    E extended, R remote, L length
//	command  AA, 55, kind, 16 bytes, sum                   and its reply
const (
	start = 0xAA
	end   = 0x55

	frameBits   = 0xC0
	extendedBit = 0x20
	remoteBit   = 0x10
	lengthBits  = 0x0F

	commandSize = 20
	cmdStatus   = 0x04 // the reply has the counts of receive and transmit errors
	cmdSetUp    = 0x12
)

// command returns a command with its body padded.
func command(kind byte, body ...byte) []byte {
	message := make([]byte, commandSize)
	copy(message, append([]byte{start, end, kind}, body...))
	message[commandSize-1] = checksum(message)
	return message
}

func checksum(message []byte) (sum byte) {
	for _, b := range message[2 : commandSize-1] {
		sum += b
	}
	return sum
}

func encode(f *can.Frame) []byte {
	message := binary.LittleEndian.AppendUint16([]byte{start, frameBits | f.Len}, uint16(f.ID))
	if f.Is(can.Extended) {
		message[1] |= extendedBit
		message = binary.LittleEndian.AppendUint16(message, uint16(f.ID>>16))
	}
	return append(append(message, f.Payload()...), end)
}

// decoder splits the stream by length, since start and end also occur in data.
type decoder struct {
	sink    device.Sink
	pending []byte
	frame   can.Frame

	messages int
	statuses int
	inStep   bool // a message has come, and no byte has been skipped since
}

func (d *decoder) feed(input []byte) {
	d.pending = append(d.pending, input...)
	rest := d.pending
	for len(rest) > 0 {
		size, valid := d.message(rest)
		if valid && size == 0 {
			break
		}
		if valid {
			d.messages++
		} else if size = 1; d.inStep { // bytes were lost, which is the only sign of an overrun
			d.sink.Gap()
		}
		d.inStep, rest = valid, rest[size:]
	}
	d.pending = append(d.pending[:0], rest...)
}

// message handles the message that b starts with and returns its size, or 0 if more must come.
func (d *decoder) message(b []byte) (size int, valid bool) {
	switch {
	case b[0] != start:
		return 0, false
	case len(b) < 2, b[1] == end && len(b) < commandSize:
		return 0, true
	case b[1] != end:
		return d.frameMessage(b)
	case b[commandSize-1] != checksum(b):
		return 0, false
	case b[2] == cmdStatus:
		if d.statuses++; b[3] > 0 || b[4] > 0 {
			d.sink.BusError()
		}
	}
	return commandSize, true
}

func (d *decoder) frameMessage(b []byte) (size int, valid bool) {
	f, kind, head := &d.frame, b[1], 4
	if f.Flags, f.Len = 0, kind&lengthBits; kind&frameBits != frameBits || f.Len > 8 {
		return 0, false
	}
	if kind&extendedBit != 0 {
		f.Flags, head = can.Extended, 6
	}
	size = head + int(f.Len) + 1
	if kind&remoteBit != 0 {
		f.Flags |= can.Remote
		if len(b) > head && b[head] == end { // whether it has filler for data is not documented
			size = head + 1
		}
	}
	if len(b) < size {
		return 0, true
	}
	var id [4]byte
	copy(id[:], b[2:head])
	if f.ID = binary.LittleEndian.Uint32(id[:]); b[size-1] != end || !wire.IDFits(f) {
		return 0, false
	}
	if spliced(b[:size]) {
		d.sink.Gap()
		return size, true
	}
	copy(f.Data[:], b[head:size-1])
	d.sink.Frame(f, device.Stamp{})
	return size, true
}

// spliced reports whether a frame ends in a whole other frame. With no checksum, that is how one
// that was cut short looks when the next happens to fill its length.
func spliced(frame []byte) bool {
	for i := 2; i+4 < len(frame); i++ {
		kind := frame[i+1]
		size := 5 + int(kind&lengthBits)
		if kind&extendedBit != 0 {
			size += 2
		}
		if frame[i] == start && kind&frameBits == frameBits && i+size == len(frame) {
			return true
		}
	}
	return false
}
