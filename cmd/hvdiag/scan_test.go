//go:build unix

package main

import (
	"bytes"
	"errors"
	"net"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"hvdiag/internal/sim"
	"hvdiag/internal/testkit/fake"
	"hvdiag/internal/testkit/reference"
)

func TestScanSendsNothingWithoutAllowWrite(t *testing.T) {
	t.Parallel()
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	said, err := liveCommand(t, "hvdiag", "scan", "elm://"+listener.Addr().String()).CombinedOutput()
	if exit, ok := errors.AsType[*exec.ExitError](err); !ok || exit.ExitCode() != 2 || !bytes.Contains(said, []byte("--allow-write")) {
		t.Errorf("%v: %s", err, said)
	}
	_ = listener.SetDeadline(time.Now().Add(50 * time.Millisecond))
	if conn, err := listener.Accept(); err == nil {
		conn.Close()
		t.Error("it opened the adapter")
	}
}

// scanThroughELM scans a simulated car through a plain ELM327 at its factory speed, and returns the JSON report.
func scanThroughELM(tb testing.TB, scenario string) string {
	bench := fake.New(tb, "serial", &fake.ELM{Baud: 38400})
	bench.Connect(simulatedBus(tb, scenario, sim.Options{Endless: true, RealTime: true}))
	cmd := exec.Command("hvdiag", "scan", "elm:"+bench.Address, "--allow-write", "--format", "json")
	cmd.Env = append(os.Environ(), ownHome(tb.TempDir())...)
	report, _ := cmd.Output() // a fault is an exit status, and the report says which
	return string(report)
}

func TestScanThroughAnELM327(t *testing.T) {
	reference.Long(t)
	for scenario, want := range map[string]string{
		"obd-egmp-leak": `"code":"P0AA6"`, "obd-kona": `"verdict":"pass"`, "obd-leaf": `"code":"battery.imbalance"`,
		"obd-i3": `"code":"21F0DF"`, "obd-meb": `"code":"00A52F"`, "obd-unknown": `"code":"P0A0A"`,
	} {
		t.Run(scenario, func(t *testing.T) {
			t.Parallel()
			if report := scanThroughELM(t, scenario); !strings.Contains(report, want) || strings.Contains(report, "scan stopped") {
				t.Errorf("want %s in %s", want, report)
			}
		})
	}
}

// BenchmarkScan is a whole scan of an E-GMP with 192 cells, from the program's start to its report.
func BenchmarkScan(b *testing.B) {
	for b.Loop() {
		report := scanThroughELM(b, "obd-egmp")
		if strings.Count(report, `"answer":"none"`) != 4 || !strings.Contains(report, `"battery":"pass"`) {
			b.Fatalf("the scan was not whole: %s", report)
		}
	}
}
