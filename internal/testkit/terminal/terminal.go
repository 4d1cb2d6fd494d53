//go:build unix

// Package terminal runs a program on a pseudo-terminal with an emulator behind it, so that tests
// and the manual's pictures see what a user sees.
package terminal

import (
	"errors"
	"fmt"
	"image/color"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/vt"
	"github.com/creack/pty"
	"golang.org/x/term"
)

// patience is how long anything is waited for, which allows for a very busy machine.
const patience = 90 * time.Second

// Options describe the terminal.
type Options struct {
	Width, Height int
	Light         bool
	// Mute makes it answer no query, as some terminals do.
	Mute bool
}

// Terminal is a running program's.
type Terminal struct {
	cmd           *exec.Cmd
	master, slave *os.File
	cooked        term.State
	exited        chan struct{}

	mu       sync.Mutex
	emulator *vt.Emulator
	modes    map[ansi.Mode]bool
	rung     bool
	// changed is closed, and replaced, whenever the program has written.
	changed chan struct{}
}

// Start starts a command. Its standard input is the terminal, unless it has one.
func Start(cmd *exec.Cmd, o Options) (*Terminal, error) {
	master, slave, err := pty.Open()
	if err != nil {
		return nil, err
	}
	t := &Terminal{cmd: cmd, master: master, slave: slave, exited: make(chan struct{}),
		emulator: vt.NewEmulator(o.Width, o.Height), modes: map[ansi.Mode]bool{}, changed: make(chan struct{})}
	t.emulator.SetCallbacks(vt.Callbacks{
		Bell:        func() { t.rung = true },
		EnableMode:  func(m ansi.Mode) { t.modes[m] = true },
		DisableMode: func(m ansi.Mode) { t.modes[m] = false },
	})
	if o.Light {
		t.emulator.SetBackgroundColor(color.White)
	}
	if cmd.Stdin == nil {
		cmd.Stdin = slave
	}
	cmd.Stdout, cmd.Stderr, cmd.SysProcAttr = slave, slave, &syscall.SysProcAttr{Setsid: true, Setctty: true, Ctty: 1}
	cooked, err := term.GetState(int(master.Fd()))
	if err = errors.Join(err, t.Resize(o.Width, o.Height)); err == nil {
		t.cooked, err = *cooked, cmd.Start()
	}
	if err != nil {
		return nil, errors.Join(err, master.Close(), slave.Close())
	}
	answers := io.Writer(master)
	if o.Mute {
		answers = io.Discard
	}
	// Each of these ends with an error when the terminal is closed.
	go func() { _, _ = io.Copy(answers, t.emulator) }()
	go func() { _, _ = io.Copy(output{t}, master) }()
	go func() { _ = cmd.Wait(); close(t.exited) }()
	return t, nil
}

type output struct{ *Terminal }

func (o output) Write(p []byte) (int, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	close(o.changed)
	o.changed = make(chan struct{})
	return o.emulator.Write(p)
}

// Type sends keys as a terminal encodes them.
func (t *Terminal) Type(keys string) error {
	_, err := t.master.WriteString(keys)
	return err
}

// Resize changes the window's size.
func (t *Terminal) Resize(width, height int) error {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.emulator.Resize(width, height)
	return pty.Setsize(t.master, &pty.Winsize{Cols: uint16(width), Rows: uint16(height)})
}

// Screen returns what is shown, with its styles.
func (t *Terminal) Screen() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.emulator.Render()
}

// WaitForBell waits until the bell has rung.
func (t *Terminal) WaitForBell() error { return t.until("the bell", func() bool { return t.rung }) }

// Wait waits until the screen shows all the texts.
func (t *Terminal) Wait(texts ...string) error {
	return t.until(fmt.Sprintf("%q", texts), func() bool {
		screen := t.emulator.String()
		return !slices.ContainsFunc(texts, func(text string) bool { return !strings.Contains(screen, text) })
	})
}

func (t *Terminal) until(what string, met func() bool) error {
	timeout := time.After(patience)
	for {
		t.mu.Lock()
		done, changed := met(), t.changed
		t.mu.Unlock()
		if done {
			return nil
		}
		select {
		case <-changed:
		case <-timeout:
			return fmt.Errorf("waited in vain for %s; the screen is:\n%s", what, ansi.Strip(t.Screen()))
		}
	}
}

// Exit waits for the program to end, and returns its exit status. It is an error if the terminal
// is not as the program found it.
func (t *Terminal) Exit() (int, error) {
	select {
	case <-t.exited:
	case <-time.After(patience):
		return 0, fmt.Errorf("the program does not end; the screen is:\n%s", ansi.Strip(t.Screen()))
	}
	status := t.cmd.ProcessState.ExitCode()
	if now, err := term.GetState(int(t.master.Fd())); err != nil || *now != t.cooked {
		return status, errors.Join(errors.New("the terminal was left raw"), err)
	}
	return status, t.until("the terminal to be restored", func() bool {
		return !t.emulator.IsAltScreen() && !t.emulator.CursorHidden() &&
			!t.modes[ansi.ModeMouseButtonEvent] && !t.modes[ansi.ModeMouseExtSgr] && !t.modes[ansi.ModeBracketedPaste]
	})
}

// Close kills the program if it still runs.
func (t *Terminal) Close() {
	_ = t.cmd.Process.Kill() // it may have ended
	<-t.exited
	t.slave.Close()
	t.master.Close()
	if answers, ok := t.emulator.InputPipe().(io.Closer); ok {
		answers.Close()
	}
}
