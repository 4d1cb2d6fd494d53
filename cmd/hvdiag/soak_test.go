package main

import (
	"errors"
	"runtime"
	"strings"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/diag"
	"hvdiag/diag/report"
	"hvdiag/internal/sim"
)

// soak runs the car whose interlock comes and goes, calls hourly at the end of each hour, and returns the text report.
func soak(t testing.TB, hours int, hourly func(hour int)) string {
	t.Helper()
	engine, err := diag.New(diag.Options{History: true})
	if err != nil {
		t.Fatal(err)
	}
	monitor := diag.NewMonitor(simulatedBus(t, "flapping", sim.Options{Endless: true}), engine)
	var f can.Frame
	for hour := 1; hour <= hours; hour++ {
		for f.Time < time.Duration(hour)*time.Hour {
			if err := monitor.ReadFrame(&f); err != nil && !errors.Is(err, can.ErrQuiet) {
				t.Fatal(err)
			}
		}
		hourly(hour)
	}
	s := monitor.Snapshot()
	if s.Verdict != diag.Fail || s.Findings[0].Count < 100*hours {
		t.Fatalf("the fault did not flap: %+v", s.Findings)
	}
	var text strings.Builder
	if err := report.Text(&text, report.Style{}, report.Report{Snapshot: s}); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestTheReportOfAFlappingFaultStaysShort(t *testing.T) {
	if text := soak(t, 1, func(int) {}); strings.Count(text, "\n") > 100 {
		t.Errorf("the report is too long to read:\n%s", text)
	}
}

// BenchmarkSoak is 24 simulated hours. It gives the live heap after the first and the last, and the report's length.
func BenchmarkSoak(b *testing.B) {
	for b.Loop() {
		text := soak(b, 24, func(hour int) {
			if unit := map[int]string{1: "KiB-after-1h", 24: "KiB-after-24h"}[hour]; unit != "" {
				var memory runtime.MemStats
				runtime.GC()
				runtime.ReadMemStats(&memory)
				b.ReportMetric(float64(memory.HeapAlloc>>10), unit)
			}
		})
		b.ReportMetric(float64(strings.Count(text, "\n")), "report-lines")
	}
}
