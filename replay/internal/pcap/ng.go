package pcap

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"

	"hvdiag/can"
	"hvdiag/replay/internal/cursor"
	"hvdiag/replay/internal/format"
)

// NextGeneration is Wireshark's pcapng.
var NextGeneration = format.Binary{
	Name:  "pcapng",
	Sniff: sniffNG,
	Stream: func(r *bufio.Reader, notes *format.Notes) (can.Reader, error) {
		return &ngReader{packets: packets{notes: notes, order: binary.LittleEndian}, file: cursor.New(r)}, nil
	},
}

// Types of block. Each is a u32 type, a u32 length, a body, and the length again.
const (
	sectionBlock   = 0x0A0D0D0A
	interfaceBlock = 1
	oldPacketBlock = 2
	simpleBlock    = 3
	packetBlock    = 6

	blockHeader = 8
	leastBlock  = blockHeader + 4
	// maxLooked is how many bytes of a block are looked at: enough for a frame with a long comment.
	maxLooked = 32 << 10
)

func sniffNG(head []byte) bool {
	return bytes.HasPrefix(head, []byte("\n\r\r\n")) && (len(head) < leastBlock || sectionOrder(head) != nil)
}

func sectionOrder(head []byte) binary.ByteOrder {
	switch string(head[blockHeader:leastBlock]) {
	case "\x4D\x3C\x2B\x1A":
		return binary.LittleEndian
	case "\x1A\x2B\x3C\x4D":
		return binary.BigEndian
	}
	return nil
}

type ngReader struct {
	packets
	file       *cursor.Cursor
	interfaces []device // of this section
	anyCAN     bool     // some interface so far could carry CAN
}

func (r *ngReader) ReadFrame(f *can.Frame) error {
	for {
		found, err := r.block(f)
		if errors.Is(err, io.EOF) && !r.anyCAN && len(r.interfaces) > 0 {
			return notCAN(r.interfaces[0].link)
		}
		if found || err != nil {
			return err
		}
	}
}

// block reads one block, and reports whether it was a frame.
func (r *ngReader) block(f *can.Frame) (found bool, err error) {
	head, err := r.file.Peek(leastBlock)
	if err != nil {
		return false, err
	}
	kind := r.order.Uint32(head)
	if kind == sectionBlock {
		order := sectionOrder(head)
		if order == nil {
			return false, r.damaged()
		}
		r.order, r.interfaces = order, r.interfaces[:0]
	}
	length := int64(r.order.Uint32(head[4:]))
	switch {
	case length > format.MaxBlock:
		return false, overLimit(r.file.Offset)
	case length < leastBlock || length%4 != 0:
		return false, r.damaged()
	}
	block, err := r.file.Peek(int(min(length, maxLooked)))
	if err != nil {
		return false, err
	}
	body := block[blockHeader : len(block)-4]
	if length <= maxLooked && int64(r.order.Uint32(block[length-4:])) != length {
		return false, r.damaged()
	}
	switch kind {
	case sectionBlock:
		err = r.section(body)
	case interfaceBlock:
		err = r.addInterface(body)
	case packetBlock, oldPacketBlock:
		found = r.timedPacket(f, body, kind == oldPacketBlock)
	case simpleBlock:
		found = r.simplePacket(f, body)
	}
	if err != nil {
		return false, err
	}
	return found, r.file.Skip(length)
}

// section reads a u32 byte order, a u16 major and minor version, an i64 length, and options.
func (r *ngReader) section(body []byte) error {
	const fixed, commentOption = 16, 1
	if len(body) >= 6 {
		if version := r.order.Uint16(body[4:]); version != 1 {
			return fmt.Errorf("this is pcapng of version %d, and only 1 is known: save it as pcap", version)
		}
	}
	for code, value := range r.options(body, fixed) {
		if code == commentOption && bytes.Contains(value, []byte(format.SimulatedMark)) {
			r.notes.Simulated = true
		}
	}
	return nil
}

// damaged goes on to the next packet's block, which is known by its type and its two lengths.
func (r *ngReader) damaged() error {
	r.notes.Skip("byte %d: a block is damaged", r.file.Offset)
	mark := make([]byte, 4)
	r.order.PutUint32(mark, packetBlock)
	for {
		r.file.Pass(1)
		if _, err := r.file.Find(mark); err != nil {
			return cursor.Cut(err)
		}
		head, err := r.file.Peek(blockHeader)
		if err != nil {
			return err
		}
		if length := r.order.Uint32(head[4:]); length >= leastBlock && length <= maxLooked {
			if block, err := r.file.Peek(int(length)); err == nil && r.order.Uint32(block[length-4:]) == length {
				return nil
			}
		}
	}
}

// timedPacket reads u32 interface, time (high, then low), captured and original length, the
// packet, and options. In the old form the interface is a u16, and a u16 counts lost packets.
func (r *ngReader) timedPacket(f *can.Frame, body []byte, old bool) bool {
	const fixed, flagsOption, dropsOption, outbound = 20, 2, 4, 2
	if len(body) < fixed {
		return r.skipBlock("it is too short")
	}
	index := r.order.Uint32(body)
	if old {
		index = uint32(r.order.Uint16(body))
	}
	packet := body[fixed:]
	packet = packet[:min(int64(r.order.Uint32(body[12:])), int64(len(packet)))]
	if !r.packet(f, index, packet) {
		return false
	}
	var ok bool
	ticks := uint64(r.order.Uint32(body[4:]))<<32 | uint64(r.order.Uint32(body[8:]))
	if f.Time, ok = r.interfaces[index].time(ticks); !ok {
		return r.skip("its time is impossible")
	}
	for code, value := range r.options(body, fixed+len(packet)) {
		switch {
		case code == flagsOption && len(value) == 4 && r.order.Uint32(value)&3 == outbound:
			f.Flags |= can.Sent
		case code == dropsOption && len(value) == 8:
			f.Lost = uint32(min(r.order.Uint64(value), math.MaxUint32))
		}
	}
	return true
}

// simplePacket reads a u32 length and a packet of the first interface, with no time.
func (r *ngReader) simplePacket(f *can.Frame, body []byte) bool {
	if len(body) < 4 {
		return r.skipBlock("it is too short")
	}
	found := r.packet(f, 0, body[4:][:min(int64(r.order.Uint32(body)), int64(len(body)-4))])
	f.Time, f.Flags = 0, f.Flags|can.Untimed
	return found
}

func (r *ngReader) packet(f *can.Frame, index uint32, packet []byte) bool {
	if int64(index) >= int64(len(r.interfaces)) {
		return r.skipBlock("its interface was never described")
	}
	f.Bus, f.Lost = r.interfaces[index].bus, 0
	return r.frame(f, r.interfaces[index].link, packet)
}

func (r *ngReader) skipBlock(why string) bool {
	r.count++
	return r.skip(why)
}

// options walks the list that follows some bytes of a body: each a u16 code, a u16 length and
// a value, and all padded to four bytes.
func (r *ngReader) options(body []byte, after int) iter.Seq2[uint16, []byte] {
	return func(yield func(uint16, []byte) bool) {
		for at := (after + 3) &^ 3; at+4 <= len(body); {
			code, length := r.order.Uint16(body[at:]), int(r.order.Uint16(body[at+2:]))
			if at += 4; code == 0 || at+length > len(body) || !yield(code, body[at:at+length]) {
				return
			}
			at += (length + 3) &^ 3
		}
	}
}
