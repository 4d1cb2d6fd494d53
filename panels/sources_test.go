package panels_test

import (
	"encoding/binary"
	"errors"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/charmbracelet/x/ansi"

	"hvdiag/can"
	"hvdiag/diag"
	"hvdiag/diag/profile"
	"hvdiag/internal/sim"
	"hvdiag/internal/testkit/reference"
	"hvdiag/panels"
	"hvdiag/replay"
)

const toTheEnd = time.Duration(1 << 62)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// engine has diagnosed a source up to a time.
func engine(t testing.TB, r can.Reader, until time.Duration, profiles ...string) *diag.Engine {
	t.Helper()
	options := diag.Options{History: true}
	for _, name := range profiles {
		options.Profiles = append(options.Profiles, must(profile.Load(name)))
	}
	e := must(diag.New(options))
	monitor := diag.NewMonitor(r, e)
	for f := new(can.Frame); e.Now() < until; {
		if err := monitor.ReadFrame(f); errors.Is(err, io.EOF) {
			break
		} else if err != nil && !errors.Is(err, can.ErrQuiet) {
			t.Fatal(err)
		}
	}
	return e
}

func car(name string, settings ...string) *sim.Car {
	return must(sim.New(must(must(sim.Load(name)).With(settings...)), sim.Options{}))
}

// simulated is the end of a scenario.
func simulated(t testing.TB, name string, settings ...string) *diag.Snapshot {
	return engine(t, car(name, settings...), toTheEnd).Snapshot()
}

// captured is the end of a real capture.
func captured(t testing.TB, name string, profiles ...string) *diag.Snapshot {
	log := must(replay.Open(reference.Path(t, "captures/"+name)))
	defer log.Close()
	return engine(t, log, toTheEnd, profiles...).Snapshot()
}

// repeated is five seconds of the frames that a function gives for each tenth of a second.
func repeated(t testing.TB, frames func(tick int) []can.Frame) *diag.Snapshot {
	e := engine(t, nil, 0)
	for tick := range 50 {
		for _, f := range frames(tick) {
			f.Time = time.Duration(tick) * 100 * time.Millisecond
			e.Feed(&f)
		}
	}
	return e.Snapshot()
}

// loneLeaf is a Leaf's pack on a bench, with its interlock open.
func loneLeaf(t testing.TB) *diag.Snapshot {
	return repeated(t, func(int) []can.Frame {
		return []can.Frame{must(can.Parse("1DB#0004C262000003B6")), must(can.Parse("1DC#0000000000000000")), must(can.Parse("55B#BBC05500DFC0104E"))}
	})
}

// loneMonitor is an iso175 that measures so many kilohms, and raises its alarm under 100.
func loneMonitor(t testing.TB, kilohms uint16) *diag.Snapshot {
	return repeated(t, func(tick int) []can.Frame {
		f := must(can.Parse("037#0000FE00000001FF"))
		binary.LittleEndian.PutUint16(f.Data[:], kilohms)
		if f.Data[3] = byte(tick); kilohms < 100 {
			f.Data[4] = 0x10
		}
		return []can.Frame{f}
	})
}

type size struct{ width, height int }

// The bodies of windows of 80x24, 120x40 and 200x60.
var (
	small, medium, large = size{80, 20}, size{120, 36}, size{200, 56}
	sizes                = []size{small, medium, large}
	tabs                 = []panels.Tab{panels.HighVoltage, panels.Devices, panels.HVIL, panels.Isolation, panels.Precharge, panels.Findings, panels.Bus}
)

func (z size) of(tab panels.Tab) panels.View {
	return panels.View{Tab: tab, Width: z.width, Height: z.height}
}

// screen is a body as it reads without colour.
type screen string

func read(s *diag.Snapshot, v panels.View) screen { return screen(ansi.Strip(panels.Draw(s, v).Text)) }

// has looks for text, whatever the spacing.
func (s screen) has(text string) bool {
	return strings.Contains(strings.Join(strings.Fields(string(s)), " "), text)
}

func (s screen) shows(t *testing.T, texts ...string) screen {
	t.Helper()
	for _, text := range texts {
		if !s.has(text) {
			t.Errorf("%q is not on the screen:\n%s", text, s)
		}
	}
	return s
}

func (s screen) lacks(t *testing.T, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if s.has(text) {
			t.Errorf("%q is on the screen:\n%s", text, s)
		}
	}
}

// find returns the cell where text first begins.
func (s screen) find(t *testing.T, text string) (x, y int) {
	t.Helper()
	for y, line := range strings.Split(string(s), "\n") {
		if before, _, ok := strings.Cut(line, text); ok {
			return ansi.StringWidth(before), y
		}
	}
	t.Fatalf("%q is not on the screen:\n%s", text, s)
	return 0, 0
}
