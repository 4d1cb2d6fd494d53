package slcan

import (
	"strings"
	"testing"

	"hvdiag/can"
	"hvdiag/can/adapter/internal/device"
	"hvdiag/can/adapter/internal/devicetest"
)

func parser(sink device.Sink) func([]byte) {
	a := newAdapter(nil, sink)
	a.fresh, a.open = true, true
	return a.feed
}

var streams = map[string][]string{
	"t13221027\r\n\at1320\rz\r\r":                    {"132#1027", "132#"},
	"T000001321ff\rx1FFFFFFF100\r":                   {"00000132#FF", "1FFFFFFF#00"},
	"t20A109EA5F\rt20A10900001234\r":                 {"20A#09 at 59.999s", "20A#09"},
	"r1326\rR000001322EEEE\r":                        {"132#R6", "00000132#R2"},
	"d1321AA\rB000001329" + twelve + "\r":            {"132##0AA", "00000132##1" + twelve},
	"t132F0102030405060708\r":                        {"132#0102030405060708"},
	"F00\rF08\rF80\r":                                {"overflow", "bus error"},
	"t132210\rt13221027A\rt8000\rt13G0\rt\r":         {"gap", "gap", "gap", "gap", "gap"},
	"t1322t20A109\rT200000000\r":                     {"gap", "gap"},
	"t1321" + strings.Repeat("0", 400) + "\rt0010\r": {"gap", "001#"},
}

const twelve = "0102030405060708090A0B0C"

func TestDecode(t *testing.T) { devicetest.Expect(t, streams, parser) }

func TestAFrameAllocatesNothing(t *testing.T) {
	devicetest.ExpectNoAllocation(t, "t13221027EA5F\r", parser)
}

func FuzzDecode(f *testing.F) { devicetest.Fuzz(f, streams, parser) }

func TestFormat(t *testing.T) {
	for text, want := range map[string]string{
		"132#1027": "t13221027\r", "00000132#": "T000001320\r", "132#R6": "r1326\r", "132##1" + twelve: "b1329" + twelve + "\r",
	} {
		if f, _ := can.Parse(text); format(&f) != want {
			t.Errorf("%s is sent as %q, want %q", text, format(&f), want)
		}
	}
}

func TestAClockPastAMinuteWrapsAtSixteenBits(t *testing.T) {
	a := newAdapter(nil, new(devicetest.Sink))
	a.fresh, a.open = true, true
	if a.feed([]byte("t1320EA5F\r")); a.wrap != lawicelWrap {
		t.Errorf("after EA5F it wraps at %v", a.wrap)
	}
	if a.feed([]byte("t1320EA60\r")); a.wrap.Milliseconds() != 65536 {
		t.Errorf("after EA60 it wraps at %v", a.wrap)
	}
}
