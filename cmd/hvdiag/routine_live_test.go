//go:build unix

package main

import (
	"bufio"
	"cmp"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/can/adapter"
	"hvdiag/internal/sim"
	"hvdiag/internal/testkit/reference"
	"hvdiag/routines"
)

// servedCar is a simulated car behind `sim serve`, in real time, and the commands that are run on it.
type servedCar struct {
	t              *testing.T
	folder, source string
	server         *exec.Cmd
}

func newServedCar(t *testing.T) *servedCar {
	t.Helper()
	w := &servedCar{t: t, folder: t.TempDir()}
	bindings, err := w.hvdiag("sim", "bindings").Output()
	w.must(err)
	w.must(os.WriteFile(filepath.Join(w.folder, "sim.yaml"), bindings, 0o600))
	return w
}

// fastCar lives several times as fast as the wall clock runs. A client goes by the times of its frames. While a
// tester is talking it keeps to the wall clock, so that a busy machine has as long to answer as with any car.
type fastCar struct {
	*sim.Car
	last  time.Duration // the car's time
	due   time.Time     // the same, by the wall clock
	heard atomic.Int64  // when a tester last sent a request, in Unix nanoseconds
}

const fastCarSpeed = 3

func (c *fastCar) WriteFrame(f *can.Frame) error {
	if testerPresent := f.Data[0] == 2 && f.Data[1] == 0x3E; !testerPresent {
		c.heard.Store(time.Now().UnixNano())
	}
	return c.Car.WriteFrame(f)
}

func (c *fastCar) ReadFrame(f *can.Frame) error {
	err := c.Car.ReadFrame(f)
	step := f.Time - c.last
	if time.Since(time.Unix(0, c.heard.Load())) > time.Second {
		step /= fastCarSpeed
	}
	c.last, c.due = f.Time, c.due.Add(step)
	// It sleeps seldom, and does not rush after the machine has stalled, since a tester's session would lapse.
	if ahead := time.Until(c.due); ahead > 10*time.Millisecond {
		time.Sleep(ahead)
	} else if ahead < -20*time.Millisecond {
		c.due = time.Now()
	}
	return err
}

// serveFastCar serves one as `sim serve` would.
func serveFastCar(t *testing.T, text string) *servedCar {
	t.Helper()
	w := newServedCar(t)
	scenario, err := sim.Parse("car", []byte("version: 1\n"+text))
	w.must(err)
	car, err := sim.New(scenario, sim.Options{Endless: true})
	w.must(err)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	w.must(err)
	var serving sync.WaitGroup
	serving.Go(func() { _ = adapter.Serve(t.Context(), listener, &fastCar{Car: car}) })
	t.Cleanup(serving.Wait)
	w.source = "socketcand://" + listener.Addr().String() + "/can0"
	return w
}

func serveCar(t *testing.T, scenario string) *servedCar {
	t.Helper()
	t.Parallel()
	w := newServedCar(t)
	w.must(os.WriteFile(filepath.Join(w.folder, "car.yaml"), []byte("version: 1\n"+scenario), 0o600))
	w.server = w.hvdiag("sim", "serve", "car.yaml", "--listen", "127.0.0.1:0")
	out, err := w.server.StdoutPipe()
	w.must(err)
	w.must(w.server.Start())
	t.Cleanup(func() { _ = w.server.Wait() }) // the test's context ends it
	w.source = w.await(out, "socketcand://")
	return w
}

func (w *servedCar) must(err error) {
	w.t.Helper()
	if err != nil {
		w.t.Fatal(err)
	}
}

func (w *servedCar) hvdiag(args ...string) *exec.Cmd {
	cmd := exec.CommandContext(w.t.Context(), "hvdiag", args...)
	cmd.Dir, cmd.Env = w.folder, append(os.Environ(), ownHome(w.folder)...)
	return cmd
}

func (w *servedCar) routine(name string, flags ...string) *exec.Cmd {
	return w.hvdiag(append([]string{"routine", "run", name, w.source, "--bindings", "sim.yaml", "--allow-write", "--confirm", name}, flags...)...)
}

