package mf4

import (
	"math"
	"time"

	"hvdiag/can"
	"hvdiag/replay/internal/format"
)

// unknownLength stands in Frame.Len until the data says how long it is.
const unknownLength = math.MaxUint8

// frame reads all of a record but its data. Time counts from the start of the recording,
// and Bus is the file's own number. It returns why, if the record is no frame.
func (l *layout) frame(f *can.Frame, record []byte, index int64) (why string) {
	f.Time, f.Lost, f.Flags = 0, 0, l.kind
	if l.time == nil {
		f.Flags |= can.Untimed
	} else if seconds := l.time.number(record, index); math.Abs(seconds) < 1<<32 && l.valid(l.time, record) {
		f.Time = time.Duration(math.Round(seconds * 1e9))
	} else {
		return "its time is impossible"
	}
	f.Bus = uint16(l.bus.whole(record, index))
	if l.kind == can.Error {
		format.BusError(f)
		f.Flags |= format.Flag(can.Untimed, l.time == nil)
		return ""
	}
	if !l.valid(l.id, record) || !l.valid(l.bytes, record) {
		return "it is marked invalid"
	}

	id := l.id.whole(record, index) // Vector's loggers mark an extended id in bit 31
	f.ID = id & can.MaxExtendedID
	f.Flags |= format.Flag(can.Extended, id > can.MaxStandardID || l.extended.whole(record, index) != 0) |
		format.Flag(can.Sent, l.sent.whole(record, index) != 0)
	if l.kind == can.Remote {
		f.Len = uint8(min(max(l.dlc.whole(record, index), l.length.whole(record, index)), 8))
		return ""
	}
	return l.dataLength(f, record, index)
}

// dataLength sets a data frame's length, and the flags of CAN FD that go with it.
func (l *layout) dataLength(f *can.Frame, record []byte, index int64) (why string) {
	fd := l.fd.whole(record, index) != 0
	length := l.length.whole(record, index)
	switch {
	case length > uint32(len(f.Data)):
		return "it has more than 64 bytes"
	case l.length != nil:
	case l.dlc == nil:
		length = unknownLength
	default:
		length = uint32(format.Length(uint8(l.dlc.whole(record, index)), fd))
	}
	f.Len = uint8(length)
	if fd || length > 8 && length != unknownLength {
		f.Flags |= can.FD | format.Flag(can.BRS, l.brs.whole(record, index) != 0) |
			format.Flag(can.ESI, l.esi.whole(record, index) != 0)
	}
	return ""
}

// fill gives a frame its data. It returns why, if there is less than the record said.
func fill(f *can.Frame, data []byte) (why string) {
	if f.Len == unknownLength && len(data) <= len(f.Data) {
		f.Len = uint8(len(data))
		f.Flags |= format.Flag(can.FD, len(data) > 8)
	}
	if int(f.Len) > min(len(data), len(f.Data)) {
		return "its data is not of the length that it states"
	}
	copy(f.Data[:f.Len], data)
	return ""
}

func (l *layout) valid(c *channel, record []byte) bool {
	if c == nil || c.invalidBit < 0 {
		return true
	}
	at := l.size + c.invalidBit/8
	return at >= len(record) || record[at]>>(c.invalidBit%8)&1 == 0
}
