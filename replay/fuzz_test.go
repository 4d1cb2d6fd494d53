package replay_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"hvdiag/can"
	"hvdiag/internal/plain"
)

// checkAnyInput reads bytes that may be anything. Whatever frames come must be possible ones,
// and must survive being written and read again.
func checkAnyInput(t *testing.T, content []byte) {
	frames, summary, err := tryAll(bytes.NewReader(content))
	messages := append([]string{summary.FirstSkipped}, summary.Warnings...)
	if err != nil {
		messages = append(messages, err.Error())
	}
	for _, message := range messages {
		if plain.Text(message) != message {
			t.Errorf("a message is not plain text: %q", message)
		}
	}
	for _, f := range frames {
		switch {
		case f.ID > can.MaxExtendedID, f.ID > can.MaxStandardID && !f.Is(can.Extended|can.Error),
			f.Len > 64, f.Len > 8 && !f.Is(can.FD),
			f.Is(can.BRS|can.ESI|can.Remote) && f.Is(can.FD) == f.Is(can.Remote):
			t.Fatalf("an impossible frame: %#v", f)
		}
	}
	if len(frames) == 0 || len(frames) > 200 {
		return
	}
	written, _ := write(t, "candump", frames)
	again, _ := readAll(t, bytes.NewReader(written))
	if !slices.EqualFunc(again, frames, func(a, b can.Frame) bool { return a.String() == b.String() && a.Bus == b.Bus }) {
		t.Fatalf("written and read again:\n got %s\nwant %s", brief(again), brief(frames))
	}
}

// FuzzLog tries detection, unpacking and decoding, and every text format from its first byte.
func FuzzLog(f *testing.F) {
	for name := range samples {
		f.Add([]byte(sample(f, name)))
	}
	for _, saving := range []string{"UTF-16", "CR", "colour", "gzip", "zstd"} {
		f.Add([]byte(savings[saving](sample(f, "savvycan.csv"))))
	}
	f.Fuzz(checkAnyInput)
}

func FuzzRichText(f *testing.F) {
	f.Add(textEdit)
	f.Fuzz(func(t *testing.T, rest string) { checkAnyInput(t, []byte(`{\rtf1 `+rest)) })
}

// fuzzRows puts the input after good logs, so that all of it reaches their parser.
func fuzzRows(f *testing.F, names ...string) {
	var logs []string
	for i, name := range names {
		logs = append(logs, sample(f, name))
		for line := range strings.Lines(logs[i]) {
			f.Add(uint8(i), line)
		}
	}
	f.Fuzz(func(t *testing.T, which uint8, rows string) {
		checkAnyInput(t, []byte(logs[int(which)%len(logs)]+rows))
	})
}

func FuzzCandump(f *testing.F) { fuzzRows(f, "candump.log", "screen.txt", "emulator.txt") }
func FuzzTable(f *testing.F) {
	fuzzRows(f, "savvycan.csv", "python-can.csv", "table.csv", "columns.txt")
}
func FuzzASC(f *testing.F)         { fuzzRows(f, "vector.asc") }
func FuzzTRC(f *testing.F)         { fuzzRows(f, "peak-1.1.trc", "peak-3.0.trc") }
func FuzzBusMaster(f *testing.F)   { fuzzRows(f, "busmaster.log") }
func FuzzCRTD(f *testing.F)        { fuzzRows(f, "ovms.crtd") }
func FuzzCANHacker(f *testing.F)   { fuzzRows(f, "canhacker.trc") }
func FuzzScanMyTesla(f *testing.F) { fuzzRows(f, "raw.txt") }
func FuzzELM327(f *testing.F)      { fuzzRows(f, "elm327.txt") }
func FuzzLawicel(f *testing.F)     { fuzzRows(f, "lawicel.txt") }
func FuzzVehicleSpy(f *testing.F)  { fuzzRows(f, "vehicle-spy.csv") }
func FuzzKvaser(f *testing.F)      { fuzzRows(f, "canking.txt", "memorator.txt") }
func FuzzCANalyst(f *testing.F)    { fuzzRows(f, "canalyst.csv") }
func FuzzCLLogger(f *testing.F)    { fuzzRows(f, "cl2000.txt") }
func FuzzCabana(f *testing.F)      { fuzzRows(f, "cabana.csv") }
func FuzzHeadless(f *testing.F)    { fuzzRows(f, "microchip.log", "gvret.txt", "pp2can.log") }
