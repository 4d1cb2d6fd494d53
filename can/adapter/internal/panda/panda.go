// Package panda speaks the UDP protocol of the CANserver and the S3XY Commander. It has no
// known command to transmit, or to set the bit rate or silence.
package panda

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"time"

	"hvdiag/can"
	"hvdiag/can/adapter/internal/device"
	"hvdiag/can/adapter/internal/wire"
)

// What the client sends.
const (
	hello1     = "hello" // version 1: send everything
	hello2     = "ehllo" // version 2: acknowledge, then send what is subscribed
	bye        = "bye"
	everything = 0x0C
	subscribe  = 0x0F // then, for each id: bus, and the id big-endian
	anyBus     = 0xFF
	// idsPerDatagram keeps a subscription under 128 bytes, for small receive buffers.
	idsPerDatagram = 40
)

// The device speaks of itself on a bus of its own.
const (
	ownBus     = 15
	idAccepted = 6
	idRefused  = 7
)

const (
	answerWait = time.Second
	greetEvery = 2 * time.Second // a session lapses after 5 to 10 s
	// missedLimit is how many greetings may go out with nothing heard.
	missedLimit = 2
)

// replyPort is where old CANserver firmware sends, whichever port the greeting came from.
var replyPort = 1338

// ErrCannotSend says why there is no transmitting.
var ErrCannotSend = errors.New("a Panda adapter (CANserver, Commander) cannot transmit: " +
	"use another kind of adapter, or run the routine with --guided")

type adapter struct {
	line   *wire.Line
	sink   device.Sink
	config device.Config
	frame  can.Frame

	greeting  string
	greetedAt time.Time
	missed    int
	heard     bool
	accepted  bool // and not yet subscribed
	refused   bool
}

// Open is a device.Open. It starts from any port, since a Commander sends nothing to 1338.
func Open(ctx context.Context, c device.Config, sink device.Sink) (device.Device, device.Info, error) {
	if c.Mode == device.Transmit {
		return nil, device.Info{}, ErrCannotSend
	}
	info := device.Info{
		Mode: device.Unconfirmed,
		Notice: "a Panda adapter cannot be silenced from here: " +
			"hvdiag sends no frame, but listen-only, acknowledging and the bit rate are the device's own settings",
	}
	mute := fmt.Errorf("no answer from a Panda adapter at %s: "+
		"check the address, that this computer is on its Wi-Fi, and that the vehicle is awake", c.Host)
	for _, port := range []int{0, replyPort} {
		line, err := wire.OpenUDP(ctx, c.Host, port)
		if err != nil && port == 0 {
			return nil, info, err
		} else if err != nil {
			break
		}
		a := &adapter{line: line, sink: sink, config: c}
		if err = a.setUp(); err == nil && a.heard {
			return a, info, nil
		}
		a.Close()
		if a.refused {
			return nil, info, err
		} else if err != nil {
			break // the host says that nothing listens there
		}
	}
	return nil, info, mute
}

func (a *adapter) setUp() error {
	for _, a.greeting = range []string{hello2, hello1} {
		if err := a.greet(); err != nil {
			return err
		}
		if heard, err := wire.Await(answerWait, a.read, func() bool { return a.heard }); heard || err != nil {
			return err
		}
	}
	return nil
}

func (a *adapter) greet() error {
	a.greetedAt = time.Now()
	return a.line.WriteString(a.greeting)
}

func (a *adapter) Receive() error {
	if time.Since(a.greetedAt) < greetEvery {
		return a.read()
	}
	if a.missed++; a.missed > missedLimit {
		return fmt.Errorf("the adapter at %s stopped answering: "+
			"check its power and Wi-Fi, and that the vehicle is awake", a.config.Host)
	}
	if a.missed > 1 {
		// Only a new session is acknowledged, and that tells a silent bus from a lost device.
		if err := a.line.WriteString(bye); err != nil {
			return err
		}
	}
	return a.greet()
}

func (a *adapter) read() error {
	datagram, err := a.line.Read()
	if err != nil {
		return err
	}
	a.feed(datagram)
	if a.refused {
		return fmt.Errorf("the adapter at %s refused the connection: close the other apps that use it", a.config.Host)
	}
	if a.accepted {
		a.accepted = false
		return a.subscribe()
	}
	return nil
}

// subscribe asks for the ids by name too, for devices that do not know "everything".
func (a *adapter) subscribe() error {
	for ids := range slices.Chunk(a.config.IDs, idsPerDatagram) {
		message := []byte{subscribe}
		for _, id := range ids {
			if id <= can.MaxStandardID {
				message = binary.BigEndian.AppendUint16(append(message, anyBus), uint16(id))
			}
		}
		if err := a.line.Write(message); err != nil {
			return err
		}
	}
	return a.line.Write([]byte{everything})
}

// feed reads records of 16 bytes, of which the last may lack its padding:
//
//	u32 id<<21, or id<<3 | 4 if extended;  u32 bus<<4 | length;  8 bytes of data
func (a *adapter) feed(datagram []byte) {
	for record := range slices.Chunk(datagram, 16) {
		if len(record) < 8 || int(record[4]&15) > len(record)-8 {
			a.sink.Gap()
			continue
		}
		f, id := &a.frame, binary.LittleEndian.Uint32(record)
		f.ID, f.Flags, f.Bus = id>>21, 0, binary.LittleEndian.Uint16(record[4:])>>4&255
		if id&4 != 0 {
			f.ID, f.Flags = id>>3, can.Extended
		}
		f.SetPayload(record[8 : 8+record[4]&15])
		a.heard, a.missed = true, 0
		if f.Bus != ownBus {
			a.sink.Frame(f, device.Stamp{})
			continue
		}
		a.accepted = a.accepted || f.ID == idAccepted
		a.refused = a.refused || f.ID == idRefused
	}
}

func (a *adapter) Send(*can.Frame) error { return ErrCannotSend }

func (a *adapter) Close() error { return errors.Join(a.line.WriteString(bye), a.line.Close()) }
