package replay_test

import (
	"bytes"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/replay"
)

func openEndless(t testing.TB, head, rows string) *replay.Log {
	log, err := replay.NewLog(io.MultiReader(strings.NewReader(head), &repeating{text: rows}))
	if err != nil {
		t.Fatal(err)
	}
	return log
}

// endlessSample repeats the last line of a sample that is a frame.
func endlessSample(t testing.TB, name string) *replay.Log {
	head := sample(t, name)
	for _, ending := range []string{"End TriggerBlock\n", "Logging stopped.\n", "BUFFER FULL\n\n"} {
		head = strings.TrimSuffix(head, ending)
	}
	lines := slices.Collect(strings.Lines(head))
	return openEndless(t, head, strings.Repeat(lines[len(lines)-1], 2000))
}

func TestReadingAllocatesNothing(t *testing.T) {
	for name := range samples {
		log, f := endlessSample(t, name), new(can.Frame)
		allocations := testing.AllocsPerRun(1, func() {
			for range 10_000 {
				if err := log.ReadFrame(f); err != nil {
					t.Fatal(err)
				}
			}
		})
		if allocations > 10 { // the runtime's own
			t.Errorf("%s: %v allocations for 10,000 frames", name, allocations)
		}
	}
}

func benchmarkRead(b *testing.B, log *replay.Log) {
	b.ReportAllocs()
	var f can.Frame
	for b.Loop() {
		if err := log.ReadFrame(&f); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkReadSample(b *testing.B) {
	for _, name := range slices.Sorted(maps.Keys(samples)) {
		b.Run(name, func(b *testing.B) { benchmarkRead(b, endlessSample(b, name)) })
	}
}

// BenchmarkReadBus reads frames of mixed ids and lengths, 2,000 a second, as a vehicle sends them.
func BenchmarkReadBus(b *testing.B) {
	frames := make([]can.Frame, 20_000)
	for i := range frames {
		frames[i] = can.Frame{Time: time.Hour + time.Duration(i)*500*time.Microsecond, ID: uint32(i * 37 % 211),
			Len: uint8(min(8, 2+i*i%19))}
	}
	for _, format := range []string{"candump", "gvret-csv", "asc"} {
		content, _ := write(b, format, frames)
		head, rows, _ := bytes.Cut(content, []byte("\n"))
		b.Run(format, func(b *testing.B) { benchmarkRead(b, openEndless(b, string(head)+"\n", string(rows))) })
	}
}
