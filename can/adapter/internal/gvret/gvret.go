// Package gvret speaks the binary protocol of GVRET, M2RET and ESP32RET, over serial or TCP.
package gvret

import (
	"context"
	"errors"
	"fmt"
	"time"

	"hvdiag/can"
	"hvdiag/can/adapter/internal/device"
	"hvdiag/can/adapter/internal/wire"
)

const (
	usualBaud = 1_000_000
	// question asks for binary mode, the settings and a keep-alive. A board that has restarted still
	// answers a keep-alive, so only its settings show what happened.
	question       = "\xE7\xE7\xF1\x06\xF1\x09"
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

	settled [2]bus // as reported at the end of the set-up
	putBack string // the console command that undoes a stored setting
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

func open(
	ctx context.Context, c device.Config, sink device.Sink, port wire.Serial,
) (device.Device, device.Info, error) {
	line, err := wire.Open(ctx, c, port)
	if err != nil {
		return nil, device.Info{}, err
	}
	a := &adapter{decoder: decoder{sink: sink, settingUp: true}, line: line, config: c}
	info, err := a.setUp()
	if err != nil {
		a.Close()
		return nil, info, err
	}
	a.settled, a.settingUp, a.inStep = a.buses, false, false
	return a, info, nil
}

func (a *adapter) askSettings(message string, wait time.Duration) error {
	before := a.reports
	if err := a.line.WriteString(message); err != nil {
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
	if a.buses != a.settled {
		return fmt.Errorf("the adapter at %s restarted and lost its settings: check its power", a.config.Where())
	}
	if time.Since(a.askedAt) >= keepAliveEvery {
		if a.missed++; a.missed > missedLimit && a.keepAlives > 0 {
			return fmt.Errorf("the adapter at %s stopped answering: check its power", a.config.Where())
		}
		a.askedAt = time.Now()
		if err := a.line.WriteString(question); err != nil {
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

func (a *adapter) Close() error {
	_ = a.line.WriteString(a.putBack) // it may be gone
	return a.line.Close()
}
