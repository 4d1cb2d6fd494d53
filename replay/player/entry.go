package player

import (
	"encoding/binary"
	"time"

	"hvdiag/can"
)

// entry is one result of reading: a frame, or a quiet moment of which only the time counts.
type entry struct {
	frame can.Frame
	quiet bool
	// at is the time on the player's clock.
	at time.Duration
}

func (e *entry) untimed() bool { return e.frame.Is(can.Untimed) }

// An entry is spooled as a byte of these bits, then the fields that they call for. A classic
// frame of eight bytes takes about fifteen.
//
//	bits | step in time | [step in at] | [flags, bus, lost] | id, length, data
const (
	isQuiet = 1 << iota // nothing follows the times
	ownStep             // the player's clock did not step as the source's did
	unusual             // flags, bus or lost is not zero
)

// encoder appends entries to a block, with times as steps from the entry before.
type encoder struct {
	data     []byte
	time, at time.Duration
}

func (w *encoder) add(e *entry) {
	f, head := &e.frame, len(w.data)
	step, atStep := f.Time-w.time, e.at-w.at
	w.time, w.at = f.Time, e.at
	data := binary.AppendVarint(append(w.data, 0), int64(step))
	if atStep != step {
		data[head] |= ownStep
		data = binary.AppendVarint(data, int64(atStep))
	}
	if e.quiet {
		data[head] |= isQuiet
		w.data = data
		return
	}
	if f.Flags != 0 || f.Bus != 0 || f.Lost != 0 {
		data[head] |= unusual
		data = binary.AppendUvarint(binary.AppendUvarint(append(data, byte(f.Flags)), uint64(f.Bus)), uint64(f.Lost))
	}
	w.data = append(append(binary.AppendUvarint(data, uint64(f.ID)), f.Len), f.Payload()...)
}

// decoder takes entries from a block that an encoder of this process wrote.
type decoder struct {
	data  []byte
	entry entry
}

func (d *decoder) next() {
	e, f := &d.entry, &d.entry.frame
	bits, step := d.byte(), d.step()
	f.Time += step
	if bits&ownStep != 0 {
		step = d.step()
	}
	e.at += step
	f.Flags, f.Bus, f.Lost = 0, 0, 0
	if e.quiet = bits&isQuiet != 0; e.quiet {
		return
	}
	if bits&unusual != 0 {
		f.Flags, f.Bus, f.Lost = can.Flags(d.byte()), uint16(d.number()), uint32(d.number())
	}
	f.ID, f.Len = uint32(d.number()), d.byte()
	d.data = d.data[copy(f.Payload(), d.data):]
}

func (d *decoder) byte() byte {
	b := d.data[0]
	d.data = d.data[1:]
	return b
}

func (d *decoder) number() uint64 {
	n, size := binary.Uvarint(d.data)
	d.data = d.data[size:]
	return n
}

func (d *decoder) step() time.Duration {
	n, size := binary.Varint(d.data)
	d.data = d.data[size:]
	return time.Duration(n)
}
