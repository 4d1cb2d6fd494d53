package pcap

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"

	"hvdiag/can"
	"hvdiag/replay/internal/format"
)

// The link types that carry CAN, from tcpdump.org's list.
const (
	linkCooked    = 113 // Linux's "any" interface
	linkSocketCAN = 227
	linkExported  = 252 // a log of another format, saved by Wireshark
	linkCooked2   = 276
)

// Sizes in bytes, from Linux's can.h.
const (
	frameHeader = 8
	fdFrame     = frameHeader + 64
	maxPacket   = 64 + fdFrame // with the longest header of a link
)

func carriesCAN(link uint16) bool {
	return link == linkSocketCAN || link == linkCooked || link == linkCooked2 || link == linkExported
}

func notCAN(link uint16) error {
	return fmt.Errorf("this capture is of link type %d, which does not carry CAN: "+
		"capture on a CAN interface such as can0", link)
}

// packets turns captured packets into frames.
type packets struct {
	notes *format.Notes
	order binary.ByteOrder // of the machine that captured
	count int
	// devices are the kernel's numbers of interfaces in a capture of "any", by bus.
	devices []uint32
}

// frame reads the start of a packet into all of f but its time and losses, and its bus unless
// the packet names one. It reports whether the packet was a frame.
func (p *packets) frame(f *can.Frame, link uint16, packet []byte) bool {
	p.count++
	f.Flags = 0
	switch {
	case link == linkSocketCAN:
		return p.socketCAN(f, packet, binary.BigEndian)
	case link == linkCooked && len(packet) >= 16:
		return p.cooked(f, binary.BigEndian.Uint16(packet[14:]), packet[1], packet[16:])
	case link == linkCooked2 && len(packet) >= 20:
		return p.cooked(f, binary.BigEndian.Uint16(packet), packet[10], packet[20:]) &&
			p.device(f, binary.BigEndian.Uint32(packet[4:]))
	case link == linkExported:
		return p.exported(f, packet)
	case carriesCAN(link):
		return p.skip("it is too short")
	}
	p.notes.Tally(otherTraffic)
	return false
}

const otherTraffic = "packets that are not CAN were left out: %d"

func (p *packets) cooked(f *can.Frame, protocol uint16, direction byte, packet []byte) bool {
	const classic, fd, xl, outgoing = 0x0C, 0x0D, 0x0E, 4 // from Linux's if_ether.h and if_packet.h
	switch protocol {
	case classic, fd:
		f.Flags = format.Flag(can.FD, protocol == fd) | format.Flag(can.Sent, direction == outgoing)
		return p.socketCAN(f, packet, p.order)
	case xl:
		return p.skip("CAN XL is not read")
	}
	p.notes.Tally(otherTraffic)
	return false
}

// exported reads tags, each a big-endian u16 code and length and a value, and then the frame.
func (p *packets) exported(f *can.Frame, packet []byte) bool {
	const lastTag, dissectorTag = 0, 12 // from Wireshark's exported_pdu_tlvs.h
	var dissector []byte
	for len(packet) >= 4 {
		code, end := binary.BigEndian.Uint16(packet), min(4+int(binary.BigEndian.Uint16(packet[2:])), len(packet))
		if code == dissectorTag {
			dissector = bytes.TrimRight(packet[4:end], "\x00")
		}
		if packet = packet[end:]; code == lastTag {
			break
		}
	}
	switch string(dissector) {
	case "can-hostendian", "canfd":
		f.Flags = format.Flag(can.FD, string(dissector) == "canfd")
		return p.socketCAN(f, packet, p.order)
	}
	p.notes.Tally(otherTraffic)
	return false
}

// device numbers the buses in the order in which they first appear.
func (p *packets) device(f *can.Frame, index uint32) bool {
	bus := slices.Index(p.devices, index)
	if bus < 0 {
		if bus = len(p.devices); bus == format.MaxBuses {
			return p.skip("there are too many buses")
		}
		p.devices = append(p.devices, index)
	}
	f.Bus = uint16(bus)
	return true
}

// socketCAN reads: u32 id with three flags, u8 length, u8 flags of FD, 2 reserved, data.
func (p *packets) socketCAN(f *can.Frame, packet []byte, order binary.ByteOrder) bool {
	const extended, remote, busError = 1 << 31, 1 << 30, 1 << 29
	if len(packet) < frameHeader {
		return p.skip("it is too short")
	}
	id, length, flags, data := order.Uint32(packet), packet[4], packet[5], packet[frameHeader:]
	f.ID, f.Len = id&can.MaxExtendedID, length
	// Older captures do not set the flag 4 for FD, and may have any bits in that byte of a classic frame.
	fd := f.Is(can.FD) || len(packet) == fdFrame || length > 8 || flags&^3 == 4
	switch {
	case length&0x80 != 0:
		return p.skip("CAN XL is not read")
	case int(length) > len(f.Data), id&(remote|busError) != 0 && length > 8:
		return p.skip("its length is impossible")
	case id&busError != 0:
		f.Flags = can.Error
	case id&extended == 0 && f.ID > can.MaxStandardID:
		return p.skip("its id is too large for a standard frame")
	case id&remote != 0:
		f.Flags = f.Flags&can.Sent | can.Remote | format.Flag(can.Extended, id&extended != 0)
		return true
	default:
		f.Flags |= format.Flag(can.Extended, id&extended != 0) | format.Flag(can.FD, fd) |
			format.Flag(can.BRS, fd && flags&1 != 0) | format.Flag(can.ESI, fd && flags&2 != 0)
	}
	return copy(f.Data[:length], data) == int(length) || p.skip("only a part of it was captured")
}

func (p *packets) skip(why string) bool {
	p.notes.Skip("packet %d: %s", p.count, why)
	return false
}