// await reads up to a line that has the words, and returns it.
func (w *servedCar) await(output io.Reader, words string) string {
	w.t.Helper()
	var read []string
	for lines := bufio.NewScanner(output); lines.Scan(); read = append(read, lines.Text()) {
		if strings.Contains(lines.Text(), words) {
			return lines.Text()
		}
	}
	w.t.Fatalf("never printed %q, only:\n%s", words, strings.Join(read, "\n"))
	return ""
}

// start starts a command, and returns once it has printed the words.
func (w *servedCar) start(cmd *exec.Cmd, words string) io.ReadCloser {
	w.t.Helper()
	output, err := cmd.StdoutPipe()
	w.must(err)
	cmd.Stderr = cmd.Stdout
	w.must(cmd.Start())
	w.await(output, words)
	return output
}

// want runs a command to its end, and wants an exit status and some words.
func (w *servedCar) want(status int, cmd *exec.Cmd, words ...string) {
	w.t.Helper()
	output, _ := cmd.CombinedOutput()
	for _, word := range words {
		if cmd.ProcessState.ExitCode() != status || !strings.Contains(string(output), word) {
			w.t.Fatalf("%q: %v, want %d and %q:\n%s", cmd.Args, cmd.ProcessState, status, word, output)
		}
	}
}

const (
	closedCar = "car: {running: true, want: support}\n"
	// The leak dries only after the contactors have opened, so nothing but FEIM can show it gone.
	blockedCar = "car: {firmware: 2023, running: true, want: drive, speed_kmh: 0, leak_ohm: 40k}\n" +
		"timeline: [{at: 2s, want: standby}, {at: 5s, want: support, leak_ohm: open}]\n"
)

// awaitBlock returns once blockedCar has played out, which is when FEIM is all that is missing.
func (w *servedCar) awaitBlock() {
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); {
		output, _ := w.routine("clear-blocked-contactors", "--dry-run").Output()
		if strings.Contains(string(output), "Run feim") {
			return
		}
	}
}

func (w *servedCar) keyProgram() string {
	path := filepath.Join(w.folder, "key")
	w.must(os.WriteFile(path, []byte("#!/bin/sh\nexec hvdiag sim key \"$1\"\n"), 0o700))
	return path
}

func TestRoutineFromBlockedToClosedByCommands(t *testing.T) {
	w := serveCar(t, blockedCar)
	const unblock = "clear-blocked-contactors"
	w.awaitBlock()
	w.want(4, w.routine("clear-isolation"), "Run feim")
	w.want(0, w.routine("feim"), "no leak")

	key := w.keyProgram()
	w.want(0, w.hvdiag("routine", "run", "clear-isolation", w.source, "--allow-write", "--confirm", "clear-isolation", "--key-command", key),
		"(bound)", "send 31 01 04 0A", "alert is gone")

	// Unless they are named, the simulator's bytes go to no adapter.
	w.want(2, w.hvdiag("routine", "run", unblock, w.source, "--allow-write", "--confirm", unblock), "never guesses", "--guided")
	w.want(0, w.routine(unblock), "pack contactors: closed")
}

