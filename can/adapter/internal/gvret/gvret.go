// Package gvret speaks the binary protocol of GVRET, M2RET and ESP32RET, over serial or TCP.
package gvret

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"time"

	"hvdiag/can"
	"hvdiag/can/adapter/internal/device"
	"hvdiag/can/adapter/internal/wire"
)

const (
	usualBaud = 1_000_000
	greeting  = "\xE7\xE7\xF1\x06\xF1\x09" // binary mode, settings, keep-alive
	greetWait = 500 * time.Millisecond
	// greetings outlast the boot of an ESP32, which opening its port may restart.
	greetings      = 6
	replyWait      = 1500 * time.Millisecond
	keepAliveEvery = 250 * time.Millisecond // as SavvyCAN does
	// missedLimit is how many keep-alives may go out with nothing heard: 3 s.
	missedLimit = 12
)

var errMute = errors.New("no answer from a GVRET adapter")

type adapter struct {
	decoder
	line    *wire.Line
	config  device.Config
	askedAt time.Time
	missed  int
}

// Open is a device.Open.
func Open(ctx context.Context, c device.Config, sink device.Sink) (device.Device, device.Info, error) {
	if c.Bus > 1 {
		return nil, device.Info{}, errors.New("GVRET can set up only its first two buses: give --bus 0 or 1")
	}
	// DTR and RTS drive an ESP32's reset and boot pins; other boards stay mute without them.
	a, info, err := open(ctx, c, sink, wire.Serial{Baud: usualBaud, LinesLow: true})
	if errors.Is(err, errMute) && c.Port != "" {
		return open(ctx, c, sink, wire.Serial{Baud: usualBaud})
	}
	return a, info, err
}

func open(ctx context.Context, c device.Config, sink device.Sink, serial wire.Serial) (device.Device, device.Info, error) {
	line, err := wire.Open(ctx, c, serial)
	if err != nil {
		return nil, device.Info{}, err
	}
	a := &adapter{decoder: decoder{sink: sink}, line: line, config: c}
	info, err := a.setUp()
	if err != nil {
		line.Close()
		return nil, info, err
	}
	return a, info, nil
}

func (a *adapter) setUp() (device.Info, error) {
	c := a.config
	for i := 0; i < greetings && a.messages == 0; i++ {
		if err := a.askSettings([]byte(greeting), greetWait); err != nil {
			return device.Info{}, err
		}
	}
	if a.messages == 0 {
		return device.Info{}, fmt.Errorf("%w at %s: check its kind and firmware; with its Wi-Fi on it may answer only at gvret://HOST", errMute, c.Where())
	}
	if a.reports == 0 {
		if err := a.askSettings([]byte(greeting), greetWait); err != nil {
			return device.Info{}, err
		}
	}
	want := bus{enabled: true, silent: c.Mode == device.Silent, rate: uint32(c.Rate())}
	err := a.setBus(want)
	return a.outcome(want), err
}

// setBus has to set both buses. The other is written back as it was or, if unknown, as silent.
func (a *adapter) setBus(want bus) error {
	both, own := a.buses, a.config.Bus
	if both[own] = want; a.reports == 0 {
		both[1-own] = bus{enabled: true, silent: true, rate: want.rate}
	}
	message := binary.LittleEndian.AppendUint32([]byte{start, cmdSetUp}, both[0].word())
	message = binary.LittleEndian.AppendUint32(message, both[1].word())
	if a.reports == 0 {
		return a.line.Write(message)
	}
	if err := a.askSettings(append(message, start, cmdSettings), replyWait); err != nil || a.buses[own] == want {
		return err
	}
	return a.askSettings([]byte{start, cmdSettings}, replyWait) // that may have been a late reply to a greeting
}

// outcome compares what the adapter reports with what was asked of it.
func (a *adapter) outcome(want bus) device.Info {
	info := device.Info{Mode: a.config.Mode}
	other := 1 - a.config.Bus
	switch {
	case a.buses[a.config.Bus] != want:
		info.Notice = fmt.Sprintf("the adapter did not confirm %s at %d bit/s: check its own settings", info.Mode, want.rate)
		if info.Mode != device.Transmit {
			info.Mode = device.Unconfirmed
		}
	case want.silent && a.buses[other].enabled && !a.buses[other].silent:
		info.Notice = fmt.Sprintf("the adapter's bus %d was left as it is, and acknowledges frames: give --bus %[1]d if the vehicle is on that one", other)
	}
	return info
}

func (a *adapter) askSettings(message []byte, wait time.Duration) error {
	before := a.reports
	if err := a.line.Write(message); err != nil {
		return err
	}
	_, err := wire.Await(wait, a.read, func() bool { return a.reports > before })
	return err
}

func (a *adapter) read() error {
	input, err := a.line.Read()
	before := a.messages
	if a.feed(input); a.messages > before {
		a.missed = 0
	}
	return err
}

func (a *adapter) Receive() error {
	if time.Since(a.askedAt) >= keepAliveEvery {
		// A board that restarts keeps its port open, but is back in text mode and has to be set up.
		if a.missed++; a.missed > missedLimit && a.keepAlives > 0 {
			return fmt.Errorf("the adapter at %s stopped answering: check its power", a.config.Where())
		}
		a.askedAt = time.Now()
		if err := a.line.Write([]byte{start, cmdKeepAlive}); err != nil {
			return err
		}
	}
	return a.read()
}

func (a *adapter) Send(f *can.Frame) error {
	if f.Is(can.FD | can.Remote) {
		return wire.ErrClassicOnly
	}
	if int(f.Bus) != a.config.Bus {
		return fmt.Errorf("the adapter's bus %d is not set up to transmit: give --bus %[1]d", f.Bus)
	}
	return a.line.Write(appendFrame(nil, f))
}

func (a *adapter) Close() error { return a.line.Close() }
