// Package gsusb drives adapters with candleLight firmware on Windows, through WinUSB.
package gsusb

import (
	"context"
	"encoding/binary"
	"fmt"
	"time"

	"hvdiag/can"
	"hvdiag/can/adapter/internal/device"
	"hvdiag/can/adapter/internal/native"
)

// The numbers and layouts in this file are those of the firmware's gs_usb.h.

// usb is the way to one device.
type usb interface {
	// control makes a vendor's request of the interface, in either direction.
	control(direction, request uint8, value uint16, body []uint32) error
	// read gives the next packet, good until the next read, or nil. Late means that nothing
	// was left to take packets for a while.
	read() (packet []byte, late bool, err error)
	write(packet []byte) error
	close()
}

const (
	toDevice = 0x41
	toHost   = 0xC1
)

const (
	formatRequest = 0
	timingRequest = 1
	modeRequest   = 2
	limitsRequest = 4
)

// Each is both a feature and a flag of the mode.
const (
	listenOnly = 0x01
	timestamps = 0x10
)

// A packet, in little-endian:
//
//	0 echo   4 id   8 length   9 channel   10 flags   12 data   20 µs, if asked for
const (
	packetSize  = 20
	stampedSize = 24
	received    = 0xFFFFFFFF // as the echo; any other confirms a frame that we sent
	overflowed  = 1          // in the flags
)

// The id is as in SocketCAN, and so are the error frames.
const (
	errorFlag       = 0x20000000
	controllerClass = 0x04
	busOffClass     = 0x40
	receiveOverflow = 0x01 // in the second byte, for the controller's class
)

var kinds = native.Bits{{Theirs: 0x40000000, Ours: can.Remote}, {Theirs: 0x80000000, Ours: can.Extended}}

// staleWait is how long a stopped device has to give up what an earlier program left in it.
const staleWait = 30 * time.Millisecond

type channel struct {
	usb     usb
	number  uint8
	sink    device.Sink
	stamped bool
	frame   can.Frame
	out     [packetSize]byte
}

// start owns the device from here on, and closes it on failure.
func start(ctx context.Context, u usb, config device.Config, sink device.Sink) (device.Device, device.Info, error) {
	c := &channel{usb: u, number: uint8(min(config.Bus, 255)), sink: sink}
	info, err := c.setUp(config)
	if err != nil {
		u.close()
		return nil, info, err
	}
	return native.Poll(ctx, c), info, nil
}

func (c *channel) setUp(config device.Config) (device.Info, error) {
	info, words := device.Info{Mode: config.Mode}, make([]uint32, 10)
	if err := c.usb.control(toDevice, formatRequest, 1, []uint32{0xBEEF}); err != nil {
		return info, err
	}
	if err := c.usb.control(toHost, limitsRequest, uint16(c.number), words); err != nil {
		if c.number > 0 {
			err = fmt.Errorf("it has no bus %d: leave --bus out", config.Bus)
		}
		return info, err
	}
	features := words[0]
	timing, ok := limitsOf(words).timing(uint32(config.Rate()))
	if !ok {
		return info, fmt.Errorf("its clock cannot make %d bit/s: give another --bitrate, such as 500000", config.Rate())
	}
	flags := features & timestamps
	if c.stamped = flags != 0; config.Mode == device.Silent {
		if flags |= features & listenOnly; flags&listenOnly == 0 {
			info = native.NotSilent("this firmware has no listen-only mode")
		}
	}
	if err := c.stop(); err != nil {
		return info, err
	}
	time.Sleep(staleWait)
	for range pendingReads {
		if packet, _, _ := c.usb.read(); packet == nil {
			break
		}
	}
	if err := c.usb.control(toDevice, timingRequest, uint16(c.number), timing[:]); err != nil {
		return info, err
	}
	return info, c.usb.control(toDevice, modeRequest, uint16(c.number), []uint32{1, flags})
}

func (c *channel) stop() error {
	return c.usb.control(toDevice, modeRequest, uint16(c.number), []uint32{0, 0})
}

// pendingReads is how many packets can wait for us: 60 ms of a full bus at 1 Mbit/s.
const pendingReads = 512

func (c *channel) Read() (bool, error) {
	packet, late, err := c.usb.read()
	if late {
		c.sink.Dropped(1) // the firmware drops frames then, and does not tell
	}
	if packet == nil {
		return false, err
	}
	return true, c.decode(packet)
}

func (c *channel) decode(packet []byte) error {
	le := binary.LittleEndian
	if len(packet) < packetSize {
		if len(packet) > 0 {
			c.sink.Gap()
		}
		return nil
	}
	id, length, flags, data := le.Uint32(packet[4:]), packet[8], packet[10], packet[12:packetSize]
	if packet[9] != c.number {
		return nil
	}
	isError := id&errorFlag != 0
	if flags&overflowed != 0 || isError && id&controllerClass != 0 && data[1]&receiveOverflow != 0 {
		c.sink.Overflow()
	}
	switch {
	case isError && id&busOffClass != 0:
		return native.ErrBusOff
	case isError:
		c.sink.BusError()
	case le.Uint32(packet) == received:
		c.frame = can.Frame{ID: id & can.MaxExtendedID, Flags: kinds.Ours(id), Bus: uint16(c.number)}
		copy(c.frame.Data[:], data)
		var stamp device.Stamp
		if c.stamped && len(packet) >= stampedSize {
			at := time.Duration(le.Uint32(packet[packetSize:])) * time.Microsecond
			stamp = device.Stamp{Valid: true, Time: at, Wrap: time.Microsecond << 32}
		}
		native.Deliver(c.sink, &c.frame, uint32(length), stamp)
	}
	return nil
}

// Check has nothing to ask: unplugging ends the reads.
func (*channel) Check() error { return nil }

func (c *channel) Send(f *can.Frame) error {
	c.out = [packetSize]byte{8: f.Len, 9: c.number}
	binary.LittleEndian.PutUint32(c.out[4:], f.ID|kinds.Theirs(f))
	copy(c.out[12:], f.Payload())
	return c.usb.write(c.out[:])
}

func (c *channel) Close() error {
	defer c.usb.close()
	return c.stop()
}