// A short run tries one routine that holds. The package routines tries them all, on recordings.
func TestRoutineIsLearntFromASecondTester(t *testing.T) {
	const (
		parkedCar = "car: {soc_percent: 95}\n"
		stuckCar  = "car: {running: true, want: support, soh_test: stuck}\n"
	)
	cars := map[string]string{
		"clear-blocked-contactors": blockedCar, "clear-isolation": blockedCar, "feim": parkedCar, "force-hvil": parkedCar,
		"weld-test": parkedCar, "reset-soc": parkedCar, "reset-bms": parkedCar, "reset-soh": stuckCar,
	}
	first := map[string]string{"feim": "force-hvil", "weld-test": "force-hvil", "clear-isolation": "feim", "clear-blocked-contactors": "feim"}
	flags := map[string][]string{
		"force-hvil": {"--duration", "3"}, "open-contactors": {"--duration", "3"}, "discharge": {"--target", "58"},
	}
	// They mostly wait, so they all run at once, however few t.Parallel would allow.
	t.Parallel()
	var running sync.WaitGroup
	defer running.Wait()
	for _, routine := range routines.Catalogue() {
		name := routine.Name
		if !routine.Guidable() || name != "force-hvil" && !reference.IsLong() {
			continue
		}
		test := func(t *testing.T) {
			teacher := serveFastCar(t, cmp.Or(cars[name], closedCar))
			// prove runs the routine after those that it needs, and calls ready just before the first that is to be heard.
			prove := func(w *servedCar, ready func(), own ...string) {
				if cars[name] == blockedCar {
					w.awaitBlock()
				}
				if before := first[name]; before != "" {
					w.want(0, w.routine(before, flags[before]...), "Done")
				}
				if ready(); strings.HasPrefix(name, "replace-") {
					w.want(0, w.routine("backup", own...), "Done")
				}
				w.want(0, w.routine(name, append(own, flags[name]...)...), "Done")
			}
			file := filepath.Join(teacher.folder, "learnt.yaml")
			learn := teacher.hvdiag("routine", "learn", name, teacher.source, "--output", file)
			var output io.Reader
			prove(teacher, func() { output = teacher.start(learn, "Listening") })
			teacher.await(output, "Learnt "+name)
			teacher.must(learn.Wait())

			fresh := serveFastCar(t, strings.Replace(cmp.Or(cars[name], closedCar), "{", "{seed: 2, ", 1))
			prove(fresh, func() {}, "--bindings", file, "--key-command", fresh.keyProgram())
		}
		running.Go(func() { t.Run(name, test) })
	}
}

func TestRoutineSendsItsStopOnASignal(t *testing.T) {
	for name, end := range map[string]func(*exec.Cmd, io.Closer) error{
		"SIGTERM": func(cmd *exec.Cmd, _ io.Closer) error { return cmd.Process.Signal(syscall.SIGTERM) },
		"SIGQUIT": func(cmd *exec.Cmd, _ io.Closer) error { return cmd.Process.Signal(syscall.SIGQUIT) },
		"Ctrl-Z":  func(cmd *exec.Cmd, _ io.Closer) error { return cmd.Process.Signal(syscall.SIGTSTP) },
		"Ctrl-C, with the pager gone": func(cmd *exec.Cmd, output io.Closer) error {
			output.Close()
			return cmd.Process.Signal(os.Interrupt)
		},
	} {
		t.Run(name, func(t *testing.T) {
			w := serveCar(t, closedCar)
			hold := w.routine("open-contactors", "--duration", "10m")
			w.must(end(hold, w.start(hold, "Holding the contactors open")))
			w.must(hold.Wait())
			w.want(0, w.hvdiag("routine", "journal"), "from bms 71 02 FE 05 01", ": proved")
		})
	}
}

func TestRoutineWarnsWhenTheAdapterGoesDuringAHold(t *testing.T) {
	w := serveCar(t, closedCar)
	hold := w.routine("open-contactors", "--duration", "10m")
	output := w.start(hold, "Holding the contactors open")
	w.must(w.server.Process.Kill())
	w.await(output, "WARNING: THE STOP FAILED: the contactors may still be held open")
	if _ = hold.Wait(); hold.ProcessState.ExitCode() != 1 {
		t.Error(hold.ProcessState)
	}
}

func TestRoutineResumesAReplacementAfterAKill(t *testing.T) {
	w := serveCar(t, closedCar)
	w.want(0, w.routine("backup"), "read back")
	replace := w.routine("replace-hvc")
	w.start(replace, "the car is powered down")
	w.must(replace.Process.Kill())
	_ = replace.Wait()
	w.want(0, w.routine("replace-hvc"), "run it again to resume", "resumed after", "the new part is in")
}
