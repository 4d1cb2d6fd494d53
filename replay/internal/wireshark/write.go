// Package wireshark writes pcapng: SocketCAN frames, with an interface for each bus.
package wireshark

import (
	"bufio"
	"encoding/binary"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/pcapgo"

	"hvdiag/can"
	"hvdiag/replay/internal/format"
)

// The layout of a packet, from tcpdump's page on LINKTYPE_CAN_SOCKETCAN.
const (
	linkType = 227
	header   = 8 // bytes: id, length, FD flags, two reserved

	idExtended, idRemote, idError = 0x80000000, 0x40000000, 0x20000000
	fdBRS, fdESI, fdFrame         = 1, 2, 4
)

var outbound = pcapgo.NgEpbFlags{Direction: pcapgo.NgEpbFlagDirectionOutbound}

type encoder struct {
	out    *bufio.Writer
	notes  *format.Notes
	w      *pcapgo.NgWriter // nil until the first interface is known
	buses  int
	packet [header + 64]byte
}

// NewEncoder writes pcapng.
func NewEncoder(w *bufio.Writer, notes *format.Notes) format.Encoder {
	return &encoder{out: w, notes: notes}
}

// declare writes the interfaces up to that of the bus, so that each has the number of its bus.
func (e *encoder) declare(bus uint16) (err error) {
	for ; e.buses <= int(bus) && err == nil; e.buses++ {
		description := pcapgo.NgInterface{Name: string(e.notes.Names.AppendName(nil, uint16(e.buses))),
			LinkType: linkType}
		if e.w == nil {
			// The writer wraps its output with bufio.NewWriter, which keeps one that is already so.
			options := pcapgo.NgWriterOptions{SectionInfo: pcapgo.NgSectionInfo{Application: "hvdiag"}}
			if e.notes.Simulated {
				options.SectionInfo.Comment = format.SimulatedMark
			}
			e.w, err = pcapgo.NewNgWriterInterface(e.out, description, options)
		} else {
			_, err = e.w.AddInterface(description)
		}
	}
	return err
}

func (e *encoder) WriteFrame(f *can.Frame) error {
	if err := e.declare(f.Bus); err != nil {
		return err
	}
	var options pcapgo.NgPacketOptions
	if f.Is(can.Sent) {
		options.Flags = &outbound
	}
	if f.Lost > 0 {
		options.DropCount = new(uint64(f.Lost))
	}
	packet := e.pack(f)
	return e.w.WritePacketWithOptions(gopacket.CaptureInfo{
		Timestamp: time.Unix(0, int64(f.Time)), CaptureLength: len(packet), Length: len(packet),
		InterfaceIndex: int(f.Bus),
	}, packet, options)
}

func (e *encoder) pack(f *can.Frame) []byte {
	bit := func(flag can.Flags, value uint32) uint32 {
		if f.Is(flag) {
			return value
		}
		return 0
	}
	packet := e.packet[:header+8]
	if f.Is(can.FD) {
		packet = e.packet[:]
	}
	clear(packet)
	kind := bit(can.Extended, idExtended) | bit(can.Remote, idRemote) | bit(can.Error, idError)
	binary.BigEndian.PutUint32(packet, f.ID|kind)
	packet[4], packet[5] = f.Len, byte(bit(can.BRS, fdBRS)|bit(can.ESI, fdESI)|bit(can.FD, fdFrame))
	copy(packet[header:], f.Payload())
	return packet
}

func (e *encoder) End() error { return e.declare(0) }
