// Package pcap reads CAN frames from packet captures, in the pcap and pcapng formats.
//
// It does not use gopacket's pcapgo, whose pcapng reader allocates whatever length a packet or
// a name claims and keeps every interface, name and secret that it meets, so that it cannot be
// held to a limit on memory. The tests use it as an independent writer.
package pcap

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"time"

	"hvdiag/can"
	"hvdiag/replay/internal/cursor"
	"hvdiag/replay/internal/format"
)

// Format is tcpdump's pcap.
var Format = format.Binary{
	Name:   "pcap",
	Sniff:  func(head []byte) bool { order, _ := magic(head); return order != nil },
	Stream: open,
}

// magic tells a file's byte order, and the unit of the fractions of its times.
func magic(head []byte) (binary.ByteOrder, time.Duration) {
	for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		switch {
		case len(head) < 4:
		case order.Uint32(head) == 0xA1B2C3D4:
			return order, time.Microsecond
		case order.Uint32(head) == 0xA1B23C4D:
			return order, time.Nanosecond
		}
	}
	return nil, 0
}

type reader struct {
	packets
	file *cursor.Cursor
	unit time.Duration
	link uint16
}

func open(r *bufio.Reader, notes *format.Notes) (can.Reader, error) {
	file := cursor.New(r)
	head, err := file.Peek(24)
	if err != nil {
		return nil, cursor.Cut(err)
	}
	order, unit := magic(head)
	if order == nil {
		return nil, fmt.Errorf("not a pcap file: it begins with %X", head[:4])
	}
	link := uint16(order.Uint32(head[20:])) // the high half tells of checksums
	if !carriesCAN(link) {
		return nil, notCAN(link)
	}
	file.Pass(len(head))
	return &reader{packets: packets{notes: notes, order: order}, file: file, unit: unit, link: link}, nil
}

// ReadFrame reads records of u32 seconds, fraction, captured length and original length.
func (r *reader) ReadFrame(f *can.Frame) error {
	const header = 16 // bytes
	for {
		head, err := r.file.Peek(header)
		if err != nil {
			return err
		}
		length := int64(r.order.Uint32(head[8:]))
		if length > format.MaxBlock {
			return overLimit(r.file.Offset)
		}
		record, err := r.file.Peek(header + int(min(length, maxPacket)))
		if err != nil {
			return err
		}
		f.Time = time.Duration(r.order.Uint32(record))*time.Second + time.Duration(r.order.Uint32(record[4:]))*r.unit
		f.Bus, f.Lost = 0, 0
		found := r.frame(f, r.link, record[header:])
		if err := r.file.Skip(header + length); found || err != nil {
			return err
		}
	}
}

func overLimit(at int64) error {
	return fmt.Errorf("the block at byte %d has more than the limit of %d MiB: the capture is probably damaged; "+
		"repair it with pcapfix, or capture again",
		at, format.MaxBlock>>20)
}
