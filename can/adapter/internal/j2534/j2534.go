// Package j2534 drives SAE J2534 pass-through devices (version 04.04) on Windows, as raw CAN.
//
// A worker calls the driver, and answers requests over a pair of pipes. For a driver that this
// process can load it is a goroutine. Most drivers are 32-bit, and for those it is a process
// of its own, hvdiag-j2534.exe.
package j2534

import (
	"context"
	"errors"
	"io"
	"runtime"
	"time"

	"hvdiag/can"
	"hvdiag/can/adapter/internal/device"
	"hvdiag/can/adapter/internal/native"
	"hvdiag/can/adapter/internal/wire"
)

// List returns the drivers that are installed. Only opening one would tell if its device is plugged in.
func List() (found []native.Adapter, err error) {
	drivers, err := registered()
	for _, d := range drivers {
		found = append(found, native.Adapter{Name: d.name, Description: d.title + " (J2534), if it is plugged in"})
	}
	return found, err
}

// How long a driver may take before it counts as stuck. Some search for their device as they open.
const (
	openLimit = 30 * time.Second
	callLimit = 5 * time.Second
)

// link is the way to a worker.
type link struct {
	requests io.WriteCloser
	replies  io.ReadCloser
}

// close ends the worker, and any wait for it.
func (l link) close() {
	l.requests.Close()
	l.replies.Close()
}

type channel struct {
	link
	sink     device.Sink
	watchdog *time.Timer
	request  request
	reply    reply
	frame    can.Frame
}

// Open is a device.Open.
func Open(ctx context.Context, config device.Config, sink device.Sink) (device.Device, device.Info, error) {
	d, err := find(config.Channel)
	if err != nil {
		return nil, device.Info{}, err
	}
	l, err := startWorker(d)
	if err != nil {
		return nil, device.Info{}, err
	}
	c := &channel{link: l, sink: sink, watchdog: time.AfterFunc(openLimit, l.close)}
	defer context.AfterFunc(ctx, l.close)()
	if err := c.ask(request{verb: connect, bitrate: uint32(config.Rate())}, openLimit); err != nil {
		l.close()
		return nil, device.Info{}, err
	}
	info := device.Info{Mode: config.Mode}
	if config.Mode == device.Silent {
		info.Mode = device.Unconfirmed
		info.Notice = "J2534 has no listen-only mode: the device sends no frame, but expect it to acknowledge, " +
			"and to disturb the bus if --bitrate is wrong"
	}
	return native.Poll(ctx, c), info, nil
}

func startWorker(d driver) (link, error) {
	if d.narrow && runtime.GOARCH != "386" {
		return startHelper(d)
	}
	a, err := load(d)
	if errors.Is(err, native.ErrProcessor) { // it is registered in the wrong place
		return startHelper(d)
	} else if err != nil {
		return link{}, err
	}
	requests, toWorker := io.Pipe()
	fromWorker, replies := io.Pipe()
	go work(a, nil, requests, replies)
	return link{toWorker, fromWorker}, nil
}

var errSilentWorker = errors.New("its driver crashed or does not answer: " +
	"plug the device in again, or update the driver")

// ask sends a request, and waits for the reply.
func (c *channel) ask(q request, limit time.Duration) error {
	c.watchdog.Reset(limit)
	defer c.watchdog.Stop()
	q.version = version
	c.request = q
	_, err := c.requests.Write(bytesOf(&c.request))
	if err == nil {
		err = c.reply.readFrom(c.replies)
	}
	switch {
	case errors.Is(err, errVersion):
		return err
	case err != nil:
		return errSilentWorker
	case c.reply.problem[0] != 0:
		return errors.New(native.Text(c.reply.problem[:]))
	}
	return nil
}

func (c *channel) Read() (bool, error) {
	if err := c.ask(request{verb: read}, callLimit); err != nil {
		return false, err
	}
	if c.reply.overrun != 0 {
		c.sink.Overflow()
	}
	for _, r := range c.reply.records[:c.reply.count] {
		if r.length > 8 {
			c.sink.Gap()
			continue
		}
		c.frame = can.Frame{ID: r.id, Flags: kinds.Ours(r.flags)}
		copy(c.frame.Data[:], r.data[:])
		at := time.Duration(r.micros) * time.Microsecond // always 0 from a driver without a clock
		native.Deliver(c.sink, &c.frame, r.length, device.Stamp{Valid: at != 0, Time: at, Wrap: time.Microsecond << 32})
	}
	return c.reply.count > 0, nil
}

// Check has nothing to ask: a read tells when the device is gone.
func (*channel) Check() error { return nil }

func (c *channel) Send(f *can.Frame) error {
	if f.Is(can.Remote) {
		return wire.ErrClassicOnly
	}
	q := request{verb: write, frame: record{id: f.ID, flags: kinds.Theirs(f), length: uint32(f.Len)}}
	copy(q.frame.data[:], f.Payload())
	return c.ask(q, callLimit)
}

func (c *channel) Close() error {
	defer c.close()
	return c.ask(request{verb: disconnect}, callLimit)
}
