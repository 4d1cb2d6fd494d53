package tui

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"

	"hvdiag/can/adapter"
	"hvdiag/diag/report"
)

// bench is what a rig can connect to. Every source that opens is an empty log.
type bench struct {
	mu             sync.Mutex
	ports          []adapter.Port
	portsErr       error
	opened, closed []string
	// slow, if set, holds an opening until it is closed.
	slow chan struct{}
}

func (b *bench) note(list *[]string, name string) error {
	b.mu.Lock()
	defer b.mu.Unlock()
	*list = append(*list, name)
	return nil
}

func (b *bench) joined(list *[]string) string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return strings.Join(*list, " ")
}

func (b *bench) open(_ context.Context, name string) (Options, error) {
	if b.slow != nil {
		<-b.slow
	}
	if strings.Contains(name, "broken") {
		return Options{}, errors.New("it does not answer")
	}
	return Options{Source: Source{
		Frames:   &recording{end: io.EOF},
		Describe: func() report.Source { return report.Source{Name: name} },
		Close:    func() error { return b.note(&b.closed, name) },
	}}, b.note(&b.opened, name)
}

func (b *bench) plug(err error, ports ...adapter.Port) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.ports, b.portsErr = ports, err
}

func atBench(t *testing.T, change ...func(*Options)) (*rig, *bench) {
	b := &bench{}
	r := driving(t, "parked", append(change, func(o *Options) {
		o.Connect = &Connector{Open: b.open}
		o.Source.Close = func() error { return b.note(&b.closed, "first") }
	})...)
	r.switcher.ports = func() ([]adapter.Port, error) {
		b.mu.Lock()
		defer b.mu.Unlock()
		return b.ports, b.portsErr
	}
	return r, b
}

// until ticks until what another goroutine does has come about.
func (r *rig) until(done func() bool) {
	r.Helper()
	for deadline := time.Now().Add(20 * time.Second); !done(); time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			r.Fatalf("waited in vain:\n%s", r.text())
		}
		r.wall = r.wall.Add(tickEvery)
		r.send(tickMsg(r.wall))
	}
}

func (r *rig) shows(text string) {
	r.Helper()
	r.until(func() bool { return strings.Contains(r.text(), text) })
}

func (r *rig) connected(b *bench, name string) {
	r.Helper()
	if r.until(func() bool { return r.dialogs.current == nil }); r.session.name() != name {
		r.Fatalf("on %q, not %q, after opening %q", r.session.name(), name, b.joined(&b.opened))
	}
}

func TestAnAdapterAppearsWhenItIsPluggedIn(t *testing.T) {
	r, b := atBench(t)
	r.keys("c")
	r.shows("No adapter found")
	r.everyLook(func() { r.whole(); r.want("Open a log", "Simulated car", "will send no frame") })
	many := []adapter.Port{{Source: "slcan:COM3", Description: "CANable\x1b[2J"}}
	for _, letter := range "abcdefghijklmnopqrstuvwxyz" {
		many = append(many, adapter.Port{Source: "elm:" + strings.Repeat(string(letter), 70)})
	}
	b.plug(errors.New("a driver is missing"), many...)
	r.shows("slcan:COM3")
	r.everyLook(func() { r.whole(); r.want("A driver is missing.", "slcan:COM3") })
	r.send(sizes[0])
	r.keys("end")
	r.want("▸ Simulated car")
	r.keys("home enter")
	if r.connected(b, "slcan:COM3"); b.joined(&b.closed) != "first" || len(r.car.requests()) > 0 {
		t.Errorf("closed %q, and sent %X", b.closed, r.car.requests())
	}
	r.wantNo("SIMULATOR")
}

func TestASourceThatFailsToOpenLeavesTheOldOne(t *testing.T) {
	r, b := atBench(t)
	r.keys("c down enter socketcand enter broken.quay enter")
	r.shows("it does not answer")
	r.everyLook(func() { r.whole(); r.want("stays on sim:first", "try again") })
	if r.pass(3 * time.Second); r.ended || r.session.shown.Frames == 0 || b.joined(&b.closed) != "" {
		t.Fatal("the first source did not go on")
	}
	r.keys("esc")
	r.want("broken.quay")
	r.send(tea.KeyPressMsg{Code: 'u', Mod: tea.ModCtrl})
	r.keys("pi enter")
	r.connected(b, "socketcand://pi/can0")
}

