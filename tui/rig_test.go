package tui

import (
	"context"
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"hvdiag/can"
	"hvdiag/diag/report"
	"hvdiag/internal/sim"
	"hvdiag/panels"
	"hvdiag/routines"
)

// rig drives a model as Bubble Tea would, on a clock of its own.
type rig struct {
	testing.TB
	*model
	car   *gatedCar
	wall  time.Time
	bells int
	ended bool
}

func newRig(t testing.TB, o Options) *rig {
	if o.Routines.Journal == "" {
		o.Routines.Journal = filepath.Join(t.TempDir(), "journal.jsonl")
	}
	m, err := newModel(context.Background(), o, panels.Theme{})
	if err != nil {
		t.Fatal(err)
	}
	r := &rig{TB: t, model: m, wall: m.notices.now}
	r.send(m.journal.read()())
	r.send(tea.WindowSizeMsg{Width: 120, Height: 40})
	return r
}

// recording is a log in memory.
type recording struct {
	frames []can.Frame
	end    error
}

func (r *recording) ReadFrame(f *can.Frame) error {
	if len(r.frames) == 0 {
		return r.end
	}
	*f, r.frames = r.frames[0], r.frames[1:]
	return nil
}

func simulate(t testing.TB, name string, options sim.Options, with ...string) *sim.Car {
	scenario, err := sim.Load(name)
	if err == nil {
		scenario, err = scenario.With(with...)
	}
	if err != nil {
		t.Fatal(err)
	}
	car, err := sim.New(scenario, options)
	if err != nil {
		t.Fatal(err)
	}
	return car
}

func record(t testing.TB, scenario string) *recording {
	car, log := simulate(t, scenario, sim.Options{}), &recording{end: io.EOF}
	for {
		var f can.Frame
		if err := car.ReadFrame(&f); err == nil {
			log.frames = append(log.frames, f)
		} else if errors.Is(err, io.EOF) {
			return log
		}
	}
}

// playing returns a rig on a log that has been read, at its start.
func playing(t testing.TB, log can.Reader, about report.Source) *rig {
	r := newRig(t, Options{Source: Source{Frames: log, Describe: func() report.Source { return about }}})
	t.Cleanup(r.close)
	r.session.read()
	r.pass(0)
	return r
}

// gatedCar is a simulated car that goes only as far in time as the test has let it.
type gatedCar struct {
	*sim.Car
	mu         sync.Mutex
	now, until time.Duration
	sent       [][]byte
	// deaf makes it lose what is written.
	deaf    bool
	arrived chan struct{}
}

func (c *gatedCar) ReadFrame(f *can.Frame) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.now < c.until {
		err := c.Car.ReadFrame(f)
		c.now = f.Time
		return err
	}
	if c.arrived != nil {
		close(c.arrived)
		c.arrived = nil
	}
	c.mu.Unlock()
	time.Sleep(200 * time.Microsecond) // as a quiet bus does
	c.mu.Lock()
	f.Time = c.now
	return can.ErrQuiet
}

func (c *gatedCar) WriteFrame(f *can.Frame) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.sent = append(c.sent, slices.Clone(f.Payload())); c.deaf {
		return nil
	}
	return c.Car.WriteFrame(f)
}

func (c *gatedCar) allow(d time.Duration) <-chan struct{} {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.until, c.arrived = c.now+d, make(chan struct{})
	return c.arrived
}

func (c *gatedCar) requests() [][]byte {
	c.mu.Lock()
	defer c.mu.Unlock()
	return slices.Clone(c.sent)
}

func (c *gatedCar) First() Scenario { return Scenario{"first", "The first scenario."} }

func (c *gatedCar) Scenarios() (list []Scenario) {
	for _, s := range sim.Scenarios() {
		list = append(list, Scenario{s.Name, s.Description})
	}
	return list
}

func (c *gatedCar) Switch(name string) error {
	scenario, err := sim.Load(name)
	if err != nil {
		return err
	}
	return c.Car.Switch(scenario)
}

// driving returns a rig on the simulator, with options that a test may change.
func driving(t testing.TB, scenario string, change ...func(*Options)) *rig {
	car := &gatedCar{Car: simulate(t, scenario, sim.Options{Endless: true})}
	bindings, err := routines.ParseBindings("simulator", sim.Bindings())
	if err != nil {
		t.Fatal(err)
	}
	o := Options{
		Source: Source{Frames: car, Simulator: car, Describe: func() report.Source { return report.Source{Name: "socketcan:can0"} }},
		Routines: routines.Options{Source: "sim:" + scenario, Writer: car, Bindings: []*routines.Bindings{bindings},
			Transient: true, Terms: routines.Terms{Write: "--allow-write", Guided: "--guided"},
			SimulatorKey: func(_ context.Context, level byte, seed []byte) ([]byte, error) { return sim.Key(level, seed), nil }},
	}
	for _, apply := range change {
		apply(&o)
	}
	r := newRig(t, o)
	r.car = car
	go r.session.read()
	t.Cleanup(func() {
		car.allow(time.Hour)
		r.close()
	})
	return r
}

func (r *rig) send(msg tea.Msg) {
	r.Update(msg)
	r.ended = r.quitting && r.workshop.run == nil
}

// pass lets time go by, and ends with a tick.
func (r *rig) pass(d time.Duration) {
	if r.car != nil {
		<-r.car.allow(d)
	}
	r.wall = r.wall.Add(d)
	r.send(tickMsg(r.wall))
	for _, command := range r.commands[1:] { // the first waits for the next tick
		if msg := command(); msg == (tea.RawMsg{Msg: "\a"}) {
			r.bells++
		} else {
			defer r.send(msg)
		}
	}
}

// await lets up to a simulated minute go by until the screen shows a text.
func (r *rig) await(text string) {
	r.Helper()
	for range 240 {
		if r.pass(250 * time.Millisecond); strings.Contains(r.text(), text) {
			return
		}
	}
	r.want(text)
}

var keyCodes = map[string]rune{"enter": tea.KeyEnter, "esc": tea.KeyEscape, "tab": tea.KeyTab, "space": tea.KeySpace, "backspace": tea.KeyBackspace,
	"up": tea.KeyUp, "down": tea.KeyDown, "left": tea.KeyLeft, "right": tea.KeyRight, "home": tea.KeyHome, "end": tea.KeyEnd}

// keys presses named keys, and types any other word.
func (r *rig) keys(words string) {
	for word := range strings.FieldsSeq(words) {
		if code, named := keyCodes[word]; named {
			r.send(tea.KeyPressMsg{Code: code})
			continue
		}
		for _, c := range word {
			r.send(tea.KeyPressMsg{Code: c, Text: string(c)})
		}
	}
}

// click clicks on the first cell of the last place where a text shows.
func (r *rig) click(text string) {
	r.Helper()
	r.want(text)
	for y, line := range slices.Backward(strings.Split(r.text(), "\n")) {
		if before, _, found := strings.Cut(line, text); found {
			r.send(tea.MouseClickMsg{X: ansi.StringWidth(before), Y: y, Button: tea.MouseLeft})
			return
		}
	}
}

func (r *rig) text() string { return ansi.Strip(r.View().Content) }

func (r *rig) want(texts ...string) {
	r.Helper()
	for _, text := range texts {
		if !strings.Contains(r.text(), text) {
			r.Fatalf("the screen lacks %q:\n%s", text, r.text())
		}
	}
}

func (r *rig) wantNo(text string) {
	r.Helper()
	if strings.Contains(r.text(), text) {
		r.Fatalf("the screen shows %q:\n%s", text, r.text())
	}
}
