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

// The notices of what could not be done as asked.
const (
	alwaysAcknowledges = "a CANable with its stock firmware always acknowledges frames, though hvdiag sends none: " +
		"be sure of --bitrate, or give it candleLight or CANable 2.5 firmware, which can be listen-only"
	dropsUncounted  = "this CANable loses frames on a busy bus without counting them, so a brief fault can be missed"
	takesNoCommands = "this adapter takes no commands, so it cannot be silenced from here: " +
		"hvdiag sends no frame, but listen-only and the bit rate are its own settings"
	silenceUnconfirmed = "the adapter did not confirm listen-only: hvdiag sends no frame, but it may acknowledge"
)

// Open is a device.Open. It never sends an empty line, on which a CANable 2 repeats its last
// command, even one that transmits.
func Open(ctx context.Context, c device.Config, sink device.Sink) (device.Device, device.Info, error) {
	line, err := wire.Open(ctx, c, wire.Serial{Baud: usualBaud})
	if err != nil {
		return nil, device.Info{}, err
	}
	a := newAdapter(line, sink)
	info, err := a.setUp(c)
	if err != nil {
		a.Close()
		return nil, info, err
	}
	return a, info, nil
}

func (a *adapter) setUp(c device.Config) (info device.Info, err error) {
	if err := a.identify(); err != nil {
		return info, err
	}
	a.firmware = firmwareOf(a.version)
	code := slices.Index(a.firmware.rates, c.Rate())
	if code < 0 {
		return info, fmt.Errorf("this adapter cannot run at %d bit/s: give --bitrate one of %v",
			c.Rate(), a.firmware.rates)
	}
	wait := replyWait
	if a.firmware.silence == never {
		wait = settle
	}
	r, err := a.command(fmt.Sprint("S", code), wait)
	switch {
	case err != nil:
		return info, err
	case r == refused:
		return info, fmt.Errorf("the adapter at %s refused %d bit/s: plug it in again, or give another --bitrate",
			c.Where(), c.Rate())
	case a.firmware.silence == byMode:
		return device.Info{Mode: c.Mode}, a.openByMode(c)
	case a.firmware.silence == never:
		return a.openCANable(c.Mode, r == accepted)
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

// modeCommands sets the mode, which outlasts the program that last set it, and has a frame that loses
// arbitration sent again.
func modeCommands(mode device.Mode) []string {
	switch mode {
	case device.Silent:
		return []string{"M1"}
	case device.Transmit:
		return []string{"M0", "A1"}
	}
	return []string{"M0"}
}

// openByMode opens the bus only once every command before has been confirmed.
func (a *adapter) openByMode(c device.Config) error {
	if a.firmware.reports {
		if _, err := a.command("ME", replyWait); err != nil {
			return err
		}
	}
	for _, command := range append(modeCommands(c.Mode), "O") {
		a.open = command == "O"
		if r, err := a.command(command, 2*replyWait); err != nil {
			return err
		} else if r == refused || r == unanswered {
			return fmt.Errorf("the adapter at %s did not take %s, so it was left closed: plug it in again",
				c.Where(), command)
		}
	}
	a.confirms = true
	return nil
}

// openCANable opens the stock firmware, which answers nothing, or a descendant that does.
func (a *adapter) openCANable(mode device.Mode, answers bool) (device.Info, error) {
	info, notices := device.Info{Mode: mode}, []string{}
	if mode == device.Silent && answers {
		a.open = true
		if r, err := a.command("L", replyWait); r == accepted || err != nil {
			return info, err
		}
		info.Mode, notices = device.Unconfirmed, append(notices, silenceUnconfirmed)
	} else if mode == device.Silent {
		info.Mode, notices = device.Acknowledge, append(notices, alwaysAcknowledges)
	}
	if a.firmware.drops {
		notices = append(notices, dropsUncounted)
	}
	for _, command := range modeCommands(mode) { // M1 as well, since it can only help
		if _, err := a.command(command, settle); err != nil {
			return info, err
		}
	}
	a.open, info.Notice = true, strings.Join(notices, "; ")
	return info, a.line.WriteString("O\r")
}

func (a *adapter) openLawicel(c device.Config, answers bool) (device.Info, error) {
	info, silent := device.Info{Mode: c.Mode}, c.Mode == device.Silent
	if answers {
		if _, err := a.command("Z1", replyWait); err != nil { // time stamps, if it has them
			return info, err
		}
	}
	if answers && c.Port != "" && mayHoldFrames(a.version) {
		if _, err := a.command("X1", replyWait); err != nil { // any other refuses it
			return info, err
		}
	}
	choice := "O"
	if silent {
		choice = "L"
	}
	if a.open = true; a.early && !answers {
		if c.Mode != device.Transmit {
			info = device.Info{Mode: device.Unconfirmed, Notice: takesNoCommands}
		}
		return info, a.line.WriteString(choice + "\r")
	}
	r, err := a.command(choice, 2*replyWait)
	if r == streaming && answers { // a frame can overtake the answer
		_, err = wire.Await(replyWait, a.Receive, func() bool { return a.reply != streaming })
		r = a.reply
	}
	known := answers || a.version != ""
	switch {
	case err != nil:
		return info, err
	case r == streaming && silent:
		return device.Info{Mode: device.Unconfirmed, Notice: silenceUnconfirmed}, nil
	case r == accepted, r == streaming, r == unanswered && known && !silent:
		a.polls, a.confirms, a.polledAt = answers, answers, time.Now()
		return info, nil
	case r == unanswered && !known:
		return info, noAnswer(c)
	case silent:
		return info, fmt.Errorf("the adapter at %s cannot be made listen-only, so it was left closed: "+
			"--ack opens it, to acknowledge frames but never send one", c.Where())
	}
	return info, fmt.Errorf("the adapter at %s refused to open the bus: plug it in again", c.Where())
}

func noAnswer(c device.Config) error {
	if c.Port == "" {
		return fmt.Errorf("no answer from an SLCAN adapter at %s: "+
			"check the port, that its protocol is set to slcan, and that no other app uses it", c.Host)
	}
	return fmt.Errorf("no answer from an SLCAN adapter at %s: check its kind, "+
		"or give its baud rate as slcan:%[1]s@BAUD; a CANable from before April 2019 never answers, "+
		"so update its firmware, or give --ack to read a busy bus with it", c.Port)
}

func (a *adapter) command(text string, wait time.Duration) (reply, error) {
	a.reply = unanswered
	if err := a.line.WriteString(text + "\r"); err != nil {
		return unanswered, err
	}
	_, err := wire.Await(wait, a.Receive, func() bool { return a.reply != unanswered })
	return a.reply, err
}
