//go:build linux

package main

import (
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"hvdiag/internal/sim"
	"hvdiag/internal/testkit/reference"
)

// BenchmarkVendorFlood is BenchmarkFlood for the Windows build under Wine, through a fake of PEAK's
// library, whose queue is as long as the real one. `.ci/windows flood` prepares and runs it.
// Wine's console knows no escape sequences, so the panels are drawn, but neither read nor given keys.
func BenchmarkVendorFlood(b *testing.B) {
	program := os.Getenv("WINDOWS_BUILD")
	if program == "" {
		b.Skip("run it with .ci/windows flood")
	}
	for b.Loop() {
		bus := &flood{car: simulatedBus(b, "healthy", sim.Options{Endless: true}), total: int(*floodFor / floodPeriod)}
		source, _ := serveBus(b, bus)
		address, err := url.Parse(source)
		if err != nil {
			b.Fatal(err)
		}
		cmd := exec.Command(filepath.Join(reference.Root(b), ".ci", "wine"), program, "pcan:1", "--record", "bus.log")
		cmd.Dir, cmd.Env = b.TempDir(), append(os.Environ(), "TERM=xterm-256color", "FAKE_PCAN="+address.Port())
		u := sitAt(b, cmd, workshop)
		for limit := time.Now().Add(*floodFor + time.Minute); !bus.over.Load(); time.Sleep(250 * time.Millisecond) {
			if time.Now().After(limit) {
				b.Fatalf("the flood never ended:\n%s", u.Screen())
			}
		}
		b.ReportMetric(float64(bus.total)/time.Since(bus.start).Seconds(), "frames/s")
		time.Sleep(3 * time.Second) // what the queues hold; more behind than that, and frames are lost
		u.Close()
		lost := bus.total - framesIn(b, filepath.Join(cmd.Dir, "bus.log"))
		if b.ReportMetric(float64(lost), "lost"); lost != 0 {
			b.Errorf("%d of %d frames were lost", lost, bus.total)
		}
	}
}
