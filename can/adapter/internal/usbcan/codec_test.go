package usbcan

import (
	"testing"

	"hvdiag/can"
	"hvdiag/can/adapter/internal/device"
	"hvdiag/can/adapter/internal/devicetest"
)

// These two are the examples in Waveshare's description of the protocol.
const (
	long  = "\xAA\xC8\x23\x01\x11\x22\x33\x44\x55\x66\x77\x88\x55"
	short = "\xAA\xC2\x03\x01\x11\x22\x55"
)

const (
	extended = "\xAA\xE2\x67\x45\x23\x01\xAA\x55\x55"
	padding  = "\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00"
)

var cases = map[string][]string{
	long + short + extended:                            {"123#1122334455667788", "103#1122", "01234567#AA55"},
	"\x22\x55" + short:                                 {"103#1122"},                    // the port was opened in the middle of a frame
	short + long[:6] + short + short:                   {"103#1122", "gap", "103#1122"}, // which has the length of one frame
	short + long[:5] + short + short:                   {"103#1122", "gap", "103#1122", "103#1122"},
	short + "\xAA\xC0\x00\x08\x55" + short:             {"103#1122", "gap", "103#1122"}, // an id of 12 bits
	"\xAA\xD2\x03\x01\x55\xAA\xD2\x03\x01\x00\x00\x55": {"103#R2", "103#R2"},
	"\xAA\x55\x04\x00\x00" + padding + "\x04" + short:  {"103#1122"},
	"\xAA\x55\x04\x80\x00" + padding + "\x84":          {"bus error"},
	"\xAA\x55\x04\x80\x00" + padding + "\x00":          nil,
}

func parser(sink device.Sink) func([]byte) { return (&decoder{sink: sink}).feed }

func TestDecode(t *testing.T) {
	devicetest.Expect(t, cases, parser)
	devicetest.ExpectNoAllocation(t, long+extended, parser)
}

func TestEncode(t *testing.T) {
	for text, want := range map[string]string{"123#1122334455667788": long, "01234567#AA55": extended} {
		if f, _ := can.Parse(text); string(encode(&f)) != want {
			t.Errorf("%s is sent as % X", text, encode(&f))
		}
	}
}

func FuzzDecode(f *testing.F) { devicetest.Fuzz(f, cases, parser) }
