package broadcast

import (
	"math"
	"time"

	"hvdiag/can"
	"hvdiag/can/dbc"
	"hvdiag/internal/sim/world"
)

// Message is one id that the car broadcasts.
type Message struct {
	ID     uint32
	Length uint8
	Sender world.Node
	Period time.Duration     // from one frame to the next
	When   func() bool       // if set, it is sent only while this holds
	Finish func(data []byte) // if set, it writes what is no signal, such as a checksum
	// Withheld, if set, keeps it off the bus while this holds, and leaves the noise of the others as it is.
	Withheld func() bool
	Turn     int // the page that is sent next

	due         time.Duration
	always      []field
	multiplexer *dbc.Signal
	pages       []page // sent in turn
}

type page struct {
	number uint64
	fields []field
}

// field is a signal with where its value comes from.
type field struct {
	signal    *dbc.Signal
	value     func() float64
	low, high float64 // where its sensor saturates
	missing   float64 // the value that stands for none: its "SNA", or else its greatest
}

func (m *Message) encode(f *can.Frame) {
	f.ID, f.Len, f.Flags, f.Bus, f.Lost = m.ID, m.Length, 0, 0, 0
	data := f.Data[:8]
	clear(data)
	put(data, m.always)
	if len(m.pages) > 0 {
		p := &m.pages[m.Turn]
		m.Turn = (m.Turn + 1) % len(m.pages)
		m.multiplexer.Encode(data, float64(p.number))
		put(data, p.fields)
	}
	if m.Finish != nil {
		m.Finish(data)
	}
}

func put(data []byte, fields []field) {
	for i := range fields {
		f := &fields[i]
		switch x := f.value(); {
		case math.IsNaN(x):
			f.signal.Encode(data, f.missing)
		case x < f.low:
			f.signal.Encode(data, f.low)
		case x > f.high:
			f.signal.Encode(data, f.high)
		default:
			f.signal.Encode(data, x)
		}
	}
}

func newField(s *dbc.Signal, value func() float64) field {
	low, high := 0.0, math.Ldexp(1, s.Length)-1
	if s.Signed {
		low, high = -math.Ldexp(1, s.Length-1), math.Ldexp(1, s.Length-1)-1
	}
	f := field{signal: s, value: value, missing: high*s.Scale + s.Offset}
	for raw, label := range s.Labels() {
		if x := float64(raw); label == "SNA" {
			f.missing = x*s.Scale + s.Offset
			low, high = world.Choose(x == low, low+1, low), world.Choose(x == high, high-1, high)
		}
	}
	low, high = low*s.Scale+s.Offset, high*s.Scale+s.Offset
	f.low, f.high = min(low, high), max(low, high)
	return f
}
