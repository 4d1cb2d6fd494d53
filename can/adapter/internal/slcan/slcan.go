// Package slcan speaks the Lawicel serial protocol, over a serial port or TCP, and the dialects of
// the CANable and its descendants.
package slcan

import (
	"bytes"
	"errors"
	"strings"
	"sync"
	"time"

	"hvdiag/can"
	"hvdiag/can/adapter/internal/device"
	"hvdiag/can/adapter/internal/wire"
)

const bell = 7 // the refusal, with no CR after it

// The bits of the reply to F, from the Lawicel CANUSB manual.
const (
	flagsLoss     = 1<<0 | 1<<3        // receive queue full, overrun
	flagsBusError = 1<<2 | 1<<5 | 1<<7 // warning, passive, bus error
)

// The bits of the CANable 2.5's report: E, and a byte each of bus state, flags and two error counts.
const (
	reportBusError = 0xFF << 24
	reportLoss     = (0x01 | 0x08) << 16 // receiving failed, USB too slow
)

const (
	pollEvery = 500 * time.Millisecond // for the status flags
	sendWait  = time.Second            // for "queued" or a refusal
)

type reply int

const (
	unanswered reply = iota
	streaming        // no answer, but frames come
	accepted
	refused
)

type adapter struct {
	line *wire.Line
	sink device.Sink

	text    wire.Text
	frame   can.Frame
	wrap    time.Duration
	fresh   bool // frames from before the first C are old, and dropped
	early   bool // a frame came after that, with the channel closed
	open    bool
	reply   reply
	version string

	firmware firmware

	polls    bool
	polledAt time.Time

	// A refusal does not say what was refused, so polling and sending take turns.
	turn     sync.Mutex
	polling  bool       // the turn is the poll's
	confirms bool       // a frame sent is answered
	replies  chan reply // to Send
}

func newAdapter(line *wire.Line, sink device.Sink) *adapter {
	return &adapter{line: line, sink: sink, wrap: lawicelWrap, replies: make(chan reply, 1)}
}

func (a *adapter) Receive() error {
	if err := a.poll(); err != nil {
		return err
	}
	input, err := a.line.Read()
	a.feed(input)
	return err
}

// poll asks for the status flags, the only way in which Lawicel's protocol reports loss.
func (a *adapter) poll() error {
	if !a.polls || time.Since(a.polledAt) < pollEvery {
		return nil
	}
	if a.polling || !a.turn.TryLock() {
		a.endPoll() // if it went unanswered
		return nil
	}
	a.polling, a.polledAt = true, time.Now()
	return a.line.WriteString("F\r")
}

func (a *adapter) endPoll() {
	if a.polling {
		a.polling, a.polledAt = false, time.Now()
		a.turn.Unlock()
	}
}

func (a *adapter) feed(input []byte) {
	for _, c := range input {
		switch c {
		case '\r':
			a.handle(a.text.Take())
		case bell:
			a.text.Take()
			a.answer(refused)
			if a.open && a.firmware.rings {
				a.sink.BusError()
			}
		case '\n', 0:
		default:
			a.text.Add(c)
		}
	}
}

func (a *adapter) handle(line []byte) {
	switch {
	case len(line) == 0, len(line) == 1 && line[0]|0x20 == 'z':
		a.answer(accepted)
	case !a.open && (line[0]|0x20 == 'v' || bytes.ContainsAny(line, " .-")):
		// A CANable's version starts with a commit hash, so perhaps with a frame's letter.
		a.version = strings.ToLower(string(line))
	case !a.fresh:
	case len(line) == 3 && line[0] == 'F':
		a.endPoll()
		a.status(line[1:], flagsLoss, flagsBusError)
	case len(line) == 9 && line[0] == 'E' && a.firmware.reports:
		a.status(line[1:], reportLoss, reportBusError)
	default:
		a.receiveFrame(line)
	}
}

func (a *adapter) answer(r reply) {
	if a.polling {
		a.polls = false // it has no flags to give
		a.endPoll()
		return
	}
	a.note(r)
	select {
	case a.replies <- r:
	default:
	}
}

// note keeps the first reply to a command of the set-up.
func (a *adapter) note(r reply) {
	if a.reply == unanswered || a.reply == streaming {
		a.reply = r
	}
}

func (a *adapter) status(digits []byte, loss, busError uint32) {
	flags, _ := wire.Hex(digits)
	if flags&loss != 0 {
		a.sink.Overflow()
	}
	if flags&busError != 0 {
		a.sink.BusError()
	}
}

func (a *adapter) receiveFrame(line []byte) {
	kind := strings.IndexByte(letters, line[0])
	if kind < 0 {
		return
	}
	a.frame.Flags = kinds[kind]
	stamp, ok := parse(&a.frame, line[1:])
	if !ok {
		if a.open {
			a.sink.Gap()
		}
		return
	}
	if stamp.Time >= lawicelWrap {
		a.wrap = fullWrap
	}
	stamp.Wrap = a.wrap
	if a.open {
		a.note(streaming)
	} else {
		a.early = true
	}
	a.sink.Frame(&a.frame, stamp)
}

func (a *adapter) Send(f *can.Frame) error {
	if f.Is(can.FD) && !a.firmware.fd {
		return errors.New("this adapter does not send CAN FD")
	}
	a.turn.Lock()
	defer a.turn.Unlock()
	select {
	case <-a.replies:
	default:
	}
	if err := a.line.WriteString(format(f)); err != nil || !a.confirms {
		return err
	}
	select {
	case r := <-a.replies:
		if r == refused {
			return errors.New("the adapter refused the frame: check the bit rate, and that the vehicle is awake")
		}
	case <-time.After(sendWait):
		a.confirms = false
	}
	return nil
}

func (a *adapter) Close() error {
	a.endPoll()
	return errors.Join(a.line.WriteString("C\r"), a.line.Close())
}
