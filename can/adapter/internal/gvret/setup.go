package gvret

import (
	"encoding/binary"
	"fmt"
	"time"

	"hvdiag/can/adapter/internal/device"
)

const (
	greeting  = "\xE7\xE7\xF1\x0C\xF1\x07\xF1\x06\xF1\x09" // binary mode, bus count, info, settings, keep-alive
	greetWait = 500 * time.Millisecond
	// greetings outlast the boot of an ESP32, which opening its port may restart.
	greetings = 6
	// fastest, in bit/s, is what the firmware makes of any rate above it.
	fastest = 1_000_000
)

func (a *adapter) setUp() (device.Info, error) {
	c := a.config
	for i := 0; i < greetings && a.messages == 0; i++ {
		if err := a.askSettings(greeting, greetWait); err != nil {
			return device.Info{}, err
		}
	}
	if a.messages == 0 {
		return device.Info{}, fmt.Errorf("%w at %s: check its kind and firmware; "+
			"with its Wi-Fi on it may answer only at gvret://HOST", errMute, c.Where())
	}
	if a.reports == 0 {
		if err := a.askSettings(greeting, greetWait); err != nil {
			return device.Info{}, err
		}
	}
	if a.busCount == 1 && c.Bus > 0 {
		return device.Info{}, fmt.Errorf("the adapter at %s has only one bus: leave --bus out", c.Where())
	}
	want := bus{enabled: true, silent: c.Mode == device.Silent, rate: uint32(c.Rate())}
	err := a.setBus(want)
	return a.outcome(want), err
}

// setBus changes no more than it must, since a set-up message is stored by a Due, and restarts
// many an ESP32RET that has one bus.
func (a *adapter) setBus(want bus) error {
	own := &a.buses[a.config.Bus]
	if a.reports == 0 { // the other bus is unknown, and silence does it least harm
		return a.line.WriteString(a.setUpMessage(want.word(), bus{silent: true, rate: want.rate}.word()))
	}
	if *own == want {
		return nil
	}
	if a.esp32 && a.busCount == 1 {
		running := own.enabled && own.rate == want.rate // a new rate needs a set-up message, or a restart
		if err := a.change(a.consoleCommands(want), want); err != nil || running && *own == want {
			return err
		}
	}
	other := a.buses[1-a.config.Bus].plainWord()
	if err := a.change(a.setUpMessage(want.word(), other), want); err != nil {
		return err
	}
	if own.rate == fastest && want.rate != fastest { // old firmware took the flags for part of the rate
		return a.change(a.setUpMessage(want.plainWord(), other), want)
	}
	return nil
}

func (a *adapter) setUpMessage(own, other uint32) string {
	if a.config.Bus == 1 {
		own, other = other, own
	}
	order := binary.LittleEndian
	return string(order.AppendUint32(order.AppendUint32([]byte{start, cmdSetUp}, own), other))
}

// consoleCommands sets the first bus through ESP32RET's text console. That stores what it is
// told, so the settings hold after a restart; listen-only is put back at the end.
func (a *adapter) consoleCommands(want bus) (commands string) {
	listenOnly := map[bool]string{false: "CANLISTENONLY0=0\r", true: "CANLISTENONLY0=1\r"}
	was := a.buses[0]
	if was.rate != want.rate {
		commands += fmt.Sprintf("CANSPEED0=%d\r", want.rate)
	}
	if !was.enabled {
		commands += "CANEN0=1\r"
	}
	if was.silent != want.silent {
		a.putBack = listenOnly[was.silent]
	}
	return "\r" + commands + listenOnly[want.silent] // the first return ends whatever the console holds
}

// change sends a message and reads the settings back, waiting for a board that restarts.
func (a *adapter) change(message string, want bus) error {
	before := a.reports
	// A first report that is not as wanted may be a late reply to a greeting.
	done := func() bool { return a.reports > before+1 || a.reports > before && a.buses[a.config.Bus] == want }
	for i := 0; i < 2*greetings && !done(); i++ {
		if err := a.askSettings(message+question, greetWait); err != nil {
			return err
		}
		message = ""
	}
	if a.reports == before {
		return fmt.Errorf("the adapter at %s restarted when it was set up, and has not come back: "+
			"check that this computer is still connected to it, and try again", a.config.Where())
	}
	return nil
}

// outcome compares what the adapter reports with what was asked of it.
func (a *adapter) outcome(want bus) device.Info {
	info, other := device.Info{Mode: a.config.Mode}, 1-a.config.Bus
	switch {
	case a.buses[a.config.Bus] != want:
		info.Notice = fmt.Sprintf("the adapter did not confirm %s at %d bit/s: check its own settings",
			info.Mode, want.rate)
		if info.Mode != device.Transmit {
			info.Mode = device.Unconfirmed
		}
	case want.silent && a.buses[other].enabled && !a.buses[other].silent:
		info.Notice = fmt.Sprintf("the adapter's bus %d was left as it is, and may acknowledge frames: "+
			"give --bus %[1]d if the vehicle is on that one", other)
	}
	return info
}
