// Package device is the contract between the protocols, each of which only sets up, receives
// and sends, and the session, which queues, keeps time, reconnects and names trouble.
package device

import (
	"cmp"
	"context"
	"sync/atomic"
	"time"

	"hvdiag/can"
	"hvdiag/can/isotp"
)

// Open connects to an adapter and sets it up. Its error is one line with the cure.
// Cancelling the context ends the set-up and makes the Device's Receive fail.
type Open func(context.Context, Config, Sink) (Device, Info, error)

// Device is an adapter that has been set up.
type Device interface {
	// Receive waits about can.QuietAfter for input and hands it to the Sink.
	// An error means that the adapter is gone.
	Receive() error
	// Send transmits a valid frame. It is called beside Receive and Close, never beside itself.
	Send(*can.Frame) error
	// Close takes the adapter off the bus. It is not called beside Receive.
	Close() error
}

// Mode is how much an adapter may do on the bus.
type Mode int

// The modes, from the most passive.
const (
	Silent      Mode = iota // not even the acknowledge bit
	Acknowledge             // the acknowledge bit, and never a frame
	Transmit
	Unconfirmed // only reported: no frame is sent, but whether it acknowledges is not ours to set
)

func (m Mode) String() string {
	return [...]string{"listen-only", "acknowledging", "transmitting", "not transmitting"}[m]
}

// Config says where an adapter is and how to set it up.
type Config struct {
	Port    string // a serial port, or "" on a network
	Baud    int    // of the serial port; 0 for the protocol's usual rate
	Host    string // host:port
	Channel string // a CAN interface, here or on the host
	Mode    Mode
	Bitrate int // bit/s; 0 if the user named none
	Bus     int
	IDs     []uint32 // those above can.MaxStandardID are extended
	// ReadLimit, unless 0, is the most bytes that one read of a stream takes. Tests set it to 1.
	ReadLimit int
	// Peer holds the ECU or ECUs that are being talked to, if any. It may change at any time.
	Peer *atomic.Pointer[isotp.Group]
}

// usualBitrate, in bit/s, is that of the high-voltage bus of every vehicle known here.
const usualBitrate = 500_000

// Rate returns the bit rate to set.
func (c Config) Rate() int { return cmp.Or(c.Bitrate, usualBitrate) }

// Where names the adapter's place in a message.
func (c Config) Where() string { return cmp.Or(c.Port, c.Host, c.Channel) }

// Info is how the set-up turned out.
type Info struct {
	Mode   Mode
	Notice string // what could not be done as asked
	Reopen Open   // for reconnecting, if that needs to remember something
}

// Stamp is a time on the adapter's own clock. The zero Stamp means that it gave none.
type Stamp struct {
	Valid bool
	Time  time.Duration
	Wrap  time.Duration // where Time starts again from 0; 0 if it never does
}

// Sink takes what a Device receives.
type Sink interface {
	// Frame copies the frame, and gives it its Time and Lost.
	Frame(*can.Frame, Stamp)
	// Gap counts a gap of unknown size, such as a garbled frame.
	Gap()
	// Overflow counts a gap that is there because the adapter is too slow.
	Overflow()
	// Dropped counts frames that this computer was too slow for.
	Dropped(frames uint32)
	// BusError notes an error on the bus that is not reported as a frame.
	BusError()
}
