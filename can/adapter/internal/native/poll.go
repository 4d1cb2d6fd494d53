package native

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"hvdiag/can"
	"hvdiag/can/adapter/internal/device"
	"hvdiag/can/adapter/internal/wire"
)

// Channel is an adapter whose driver queues the frames. Its methods are called one at a time,
// as the vendors require.
type Channel interface {
	// Read hands over some of what is queued, without waiting, and reports whether there was any.
	Read() (bool, error)
	// Check asks how the adapter is. Some drivers only go quiet when it is unplugged.
	Check() error
	// Send transmits a classic frame.
	Send(*can.Frame) error
	Close() error
}

const (
	// pollEvery is short for a diagnostic exchange, and far shorter than any driver's queue.
	pollEvery  = time.Millisecond
	checkEvery = 200 * time.Millisecond
	// linger lets the last frame leave, which may be a routine's stop: closing empties the queue.
	linger = 50 * time.Millisecond
)

// SendLimit is how long a frame may take to leave, in ms.
const SendLimit = 200

// What all of these adapters may report.
var (
	ErrBusOff  = errors.New("too many errors took it off the bus: check --bitrate, the wiring and the termination")
	ErrNoAck   = errors.New("nothing on the bus acknowledges: wake the vehicle, and check the wiring and --bitrate")
	ErrInUse   = errors.New("it is in use: close the other program that has it open")
	errStopped = errors.New("the adapter is disconnected: check its cable")
)

type polled struct {
	ctx       context.Context
	checkedAt time.Time

	mu      sync.Mutex
	channel Channel // nil once closed
	sentAt  time.Time
}

// Poll makes a Device of a Channel.
func Poll(ctx context.Context, c Channel) device.Device { return &polled{ctx: ctx, channel: c} }

func (p *polled) Receive() error {
	for start := time.Now(); p.ctx.Err() == nil; time.Sleep(pollEvery) {
		if got, err := p.read(); got || err != nil || time.Since(start) >= can.QuietAfter {
			return err
		}
	}
	return p.ctx.Err()
}

func (p *polled) read() (bool, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	got, err := p.channel.Read()
	if !got && err == nil && time.Since(p.checkedAt) >= checkEvery {
		p.checkedAt, err = time.Now(), p.channel.Check()
	}
	return got, err
}

func (p *polled) Send(f *can.Frame) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	switch {
	case p.channel == nil:
		return errStopped
	case f.Is(can.FD):
		return wire.ErrClassicOnly
	}
	p.sentAt = time.Now()
	return p.channel.Send(f)
}

func (p *polled) Close() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	time.Sleep(linger - time.Since(p.sentAt))
	channel := p.channel
	p.channel = nil
	return channel.Close()
}

// Deliver hands a classic frame to the sink, or counts a gap if no bus could have carried it.
// The length is the code on the bus, where 9 to 15 mean 8 bytes.
func Deliver(sink device.Sink, f *can.Frame, length uint32, stamp device.Stamp) {
	if length > 15 || !wire.IDFits(f) {
		sink.Gap()
		return
	}
	f.Len = uint8(min(length, 8))
	sink.Frame(f, stamp)
}

// Bit pairs one of a vendor's flags with ours.
type Bit struct {
	Theirs uint32
	Ours   can.Flags
}

// Bits is how a vendor marks the kinds of frame.
type Bits []Bit

// Ours translates the vendor's flags.
func (bits Bits) Ours(theirs uint32) (ours can.Flags) {
	for _, b := range bits {
		if theirs&b.Theirs != 0 {
			ours |= b.Ours
		}
	}
	return ours
}

// Theirs gives the vendor's flags for a frame.
func (bits Bits) Theirs(f *can.Frame) (theirs uint32) {
	for _, b := range bits {
		if f.Is(b.Ours) {
			theirs |= b.Theirs
		}
	}
	return theirs
}

// RateCode looks a bit rate up in a vendor's table.
func RateCode[T any](codes map[int]T, rate int) (T, error) {
	code, ok := codes[rate]
	if !ok {
		rates := strings.Trim(fmt.Sprint(slices.Sorted(maps.Keys(codes))), "[]")
		return code, fmt.Errorf("it does not run at %d bit/s: give --bitrate as one of %s", rate, rates)
	}
	return code, nil
}

// NotSilent is how the set-up turned out for an adapter that was asked to be silent, and is not.
func NotSilent(why string) device.Info {
	return device.Info{
		Mode:   device.Acknowledge,
		Notice: why + ": it sends no frame, but it acknowledges, and disturbs the bus if --bitrate is wrong",
	}
}
