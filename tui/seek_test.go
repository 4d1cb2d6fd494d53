package tui

import (
	"io"
	"math/rand/v2"
	"runtime"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/diag/report"
)

// fullBus repeats a recording's frames for an hour, as close together as 500 kbit/s allows.
type fullBus struct {
	frames []can.Frame
	read   int
}

func (b *fullBus) ReadFrame(f *can.Frame) error {
	const frames = 15_000_000
	if b.read == frames {
		return io.EOF
	}
	*f = b.frames[b.read%len(b.frames)]
	f.Time = time.Hour / frames * time.Duration(b.read)
	b.read++
	return nil
}

// BenchmarkSeek is a seek to anywhere in an hour of full bus, with its redraw. Every frame is the
// vehicle's, and a fault comes and goes throughout, which is more work than a real bus gives.
func BenchmarkSeek(b *testing.B) {
	start := time.Now()
	r := playing(b, &fullBus{frames: record(b, "flapping").frames}, report.Source{})
	indexed, random, worst := time.Since(start), rand.New(rand.NewPCG(1, 1)), time.Duration(0)
	if err := r.session.failure(); err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		start := time.Now()
		r.controls.(*playerControls).seek(time.Duration(random.Int64N(int64(time.Hour))))
		r.draw()
		worst = max(worst, time.Since(start))
	}
	var memory runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&memory)
	b.ReportMetric(worst.Seconds()*1000, "worst-ms")
	b.ReportMetric(indexed.Seconds(), "index-s")
	b.ReportMetric(float64(memory.HeapAlloc)/(1<<20), "heap-MiB")
}
