// Package canserver reads the binary logs that a CANserver writes to its card: a header, which
// recurs where files were joined, and records that each begin with a tag.
package canserver

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"fmt"
	"time"

	"hvdiag/can"
	"hvdiag/replay/internal/cursor"
	"hvdiag/replay/internal/format"
)

// Format is the CANserver's log, in versions 2 and 3.
var Format = format.Binary{
	Name:  "canserver",
	Sniff: func(head []byte) bool { return bytes.HasPrefix(head, []byte(prefix)) },
	Stream: func(r *bufio.Reader, notes *format.Notes) (can.Reader, error) {
		return &reader{file: cursor.New(r), notes: notes}, nil
	},
}

// A header is the prefix, a digit for the version, and the suffix.
const (
	prefix = "CANSERVER_v"
	suffix = "_CANSERVER"
)

// frameHeader is the bytes before a frame's data: a tag, time and id, then bus<<4 | length.
const frameHeader = 6

type reader struct {
	file    *cursor.Cursor
	notes   *format.Notes
	version byte          // '2' or '3'
	base    time.Duration // frames count from the last time record
	last    time.Duration // of the last frame or time record
	dated   bool          // a time record has come
	lost    bool          // after damage, until the next record that can be believed
}

func (r *reader) ReadFrame(f *can.Frame) error {
	for {
		head, err := r.file.Peek(1)
		if err != nil {
			return err
		}
		found := false
		switch kind := r.kind(head[0]); {
		case kind == headerRecord:
			err = r.header()
		case kind == timeRecord:
			err = r.time()
		case kind == frameRecord:
			found, err = r.frame(f)
		case kind == remarkRecord && !r.lost:
			err = r.remark()
		default:
			r.damage("an unknown tag")
		}
		if found || err != nil {
			return err
		}
	}
}

// Kinds of record.
const (
	noRecord = iota
	headerRecord
	remarkRecord
	timeRecord
	frameRecord
)

func (r *reader) kind(tag byte) int {
	switch v2, v3 := r.version == '2', r.version == '3'; {
	case tag == prefix[0]:
		return headerRecord
	case v2 && tag == 0xCD, v3 && tag == 0xD0:
		return remarkRecord
	case v2 && tag == 0xCE, v3 && tag == 0xA0:
		return timeRecord
	case v2 && tag == 0xCF, v3 && tag&0xF0 == 0xB0:
		return frameRecord
	}
	return noRecord
}

// believable reports whether what looks like a frame after damage is one. Records have no
// checksum, so it must follow the last one closely, on a bus that there is, and end at a tag.
func (r *reader) believable(f *can.Frame) bool {
	const buses = 4 // more than any CANserver has
	record, err := r.file.Peek(frameHeader + int(f.Len) + 1)
	return f.Time >= r.last && f.Time < r.last+time.Second && f.Bus < buses && record[frameHeader-1]&15 <= 8 &&
		(err == nil && r.kind(record[len(record)-1]) != noRecord || len(record) == frameHeader+int(f.Len))
}

// damage passes one byte, and notes the first of a run.
func (r *reader) damage(what string) {
	if !r.lost {
		r.notes.Skip("byte %d: %s", r.file.Offset, what)
	}
	r.lost = true
	r.file.Pass(1)
}

func (r *reader) header() error {
	head, err := r.file.Peek(len(prefix) + 1 + len(suffix))
	switch {
	case err != nil:
		return err
	case string(head[:len(prefix)]) != prefix || string(head[len(prefix)+1:]) != suffix:
		r.damage("an unknown tag")
		return nil
	}
	if r.version = head[len(prefix)]; r.version != '2' && r.version != '3' {
		return fmt.Errorf("this is a CANserver log of version %q, and only 2 and 3 are known: "+
			"convert it with the maker's tool", r.version)
	}
	r.lost = false
	r.file.Pass(len(head))
	return nil
}

// remark passes a tag, a length and as much text.
func (r *reader) remark() error {
	head, err := r.file.Peek(2)
	if err != nil {
		return err
	}
	return r.file.Skip(2 + int64(head[1]))
}

// time reads a tag and u64 microseconds.
func (r *reader) time() error {
	// After damage a time is believed only if it is later than the last by less than this.
	// By chance, one run of bytes in 10^8 is.
	const maxStep = 24 * time.Hour
	record, err := r.file.Peek(9)
	if err != nil {
		return err
	}
	microseconds := binary.LittleEndian.Uint64(record[1:])
	base := time.Duration(microseconds) * time.Microsecond
	if microseconds > uint64((format.MaxTime-time.Hour)/time.Microsecond) ||
		r.lost && r.dated && (base < r.base || base > r.base+maxStep) {
		r.damage("an impossible time")
		return nil
	}
	r.base, r.last, r.dated, r.lost = base, base, true, false
	r.file.Pass(len(record))
	return nil
}

func (r *reader) frame(f *can.Frame) (found bool, err error) {
	head, err := r.file.Peek(frameHeader)
	if err != nil {
		return false, err
	}
	// A length code of 9 to 15 stands for 8 bytes.
	f.Bus, f.Len, f.Flags, f.Lost = uint16(head[5]>>4), format.Length(head[5]&15, false), 0, 0
	if r.version == '2' { // u16 milliseconds, u16 id
		f.Time = r.base + time.Duration(binary.LittleEndian.Uint16(head[1:]))*time.Millisecond
		f.ID = uint32(binary.LittleEndian.Uint16(head[3:]))
	} else { // 25 bits of microseconds, from the tag's low half up to the id's top three bits
		microseconds := int(head[0]&15) | int(head[1])<<4 | int(head[2])<<12 | int(head[3]>>3)<<20
		f.Time = r.base + time.Duration(microseconds)*time.Microsecond
		f.ID = uint32(head[3]&7)<<8 | uint32(head[4])
	}
	if r.lost && !r.believable(f) {
		r.file.Pass(1)
		return false, nil
	}
	record, err := r.file.Peek(frameHeader + int(f.Len))
	if err != nil {
		return false, err
	}
	r.last, r.lost = f.Time, false
	if found = f.ID <= can.MaxStandardID; !found {
		r.notes.Skip("byte %d: an id of more than 11 bits, which this format cannot hold whole", r.file.Offset)
	}
	copy(f.Data[:], record[frameHeader:])
	r.file.Pass(len(record))
	return found, nil
}
