// Package devicetest checks what a protocol makes of a stream of bytes.
package devicetest

import (
	"fmt"
	"slices"
	"testing"

	"hvdiag/can"
	"hvdiag/can/adapter/internal/device"
)

// Sink notes what a protocol reports, as "132#1027 bus 1 at 5ms", "gap" and so on.
type Sink struct{ Notes []string }

// Frame notes a frame, or "invalid" for one that no bus could carry.
func (s *Sink) Frame(f *can.Frame, stamp device.Stamp) {
	note := f.String()
	if again, err := can.Parse(note); err != nil || again.ID != f.ID || again.Len != f.Len {
		note = "invalid"
	} else if f.Bus != 0 {
		note += fmt.Sprint(" bus ", f.Bus)
	}
	if stamp.Valid && note != "invalid" {
		note += fmt.Sprint(" at ", stamp.Time)
	}
	s.Notes = append(s.Notes, note)
}

// Gap notes "gap".
func (s *Sink) Gap() { s.Notes = append(s.Notes, "gap") }

// Overflow notes "overflow".
func (s *Sink) Overflow() { s.Notes = append(s.Notes, "overflow") }

// Dropped notes "dropped".
func (s *Sink) Dropped(uint32) { s.Notes = append(s.Notes, "dropped") }

// BusError notes "bus error".
func (s *Sink) BusError() { s.Notes = append(s.Notes, "bus error") }

// Decode gives a stream to new parsers in pieces of several sizes, down to single bytes, and
// returns the notes. It fails the test if they depend on the pieces or hold an invalid frame.
func Decode(t *testing.T, stream []byte, parser func(device.Sink) (feed func([]byte))) []string {
	t.Helper()
	var whole Sink
	parser(&whole)(stream)
	for _, size := range []int{1, 2, 3, 7, 13} {
		var split Sink
		feed := parser(&split)
		for piece := range slices.Chunk(stream, size) {
			feed(piece)
		}
		if !slices.Equal(split.Notes, whole.Notes) {
			t.Errorf("%q gives %q whole, and %q in pieces of %d", stream, whole.Notes, split.Notes, size)
		}
	}
	if slices.Contains(whole.Notes, "invalid") {
		t.Errorf("%q gives an invalid frame", stream)
	}
	return whole.Notes
}

// Expect checks what each stream decodes to.
func Expect(t *testing.T, cases map[string][]string, parser func(device.Sink) func([]byte)) {
	t.Helper()
	for stream, want := range cases {
		if got := Decode(t, []byte(stream), parser); !slices.Equal(got, want) {
			t.Errorf("%q gives %q, want %q", stream, got, want)
		}
	}
}

// ExpectNoAllocation checks that a parser allocates nothing for a stream of frames.
func ExpectNoAllocation(t *testing.T, stream string, parser func(device.Sink) func([]byte)) {
	t.Helper()
	var sink counter
	feed, input := parser(&sink), []byte(stream)
	if n := testing.AllocsPerRun(10, func() { feed(input) }); n != 0 || sink.frames == 0 {
		t.Errorf("%v allocations for %q, and %d frames in all", n, stream, sink.frames)
	}
}

type counter struct {
	Sink
	frames int
}

func (c *counter) Frame(*can.Frame, device.Stamp) { c.frames++ }

// Fuzz runs Decode on any input, starting from the cases.
func Fuzz(f *testing.F, cases map[string][]string, parser func(device.Sink) func([]byte)) {
	for stream := range cases {
		f.Add([]byte(stream))
	}
	f.Fuzz(func(t *testing.T, stream []byte) { Decode(t, stream, parser) })
}
