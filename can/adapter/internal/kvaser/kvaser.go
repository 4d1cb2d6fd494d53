// Package kvaser drives Kvaser's adapters on Windows, through CANlib.
package kvaser

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strconv"
	"time"
	"unsafe"

	"hvdiag/can"
	"hvdiag/can/adapter/internal/device"
	"hvdiag/can/adapter/internal/native"
)

// List returns the channels that are plugged in, without the virtual ones.
func List() (found []native.Adapter, err error) {
	a, err := load()
	if err != nil {
		return nil, err
	}
	library.Lock()
	defer library.Unlock()
	ports, err := a.ports()
	for _, p := range ports {
		description := cmp.Or(p.description, "Kvaser adapter")
		if p.capabilities&canBeSilent == 0 {
			description += ", which always acknowledges"
		}
		found = append(found, native.Adapter{Name: strconv.Itoa(p.number), Description: description})
	}
	return found, err
}

// fineTick is fine enough for any frame. The clock's 32 bits then last 12 hours.
const fineTick = 10 * time.Microsecond

type channel struct {
	*api
	handle uintptr
	sink   device.Sink
	tick   time.Duration

	frame                        can.Frame
	length, flags, ticks         uint32
	out                          [8]byte
	readArgs, outArgs, drainArgs []uintptr
}

// Open is a device.Open.
func Open(ctx context.Context, config device.Config, sink device.Sink) (device.Device, device.Info, error) {
	number, _ := strconv.Atoi(config.Channel)
	return opener(func(p port) bool { return p.number == number })(ctx, config, sink)
}

// opener opens the port that is wanted. From then on it wants the same hardware, whatever its
// number: when one adapter is unplugged, the next takes its number, and may be on another bus.
func opener(wanted func(port) bool) device.Open {
	return func(ctx context.Context, config device.Config, sink device.Sink) (device.Device, device.Info, error) {
		a, err := load()
		if err != nil {
			return nil, device.Info{}, err
		}
		c := &channel{api: a, sink: sink, tick: time.Millisecond}
		p, err := c.take(wanted)
		if err != nil {
			return nil, device.Info{}, err
		}
		info, err := c.start(p, config)
		if err != nil {
			_ = c.Close() // the first error says more
			return nil, info, err
		}
		info.Reopen = opener(func(other port) bool { return other.identity == p.identity })
		d := native.Poll(ctx, c)
		c.readArgs = []uintptr{
			c.handle, uintptr(unsafe.Pointer(&c.frame.ID)), uintptr(unsafe.Pointer(&c.frame.Data)),
			uintptr(unsafe.Pointer(&c.length)), uintptr(unsafe.Pointer(&c.flags)), uintptr(unsafe.Pointer(&c.ticks)), 0,
		}
		c.outArgs, c.drainArgs = make([]uintptr, 0, 5), []uintptr{c.handle, native.SendLimit}
		return d, info, nil
	}
}

func (c *channel) take(wanted func(port) bool) (port, error) {
	library.Lock()
	defer library.Unlock()
	ports, err := c.ports()
	i := slices.IndexFunc(ports, wanted)
	if i < 0 {
		return port{}, cmp.Or(err, errUnplugged)
	}
	handle := c.open.Call(uintptr(ports[i].number), exclusive|initAccess)
	if err := check(handle); err != nil {
		return port{}, err
	}
	c.handle = uintptr(handle)
	library.handles++
	return ports[i], nil
}

func (c *channel) start(p port, config device.Config) (device.Info, error) {
	info, mode := device.Info{Mode: config.Mode}, uint32(normalDriver)
	if config.Mode == device.Silent {
		// A model that cannot be silent takes the request all the same.
		if mode = silentDriver; p.capabilities&canBeSilent == 0 {
			info, mode = native.NotSilent("this Kvaser model has no silent mode"), normalDriver
		}
	}
	rate, err := native.RateCode(rates, config.Rate())
	if err == nil {
		err = check(c.setRate.Call(c.handle, uintptr(rate), 0, 0, 0, 0, 0))
	}
	if err == nil {
		err = check(c.setMode.Call(c.handle, uintptr(mode)))
	}
	if err != nil {
		return info, err
	}
	if now := mode; c.getMode != 0 && c.getMode.Call(c.handle, uintptr(unsafe.Pointer(&now))) == 0 && now != mode {
		return info, errors.New("it does not take the mode that it was given: " +
			"close other programs, and plug it in again")
	}
	micros := uint32(fineTick.Microseconds())
	if c.control != 0 &&
		c.control.Call(c.handle, setTick, uintptr(unsafe.Pointer(&micros)), unsafe.Sizeof(micros)) == 0 {
		c.tick = fineTick
	}
	return info, check(c.busOn.Call(c.handle))
}

func (c *channel) Read() (bool, error) {
	c.frame = can.Frame{}
	switch s := status(c.read.Call(c.readArgs...)); {
	case s == noMessage, s == timedOut:
		return false, nil
	case s < 0:
		return false, s
	}
	if c.flags&overrun != 0 {
		c.sink.Overflow()
	}
	switch {
	case c.flags&errorFrame != 0:
		c.sink.BusError()
	case c.flags&ownFrame == 0:
		c.frame.Flags = kinds.Ours(c.flags)
		stamp := device.Stamp{Valid: true, Time: time.Duration(c.ticks) * c.tick, Wrap: c.tick << 32}
		native.Deliver(c.sink, &c.frame, c.length, stamp)
	}
	return true, nil
}

func (c *channel) Check() error {
	if c.askStatus == 0 || c.readStatus == 0 {
		return nil
	}
	var flags uint32
	s := status(c.askStatus.Call(c.handle))
	if s == 0 {
		s = status(c.readStatus.Call(c.handle, uintptr(unsafe.Pointer(&flags))))
	}
	switch {
	case s < 0 && s != notImplemented && s != notSupported:
		return s
	case flags&busOff != 0:
		return native.ErrBusOff
	case flags&errorPassive != 0:
		c.sink.BusError()
	}
	return nil
}

func (c *channel) Send(f *can.Frame) error {
	flags := kinds.Theirs(f)
	if !f.Is(can.Extended) {
		flags |= standard
	}
	copy(c.out[:], f.Payload())
	c.outArgs = append(c.outArgs[:0], c.handle, uintptr(f.ID),
		uintptr(unsafe.Pointer(&c.out)), uintptr(f.Len), uintptr(flags))
	err := check(c.write.Call(c.outArgs...))
	if err == nil {
		err = check(c.writeSync.Call(c.drainArgs...))
	}
	if err != nil && c.control != 0 {
		c.control.Call(c.handle, flushSendQueue, 0, 0) // or it would go out when the vehicle wakes
	}
	return err
}

func (c *channel) Close() error {
	library.Lock()
	defer library.Unlock()
	library.handles--
	return cmp.Or(check(c.busOff.Call(c.handle)), check(c.close.Call(c.handle)))
}
