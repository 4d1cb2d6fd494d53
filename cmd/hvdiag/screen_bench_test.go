//go:build unix

package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/internal/sim"
	"hvdiag/internal/testkit/terminal"
)

var workshop = terminal.Options{Width: 120, Height: 40}

// BenchmarkFirstScreen is the time from starting the program to a whole screen on a terminal
// that answers no query, for a small log and a large one.
func BenchmarkFirstScreen(b *testing.B) {
	log, folder, mute := simulatedLog(b, "healthy"), b.TempDir(), workshop
	mute.Mute = true
	for _, megabytes := range []int{1, 500} {
		name := fmt.Sprintf("%dMB.log", megabytes)
		if err := os.WriteFile(filepath.Join(folder, name), bytes.Repeat(log, max(megabytes*1e6/len(log), 1)), 0o600); err != nil {
			b.Fatal(err)
		}
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				u := sitAt(b, inFolder(folder, name), mute)
				u.does("", "High Voltage", "q quit")
				b.StopTimer()
				u.Close()
				b.StartTimer()
			}
		})
	}
}

var floodFor = flag.Duration("flood", time.Minute, "how long BenchmarkFlood sends frames")

// floodPeriod gives 20,000 frames a second, which is twice a full bus at 1 Mbit/s.
const floodPeriod = 50 * time.Microsecond

// flood is a bus on which a simulated car's frames follow each other at that period.
type flood struct {
	car         *sim.Car
	start       time.Time
	sent, total int
	over        atomic.Bool
}

func (b *flood) WriteFrame(*can.Frame) error { return errors.New("a listener transmitted") }

func (b *flood) ReadFrame(f *can.Frame) error {
	if b.start.IsZero() {
		b.start = time.Now()
	}
	if b.sent == b.total {
		b.over.Store(true)
		time.Sleep(can.QuietAfter)
		f.Time = time.Since(b.start)
		return can.ErrQuiet
	}
	for b.car.ReadFrame(f) != nil {
		continue
	}
	f.Time = time.Duration(b.sent) * floodPeriod
	b.sent++
	time.Sleep(f.Time - time.Since(b.start))
	return nil
}

// BenchmarkFlood sends that bus to the program through socketcand on loopback, with the panels
// open, going from tab to tab, and a recording running. A frame is lost if the recording lacks it.
// Memory is the resident size after a sixth of the time, when the histories have filled, and at the end.
func BenchmarkFlood(b *testing.B) {
	for b.Loop() {
		bus := &flood{car: simulatedBus(b, "healthy", sim.Options{Endless: true}), total: int(*floodFor / floodPeriod)}
		source, _ := serveBus(b, bus)
		u := sitAt(b, inFolder(b.TempDir(), source, "--record", "bus.log"), workshop)
		u.does("", "● live")
		start, early := time.Now(), 0.0
		for ; !bus.over.Load(); time.Sleep(250 * time.Millisecond) {
			if u.does("\t"); early == 0 && time.Since(start) > *floodFor/6 {
				early = u.residentMiB()
			}
		}
		b.ReportMetric(float64(bus.total)/time.Since(start).Seconds(), "frames/s")
		b.ReportMetric(early, "start-MiB")
		b.ReportMetric(u.residentMiB(), "end-MiB")
		u.does("", " 0 frames/s")
		u.does("q")
		u.wantsExit(0)
		b.ReportMetric(float64(bus.total-framesIn(b, filepath.Join(u.cmd.Dir, "bus.log"))), "lost")
		b.ReportMetric((u.cmd.ProcessState.UserTime() + u.cmd.ProcessState.SystemTime()).Seconds(), "cpu-s")
	}
}

func (u user) residentMiB() float64 {
	out, err := exec.Command("ps", "-o", "rss=", "-p", strconv.Itoa(u.cmd.Process.Pid)).Output()
	kibibytes, parseErr := strconv.ParseFloat(strings.TrimSpace(string(out)), 64)
	if err = errors.Join(err, parseErr); err != nil {
		u.Fatal(err)
	}
	return kibibytes / 1024
}

// framesIn counts those of a candump log, each of which has one #.
func framesIn(b *testing.B, path string) int {
	log, err := os.ReadFile(path)
	if err != nil {
		b.Fatal(err)
	}
	return bytes.Count(log, []byte("#"))
}
