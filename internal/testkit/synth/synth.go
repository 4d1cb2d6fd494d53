// Package synth builds logs in the binary formats that hvdiag only reads, for tests and
// benchmarks. It shares no code with their readers.
package synth

import (
	"bytes"
	"encoding/binary"
	"iter"
	"math/rand/v2"
	"time"

	"github.com/klauspost/compress/zlib"

	"hvdiag/can"
)

// Frames is the content of a log.
type Frames = iter.Seq[can.Frame]

// Start is the date of every log made here. No frame is taken to be earlier.
const Start = 1709647629 * time.Second

var fdLengths = []uint8{0, 1, 2, 3, 4, 5, 6, 7, 8, 12, 16, 20, 24, 32, 48, 64}

// Random returns frames of every kind on two buses, at rising times in whole microseconds.
func Random(count int) []can.Frame {
	random := rand.New(rand.NewPCG(7, uint64(count)))
	frames, at := make([]can.Frame, count), Start
	for i := range frames {
		at += time.Duration(1+random.IntN(900)) * time.Microsecond
		f := can.Frame{Time: at, Bus: uint16(i % 2), ID: random.Uint32N(can.MaxStandardID), Len: uint8(random.IntN(9))}
		if random.IntN(4) == 0 {
			f.Flags, f.ID = can.Extended, random.Uint32N(can.MaxExtendedID)>>random.IntN(29)
		}
		f.Flags |= can.Flags(random.IntN(2)) * can.Sent
		switch random.IntN(10) {
		case 0:
			f.Flags |= can.Remote
		case 1:
			frames[i] = can.Frame{Time: at, Bus: f.Bus, ID: 0x80, Flags: can.Error, Len: 8}
			continue
		case 2, 3:
			f.Flags, f.Len = f.Flags|can.FD|can.Flags(random.IntN(4))*can.BRS, fdLengths[random.IntN(16)]
		}
		for i := range f.Payload() {
			f.Data[i] = byte(random.Uint32())
		}
		frames[i] = f
	}
	return frames
}

// Pack joins numbers of fixed size, strings and byte slices, little-endian.
func Pack(fields ...any) (b []byte) {
	for _, field := range fields {
		if text, ok := field.(string); ok {
			field = []byte(text)
		}
		var err error
		if b, err = binary.Append(b, binary.LittleEndian, field); err != nil {
			panic(err) // a field of no fixed size: the caller's mistake
		}
	}
	return b
}

// Deflate returns data as a zlib stream.
func Deflate(data []byte) []byte {
	var packed bytes.Buffer
	w := zlib.NewWriter(&packed)
	_, _ = w.Write(data) // a bytes.Buffer does not fail
	_ = w.Close()
	return packed.Bytes()
}

func lengthCode(f *can.Frame) uint8 { return uint8(max(0, bytes.IndexByte(fdLengths, f.Len))) }

// bit returns value if the frame has a flag, and 0 otherwise.
func bit[T uint8 | uint32](f *can.Frame, flag can.Flags, value T) T {
	if f.Is(flag) {
		return value
	}
	return 0
}
