// Package can holds the CAN frame and the interfaces through which frames are read and written.
// It knows nothing of high voltage. Its subpackages decode frames (dbc), carry messages in
// them (isotp, uds) and talk to hardware (adapter).
package can

import "time"

// Flags says what kind of frame a Frame is.
type Flags uint8

// The kinds of frame. A classic data frame with an 11-bit id has none of these.
const (
	Extended Flags = 1 << iota // the id has 29 bits
	Remote                     // a request: Len is the length asked for, and there is no data
	Error                      // a bus error: ID holds SocketCAN's error class bits
	FD                         // CAN FD
	BRS                        // FD with the bit rate switched
	ESI                        // FD from an error-passive sender
	Sent                       // transmitted by the side that made the recording
	Untimed                    // the source has no clock, and Time means nothing
)

// The largest ids.
const (
	MaxStandardID = 1<<11 - 1
	MaxExtendedID = 1<<29 - 1
)

// Frame is one classic or FD frame, with when and where it was seen.
type Frame struct {
	// Time is on the source's clock: since the Unix epoch where the source knows the date,
	// else since a zero of its own.
	Time time.Duration
	ID   uint32
	// Lost is how many frames are known to have been lost just before this one.
	// A gap of unknown size counts as one.
	Lost uint32
	// Bus counts from 0.
	Bus   uint16
	Flags Flags
	Len   uint8
	// Data holds Len bytes; what follows them is undefined.
	Data [64]byte
}

// Is reports whether the frame has any of the flags.
func (f *Frame) Is(flags Flags) bool { return f.Flags&flags != 0 }

// Payload returns the data bytes, which alias the frame. A remote frame has none.
func (f *Frame) Payload() []byte {
	if f.Is(Remote) {
		return nil
	}
	return f.Data[:f.Len]
}

// SetPayload copies data, at most 64 bytes of it, into the frame.
func (f *Frame) SetPayload(data []byte) { f.Len = uint8(copy(f.Data[:], data)) }
