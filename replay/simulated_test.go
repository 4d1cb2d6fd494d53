package replay_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/replay"
)

func writeSimulated(t *testing.T, format string, frames []can.Frame) []byte {
	t.Helper()
	var content bytes.Buffer
	w, err := replay.NewWriter(&content, format)
	if err != nil {
		t.Fatal(err)
	}
	w.MarkSimulated()
	for i := range frames {
		if err := w.WriteFrame(&frames[i]); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return content.Bytes()
}

func TestASimulatedLogSaysSoAsSoonAsItIsOpen(t *testing.T) {
	frames := []can.Frame{{ID: 0x132, Len: 1}, {Time: time.Second, ID: 0x20A, Lost: 1}}
	for _, format := range []string{"candump", "candump.gz", "gvret-csv", "asc", "pcapng"} {
		for n := 1; n <= len(frames); n++ {
			marked := writeSimulated(t, format, frames[:n])
			if log, err := replay.NewLog(bytes.NewReader(marked)); err != nil || !log.Summary().Simulated {
				t.Errorf("%s of %d frames is not known as simulated: %v", format, n, err)
			}
			plain, _ := write(t, format, frames[:n])
			got, _ := readAll(t, bytes.NewReader(marked))
			want, summary := readAll(t, bytes.NewReader(plain))
			if summary.Simulated || !slices.Equal(got, want) {
				t.Errorf("%s: unmarked %+v\n got %s\nwant %s", format, summary, brief(got), brief(want))
			}
		}
	}
}

func TestOnlyATimeWiderThanItsNeighboursMarksASimulatedLog(t *testing.T) {
	const plain, wide = "(0000000001.000000) can0 132#10\n", "(000000000001.000000) can0 132#10\n"
	for log, want := range map[string]bool{wide + plain: true, plain + wide + plain: true, wide + wide + wide: false} {
		if _, summary := readAll(t, strings.NewReader(log)); summary.Simulated != want {
			t.Errorf("simulated is %t:\n%s", !want, log)
		}
	}
}
