// Package isotp carries messages of up to 4,095 bytes in classic CAN frames, as ISO 15765-2 lays
// down for normal and extended addressing, on ids of 11 or 29 bits. An Assembler only listens.
// An Endpoint takes part, and never blocks. A Conn drives an Endpoint over a bus, and Broadcast
// asks a Group of ECUs at once. All take their time from the frames.
package isotp

import (
	"errors"
	"time"
)

// MaxLength is the longest message, in bytes: a first frame gives the length in 12 bits.
const MaxLength = 1<<12 - 1

// The high four bits of a frame's first byte say what it is:
//
//	single        0L dd dd dd dd dd dd dd   L bytes
//	first         1L LL dd dd dd dd dd dd   the start of LLL bytes
//	consecutive   2N dd dd dd dd dd dd dd   N counts 1 to 15, then from 0
//	flow control  3S BB TT                  status, block size, least gap (STmin)
const (
	kindBits = 0xF0

	singleFrame      = 0x00
	firstFrame       = 0x10
	consecutiveFrame = 0x20
	flowControl      = 0x30
)

// The statuses of a flow control frame.
const (
	flowContinue = 0
	flowWait     = 1
	flowOverflow = 2
)

const (
	frameSize = 8                      // bytes in a classic frame
	maxGap    = 127 * time.Millisecond // the longest STmin, which the reserved values also mean
	patience  = time.Second            // N_Bs and N_Cr of ISO 15765-2: the wait for the peer's next frame
	maxWaits  = 30                     // "wait" frames in a row before giving up; the standard leaves it open
)

// Why a transfer fails.
var (
	ErrTimeout  = errors.New("the other side fell silent in the middle of a message")
	ErrOverflow = errors.New("the other side has no room for a message so long")
	ErrSequence = errors.New("a frame of the message was lost")
	ErrFlow     = errors.New("the other side's flow control is invalid, or only ever says wait")
)

// decodeGap reads an STmin byte.
func decodeGap(b byte) time.Duration {
	switch {
	case b <= 0x7F:
		return time.Duration(b) * time.Millisecond
	case 0xF1 <= b && b <= 0xF9:
		return time.Duration(b-0xF0) * 100 * time.Microsecond
	}
	return maxGap
}

// encodeGap gives the STmin byte for a gap, rounded up.
func encodeGap(gap time.Duration) byte {
	const step = 100 * time.Microsecond
	if 0 < gap && gap <= 9*step {
		return 0xF0 + byte((gap+step-1)/step)
	}
	return byte((min(max(gap, 0), maxGap) + time.Millisecond - 1) / time.Millisecond)
}
