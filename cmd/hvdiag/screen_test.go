//go:build unix

package main

import (
	"bytes"
	"context"
	"net"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"hvdiag/can"
	"hvdiag/can/adapter"
	"hvdiag/internal/sim"
	"hvdiag/internal/testkit/reference"
	"hvdiag/internal/testkit/terminal"
)

// user sits at a terminal that runs hvdiag.
type user struct {
	testing.TB
	*terminal.Terminal
	cmd *exec.Cmd
}

var smallest = terminal.Options{Width: 80, Height: 24}

// inFolder returns hvdiag with a folder as its working folder and its home.
func inFolder(folder string, args ...string) *exec.Cmd {
	cmd := exec.Command("hvdiag", args...)
	cmd.Dir, cmd.Env = folder, append(ownHome(folder), "TERM=xterm-256color", "COLORTERM=truecolor")
	return cmd
}

func sitAt(t testing.TB, cmd *exec.Cmd, o terminal.Options) user {
	t.Helper()
	term, err := terminal.Start(cmd, o)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(term.Close)
	return user{t, term, cmd}
}

// does types keys, and waits for the screen to show texts.
func (u user) does(keys string, sees ...string) {
	u.Helper()
	if err := u.Type(keys); err != nil {
		u.Fatal(err)
	}
	if err := u.Wait(sees...); err != nil {
		u.Fatal(err)
	}
}

func (u user) wantsExit(want int) {
	u.Helper()
	if status, err := u.Exit(); status != want || err != nil {
		u.Fatalf("exit status %d, want %d: %v\n%s", status, want, err, u.Screen())
	}
}

func simulatedLog(t testing.TB, scenario string) []byte {
	log, err := inFolder(t.TempDir(), "sim", "write", scenario, "-").Output()
	if err != nil {
		t.Fatal(err)
	}
	return log
}

// serveBus offers a bus on loopback until the returned function is called.
func serveBus(t testing.TB, bus can.ReadWriter) (source string, unplug func()) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	ctx, unplug := context.WithCancel(t.Context())
	go func() { _ = adapter.Serve(ctx, listener, bus) }() // a failure shows on the screen
	return "socketcand://" + listener.Addr().String() + "/can0", unplug
}

func simulatedBus(t testing.TB, name string, o sim.Options) *sim.Car {
	scenario, err := sim.Load(name)
	if err != nil {
		t.Fatal(err)
	}
	car, err := sim.New(scenario, o)
	if err != nil {
		t.Fatal(err)
	}
	return car
}

func TestScreenLeavesTheTerminalAsItWas(t *testing.T) {
	for name, leave := range map[string]func(user) error{
		"q":       func(u user) error { return u.Type("q") },
		"ctrl-c":  func(u user) error { return u.Type("\x03") },
		"SIGINT":  func(u user) error { return u.cmd.Process.Signal(syscall.SIGINT) },
		"SIGTERM": func(u user) error { return u.cmd.Process.Signal(syscall.SIGTERM) },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			u := sitAt(t, inFolder(t.TempDir()), terminal.Options{Width: 80, Height: 24, Mute: name == "q"})
			u.does("", "SIMULATOR", "Tesla Model 3/Y", "High Voltage")
			if err := leave(u); err != nil {
				t.Fatal(err)
			}
			u.wantsExit(0)
		})
	}
}

func TestScreenShowsARealCapture(t *testing.T) {
	t.Parallel()
	u := sitAt(t, inFolder(t.TempDir(), reference.Path(t, "captures/tesla/vehicle-bus.csv")), smallest)
	u.does("\x1b[F", "■ end", "✓ PASS", "370.", "59.")
	if err := u.Resize(60, 20); err != nil {
		t.Fatal(err)
	}
	u.does("", "too small")
	u.does("q")
	u.wantsExit(0)
}

func TestScreenPlaysAPipeThatStaysOpen(t *testing.T) {
	t.Parallel()
	read, write, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer read.Close()
	defer write.Close()
	log := simulatedLog(t, "hvil.lid_open")
	go func() { _, _ = write.Write(log) }() // a failure shows on the screen
	cmd := inFolder(t.TempDir(), "-")
	cmd.Stdin = read
	u := sitAt(t, cmd, smallest)
	u.does("", "standard input", "n next finding")
	u.does("\x1b[Hn", "paused", "hvil.lid_open")
	u.does("w", "Saved the report")
	u.does("q")
	u.wantsExit(0)
}

func TestScreenFollowsTheTerminal(t *testing.T) {
	t.Parallel()
	light := sitAt(t, inFolder(t.TempDir()), terminal.Options{Width: 80, Height: 24, Light: true})
	light.does("", "PASS")
	if blue := "0;95;215"; !strings.Contains(light.Screen(), blue) {
		t.Errorf("no colour for a light terminal in %q", light.Screen())
	}
	cmd := inFolder(t.TempDir(), "--ascii", "sim:flapping")
	cmd.Env = append(cmd.Env, "NO_COLOR=yes")
	bare := sitAt(t, cmd, smallest)
	bare.does("", "[1")
	bare.does("b", "Interlock dropout")
	if err := bare.WaitForBell(); err != nil {
		t.Error(err)
	}
	if screen := bare.Screen(); strings.Contains(screen, "38;") || strings.ContainsFunc(screen, func(r rune) bool { return r > '~' }) {
		t.Errorf("the screen has colour, or more than ASCII: %q", screen)
	}
}

func TestScreenOnAnAdapterRecordsAndNoticesUnplugging(t *testing.T) {
	t.Parallel()
	source, unplug := serveBus(t, simulatedBus(t, "healthy", sim.Options{Endless: true, RealTime: true}))
	u := sitAt(t, inFolder(t.TempDir(), source, "--record", "bus.log"), terminal.Options{Width: 120, Height: 40})
	u.does("", "● live", "● REC bus.log", "PASS")
	u.does("o", "Guided")
	u.does("\x1b1")
	unplug()
	u.does("", "unplugged", "stale", "NO DATA")
	u.does("q")
	u.wantsExit(0)
	if out, err := inFolder(u.cmd.Dir, "check", "bus.log").CombinedOutput(); err != nil {
		t.Errorf("%v: %s", err, out)
	}
}

func TestScreenStopsAHoldingRoutineOnASignal(t *testing.T) {
	for _, sig := range []syscall.Signal{syscall.SIGTERM, syscall.SIGHUP} {
		t.Run(sig.String(), func(t *testing.T) {
			if signal.Ignored(sig) {
				t.Skip("the signal is ignored here, as under nohup")
			}
			t.Parallel()
			u := sitAt(t, inFolder(t.TempDir(), "--journal", "journal", "sim:parked"), smallest)
			u.does("", "Tesla")
			u.does("o", "✓ current")
			u.does("open-contactors\r", "Holding")
			if err := u.cmd.Process.Signal(sig); err != nil {
				t.Fatal(err)
			}
			u.wantsExit(0)
			journal, err := os.ReadFile(filepath.Join(u.cmd.Dir, "journal"))
			if err != nil || !bytes.Contains(journal, []byte("71 02")) {
				t.Errorf("the journal has no reply to a stop (%v):\n%s", err, journal)
			}
		})
	}
}

func TestScreenIsNotEnteredForBadInput(t *testing.T) {
	t.Parallel()
	for _, args := range [][]string{{"absent.log"}, {"sim:nonsense"}, {"--bindings", "absent.yaml"}} {
		u := sitAt(t, inFolder(t.TempDir(), args...), smallest)
		u.wantsExit(2)
		u.does("", "hvdiag: ")
	}
}
