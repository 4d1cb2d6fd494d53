// Package mf4 reads CAN frames from ASAM MDF 4 files of bus logging, finalised or not.
//
// Such a file is a tree of blocks that link to each other by offset:
//
//	HD ─ DG ─ DG ...         data groups, each with one stream of records
//	     ├─ DT, or DL or HL with many DT or compressed DZ
//	     └─ CG ─ CG ...      channel groups: the kinds of record in that stream
//	        └─ CN ─ CN ...   channels: the fields of a record
//
// Nothing is assumed of a record's layout. The groups' frames are merged by time.
package mf4

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"hvdiag/can"
	"hvdiag/replay/internal/format"
)

// Format is MF4.
var Format = format.Binary{
	Name: "mf4",
	Sniff: func(head []byte) bool {
		return bytes.HasPrefix(head, []byte("MDF     ")) || bytes.HasPrefix(head, []byte("UnFinMF "))
	},
	File: open,
}

// maxGroups is how many data groups may hold CAN frames. Loggers fill a few for each bus.
const maxGroups = 256

type reader struct {
	file          *file
	notes         *format.Notes
	start         time.Duration
	channels      format.Channels
	inflater      inflater
	spare         int // of maxWaiting
	channelGroups int

	hasCAN  bool
	trouble error     // the first that cost a part of the file
	sorters []*sorter // of the groups that have frames left
	taken   *sorter   // the one that gave the last frame, and has to be filled again
}

func open(source io.ReaderAt, size int64, notes *format.Notes) (can.Reader, error) {
	r := &reader{file: &file{ReaderAt: source, size: size}, notes: notes, spare: maxWaiting}
	first, err := r.header()
	if err != nil {
		return nil, err
	}
	for b, err := range r.file.chain(first, "DG", 1) {
		if err == nil {
			err = r.addDataGroup(b)
		}
		if err := r.note(err); err != nil {
			return nil, err
		}
	}
	if err := r.begin(); err != nil {
		return nil, err
	}
	switch {
	case len(r.sorters) == 0 && errors.Is(r.trouble, io.ErrUnexpectedEOF):
		return nil, r.trouble
	case len(r.sorters) == 0 && r.trouble != nil:
		return nil, fmt.Errorf("no frame of this MF4 file can be read: %w", r.trouble)
	case !r.hasCAN:
		return nil, errors.New("this MF4 file has no CAN_DataFrame channel, " +
			"so it holds decoded signals or another bus: export the raw CAN log")
	}
	return r, nil
}

// header reads the file's identification and the HD block, and returns the first data group.
func (r *reader) header() (first int64, err error) {
	const firstVersion = 400
	var id [64]byte
	if err := r.file.read(id[:], 0); err != nil {
		return 0, err
	}
	if version := le.Uint16(id[28:]); version < firstVersion || version >= firstVersion+100 {
		return 0, fmt.Errorf("this is MDF of version %d.%02d, and only 4 is read: "+
			"convert it with asammdf, or export BLF or ASC", version/100, version%100)
	}
	if id[0] == 'U' {
		r.file.flags = le.Uint16(id[60:])
	}
	b, err := r.file.block(int64(len(id)), "HD", 8)
	if err != nil {
		return 0, fmt.Errorf("the header of this MF4 file cannot be read: %w; copy the file again", err)
	}
	if start := le.Uint64(b.data); start <= uint64(format.MaxTime) {
		r.start = time.Duration(start)
	}
	return b.link(0), nil
}

// note turns an error that costs a part of the file into a warning, and returns any other.
func (r *reader) note(err error) error {
	switch {
	case err == nil, errors.Is(err, io.EOF):
		return nil
	case isLimit(err):
		return err
	case errors.Is(err, io.ErrUnexpectedEOF):
		r.notes.Cut()
	default:
		r.notes.Warn("a part of the file was left out: %v", err)
	}
	if r.trouble == nil {
		r.trouble = err
	}
	return nil
}

// begin reads the first frames of each group.
func (r *reader) begin() error {
	for _, s := range r.sorters {
		if r.file.flags&staleLength != 0 {
			s.group.records.unfinalise()
		}
	}
	r.sorters = slices.DeleteFunc(r.sorters, func(s *sorter) bool { return s.group.records.size == 0 })
	if len(r.sorters) > maxGroups {
		return overLimit("more than %d of its data groups hold CAN frames", maxGroups)
	}
	for _, s := range r.sorters {
		s.depth = sortDepth / len(r.sorters)
		if err := r.fill(s); err != nil {
			return err
		}
	}
	r.sorters = slices.DeleteFunc(r.sorters, (*sorter).empty)
	return nil
}

func (r *reader) fill(s *sorter) error {
	err := s.fill()
	if err != nil {
		s.group.end()
	}
	return r.note(err)
}

func (r *reader) ReadFrame(f *can.Frame) error {
	for {
		if err := r.earliest(f); err != nil {
			return err
		}
		if f.Bus = r.channels.Bus(f.Bus); f.Is(can.Untimed) {
			return nil
		}
		if f.Time += r.start; f.Time <= format.MaxTime {
			return nil
		}
		r.notes.Skip("a record's time is impossible")
	}
}

// earliest takes the next frame of all groups; of equal ones, that of the first group.
func (r *reader) earliest(f *can.Frame) error {
	if r.taken != nil {
		if err := r.fill(r.taken); err != nil {
			return err
		}
		if r.taken.empty() {
			r.sorters = slices.DeleteFunc(r.sorters, (*sorter).empty)
		}
	}
	if len(r.sorters) == 0 {
		return io.EOF
	}
	r.taken = r.sorters[0]
	for _, s := range r.sorters[1:] {
		if s.earliest() < r.taken.earliest() {
			r.taken = s
		}
	}
	r.taken.take(f)
	return nil
}
