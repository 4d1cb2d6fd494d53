package socketcand

import (
	"testing"

	"hvdiag/can"
	"hvdiag/can/adapter/internal/device"
	"hvdiag/can/adapter/internal/devicetest"
)

func parser(sink device.Sink) func([]byte) {
	c := &client{sink: sink}
	return func(input []byte) { c.feed(input, c.handle) }
}

var streams = map[string][]string{
	"< ok >< frame 132 1.000250 1027 >< frame 132 2.5  >\n":       {"132#1027 at 1.00025s", "132# at 2.5s"},
	"< frame 00000132 1.0 10 27 >< frame 1abcd 1 ff >":            {"00000132#1027 at 1s", "0001ABCD#FF at 1s"},
	"< error 040 1.0 >< error could not open bus >< echo >":       {"20000040#0000000000000000 at 1s"},
	"< frame 13< frame 132 1.0 10 > >":                            {"132#10 at 1s"},
	"< frame 132 1.0 102 >< frame 132 x 10 >< frame >":            {"gap", "gap", "gap"},
	"< frame 132 99999999999 >< frame 132 1 000000000000000000 >": {"gap", "gap"},
}

func TestDecode(t *testing.T) { devicetest.Expect(t, streams, parser) }

func TestAFrameAllocatesNothing(t *testing.T) {
	devicetest.ExpectNoAllocation(t, "< frame 132 1.000250 1027 >", parser)
}

func FuzzDecode(f *testing.F) { devicetest.Fuzz(f, streams, parser) }

var sends = map[string]string{
	"132 2 10 27": "132#1027", "5 2 a 0": "005#0A00", "00000132 0": "00000132#", "18DAF1 1 1": "0018DAF1#01",
	"132 2 10": "", "132 1 10 27": "", "132 1 100": "", "132 9 0 0 0 0 0 0 0 0 0": "", "FFFFFFFF 0": "", "": "",
}

func TestParseSend(t *testing.T) {
	for text, want := range sends {
		var f can.Frame
		if ok := parseSend(&f, []byte(text)); ok != (want != "") || ok && f.String() != want {
			t.Errorf("%q gives %v, %v; want %q", text, f, ok, want)
		}
	}
}

func FuzzSend(f *testing.F) {
	for text := range sends {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		var first, again can.Frame
		if !parseSend(&first, text) {
			return
		}
		new(splitter).feed(appendSend(nil, &first), func(_, rest []byte) { parseSend(&again, rest) })
		if again != first {
			t.Errorf("%q gave %v, which reads back as %v", text, first, again)
		}
	})
}
