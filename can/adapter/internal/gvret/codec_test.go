package gvret

import (
	"testing"

	"hvdiag/can/adapter/internal/device"
	"hvdiag/can/adapter/internal/devicetest"
)

func parser(sink device.Sink) func([]byte) { return (&decoder{sink: sink}).feed }

const (
	head  = "\xF1\x00\x01\x00\x00\x00\x32\x01\x00\x00" // 132 at 1 µs
	whole = head + "\x02\xF1\x00\x00"
	note  = "132#F100 at 1µs"
	alive = "\xF1\x09\xDE\xAD"
)

var streams = map[string][]string{
	"boot \xF1\xF1\xF1\x09text\r\n" + whole:                                  {note},
	"\xF1\x00\x00\x01\x00\x00\x00\x10\x00\x80\x21\xFF\x00":                   {"00001000#FF bus 2 at 256µs"},
	"\xF1\x14\x01\x00\x00\x00\x32\x01\x00\x00\x0C\x01abcdefghijkl\x00":       {"132##06162636465666768696A6B6C bus 1 at 1µs"},
	"\xF1\x01\xF1\xF1\xF1\xF1\xF1\x07abcd\xF1\x00\xF1\x0C\xF1" + whole:       {note},
	"\xF1\x0D" + whole + "\x00" + alive + "\xF1\x06\xF1\x00abcdefgh" + whole: {note},
	alive + "boot ok\r\n" + whole:                                            {note},
	// A checksum that is filled in; then a byte lost, a length too great, and an id too long.
	head + "\x02\xF1\x00\x55" + alive:                                  {note},
	whole + head + "\x02\x10\x00" + whole:                              {note, "gap", note},
	whole + head + "\x09abcdefghi\x00" + whole:                         {note, "gap", note},
	whole + "\xF1\x00\x01\x00\x00\x00\x00\x08\x00\x00\x00\x00" + whole: {note, "gap", note},
}

func TestDecode(t *testing.T) { devicetest.Expect(t, streams, parser) }

func TestAFrameAllocatesNothing(t *testing.T) { devicetest.ExpectNoAllocation(t, whole, parser) }

func FuzzDecode(f *testing.F) { devicetest.Fuzz(f, streams, parser) }

func TestSetUpWords(t *testing.T) {
	for b, want := range map[bus]uint32{
		{silent: true, rate: 500_000}: 0xE007A120,
		{rate: 500_000}:               0xC007A120,
	} {
		if b.word() != want {
			t.Errorf("%+v gives %08X, want %08X", b, b.word(), want)
		}
	}
}
