//go:build unix

package tui

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"sync/atomic"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/can/adapter"
	"hvdiag/diag/report"
	"hvdiag/internal/testkit/terminal"
	"hvdiag/routines"
)

// crashIn names, for a copy of the test program, where it is to panic.
const crashIn = "TUI_TEST_CRASH_IN"

func TestMain(m *testing.M) {
	if where := os.Getenv(crashIn); where != "" {
		if _, err := Run(context.Background(), crashing(where)); err != nil {
			fmt.Fprintln(os.Stderr, err)
			os.Exit(2)
		}
		return
	}
	m.Run()
}

type readerFunc func(*can.Frame) error

func (read readerFunc) ReadFrame(f *can.Frame) error { return read(f) }

// crashing returns a source that panics once the file "now" exists.
func crashing(where string) Options {
	crash := func(here string) {
		if _, err := os.Stat("now"); err == nil && here == where {
			panic("on purpose")
		}
	}
	var interrupted atomic.Bool
	source := Source{Describe: func() report.Source { return report.Source{} }, Interrupt: func() { interrupted.Store(true) }}
	source.Frames = readerFunc(func(*can.Frame) error {
		crash("bus")
		crash("log")
		if time.Sleep(can.QuietAfter); interrupted.Load() {
			return io.EOF
		}
		return can.ErrQuiet
	})
	if where != "log" {
		source.Adapter = func() adapter.Status { crash("screen"); return adapter.Status{} }
	}
	return Options{Source: source, Routines: routines.Options{Journal: "journal"}}
}

func TestAPanicRestoresTheTerminal(t *testing.T) {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	for _, where := range []string{"screen", "bus", "log"} {
		t.Run(where, func(t *testing.T) {
			cmd := exec.Command(self)
			cmd.Dir, cmd.Env = t.TempDir(), append(os.Environ(), crashIn+"="+where, "TERM=xterm-256color")
			term, err := terminal.Start(cmd, terminal.Options{Width: 200, Height: 100})
			if err != nil {
				t.Fatal(err)
			}
			defer term.Close()
			if err := term.Wait("q quit"); err != nil {
				t.Fatal(err)
			}
			if err := os.WriteFile(filepath.Join(cmd.Dir, "now"), nil, 0o600); err != nil {
				t.Fatal(err)
			}
			if status, err := term.Exit(); status != 2 || err != nil {
				t.Errorf("exit status %d: %v", status, err)
			}
			if err := term.Wait("on purpose", "crash_test.go"); err != nil {
				t.Error(err)
			}
		})
	}
}
