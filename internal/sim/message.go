package sim

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"hvdiag/can"
	"hvdiag/can/dbc"
	"hvdiag/diag/profile"
)

// notAvailable is a value that is sent as the signal's "SNA".
var notAvailable = math.NaN()

// message is one id that the car broadcasts.
type message struct {
	id     uint32
	length uint8
	sender node
	period time.Duration // from one frame to the next
	due    time.Duration
	when   func() bool // if set, it is sent only while this holds

	always      []field
	multiplexer *dbc.Signal
	pages       []page // sent in turn
	turn        int
	finish      func(data []byte) // if set, it writes what is no signal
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
	missing   float64 // the value that stands for none
}

func (m *message) encode(f *can.Frame) {
	f.ID, f.Len, f.Flags, f.Bus, f.Lost = m.id, m.length, 0, 0, 0
	data := f.Data[:8]
	clear(data)
	put(data, m.always)
	if len(m.pages) > 0 {
		p := &m.pages[m.turn]
		m.turn = (m.turn + 1) % len(m.pages)
		m.multiplexer.Encode(data, float64(p.number))
		put(data, p.fields)
	}
	if m.finish != nil {
		m.finish(data)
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

// builder wires a vehicle to the messages of its profile. Each call adds to the last message begun.
type builder struct {
	*vehicle
	definitions *profile.Profile
	named       []string // the alerts that the scenario raises by name
	messages    []*message
	message     *message
	layouts     []*dbc.Message
	err         error
}

// send begins a message that is the sum of those DBC layouts, with the first one's length and period.
func (b *builder) send(sender node, layouts ...string) *message {
	b.message, b.layouts = &message{sender: sender}, nil
	for _, name := range layouts {
		layout := b.definitions.Message(name)
		if layout == nil {
			b.fail("message", name)
			return b.message
		}
		b.layouts = append(b.layouts, layout)
	}
	m, first := b.message, b.layouts[0]
	m.id, m.length, m.period = first.ID, uint8(first.Length), cmp.Or(first.Period, time.Second)
	b.messages = append(b.messages, m)
	return m
}

func (b *builder) fail(what, name string) {
	b.err = cmp.Or(b.err, fmt.Errorf("the simulator needs the %s %s, which the profile %s lacks", what, name, b.Profile))
}

// paged has the message go through its pages from first to last, within its period.
func (b *builder) paged(multiplexer string, first, last int) {
	m := b.message
	m.multiplexer = b.signal(multiplexer)
	for n := first; n <= last; n++ {
		m.pages = append(m.pages, page{number: uint64(n)})
	}
	m.period = max(m.period/time.Duration(len(m.pages)), tick)
}

func (b *builder) signal(name string) *dbc.Signal {
	for _, layout := range b.layouts {
		if s := layout.Signal(name); s != nil {
			return s
		}
	}
	b.fail("signal", name)
	return &dbc.Signal{Length: 1, Scale: 1}
}

// number gives a signal its value, in the signal's unit. One on a page that is not sent is left out.
func (b *builder) number(name string, value func() float64) {
	s, m := b.signal(name), b.message
	f := newField(s, value)
	_, number, onPage := s.Page()
	if !onPage {
		m.always = append(m.always, f)
	} else if i := slices.IndexFunc(m.pages, func(p page) bool { return p.number == number }); i >= 0 {
		m.pages[i].fields = append(m.pages[i].fields, f)
	}
}

func newField(s *dbc.Signal, value func() float64) field {
	low, high := 0.0, math.Ldexp(1, s.Length)-1
	if s.Signed {
		low, high = -math.Ldexp(1, s.Length-1), math.Ldexp(1, s.Length-1)-1
	}
	f := field{signal: s, value: value}
	for raw, label := range s.Labels() {
		if x := float64(raw); label == "SNA" {
			f.missing = x*s.Scale + s.Offset
			low, high = choose(x == low, low+1, low), choose(x == high, high-1, high)
		}
	}
	low, high = low*s.Scale+s.Offset, high*s.Scale+s.Offset
	f.low, f.high = min(low, high), max(low, high)
	return f
}

// word gives a signal the value that its table has for a word. names translates the words that
// the table spells otherwise; a word that it lacks is sent as "SNA".
func (b *builder) word(name string, names map[string]string, word func() string) {
	raws := map[string]float64{}
	for raw, label := range b.signal(name).Labels() {
		raws[label] = float64(raw)
	}
	last, value := "", notAvailable
	b.number(name, func() float64 {
		if w := word(); w != last {
			raw, ok := raws[cmp.Or(names[w], w)]
			if last, value = w, raw; !ok {
				value = notAvailable
			}
		}
		return value
	})
}

func (b *builder) flag(name string, set func() bool) {
	b.number(name, func() float64 { return choose(set(), 1.0, 0.0) })
}

func choose[T string | float64 | int](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}

// scaled changes a value's unit.
func scaled(by float64, value func() float64) func() float64 {
	return func() float64 { return by * value() }
}
