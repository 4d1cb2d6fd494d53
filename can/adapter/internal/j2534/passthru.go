package j2534

import (
	"encoding/binary"
	"errors"
	"fmt"
	"unsafe"

	"hvdiag/can"
	"hvdiag/can/adapter/internal/native"
)

// The numbers and layouts in this file are those of SAE J2534-1, version 04.04.

const (
	rawCAN     = 5 // the protocol; with ISO 15765 the device would send flow control by itself
	longIDs    = 0x100
	bothIDs    = 0x800
	notTraffic = 0x01 | 0x02 | 0x04 | 0x08 // our own frames, and indications
	passFilter = 1
	clearSends = 7
	idSize     = 4
)

// The results.
const (
	notSupported = 0x01
	badProtocol  = 0x03
	badFlags     = 0x06
	unplugged    = 0x08
	timedOut     = 0x09
	deviceInUse  = 0x0E
	bufferEmpty  = 0x10
	bufferFull   = 0x11
	overflowed   = 0x12
	channelInUse = 0x14
	notUnique    = 0x18
	badBitrate   = 0x19
)

var kinds = native.Bits{{Theirs: longIDs, Ours: can.Extended}}

type message struct {
	protocol, status, flags, micros, size, extra uint32
	data                                         [4128]byte // the id, big-endian, and then the frame's
}

type api struct {
	open, close, attach, detach, filter, readMessages, writeMessages, control, lastError native.Func
}

func load(d driver) (*api, error) {
	l, err := loadLibrary(d.path)
	if err != nil {
		return nil, fmt.Errorf("%w: install the J2534 driver of %s again", err, d.title)
	}
	a := &api{
		l.Need("PassThruOpen"), l.Need("PassThruClose"), l.Need("PassThruConnect"), l.Need("PassThruDisconnect"),
		l.Need("PassThruStartMsgFilter"), l.Need("PassThruReadMsgs"), l.Need("PassThruWriteMsgs"),
		l.Need("PassThruIoctl"), l.Need("PassThruGetLastError"),
	}
	if err := l.Check(); err != nil {
		return nil, fmt.Errorf("%w: install a driver for J2534 version 04.04", err)
	}
	return a, nil
}

// passThru is a device and its CAN channel.
type passThru struct {
	*api
	device, channel  uint32
	opened, attached bool

	messages [batch]message
	count    uint32
	args     []uintptr
}

func (p *passThru) explain(result uint32) error {
	switch result {
	case 0:
		return nil
	case unplugged:
		return errors.New("the J2534 device is not connected: plug it in, and into the vehicle for its power")
	case deviceInUse, channelInUse:
		return native.ErrInUse
	case badProtocol:
		return errors.New("this J2534 device offers no raw CAN: use another adapter")
	case badBitrate:
		return errors.New("it does not run at that bit rate: give --bitrate as 500000, 250000 or 125000")
	}
	var text [256]byte // the standard says 80
	p.lastError.Call(uintptr(unsafe.Pointer(&text)))
	return fmt.Errorf("its driver reports error %#x (%s): check the device's cables and power",
		result, native.Text(text[:]))
}

func (p *passThru) connect(bitrate uint32) error {
	if err := p.explain(p.open.Call(0, uintptr(unsafe.Pointer(&p.device)))); err != nil {
		return err
	}
	p.opened = true
	err := p.listen(bitrate)
	if err != nil {
		p.disconnect()
	}
	return err
}

// listen passes all ids of both lengths. A device that cannot is refused, since ECUs would seem to be absent.
func (p *passThru) listen(bitrate uint32) error {
	result := p.attach.Call(uintptr(p.device), rawCAN, bothIDs, uintptr(bitrate), uintptr(unsafe.Pointer(&p.channel)))
	if result == badFlags || result == notSupported {
		return errors.New("its driver cannot hear 11-bit and 29-bit ids together: update it, or use another adapter")
	}
	if err := p.explain(result); err != nil {
		return err
	}
	p.attached = true
	mask, pattern := &p.messages[0], &p.messages[1]
	for _, flags := range []uint32{0, longIDs} {
		var filter uint32
		*mask = message{protocol: rawCAN, flags: flags, size: idSize}
		*pattern = *mask
		result := p.filter.Call(uintptr(p.channel), passFilter,
			uintptr(unsafe.Pointer(mask)), uintptr(unsafe.Pointer(pattern)), 0, uintptr(unsafe.Pointer(&filter)))
		if result != 0 && (flags == 0 || result != notUnique) { // to some drivers the first filter passes both
			return p.explain(result)
		}
	}
	return nil
}

// transfer reads or writes messages. It allocates nothing.
func (p *passThru) transfer(f native.Func, count uint32, limit uintptr) uint32 {
	p.count = count
	p.args = append(p.args[:0],
		uintptr(p.channel), uintptr(unsafe.Pointer(&p.messages)), uintptr(unsafe.Pointer(&p.count)), limit)
	return f.Call(p.args...)
}

func (p *passThru) read(r *reply) error {
	const unwritten = ^uint32(0) // a driver may give nothing and leave the count as it was
	for i := range p.messages {
		p.messages[i].size, p.messages[i].status = unwritten, 0
	}
	switch result := p.transfer(p.readMessages, batch, 0); result {
	case 0, timedOut, bufferEmpty:
	case overflowed:
		r.overrun = 1
	default:
		return p.explain(result)
	}
	for i := range min(p.count, batch) {
		if m := &p.messages[i]; m.size != unwritten && m.status&notTraffic == 0 {
			length := m.size - idSize // if that wraps, it is a length that no frame has
			id := binary.BigEndian.Uint32(m.data[:])
			r.records[r.count] = record{id, m.status, m.micros, length, [8]byte(m.data[idSize:])}
			r.count++
		}
	}
	return nil
}

func (p *passThru) write(r *record) error {
	m := &p.messages[0]
	*m = message{protocol: rawCAN, flags: r.flags, size: idSize + r.length}
	binary.BigEndian.PutUint32(m.data[:], r.id)
	copy(m.data[idSize:], r.data[:])
	result := p.transfer(p.writeMessages, 1, native.SendLimit)
	if result == timedOut || result == bufferFull {
		p.control.Call(uintptr(p.channel), clearSends, 0, 0) // or it would go out when the vehicle wakes
		return native.ErrNoAck
	}
	return p.explain(result)
}

// disconnect may be called again. An unplugged device fails, and there is no more to do for it.
func (p *passThru) disconnect() {
	if p.attached {
		p.detach.Call(uintptr(p.channel))
	}
	if p.opened {
		p.close.Call(uintptr(p.device))
	}
	p.opened, p.attached = false, false
}
