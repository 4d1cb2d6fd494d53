// Package usbcan speaks to the USB-CAN-A of Waveshare and Seeed, a serial adapter with a binary
// protocol. Its firmware is not published, and it confirms no setting.
package usbcan

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"hvdiag/can"
	"hvdiag/can/adapter/internal/device"
	"hvdiag/can/adapter/internal/wire"
)

const (
	usualBaud = 2_000_000
	pollEvery = 500 * time.Millisecond // for the error counts
	replyWait = 3 * pollEvery
	settle    = 100 * time.Millisecond // ours: for the controller to start again after a set-up
	// missedLimit is how many polls may go out with nothing heard: 3 s.
	missedLimit = 6
)

// The modes of the set-up command, as python-can has them. Waveshare's examples call 2 loopback.
const (
	modeNormal = 0
	modeSilent = 2
)

// rates holds the bit rates, in bit/s, in the order of their codes, which count from 1.
var rates = []int{1000e3, 800e3, 500e3, 400e3, 250e3, 200e3, 125e3, 100e3, 50e3, 20e3, 10e3, 5e3}

const unconfirmed = "a USB-CAN-A cannot confirm listen-only: it was asked for, and hvdiag sends no frame; " +
	"if none come from a bus that is awake, give --ack"

type adapter struct {
	decoder
	line     *wire.Line
	config   device.Config
	polledAt time.Time
	missed   int
}

// Open is a device.Open.
func Open(ctx context.Context, c device.Config, sink device.Sink) (device.Device, device.Info, error) {
	info := device.Info{Mode: c.Mode}
	if !slices.Contains(rates, c.Rate()) {
		return nil, info, fmt.Errorf("a USB-CAN-A cannot run at %d bit/s: give --bitrate one of %v", c.Rate(), rates)
	}
	line, err := wire.Open(ctx, c, wire.Serial{Baud: usualBaud})
	if err != nil {
		return nil, info, err
	}
	a := &adapter{decoder: decoder{sink: sink}, line: line, config: c}
	if err := a.setUp(); err != nil {
		a.Close()
		return nil, info, err
	}
	if c.Mode == device.Silent {
		info = device.Info{Mode: device.Unconfirmed, Notice: unconfirmed}
	}
	return a, info, nil
}

func (a *adapter) setUp() error {
	if err := a.setMode(a.config.Mode); err != nil {
		return err
	}
	if err := wire.Pause(settle, a.read); err != nil {
		return err
	}
	alive, err := wire.Await(replyWait, a.Receive, func() bool { return a.messages > 0 })
	if err == nil && !alive {
		return fmt.Errorf("no answer from a USB-CAN-A at %s: check its kind, "+
			"or give its baud rate as usbcan:%[1]s@BAUD", a.config.Port)
	}
	return err
}

// setMode sends the set-up: rate, kind of frame, a filter and mask that pass all, mode, and "send once".
func (a *adapter) setMode(mode device.Mode) error {
	const standardFrames = 1
	body := [12]byte{0: byte(slices.Index(rates, a.config.Rate()) + 1), 1: standardFrames, 10: modeNormal, 11: 1}
	switch mode {
	case device.Silent:
		body[10] = modeSilent
	case device.Transmit:
		body[11] = 0 // or a request that loses arbitration would vanish
	}
	return a.line.Write(command(cmdSetUp, body[:]...))
}

func (a *adapter) Receive() error {
	if time.Since(a.polledAt) >= pollEvery {
		if a.missed++; a.missed > missedLimit && a.statuses > 0 {
			return fmt.Errorf("the adapter at %s stopped answering: plug it in again", a.config.Port)
		}
		a.polledAt = time.Now()
		if err := a.line.Write(command(cmdStatus)); err != nil {
			return err
		}
	}
	return a.read()
}

func (a *adapter) read() error {
	input, err := a.line.Read()
	before := a.messages
	if a.feed(input); a.messages > before {
		a.missed = 0
	}
	return err
}

func (a *adapter) Send(f *can.Frame) error {
	if f.Is(can.FD | can.Remote) {
		return wire.ErrClassicOnly
	}
	return a.line.Write(encode(f))
}

// Close leaves the adapter silent, since it has no command to leave the bus.
func (a *adapter) Close() error { return errors.Join(a.setMode(device.Silent), a.line.Close()) }
