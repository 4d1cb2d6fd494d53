// Package adapter reads live CAN buses, and writes to them, through SocketCAN, SLCAN, GVRET,
// ELM327 and OBDLink, USB-CAN-A, Panda UDP and socketcand.
//
// A source is socketcan:can0, slcan:PORT, gvret:PORT, elm:PORT, usbcan:PORT, slcan://HOST[:PORT],
// gvret://HOST[:PORT], elm://HOST[:PORT], panda://HOST[:PORT] or socketcand://HOST[:PORT]/can0.
// Through a vendor's driver, it is pcan:N, kvaser:N, gsusb:N or j2534:NAME.
// A serial PORT may end in @BAUD.
package adapter

import (
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"hvdiag/can"
	"hvdiag/can/adapter/internal/device"
	"hvdiag/can/adapter/internal/wire"
	"hvdiag/can/isotp"
)

// Options says how to set an adapter up. The zero value listens silently at 500 kbit/s.
type Options struct {
	// Bitrate is in bit/s. 0 means 500,000, but leaves a SocketCAN interface's rate as it is.
	Bitrate int
	// Ack has a Listener's adapter acknowledge frames, as a lone device on a bench needs.
	Ack bool
	// IDs are those worth passing, for adapters too slow for a whole bus. Others may come too.
	// An id above can.MaxStandardID is extended.
	IDs []uint32
	// Bus is the one to set up, on an adapter that has several.
	Bus int

	readLimit int // for tests: see device.Config
}

// Status is how an adapter is doing.
type Status struct {
	Kind      string // as a source spells it: "slcan"
	Connected bool
	// Mode is "listen-only", "acknowledging" or "transmitting"; or "not transmitting" where no
	// frame is sent but the adapter itself decides whether it acknowledges.
	Mode    string
	Notice  string // what could not be set as asked; "" if nothing
	Trouble string // what is wrong now, with its cure; "" if nothing
	Lost    uint64 // the sum of every Frame.Lost so far, delivered or not
}

// Listener reads a live bus. It has no way to transmit.
type Listener struct{ session *session }

// Listen opens an adapter and keeps it open, reconnecting whenever it is lost.
func Listen(source string, o Options) (*Listener, error) {
	mode := device.Silent
	if o.Ack {
		mode = device.Acknowledge
	}
	s, err := open(source, o, mode)
	if err != nil {
		return nil, err
	}
	return &Listener{s}, nil
}

// ReadFrame gives the next frame. Its Time is since the Unix epoch and never steps back.
// While the bus is silent or the adapter is away it returns can.ErrQuiet; after Close, io.EOF.
func (l *Listener) ReadFrame(f *can.Frame) error { return l.session.inbox.read(f) }

// Status may be called from any goroutine.
func (l *Listener) Status() Status { return l.session.inbox.status() }

// Close takes the adapter off the bus. It may be called from any goroutine, and again.
func (l *Listener) Close() error {
	l.session.close()
	return nil
}

// Conn is a Listener that can also transmit.
type Conn struct {
	Listener
	sending sync.Mutex
}

// Connect opens an adapter for transmitting. It sends no frame by itself.
func Connect(source string, o Options) (*Conn, error) {
	s, err := open(source, o, device.Transmit)
	if err != nil {
		return nil, err
	}
	return &Conn{Listener: Listener{s}}, nil
}

// WriteFrame hands a frame to the adapter. While that is away it fails at once:
// nothing is kept to be sent later.
func (c *Conn) WriteFrame(f *can.Frame) error {
	c.sending.Lock()
	defer c.sending.Unlock()
	err := errors.New("it is not a valid CAN frame")
	if valid(f) {
		err = c.session.send(f)
	}
	if err != nil {
		return fmt.Errorf("cannot send %s: %w", f.AppendID(nil), err)
	}
	return nil
}

// Pair names the ids of the ISO-TP conversation that follows. It sends nothing. An ELM327 needs
// it to hear the replies, and then sends flow control itself, for a whole message at once.
func (c *Conn) Pair(request, response uint32, extended bool) {
	c.Expect(isotp.Group{Config: isotp.Config{Send: request, Receive: response, Extended: extended}})
}

// Expect is Pair for any kind of addressing. Package isotp calls it before each request.
func (c *Conn) Expect(peer isotp.Group) { c.session.config.Peer.Store(&peer) }

func valid(f *can.Frame) bool {
	if !wire.IDFits(f) || f.Is(can.Error) {
		return false
	}
	if f.Is(can.FD) {
		return !f.Is(can.Remote) && slices.Contains(wire.FDLengths[:], f.Len)
	}
	return f.Len <= 8 && !f.Is(can.BRS|can.ESI)
}

// The limits of classic CAN, in bit/s.
const (
	minBitrate = 5_000
	maxBitrate = 1_000_000
)

func open(source string, o Options, mode device.Mode) (*session, error) {
	p, config, err := parseAddress(source)
	if err != nil {
		return nil, err
	}
	if o.Bitrate != 0 && (o.Bitrate < minBitrate || o.Bitrate > maxBitrate) {
		return nil, fmt.Errorf("CAN does not run at %d bit/s: give --bitrate from %d to %d, such as 500000",
			o.Bitrate, minBitrate, maxBitrate)
	}
	config.Mode, config.Bitrate, config.Bus = mode, o.Bitrate, max(o.Bus, 0)
	config.ReadLimit = o.readLimit
	config.IDs = slices.Compact(slices.Sorted(slices.Values(o.IDs)))
	config.Peer = new(atomic.Pointer[isotp.Group])
	s, err := startSession(p, config)
	if err != nil && p.list != nil { // a vendor's driver knows nothing of the source
		err = fmt.Errorf("%s: %w", source, err)
	}
	return s, err
}
