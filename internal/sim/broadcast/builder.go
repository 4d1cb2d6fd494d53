package broadcast

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"hvdiag/can/dbc"
	"hvdiag/diag/profile"
	"hvdiag/internal/sim/world"
)

// Builder puts a profile's messages on a bus. Each call adds to the last message begun.
type Builder struct {
	Definitions *profile.Profile
	Message     *Message // the last one begun

	bus     *Bus
	layouts []*dbc.Message
	err     error
}

// NewBuilder returns a builder for that bus.
func NewBuilder(bus *Bus, definitions *profile.Profile) *Builder {
	return &Builder{bus: bus, Definitions: definitions}
}

// Err names the first message or signal that the profile lacks.
func (b *Builder) Err() error { return b.err }

// Send begins a message that is the sum of those DBC layouts, with the first one's length and period.
func (b *Builder) Send(sender world.Node, layouts ...string) *Message {
	b.Message, b.layouts = &Message{Sender: sender}, nil
	for _, name := range layouts {
		layout := b.Definitions.Message(name)
		if layout == nil {
			b.fail("message", name)
			return b.Message
		}
		b.layouts = append(b.layouts, layout)
	}
	m, first := b.Message, b.layouts[0]
	m.ID, m.Length, m.Period = first.ID, uint8(first.Length), cmp.Or(first.Period, time.Second)
	b.bus.messages = append(b.bus.messages, m)
	return m
}

func (b *Builder) fail(what, name string) {
	err := fmt.Errorf("the simulator needs the %s %s, which the profile %s lacks", what, name, b.Definitions.Name)
	b.err = cmp.Or(b.err, err)
}

// Paged has the message go through its pages from first to last, within its period.
func (b *Builder) Paged(multiplexer string, first, last int) {
	m := b.Message
	m.multiplexer = b.signal(multiplexer)
	for n := first; n <= last; n++ {
		m.pages = append(m.pages, page{number: uint64(n)})
	}
	m.Period = max(m.Period/time.Duration(len(m.pages)), world.Tick)
}

func (b *Builder) signal(name string) *dbc.Signal {
	for _, layout := range b.layouts {
		if s := layout.Signal(name); s != nil {
			return s
		}
	}
	b.fail("signal", name)
	return &dbc.Signal{Length: 1, Scale: 1}
}

// Number gives a signal its value, in the signal's unit. One on a page that is not sent is left out.
func (b *Builder) Number(name string, value func() float64) {
	s, m := b.signal(name), b.Message
	f := newField(s, value)
	_, number, onPage := s.Page()
	if !onPage {
		m.always = append(m.always, f)
	} else if i := slices.IndexFunc(m.pages, func(p page) bool { return p.number == number }); i >= 0 {
		m.pages[i].fields = append(m.pages[i].fields, f)
	}
}

// Word gives a signal the value that its table has for a word. names translates the words that
// the table spells otherwise; a word that it lacks is sent as "SNA".
func (b *Builder) Word(name string, names map[string]string, word func() string) {
	raws := map[string]float64{}
	for raw, label := range b.signal(name).Labels() {
		raws[label] = float64(raw)
	}
	raws["SNA"] = world.NotAvailable // as a number it would lie outside the sensor's range
	last, value := "", world.NotAvailable
	b.Number(name, func() float64 {
		if w := word(); w != last {
			raw, ok := raws[cmp.Or(names[w], w)]
			if last, value = w, raw; !ok {
				value = world.NotAvailable
			}
		}
		return value
	})
}

// Flag gives a signal of one bit its value.
func (b *Builder) Flag(name string, set func() bool) {
	b.Number(name, func() float64 { return world.Choose(set(), 1.0, 0.0) })
}

// Scaled changes a value's unit.
func Scaled(by float64, value func() float64) func() float64 {
	return func() float64 { return by * value() }
}

// Value gives a signal a number that is kept elsewhere, with no sensor's error.
func (b *Builder) Value(name string, x *float64) { b.Number(name, func() float64 { return *x }) }

// Constant gives a signal a value that never changes.
func (b *Builder) Constant(name string, x float64) { b.Value(name, &x) }

// Series gives n signals, which are numbered from 1 after a prefix, the values numbered from 0.
func (b *Builder) Series(prefix string, n int, value func(i int) func() float64) {
	for i := range n {
		b.Number(fmt.Sprint(prefix, i+1), value(i))
	}
}
