// Package format is the contract between package replay and the readers and writers of each
// log format: how a format is recognised and opened, where it notes what it could not read,
// and the limits that all keep to. Formats made of lines build on package text as well.
package format

import (
	"bufio"
	"io"
	"time"

	"hvdiag/can"
)

// The limits, each well above real use. Past one, a reader refuses and names it.
const (
	// MaxLine is the longest line, in bytes. The longest real ones, FD frames in ASC, have 400.
	MaxLine = 64 << 10
	// MaxBlock is the most that a reader holds of one block, packed or unpacked, in bytes.
	// BLF containers have 128 KiB, and MF4 blocks up to 4 MiB.
	MaxBlock = 16 << 20
	// MaxWindow is the largest zstd window, in bytes. Levels up to 19 use at most 8 MiB.
	MaxWindow = 32 << 20
	// MaxSpool is the most that is copied to a temporary file, in bytes, for a format that
	// needs random access and comes compressed or from a pipe.
	MaxSpool = 4 << 30
	// MaxTime is the latest time, in 2116. Below it no sum or difference of two overflows.
	MaxTime = time.Duration(1<<62 - 1)
)

// Binary is a format that is known by its first bytes. It has either Stream or File.
//
// The reader that these return sets every field of a frame but the unused data bytes. It ends
// with io.EOF, or with io.ErrUnexpectedEOF where the file is cut short, which the caller turns
// into a warning. Any other error is a refusal: one line, without the file's name.
type Binary struct {
	// Name is what reports call the format.
	Name string
	// Sniff reports whether a file that starts so is of this format. It is given at least
	// 32 bytes, unless the file is shorter or a line ends after the first four.
	Sniff func(head []byte) bool
	// Stream opens the format for reading from its first byte to its last.
	Stream func(r *bufio.Reader, notes *Notes) (can.Reader, error)
	// File opens a format that needs random access.
	File func(r io.ReaderAt, size int64, notes *Notes) (can.Reader, error)
}

// Encoder writes one format to a buffer that its caller flushes.
type Encoder interface {
	can.Writer
	// End writes what follows the last frame.
	End() error
}

// lengths holds the bytes of an FD frame for each length code, from ISO 11898-1.
var lengths = [16]uint8{0, 1, 2, 3, 4, 5, 6, 7, 8, 12, 16, 20, 24, 32, 48, 64}

// Length returns how many bytes a length code of 0 to 15 stands for.
func Length(code uint8, fd bool) uint8 {
	if !fd {
		return min(code, 8)
	}
	return lengths[code&15]
}

// Code returns the smallest length code that holds so many bytes.
func Code(length uint8) uint8 {
	code := min(length, 8)
	for code < 15 && lengths[code] < length {
		code++
	}
	return code
}

// BusError makes f the frame that stands for a bus error of which nothing more is known.
// It keeps the time and the bus.
func BusError(f *can.Frame) {
	const class = 0x80 // CAN_ERR_BUSERROR in Linux's can/error.h
	f.ID, f.Flags, f.Len = class, can.Error, 8
	clear(f.Data[:8])
}
