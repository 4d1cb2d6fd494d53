package elm

import (
	"testing"

	"hvdiag/can"
	"hvdiag/can/adapter/internal/device"
	"hvdiag/can/adapter/internal/devicetest"
)

func parser(sink device.Sink) func([]byte) {
	return (&decoder{sink: sink, onBus: true, onFrame: func(f *can.Frame) { sink.Frame(f, device.Stamp{}) }}).feed
}

var streams = map[string][]string{
	"132 2 10\x00 27 \r\n132 0 \r18 DA F1 10 2 10 27\r":    {"132#1027", "132#", "18DAF110#1027"},
	"132 6 RTR\r18DAF110 1 10\r":                           {"132#R6", "18DAF110#10"},
	"132 10 27\r18 DA F1 10 10 27\r":                       {"132#1027", "18DAF110#1027"},
	"1321027\n20a36\n18daf1101027\n>":                      {"132#1027", "20A#36", "18DAF110#1027"},
	"132 2 10 \rBUFFER FULL\r\r>":                          {"gap", "overflow"},
	"1321027BUFFER FULL\r":                                 {"overflow"},
	"132 1 10\r10 27 00 00 01\r132 \r132\r":                {"132#10", "gap", "gap", "gap"},
	"132 2 10 27 <DATA ERROR\r132 1 10 <RX ERROR\r":        {"gap", "bus error"},
	"CAN ERROR\rBUS BUSY\rFB ERROR\rUNABLE TO CONNECT\r":   {"bus error", "bus error", "bus error", "bus error"},
	"ATMA\rSTOPPED\rNO DATA\rOK\r?\rERR94\rSEARCHING...\r": nil,
	"800 1 00\r132 1 1\r132 9 00\r13 2 10 27\r":            {"gap", "gap", "gap", "gap"},
}

func TestDecode(t *testing.T) { devicetest.Expect(t, streams, parser) }

func TestAFrameAllocatesNothing(t *testing.T) {
	devicetest.ExpectNoAllocation(t, "132 2 10 27 \r", parser)
}

func FuzzDecode(f *testing.F) { devicetest.Fuzz(f, streams, parser) }
