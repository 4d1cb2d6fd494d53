package gvret

import (
	"encoding/binary"
	"time"

	"hvdiag/can"
	"hvdiag/can/adapter/internal/device"
	"hvdiag/can/adapter/internal/wire"
)

// Every message is start, a command and a little-endian body, with no escaping.
const (
	start = 0xF1

	cmdFrame     = 0x00 // u32 µs, u32 id, u8 bus<<4 | length, data, 00
	cmdTime      = 0x01
	cmdSetUp     = 0x05
	cmdSettings  = 0x06 // twice: u8 flags, u32 bit rate
	cmdInfo      = 0x07 // u16 build, u8 layout of the stored settings, 2 bytes, u8 single-wire mode
	cmdKeepAlive = 0x09 // DE AD
	cmdBusCount  = 0x0C
	cmdMoreBuses = 0x0D
	cmdFDFrame   = 0x14 // u32 µs, u32 id, u8 length, u8 bus, data, 00

	esp32Layout = 0x20 // what ESP32RET always gives
	extendedBit = 1 << 31
	timeWrap    = 1 << 32 * time.Microsecond
)

// fixedSizes holds the bytes in each message that has no length of its own.
var fixedSizes = [256]uint8{
	cmdTime: 6, cmdSettings: 12, cmdInfo: 8, cmdKeepAlive: 4, cmdBusCount: 3, cmdMoreBuses: 17,
}

// bus is how one of the first two buses is set.
type bus struct {
	enabled, silent bool
	rate            uint32 // bit/s
	unsure          bool   // the report does not show whether it is silent
}

// word is the bus in a set-up message: flags present, enabled, silent, and the rate in 20 bits.
func (b bus) word() uint32 {
	word := 1<<31 | 1<<30 | b.rate
	if b.silent {
		word |= 1 << 29
	}
	return word
}

// plainWord has no flags, so it leaves the bus as silent as it is. Zero leaves it disabled.
func (b bus) plainWord() uint32 {
	if !b.enabled {
		return 0
	}
	return b.rate
}

// readBus reads flags and a bit rate. GVRET on a Due adds its single-wire mode to the flags of its
// second bus and shifts the sum by six bits, which loses "silent".
func readBus(body []byte, singleWire byte) bus {
	flags, rate := body[0], binary.LittleEndian.Uint32(body[1:])
	if flags&1 == 0 && flags>>6 > singleWire {
		return bus{enabled: true, unsure: true, rate: rate}
	}
	return bus{enabled: flags&1 != 0, silent: flags&0x10 != 0, rate: rate}
}

// decoder splits the stream by length, since start also occurs in data.
type decoder struct {
	sink    device.Sink
	pending []byte
	frame   can.Frame

	messages   int // how many have come, of any kind
	keepAlives int
	reports    int // of the settings
	buses      [2]bus
	busCount   int // 0 if it does not say
	esp32      bool
	singleWire byte
	settingUp  bool // so text between messages is no loss
	inStep     bool // a frame has come, and no byte has been skipped since
}

func (d *decoder) feed(input []byte) {
	d.pending = append(d.pending, input...)
	rest := d.pending
	for len(rest) > 0 {
		n, valid := d.message(rest)
		if valid && n == 0 {
			break
		}
		if valid {
			d.messages++
		} else if n = 1; d.inStep { // before the first frame it is boot text
			d.inStep = false
			d.sink.Gap()
		}
		rest = rest[n:]
	}
	d.pending = append(d.pending[:0], rest...)
}

// message handles the message that b starts with and returns its size, or 0 if more must come.
func (d *decoder) message(b []byte) (size int, valid bool) {
	if b[0] != start || len(b) < 2 {
		return 0, b[0] == start
	}
	if b[1] == cmdFrame || b[1] == cmdFDFrame {
		return d.frameMessage(b)
	}
	size = int(fixedSizes[b[1]])
	if size == 0 || len(b) < size {
		return 0, size != 0
	}
	switch b[1] {
	case cmdKeepAlive:
		if b[2] != 0xDE || b[3] != 0xAD {
			return 0, false
		}
		d.keepAlives++
	case cmdBusCount:
		d.busCount = int(b[2])
	case cmdInfo:
		d.esp32, d.singleWire = b[4] == esp32Layout, b[7]&1
	case cmdSettings:
		for i := range d.buses {
			d.buses[i] = readBus(b[2+5*i:], d.singleWire)
		}
		d.reports++
	}
	return size, true
}

func (d *decoder) frameMessage(b []byte) (size int, valid bool) {
	if len(b) < 12 {
		return 0, true
	}
	f, id := &d.frame, binary.LittleEndian.Uint32(b[6:])
	f.ID, f.Flags, f.Bus = id&^extendedBit, 0, uint16(b[10]>>4)
	head, length, limit := 11, int(b[10]&15), 8
	if b[1] == cmdFDFrame {
		f.Flags, f.Bus = can.FD, uint16(b[11])
		head, length, limit = 12, int(b[10]), len(f.Data)
	}
	if id&extendedBit != 0 {
		f.Flags |= can.Extended
	}
	if length > limit || !wire.IDFits(f) {
		return 0, false
	}
	size = head + length + 1
	// The checksum is always 0. If it is not, bytes were lost, unless another message follows.
	if len(b) < size || b[size-1] != 0 && len(b) == size {
		return 0, true
	}
	if b[size-1] != 0 && b[size] != start {
		return 0, false
	}
	f.SetPayload(b[head : head+length])
	d.inStep = !d.settingUp
	micros := time.Duration(binary.LittleEndian.Uint32(b[2:]))
	d.sink.Frame(f, device.Stamp{Valid: true, Time: micros * time.Microsecond, Wrap: timeWrap})
	return size, true
}

// appendFrame appends the message that sends a frame: u32 id, u8 bus, u8 length, data, 00.
func appendFrame(b []byte, f *can.Frame) []byte {
	id := f.ID
	if f.Is(can.Extended) {
		id |= extendedBit
	}
	b = binary.LittleEndian.AppendUint32(append(b, start, cmdFrame), id)
	b = append(b, byte(f.Bus), f.Len)
	return append(append(b, f.Payload()...), 0)
}
