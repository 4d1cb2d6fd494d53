package pcap

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"

	"hvdiag/can"
	"hvdiag/internal/testkit/synth"
	"hvdiag/replay/internal/binarytest"
)

// plainFrames are those that link type 227 can hold: it has no direction.
func plainFrames(count int, buses uint16) []can.Frame {
	frames := synth.Random(count)
	for i := range frames {
		frames[i].Flags &^= can.Sent
		frames[i].Bus %= buses
	}
	return frames
}

func info(f *can.Frame, packet []byte) gopacket.CaptureInfo {
	return gopacket.CaptureInfo{Timestamp: time.Unix(0, int64(f.Time)), CaptureLength: len(packet),
		Length: len(packet), InterfaceIndex: int(f.Bus)}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// byGopacket writes frames as pcap, each wrapped for a link type.
func byGopacket(t testing.TB, link layers.LinkType, frames []can.Frame, wrap func(*can.Frame) []byte) []byte {
	var file bytes.Buffer
	w := pcapgo.NewWriter(&file)
	must(t, w.WriteFileHeader(1<<18, link))
	for _, f := range frames {
		must(t, w.WritePacket(info(&f, wrap(&f)), wrap(&f)))
	}
	return file.Bytes()
}

func ngByGopacket(t testing.TB, frames []can.Frame) []byte {
	var file bytes.Buffer
	w, err := pcapgo.NewNgWriterInterface(&file, pcapgo.NgInterface{Name: "can0", LinkType: linkSocketCAN},
		pcapgo.NgWriterOptions{})
	must(t, err)
	_, err = w.AddInterface(pcapgo.NgInterface{Name: "can1", LinkType: linkSocketCAN})
	must(t, err)
	for _, f := range frames {
		must(t, w.WritePacket(info(&f, bare(&f)), bare(&f)))
	}
	must(t, w.Flush())
	return file.Bytes()
}

func bare(f *can.Frame) []byte { return synth.SocketCAN(f, binary.BigEndian) }

func cooked(f *can.Frame, version int) []byte {
	protocol, direction := byte(0x0C), byte(0)
	if f.Is(can.FD) {
		protocol = 0x0D
	}
	if f.Is(can.Sent) {
		direction = 4
	}
	head := []byte{1: direction, 15: protocol}
	if version == 2 {
		head = []byte{1: protocol, 7: 9 - byte(f.Bus), 10: direction, 19: 0}
	}
	return append(head, synth.SocketCAN(f, binary.LittleEndian)...)
}

func TestFilesFromGopacket(t *testing.T) {
	frames := plainFrames(500, 1)
	binarytest.Read(t, Format, byGopacket(t, linkSocketCAN, frames, bare)).Want(t, frames, "")
	binarytest.Read(t, Format, byGopacket(t, linkCooked, frames, func(f *can.Frame) []byte { return cooked(f, 1) })).Want(t, frames, "")
	frames = synth.Random(500)
	binarytest.Read(t, Format, byGopacket(t, linkCooked2, frames, func(f *can.Frame) []byte { return cooked(f, 2) })).Want(t, frames, "")
	frames = plainFrames(500, 2)
	binarytest.Read(t, NextGeneration, ngByGopacket(t, frames)).Want(t, frames, "")
}

func TestOddPackets(t *testing.T) {
	for _, c := range []struct {
		link                  layers.LinkType
		packet, want, trouble string
	}{
		{linkSocketCAN, "\x00\x00\x01\x32\x02\x00\x00\x00\x10\x27", "132#1027", ""},
		{linkSocketCAN, "\x00\x00\x01\x32\x01\xFF\x00\x00\x10.......", "132#10", ""},
		{linkSocketCAN, "\x00\x00\x01\x32\x01\x01\x00\x00\x10" + string(make([]byte, 63)), "132##110", ""},
		{linkSocketCAN, "\x00\x00\x01\x32\x03\x00\x00\x00\x10\x27", "", "only a part"},
		{linkSocketCAN, "\x00\x00\x01\x32\x80\x00\x00\x00" + string(make([]byte, 70000)), "", "CAN XL"},
		{linkSocketCAN, "\x00\x00\x01\x32\x41\x00\x00\x00", "", "length is impossible"},
		{linkSocketCAN, "\x00\x00\x08\x00\x00\x00\x00\x00", "", "too large for a standard frame"},
		{linkSocketCAN, "\x00", "", "too short"},
		{linkCooked, "..............\x08\x00 IPv4", "", "not CAN were left out: 1"},
		{linkExported, "\x00\x0C\x00\x10can-hostendian\x00\x00\x00\x00\x00\x00\x32\x01\x00\x00\x01\x00\x00\x00\x10",
			"132#10", ""},
		{linkExported, "\x00\x0C\x00\x04http\x00\x00\x00\x00GET / HTTP/1.1", "", "not CAN were left out: 1"},
		{linkExported, "\x00\x0C\xFF\xFFcanfd", "", "too short"},
		{layers.LinkTypeEthernet, "", "", "refused: this capture is of link type 1,"},
	} {
		var want []can.Frame
		if f, err := can.Parse(c.want); err == nil {
			f.Time = time.Second
			want = append(want, f)
		}
		file := byGopacket(t, c.link, []can.Frame{{Time: time.Second}}, func(*can.Frame) []byte { return []byte(c.packet) })
		binarytest.Read(t, Format, file).Want(t, want, c.trouble)
	}
}

// bigBlock makes a big-endian block of pcapng.
func bigBlock(kind uint32, fields ...any) []byte {
	var body []byte
	for _, field := range fields {
		body, _ = binary.Append(body, binary.BigEndian, field)
	}
	length := binary.BigEndian.AppendUint32(nil, uint32(len(body)+12))
	return slices.Concat(binary.BigEndian.AppendUint32(nil, kind), length, body, length)
}

var bigSection = bigBlock(sectionBlock, uint32(0x1A2B3C4D), []uint16{1, 0}, int64(-1))

func TestSectionsAndOptions(t *testing.T) {
	frames := plainFrames(4, 2)
	f := can.Frame{ID: 0x132, Len: 1, Data: [64]byte{7}, Bus: 7}
	named := []any{uint32(linkSocketCAN << 16), uint32(0), []uint16{2, 4}, []byte("can7")}
	file := slices.Concat(ngByGopacket(t, frames), bigSection,
		bigBlock(interfaceBlock, append(named, []uint16{9, 1}, []byte{0x82, 0, 0, 0}, []uint16{14, 8}, int64(100))...),
		bigBlock(interfaceBlock, uint32(1<<16), uint32(0)),
		bigBlock(interfaceBlock, named...),
		bigBlock(0xBAD, make([]byte, 100000)),
		bigBlock(packetBlock, []uint32{0, 0, 5, 16, 16}, bare(&f), []uint16{2, 4}, uint32(2), []uint16{4, 8},
			uint64(3)),
		bigBlock(packetBlock, []uint32{1, 0, 5, 16, 16}, bare(&f)),
		bigBlock(oldPacketBlock, []uint32{2 << 16, 0, 5, 16, 16}, bare(&f)),
		bigBlock(simpleBlock, uint32(16), bare(&f)))
	first, second, third := f, f, f
	first.Time, first.Flags, first.Lost = 101250*time.Millisecond, can.Sent, 3
	second.Time, second.Bus = 5*time.Microsecond, 2 // another interface of the same name
	third.Flags = can.Untimed
	binarytest.Read(t, NextGeneration, file).Want(t, append(frames, first, second, third), "not CAN were left out: 1")
}

func TestCuts(t *testing.T) {
	frames := plainFrames(10, 1)
	binarytest.EveryCut(t, Format, byGopacket(t, linkSocketCAN, frames, bare), frames, len(frames))
	binarytest.EveryCut(t, NextGeneration, ngByGopacket(t, frames), frames, len(frames)+3)
}

func TestDamagedBlockCostsOneFrame(t *testing.T) {
	frames := plainFrames(50, 2)
	file := ngByGopacket(t, frames)
	file[len(ngByGopacket(t, frames[:20]))+4] ^= 0x48
	binarytest.Read(t, NextGeneration, file).Want(t, slices.Delete(frames, 20, 21), "a block is damaged")
}

func TestRefusals(t *testing.T) {
	frames := plainFrames(2, 1)
	huge := synth.Pack(uint32(packetBlock), uint32(1<<31), uint32(1<<31), uint32(0))
	binarytest.Read(t, Format, append(byGopacket(t, linkSocketCAN, frames, bare), huge...)).Want(t, frames,
		"limit of 16 MiB")
	binarytest.Read(t, NextGeneration, append(ngByGopacket(t, frames), huge...)).Want(t, frames, "limit of 16 MiB")
	ethernet := bigBlock(interfaceBlock, uint32(1<<16), uint32(0))
	binarytest.Read(t, NextGeneration, slices.Concat(bigSection, ethernet)).Want(t, nil, "link type 1,")
	binarytest.Read(t, NextGeneration, slices.Concat(bigSection, bytes.Repeat(ethernet, maxInterfaces+1))).Want(t,
		nil, fmt.Sprint("limit of ", maxInterfaces))
}

func TestFramesAllocateNothing(t *testing.T) {
	frames := plainFrames(20000, 1)
	classic, n := binarytest.Allocated(Format, binarytest.Build(func(w *bufio.Writer) { synth.Pcap(w, slices.Values(frames)) }))
	next, m := binarytest.Allocated(NextGeneration, ngByGopacket(t, frames))
	if max(classic, next) > 100<<10 || n != len(frames) || m != len(frames) {
		t.Errorf("%d bytes for %d frames of pcap, and %d for %d of pcapng", classic, n, next, m)
	}
}

func FuzzPcap(f *testing.F) {
	frames := synth.Random(6)
	binarytest.Fuzz(f, Format, byGopacket(f, linkSocketCAN, frames, bare), byGopacket(f, linkCooked2, frames, func(f *can.Frame) []byte { return cooked(f, 2) }))
}

func FuzzPcapng(f *testing.F) {
	binarytest.Fuzz(f, NextGeneration, ngByGopacket(f, synth.Random(6)), bigSection)
}