func TestASourceThatOpensAfterEscIsClosed(t *testing.T) {
	r, b := atBench(t)
	b.slow = make(chan struct{})
	r.keys("c end enter")
	r.want("Opening sim:healthy")
	r.keys("esc esc")
	close(b.slow)
	r.until(func() bool { return b.joined(&b.closed) == "sim:healthy" })
	r.want("sim:first")
}

func TestConnectingWaitsForARoutineAndAsksAboutARecording(t *testing.T) {
	r, b := atBench(t, func(o *Options) { o.Source.Recording = func() (string, error) { return "today.log", nil } })
	r.pass(5 * time.Second)
	r.keys("o open-contactors enter")
	r.await("Holding")
	r.keys("space c")
	r.want("open-contactors is running")
	r.keys("esc")
	r.await("before")
	r.keys("esc c end enter")
	r.pass(time.Second)
	if r.want("ends the recording to today.log"); b.joined(&b.opened) != "" {
		t.Fatal("it opened without an answer")
	}
	r.keys("enter")
	r.connected(b, "sim:healthy")
}

func TestTheLogPicker(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("these names cannot exist there")
	}
	const odd = "a\x1b[2J\n電池\xff.log"
	top := t.TempDir()
	t.Chdir(top)
	err := errors.Join(os.Mkdir("empty", 0o700), os.Mkdir("many", 0o700), os.Symlink("nowhere\n\x1b[2J", "link"))
	for _, name := range []string{odd, ".hidden", "many/" + strings.Repeat("long", 60)} {
		err = errors.Join(err, os.WriteFile(name, nil, 0o600))
	}
	for letter := 'A'; letter <= 'Z'; letter++ {
		err = errors.Join(err, os.WriteFile("many/"+string(letter)+".csv", nil, 0o600))
	}
	if err != nil {
		t.Fatal(err)
	}
	r, b := atBench(t)
	r.keys("c enter")
	r.everyLook(func() { r.whole(); r.want("empty/", "many/", `a\x1b[2J\n`) })
	r.send(sizes[0])
	r.keys("enter enter down")
	r.want("This folder is empty")
	r.keys("left down enter end")
	r.everyLook(func() { r.whole(); r.want("longlong") })
	r.keys("left")
	r.want("▸ many/")
	r.keys("end enter")
	r.want("Cannot open it", "▸ link")
	r.keys("/ " + os.DevNull + " enter")
	r.want("null is a device or a pipe")
	r.click("電池")
	r.click("電池")
	r.connected(b, filepath.Join(top, odd))

	r.keys("c enter /")
	r.send(tea.PasteMsg{Content: `"many/Q.csv"` + "\n"})
	r.keys("enter")
	if r.connected(b, filepath.Join(top, "many", "Q.csv")); !strings.HasSuffix(b.joined(&b.closed), odd) {
		t.Errorf("closed %q", b.closed)
	}
}

func TestTypedPaths(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("HOME", folder)
	t.Setenv("USERPROFILE", folder)
	cases := map[string]string{"~/a.log": filepath.Join(folder, "a.log"), "'a b'": filepath.Join("here", "a b"),
		"~a": filepath.Join("here", "~a"), `"`: filepath.Join("here", `"`), folder: folder}
	if runtime.GOOS == "windows" {
		cases["d:"], cases[`"D:\a b.asc"`], cases[`\\shop\logs`] = `d:\`, `D:\a b.asc`, `\\shop\logs\`
	}
	for typed, want := range cases {
		if got := resolvePath(typed, "here"); got != want {
			t.Errorf("%s is %s, want %s", typed, got, want)
		}
	}
}

func TestASimulatedLogSaysSo(t *testing.T) {
	playing(t, &recording{end: io.EOF}, report.Source{Simulated: true}).want("SIMULATED")
	playing(t, &recording{end: io.EOF}, report.Source{}).wantNo("SIMULATED")
}
