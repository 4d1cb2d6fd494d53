package canserver

import (
	"bufio"
	"slices"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/internal/testkit/synth"
	"hvdiag/replay/internal/binarytest"
)

const (
	second = "\x40\x42\x0F\x00\x00\x00\x00\x00" // in microseconds
	v2     = "CANSERVER_v2_CANSERVER" + "\xCE" + second + "\xCD\x03C\xCF!" + "\xCF\x01\x02\x32\x01\x12\x10\x27"
	v3     = "CANSERVER_v3_CANSERVER" + "\xA0" + second + "\xD0\x02\xB0C" + "\xB1\x32\x54\xFF\xFF\x0F12345678"
)

func TestVersionsJoined(t *testing.T) {
	a := can.Frame{Time: 1513 * time.Millisecond, Bus: 1, ID: 0x132, Len: 2, Data: [64]byte{0x10, 0x27}}
	b := can.Frame{Time: time.Second + 0x1F54321*time.Microsecond, ID: 0x7FF}
	b.SetPayload([]byte("12345678"))
	binarytest.Read(t, Format, []byte(v2+v3+v2)).Want(t, []can.Frame{a, b, a}, "")
	binarytest.Read(t, Format, []byte(v2+"CANSERVER_v4_CANSERVER")).Want(t, []can.Frame{a}, "version '4'")
	binarytest.Read(t, Format, []byte(v2+"\xCF\x00\x00\x00\x08\x01\x00"+v3)).Want(t, []can.Frame{a, b},
		"more than 11 bits")
}

func build(count int) (file []byte, frames []can.Frame) {
	for _, f := range synth.Random(count) {
		if f.Flags &^= can.Sent; f.Flags == 0 {
			frames = append(frames, f)
		}
	}
	return binarytest.Build(func(w *bufio.Writer) { synth.CANserver(w, slices.Values(frames)) }), frames
}

func TestLongLog(t *testing.T) {
	file, frames := build(20000)
	binarytest.Read(t, Format, file).Want(t, frames, "")
	if size, _ := binarytest.Allocated(Format, file); size > 100<<10 {
		t.Errorf("%d bytes allocated", size)
	}
}

func TestCuts(t *testing.T) {
	file, frames := build(20)
	binarytest.EveryCut(t, Format, file, frames, len(frames)+2)
}

func TestDamageCostsOneFrame(t *testing.T) {
	file, frames := build(300)
	at := 22 + 9
	for _, f := range frames {
		damaged := slices.Clone(file)
		damaged[at] = 0
		binarytest.Read(t, Format, damaged).WantPart(t, frames, len(frames)-1)
		at += frameHeader + int(f.Len)
	}
}

func FuzzRead(f *testing.F) { binarytest.Fuzz(f, Format, []byte(v2), []byte(v3+"?"+v2)) }
