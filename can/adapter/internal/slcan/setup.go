package slcan

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"hvdiag/can/adapter/internal/device"
	"hvdiag/can/adapter/internal/wire"
)

const (
	usualBaud = 115200 // python-can's; a USB CDC device ignores it
	replyWait = 600 * time.Millisecond
	settle    = 60 * time.Millisecond // for a reply that may well not come
	// greetings outlast the 2 s for which an Arduino restarts when its port is opened.
	greetings = 5
)

// The bit rates, in bit/s, that S0, S1... choose.
var (
	lawicelRates  = []int{10e3, 20e3, 50e3, 100e3, 125e3, 250e3, 500e3, 800e3, 1000e3}
	canableRates  = []int{10e3, 20e3, 50e3, 100e3, 125e3, 250e3, 500e3, 750e3, 1000e3}
	canable2Rates = append(slices.Clone(canableRates), 83333)
)

// Open is a device.Open. It never sends an empty line, on which a CANable 2 repeats its last
// command, even one that transmits.
func Open(ctx context.Context, c device.Config, sink device.Sink) (device.Device, device.Info, error) {
	line, err := wire.Open(ctx, c, wire.Serial{Baud: usualBaud})
	if err != nil {
		return nil, device.Info{}, err
	}
	a := newAdapter(line, sink)
	if err := a.setUp(c); err != nil {
		a.Close()
		return nil, device.Info{}, err
	}
	if a.unruly && c.Mode != device.Transmit {
		return a, device.Info{Mode: device.Unconfirmed, Notice: "this adapter takes no commands, so it cannot be silenced from here: hvdiag sends no frame, but listen-only and the bit rate are its own settings"}, nil
	}
	return a, device.Info{Mode: c.Mode}, nil
}

func (a *adapter) setUp(c device.Config) error {
	if err := a.identify(); err != nil {
		return err
	}
	canable := strings.Contains(a.version, "canable") || strings.Contains(a.version, "cantact")
	a.fd = strings.Contains(a.version, "canable2") || strings.Contains(a.version, "canable-2")
	rates, wait := lawicelRates, replyWait
	if canable {
		rates, wait = canableRates, settle
	}
	if a.fd {
		rates = canable2Rates
	}
	code := slices.Index(rates, c.Rate())
	if code < 0 {
		return fmt.Errorf("this adapter cannot run at %d bit/s: give --bitrate one of %v", c.Rate(), rates)
	}
	r, err := a.command(fmt.Sprint("S", code), wait)
	switch {
	case err != nil:
		return err
	case r == refused:
		return fmt.Errorf("the adapter at %s refused %d bit/s: plug it in again, or give another --bitrate", c.Port, c.Rate())
	case canable:
		return a.openCANable(c.Mode)
	}
	return a.openLawicel(c, r == accepted)
}

// identify closes the channel and asks for the version, until the adapter shows some life.
func (a *adapter) identify() error {
	for range greetings {
		a.reply = unanswered
		if err := a.line.WriteString("C\r"); err != nil {
			return err
		}
		if err := wire.Pause(settle, a.Receive); err != nil {
			return err
		}
		a.fresh, a.version = true, ""
		if err := a.line.WriteString("V\r"); err != nil {
			return err
		}
		if _, err := wire.Await(replyWait, a.Receive, func() bool { return a.version != "" }); err != nil {
			return err
		}
		if a.version != "" || a.early || a.reply != unanswered {
			break
		}
	}
	return wire.Pause(settle, a.Receive)
}

// openCANable uses M1 for silence. On any other adapter that sets a filter, and O goes active.
func (a *adapter) openCANable(mode device.Mode) error {
	choice := "M0"
	if mode == device.Silent {
		choice = "M1"
	}
	if r, err := a.command(choice, settle); err != nil {
		return err
	} else if r == refused && mode == device.Silent {
		choice = "L" // a descendant that answers, and has gone back to Lawicel's way
	} else {
		choice = "O"
	}
	a.open = true
	return a.line.WriteString(choice + "\r")
}

func (a *adapter) openLawicel(c device.Config, answers bool) error {
	if answers {
		if _, err := a.command("Z1", replyWait); err != nil { // time stamps, if it has them
			return err
		}
	}
	choice := "O"
	if c.Mode == device.Silent {
		choice = "L"
	}
	a.open = true
	if a.unruly = a.early && !answers; a.unruly {
		return a.line.WriteString(choice + "\r")
	}
	r, err := a.command(choice, 2*replyWait)
	known := answers || a.version != ""
	switch {
	case err != nil:
		return err
	case r == accepted, r == unanswered && known && c.Mode != device.Silent:
		a.polls, a.confirms, a.polledAt = answers, answers, time.Now()
		return nil
	case r == unanswered && !known:
		return fmt.Errorf("no answer from an SLCAN adapter at %s: check its kind and firmware, or give its baud rate as slcan:%[1]s@BAUD", c.Port)
	case c.Mode == device.Silent:
		return fmt.Errorf("the adapter at %s cannot be made listen-only, so it was left closed: --ack opens it, to acknowledge frames but never send one", c.Port)
	}
	return fmt.Errorf("the adapter at %s refused to open the bus: plug it in again", c.Port)
}

func (a *adapter) command(text string, wait time.Duration) (reply, error) {
	a.reply = unanswered
	if err := a.line.WriteString(text + "\r"); err != nil {
		return unanswered, err
	}
	_, err := wire.Await(wait, a.Receive, func() bool { return a.reply != unanswered })
	return a.reply, err
}
