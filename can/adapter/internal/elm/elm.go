// Package elm speaks to the ELM327, its clones, the STN chips of the OBDLink, and home-made
// imitations. They are half duplex: each either takes a command, or prints frames until any
// character stops it. An empty line repeats the last command, so none is ever sent.
package elm

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"hvdiag/can"
	"hvdiag/can/adapter/internal/device"
	"hvdiag/can/adapter/internal/wire"
)

const (
	replyWait = 1500 * time.Millisecond // a reset takes about 1 s
	// interrupt stops the chip. If that had just stopped by itself, a blank does no harm.
	interrupt = " "
	// linger is how long the chip stays set up for another request, where nothing else is to be heard.
	linger = 100 * time.Millisecond
)

type chip int

const (
	elm327 chip = iota
	stn
	homeMade // answers OK to anything
)

// adapter belongs to the goroutine that receives; Send hands its frames over.
type adapter struct {
	decoder
	line   *wire.Line
	config device.Config

	chip      chip
	baud      int // at which it prints
	settings  map[string]setting
	filters   []filter // as the chip has them
	oneFilter bool     // it has no room for a list
	watch     watch
	talk      talk

	busy       bool // printing frames
	startedAt  time.Time
	missed     bool // the chip has not been monitoring all the time
	broadcasts bool // the bus carries more than replies, as an OBD socket does not

	requests chan *can.Frame
	results  chan error
	closed   chan struct{}
}

// setting is the value that the chip was last given for a command, and whether it took it.
type setting struct {
	value string
	taken bool
}

func (a *adapter) Receive() error {
	select {
	case f := <-a.requests:
		refusal, err := a.transmit(f)
		a.results <- cmp.Or(err, refusal)
		return err
	default:
	}
	if err := a.steer(); err != nil {
		return err
	}
	return a.read()
}

func (a *adapter) read() error {
	input, err := a.line.Read()
	a.feed(input)
	if a.restarted {
		return a.fault("restarted: check its power, and the vehicle's 12 V battery")
	}
	return err
}

// fault says what is wrong with the adapter, and where it is.
func (a *adapter) fault(format string, values ...any) error {
	return fmt.Errorf("the adapter at %s %s", a.config.Where(), fmt.Sprintf(format, values...))
}

func (a *adapter) received(f *can.Frame) {
	a.watch.count(f)
	if isReply := a.talk.received(f); !isReply && !a.talk.sending {
		if a.broadcasts = true; a.missed {
			a.missed = false
			a.sink.Gap()
		}
	}
	a.sink.Frame(f, device.Stamp{})
}

// steer keeps the chip printing the frames that are wanted now.
func (a *adapter) steer() error {
	if a.busy && a.reply.prompted {
		a.busy = false
		if a.reply.refused && !a.talk.sending {
			return a.fault("cannot monitor a bus: use another one")
		}
		if a.reply.overflow && a.oneFilter {
			a.watch.overflowed()
		}
	}
	if a.watch.follow(a.config.Peer.Load()); a.watch.turn() {
		a.sink.Overflow()
	}
	want, due := a.watch.filters(a.oneFilter), a.talk.replyDue()
	if due {
		want = a.talk.filters
	}
	reformat := a.formats && a.settings["ATCAF"].value == "0"
	switch {
	case !due && !a.broadcasts && time.Since(a.talk.activeAt) < linger:
		return nil
	case a.busy && slices.Equal(want, a.filters) && (due || !a.talk.sending) && !reformat:
		return nil
	case a.busy:
		err := a.stop()
		a.missed = a.missed || len(a.watch.groups) == 1 // turns are counted as overflows
		return err
	case !due && a.talk.midRequest(), time.Since(a.startedAt) < can.QuietAfter:
		return nil
	case reformat:
		delete(a.settings, "ATCAF") // once: if that does not help, nothing will
		_, err := a.command("ATCAF0")
		return err
	}
	return a.monitor(want)
}

func (a *adapter) monitor(filters []filter) error {
	if err := a.setAll("ATCFC", "0"); err != nil {
		return err
	}
	if err := a.setTerse(false); err != nil {
		return err
	}
	if err := a.setProtocol(filters[0].extended); err != nil {
		return err
	}
	if err := a.setFilters(filters); err != nil {
		return err
	}
	a.talk.sending = false
	a.watch.started()
	if a.chip == stn {
		return a.start("STM") // STMA would take every frame for ISO-TP
	}
	return a.start("ATMA")
}

// start gives a command whose output is frames.
func (a *adapter) start(command string) error {
	a.reply, a.onBus, a.busy, a.startedAt = reply{}, true, true, time.Now()
	return a.line.WriteString(command + "\r")
}

func (a *adapter) stop() error {
	if !a.busy {
		return nil
	}
	a.busy = false
	if !a.reply.prompted {
		if err := a.line.WriteString(interrupt); err != nil {
			return err
		}
	}
	return a.awaitPrompt()
}

// command gives a command to a chip that is not busy, and reports whether it said OK.
func (a *adapter) command(text string) (ok bool, err error) {
	a.reply, a.onBus = reply{}, false
	if err := a.line.WriteString(text + "\r"); err != nil {
		return false, err
	}
	err = a.awaitPrompt()
	return a.reply.ok, err
}

var errMute = errors.New("no answer from an ELM327 adapter")

func (a *adapter) awaitPrompt() error {
	prompted, err := wire.Await(replyWait, a.read, func() bool { return a.reply.prompted })
	if err == nil && !prompted {
		return a.mute()
	}
	return err
}

func (a *adapter) mute() error {
	if a.config.Port == "" {
		return fmt.Errorf("%w at %s: check the address, and close other apps that use it", errMute, a.config.Host)
	}
	return fmt.Errorf("%w at %s: check that it has power from the vehicle, or give its baud rate as elm:%[2]s@BAUD",
		errMute, a.config.Port)
}

// set gives a command unless the chip already has that value, and reports whether it took it.
func (a *adapter) set(name, value string) (bool, error) {
	if known, ok := a.settings[name]; ok && known.value == value {
		return known.taken, nil
	}
	taken, err := a.command(name + value)
	a.settings[name] = setting{value, taken}
	return taken, err
}

// setAll sets names and values in turn, for settings that a clone may lack.
func (a *adapter) setAll(namesAndValues ...string) error {
	for pair := range slices.Chunk(namesAndValues, 2) {
		if _, err := a.set(pair[0], pair[1]); err != nil {
			return err
		}
	}
	return nil
}

func (a *adapter) Send(f *can.Frame) error {
	if f.Is(can.FD|can.Remote) || f.Len == 0 {
		return errors.New("an ELM327 sends only classic frames of 1 to 8 bytes")
	}
	select {
	case a.requests <- f:
		return <-a.results
	case <-a.closed:
		return wire.ErrLost
	}
}

func (a *adapter) Close() error {
	close(a.closed)
	if a.busy && !a.reply.prompted && a.chip != homeMade { // which stops by itself
		_ = a.line.WriteString(interrupt) // it may be gone
	}
	return a.line.Close()
}
