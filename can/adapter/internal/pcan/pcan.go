// Package pcan drives PEAK's USB adapters, through PCAN-Basic on Windows and PCBUSB on macOS.
package pcan

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"strconv"
	"time"
	"unsafe"

	"hvdiag/can"
	"hvdiag/can/adapter/internal/device"
	"hvdiag/can/adapter/internal/native"
)

// List returns the adapters that are plugged in.
func List() (found []native.Adapter, err error) {
	a, err := load()
	if err != nil {
		return nil, err
	}
	for number := 1; number <= usbChannels; number++ {
		if state, ok := a.get(usbHandle(number), condition); ok && state != 0 {
			description := "PEAK " + cmp.Or(a.name(usbHandle(number)), "adapter")
			if state&available == 0 {
				description += ", in use"
			}
			found = append(found, native.Adapter{Name: strconv.Itoa(number), Description: description})
		}
	}
	return found, nil
}

type channel struct {
	*api
	handle uintptr
	sink   device.Sink

	in, out           message
	at                timestamp
	readArgs, outArgs []uintptr
	frame             can.Frame
	overrunning       bool
}

// Open is a device.Open.
func Open(ctx context.Context, config device.Config, sink device.Sink) (device.Device, device.Info, error) {
	a, err := load()
	if err != nil {
		return nil, device.Info{}, err
	}
	number, _ := strconv.Atoi(config.Channel)
	if number < 1 || number > usbChannels {
		return nil, device.Info{}, fmt.Errorf("PEAK numbers its channels from 1 to %d: see `hvdiag ports`", usbChannels)
	}
	c := &channel{api: a, handle: usbHandle(number), sink: sink}
	info, err := c.start(config)
	if err != nil {
		return nil, info, err
	}
	d := native.Poll(ctx, c)
	c.readArgs = []uintptr{c.handle, uintptr(unsafe.Pointer(&c.in)), uintptr(unsafe.Pointer(&c.at))}
	c.outArgs = []uintptr{c.handle, uintptr(unsafe.Pointer(&c.out))}
	return d, info, nil
}

func (c *channel) start(config device.Config) (device.Info, error) {
	rate, err := native.RateCode(rates, config.Rate())
	if err != nil {
		return device.Info{}, err
	}
	var silent uint32
	if config.Mode == device.Silent {
		silent = 1
	}
	early := c.set(c.handle, listenOnly, silent) // so that it is never on the bus in the other mode
	if s := status(c.initialize.Call(c.handle, rate, 0, 0, 0)); s != 0 {
		return device.Info{}, s
	}
	if now, _ := c.get(c.handle, listenOnly); !early || now != silent {
		c.set(c.handle, listenOnly, silent)
	}
	c.set(c.handle, errorFrames, 1) // they only help to name a wrong bit rate
	now, known := c.get(c.handle, listenOnly)
	switch {
	case silent == 1 && !known:
		const notice = "PEAK's driver does not confirm listen-only, so the adapter may acknowledge"
		return device.Info{Mode: device.Unconfirmed, Notice: notice}, nil
	case silent == 1 && now == 0:
		return native.NotSilent("this PEAK adapter refuses listen-only"), nil
	case silent == 0 && now != 0:
		c.uninitialize.Call(c.handle)
		return device.Info{}, errors.New("it stays listen-only: close PCAN-View, or plug the adapter in again")
	}
	return device.Info{Mode: config.Mode}, nil
}

func (c *channel) Read() (bool, error) {
	c.in = message{}
	s := status(c.read.Call(c.readArgs...))
	if err := c.note(s); err != nil {
		return false, err
	}
	switch m := &c.in; {
	case s&empty != 0, s != 0 && *m == message{}: // a warning may come with a message or without
		return false, nil
	case m.kind&statusMessage != 0:
		return true, c.note(status(binary.BigEndian.Uint32(m.data[:])))
	case m.kind&errorMessage != 0:
		c.sink.BusError()
	case m.kind&echoMessage == 0:
		c.frame = can.Frame{ID: m.id, Flags: kinds.Ours(uint32(m.kind))}
		copy(c.frame.Data[:], m.data[:])
		millis := time.Duration(c.at.wraps)<<32 + time.Duration(c.at.millis)
		at := millis*time.Millisecond + time.Duration(c.at.micros)*time.Microsecond
		native.Deliver(c.sink, &c.frame, uint32(m.length), device.Stamp{Valid: true, Time: at})
	}
	return true, nil
}

// note reports what a status tells. An overrun that is told several times in a row is one gap.
func (c *channel) note(s status) error {
	if s&^harmless != 0 {
		return s
	}
	if s&overrun != 0 && !c.overrunning {
		c.sink.Overflow()
	}
	c.overrunning = s&overrun != 0
	if s&busErrors != 0 {
		c.sink.BusError()
	}
	return nil
}

func (c *channel) Check() error {
	s := status(c.getStatus.Call(c.handle))
	return c.note(s &^ overrun) // Read tells of that, at its place among the frames
}

func (c *channel) Send(f *can.Frame) error {
	c.out = message{id: f.ID, kind: uint8(kinds.Theirs(f)), length: f.Len}
	copy(c.out.data[:], f.Payload())
	if s := status(c.write.Call(c.outArgs...)); s != 0 {
		return s
	}
	return nil
}

func (c *channel) Close() error {
	if s := status(c.uninitialize.Call(c.handle)); s != 0 {
		return s
	}
	return nil
}
