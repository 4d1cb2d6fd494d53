package blf

import (
	"bufio"
	"bytes"
	"slices"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/internal/testkit/synth"
	"hvdiag/replay/internal/binarytest"
	"hvdiag/replay/internal/format"
)

func build(frames []can.Frame, containerSize int) []byte {
	return binarytest.Build(func(w *bufio.Writer) { synth.BLF(w, slices.Values(frames), containerSize) })
}

func objects(frames []can.Frame) (stream []byte) {
	for _, f := range frames {
		stream = append(stream, synth.BLFFrame(&f)...)
	}
	return stream
}

func storedContainer(content []byte) []byte {
	return synth.Pack("LOBJ", uint16(16), uint16(1), uint32(32+len(content)), uint32(10), uint64(0),
		uint64(len(content)), content, make([]byte, len(content)%4))
}

func TestContainers(t *testing.T) {
	frames := synth.Random(200)
	for _, size := range []int{7, 49, 1000, 128 << 10} {
		binarytest.Read(t, Format, build(frames, size)).Want(t, frames, "")
	}
	other := synth.BLFObject(65, 0, bytes.Repeat([]byte("LOBJ."), 20001)) // larger than any buffer
	stream := slices.Concat(objects(frames[:50]), other, objects(frames[50:150]))
	file := slices.Concat(synth.BLFHeader(), storedContainer(stream[:97]), storedContainer(nil),
		synth.BLFContainer(stream[97:]), objects(frames[150:]))
	binarytest.Read(t, Format, file).Want(t, frames, "")
}

func TestObjectTypes(t *testing.T) {
	data := [64]byte{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}
	fd := func(flags, code, fdFlags, length uint8) []byte {
		return synth.Pack(uint16(2), flags, code, uint32(0x132), make([]byte, 5), fdFlags, length, make([]byte, 5),
			data)
	}
	fd64 := func(flags uint32, length, direction, end uint8) []byte {
		return synth.Pack([]byte{2, length, length, 0}, uint64(0x132), flags, make([]byte, 18), direction, end,
			uint32(0), data[:8])
	}
	for _, c := range []struct {
		kind uint32
		body []byte
		want string // "" for no frame
	}{
		{86, synth.Pack(uint16(2), uint8(0), uint8(15), uint32(0x132), data[:16]), "132#0102030405060708"},
		{1, synth.Pack(uint16(2), uint8(0), uint8(1), uint32(0x800), data[:8]), "00000800#01"},
		{100, fd(0, 9, 7, 12), "132##30102030405060708090A0B0C"},
		{100, fd(0, 2, 0, 2), "132#0102"},
		{100, fd(0x80, 2, 0, 0), "132#R2"},
		{101, fd64(0, 2, 0, 0), "132#0102"},
		{101, fd64(0x10, 3, 0, 0), "132#R3"},
		{101, fd64(0x3000, 4, 0, 32+40+2), "132##101020000"},
		{101, fd64(0, 2, 2, 0), ""},
		{2, synth.Pack(uint16(2), uint16(0)), "20000080#0000000000000000"},
		{104, synth.Pack(uint8(2), make([]byte, 43)), "20000080#0000000000000000"},
	} {
		var want []can.Frame
		if f, err := can.Parse(c.want); err == nil {
			f.Time, f.Bus = synth.Start+time.Second, 1
			want = append(want, f)
		}
		file := append(synth.BLFHeader(), synth.BLFObject(c.kind, synth.Start+time.Second, c.body)...)
		binarytest.Read(t, Format, file).Want(t, want, "")
	}
}

func TestCuts(t *testing.T) {
	frames := synth.Random(12)
	for _, file := range [][]byte{build(frames, 150), append(synth.BLFHeader(), storedContainer(objects(frames))...)} {
		copy(file[16:], synth.Pack(int64(len(file))))
		binarytest.EveryCut(t, Format, file, frames, maxPadding)
	}
}

func TestDamageCostsOnlyItsPart(t *testing.T) {
	frames := synth.Random(100)
	file := build(frames, 500) // a container holds a part of twelve frames at most
	for at := 144; at < len(file); at += 5 {
		damaged := slices.Clone(file)
		damaged[at] ^= 0x10
		if r := binarytest.Read(t, Format, damaged); r.Err == nil && len(r.Frames) != len(frames) {
			r.WantPart(t, frames, 0)
		}
	}
	file[bytes.Index(file[len(file)/2:], signature)+len(file)/2+40] ^= 1
	binarytest.Read(t, Format, file).WantPart(t, frames, 88)

	for want, junk := range map[string][]byte{
		"are no object":      []byte("some bytes that are no object"),
		"size of 36 bytes":   synth.BLFObject(1, 0, make([]byte, 4)),
		"time is impossible": synth.BLFObject(1, format.MaxTime+time.Hour, make([]byte, 16)),
	} {
		file := append(synth.BLFHeader(),
			storedContainer(slices.Concat(objects(frames[:9]), junk, objects(frames[9:])))...)
		binarytest.Read(t, Format, file).Want(t, frames, want)
	}
}

func TestLimits(t *testing.T) {
	frames := synth.Random(3)
	understated := synth.BLFContainer(make([]byte, format.MaxBlock+1))
	copy(understated[24:], synth.Pack(uint32(100)))
	for _, block := range [][]byte{
		synth.Pack("LOBJ", uint16(16), uint16(1), uint32(1<<32-1), uint32(10)),
		synth.Pack("LOBJ", uint16(16), uint16(1), uint32(40), uint32(10), uint64(2), uint64(1<<31), uint64(0)),
		understated,
	} {
		binarytest.Read(t, Format, append(build(frames, 1000), block...)).Want(t, frames, "limit of 16 MiB")
	}
}

func TestFramesAllocateNothing(t *testing.T) {
	short, _ := binarytest.Allocated(Format, build(synth.Random(5000), 128<<10))
	long, frames := binarytest.Allocated(Format, build(synth.Random(50000), 128<<10))
	if long > short+50000 || frames != 50000 {
		t.Errorf("%d bytes for %d frames, and %d for a tenth of them", long, frames, short)
	}
}

func FuzzRead(f *testing.F) {
	frames := synth.Random(10)
	binarytest.Fuzz(f, Format, build(frames, 200), append(synth.BLFHeader(), storedContainer(objects(frames))...))
}
