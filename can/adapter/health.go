package adapter

import (
	"time"

	"hvdiag/can"
	"hvdiag/can/adapter/internal/device"
	"hvdiag/internal/plain"
)

const (
	// firstFrameWait is several periods of the messages that any waking vehicle sends.
	firstFrameWait = 700 * time.Millisecond
	silenceLimit   = 2 * time.Second
	// remembered is how long a loss or a bus error stays the trouble, so that it can be read.
	remembered = 10 * time.Second
)

// The classes of error frame, from linux/can/error.h, that a wrong bit rate causes:
// controller state, protocol violation, bus off, bus error.
const garbledClasses = 0x04 | 0x08 | 0x40 | 0x80

// health is what is known of an adapter. Its times are the host's, and 0 for never.
type health struct {
	info      device.Info
	connected bool
	cause     error // of not being connected

	connectedAt time.Duration
	frameAt     time.Duration
	busErrorAt  time.Duration
	overflowAt  time.Duration // in the adapter
	backlogAt   time.Duration // in our queue
}

func (h *health) errorFrame(now time.Duration, f *can.Frame) {
	if f.ID&garbledClasses != 0 {
		h.busErrorAt = now
	}
}

// trouble names the worst thing that is wrong, with its cure.
func (h *health) trouble(now time.Duration) string {
	recent := func(at time.Duration) bool { return at != 0 && now-at < remembered }
	wait := firstFrameWait
	if h.info.Mode == device.Transmit { // a diagnostic bus says nothing until it is asked
		wait = silenceLimit
	}
	silent := now-h.frameAt > silenceLimit && now-h.connectedAt > wait
	switch {
	case !h.connected && h.cause == nil:
		return ""
	case !h.connected:
		return "adapter disconnected, reconnecting: " + plain.Text(h.cause.Error())
	case silent && recent(h.busErrorAt):
		return "bus errors and no frames, probably the wrong bit rate: " +
			"try another --bitrate (500000, 250000, 125000), and check the wiring and termination"
	case recent(h.overflowAt):
		return "the adapter is too slow for this bus and loses frames: use a faster link or adapter; " +
			"with an ELM327, give --profile and read for longer"
	case silent && h.info.Mode == device.Silent:
		return "the adapter answers but the bus is silent: wake the vehicle, and check the wiring and --bitrate; " +
			"a lone pack on a bench needs --ack"
	case silent:
		return "the adapter answers but the bus is silent: wake the vehicle, and check the wiring and the bit rate"
	case recent(h.backlogAt):
		return "this computer is too slow for this bus and loses frames: " +
			"close other programs, or record to a faster disk"
	}
	return ""
}
