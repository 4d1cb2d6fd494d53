package gsusb

import (
	"encoding/hex"
	"math"
	"slices"
	"strings"
	"testing"

	"hvdiag/can/adapter/internal/devicetest"
)

// The first is candleLight_fw on an STM32F072, and the others have the limits of an STM32G4's FDCAN.
var controllers = [][]uint32{
	{0, 48_000_000, 1, 16, 1, 8, 4, 1, 1024, 1},
	{0, 170_000_000, 1, 256, 1, 128, 128, 1, 512, 1},
	{0, 80_000_000, 2, 256, 2, 128, 128, 2, 512, 2},
}

func TestTimingIsThePublishedOne(t *testing.T) {
	if got, _ := limitsOf(controllers[0]).timing(500_000); got != [5]uint32{1, 12, 2, 1, 6} { // as cangaroo sets it
		t.Errorf("got %v", got)
	}
}

func TestTimingMeetsTheRateWithinTheLimits(t *testing.T) {
	for _, words := range controllers {
		l := limitsOf(words)
		for _, rate := range []uint32{10_000, 33_333, 83_333, 125_000, 250_000, 500_000, 1_000_000} {
			got, ok := l.timing(rate)
			first, second, prescaler := got[0]+got[1], got[2], got[4]
			quanta := float64(1 + first + second)
			made, point := float64(l.clock)/quanta/float64(prescaler), float64(1+first)/quanta
			if !ok || math.Abs(made/float64(rate)-1) > 0.001 || point < 0.85 || point > 0.9 ||
				first > l.firstMax || second > l.secondMax || prescaler%l.prescalerStep != 0 || got[3] > second {
				t.Errorf("%d bit/s from %d Hz: %v", rate, l.clock, got)
			}
		}
	}
	for _, words := range [][]uint32{controllers[0], make([]uint32, 10)} {
		if got, ok := limitsOf(words).timing(777_777); ok {
			t.Errorf("%v gives %v", words, got)
		}
	}
}

func TestPacketsThatAreNoTraffic(t *testing.T) {
	for text, want := range map[string][]string{
		"FFFFFFFF 32010000 02000000 1027000000000000 E8030000": {"132#1027 at 1ms"},
		"FFFFFFFF 32010000 0F000100 0102030405060708":          {"overflow", "132#0102030405060708"},
		"FFFFFFFF 32010000 02010000 1027000000000000":          nil, // another channel
		"00000000 32010000 02000000 1027000000000000":          nil, // an echo
		"FFFFFFFF 00080000 02000000 1027000000000000":          {"gap"},
		"FFFFFFFF 32010000 40000000 1027000000000000":          {"gap"},
		"FFFFFFFF 32010000":                                    {"gap"},
		"FFFFFFFF 04000020 08000000 0001000000000000":          {"overflow", "bus error"},
	} {
		var sink devicetest.Sink
		packet, _ := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
		if err := (&channel{sink: &sink, stamped: true}).decode(packet); err != nil || !slices.Equal(sink.Notes, want) {
			t.Errorf("%s gives %q, %v", text, sink.Notes, err)
		}
	}
}
