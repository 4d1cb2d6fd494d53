package slcan

import (
	"fmt"
	"slices"
	"time"

	"hvdiag/can"
	"hvdiag/can/adapter/internal/device"
	"hvdiag/can/adapter/internal/wire"
)

// A frame is one line:
//
//	t 132 2 1027 EA5F
//	│ │   │ │    └ milliseconds, if switched on
//	│ │   │ └ data
//	│ │   └ length code
//	│ └ id: 3 digits, or 8 after a capital
//	└ kind
const letters = "tTrRdDbBx" // x is the CANdapter's T

var kinds = [len(letters)]can.Flags{
	0, can.Extended,
	can.Remote, can.Remote | can.Extended,
	can.FD, can.FD | can.Extended,
	can.FD | can.BRS, can.FD | can.BRS | can.Extended,
	can.Extended,
}

// Where the time starts again: Lawicel's counts to EA5F, ESP32RET's to FFFF.
const (
	lawicelWrap = time.Minute
	fullWrap    = 1 << 16 * time.Millisecond
)

// parse reads what follows the letter of a frame whose flags are set.
func parse(f *can.Frame, text []byte) (stamp device.Stamp, ok bool) {
	digits := 3
	if f.Is(can.Extended) {
		digits = 8
	}
	if len(text) <= digits || !wire.SetID(f, text[:digits]) {
		return stamp, false
	}
	code, ok := wire.Hex(text[digits : digits+1])
	if !ok {
		return stamp, false
	}
	f.Len, text = wire.FDLengths[code], text[digits+1:]
	if !f.Is(can.FD) {
		f.Len = min(f.Len, 8)
	}
	if f.Is(can.Remote) {
		return stamp, true // the CANable 2 prints data here, which could pass for a time
	}
	end := 2 * int(f.Len)
	if len(text) < end || !wire.SetData(f, text[:end], len(f.Data)) {
		return stamp, false
	}
	return parseTime(text[end:])
}

func parseTime(digits []byte) (device.Stamp, bool) {
	ticks, ok := wire.Hex(digits)
	switch len(digits) {
	case 0:
		return device.Stamp{}, true
	case 4:
		return device.Stamp{Valid: true, Time: time.Duration(ticks) * time.Millisecond}, ok
	case 8:
		return device.Stamp{}, ok // the protocol gives this form no unit, so the host's time is used
	}
	return device.Stamp{}, false
}

// format gives the command that sends a frame.
func format(f *can.Frame) string {
	letter := letters[slices.Index(kinds[:], f.Flags&(can.Extended|can.Remote|can.FD|can.BRS))]
	return fmt.Sprintf("%c%s%X%X\r", letter, f.AppendID(nil), slices.Index(wire.FDLengths[:], f.Len), f.Payload())
}
