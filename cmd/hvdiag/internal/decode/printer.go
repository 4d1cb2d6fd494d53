// Package decode prints the signals of frames, as text, JSON Lines or CSV.
package decode

import (
	"bytes"
	"fmt"
	"io"
	"time"

	"hvdiag/can"
	"hvdiag/can/dbc"
)

// format is one way of printing.
type format interface {
	header() string
	// name prepares a message's name for line.
	name(name string) string
	// signal prepares what goes before and after each of a signal's values.
	signal(s *dbc.Signal) (before, after string)
	// value sets a cell: its share of the values of a line, and of its labels if those are kept apart.
	value(c *cell, s *dbc.Signal, raw uint64)
	// line appends all that is printed of a frame.
	line(b []byte, f *can.Frame, at time.Duration, name string, values, labels []byte) []byte
}

var formats = map[string]format{"text": text{}, "jsonl": jsonLines{}, "csv": csv{}}

// Printer prints frames. What it is given appears within a moment, however slowly frames come.
type Printer struct {
	format   format
	filter   Filter
	out      *output
	messages map[*dbc.Message]*message

	decoded        []dbc.Value
	values, labels []byte            // of the last frame with several definitions
	joins          int64             // counts such frames
	lastJoins      map[string]*int64 // by the name of a signal
}

// message is what was last printed for one definition. Most frames repeat the last one of their
// id, and most others differ from it in a counter and a checksum, so little is formatted twice.
type message struct {
	name           string
	cells          []*cell // by signal; nil for one that the filter leaves out
	present        []*cell // those that the payload holds
	seen           bool
	payload        []byte
	values, labels []byte
}

// cell is one signal's last value, as printed.
type cell struct {
	before, after string
	lastJoin      *int64 // shared by all signals of its name
	raw           uint64
	value, label  []byte
}

// CheckFormat refuses a format that there is not.
func CheckFormat(name string) error {
	if formats[name] == nil {
		return fmt.Errorf("--format %s is not known: use text, jsonl or csv", name)
	}
	return nil
}

// NewPrinter returns a Printer for a format that CheckFormat accepts. It must be closed.
func NewPrinter(w io.Writer, format string, filter Filter) *Printer {
	p := &Printer{
		format: formats[format], filter: filter, out: newOutput(w),
		messages: map[*dbc.Message]*message{}, lastJoins: map[string]*int64{},
	}
	_ = p.out.commit(append(p.out.begin(), p.format.header()...)) // a failure stays, for Print or Close to report
	return p
}

// Print prints a data frame that came some time after the first, by the one or more definitions
// that apply to it. They make one line, under the name of the first.
func (p *Printer) Print(f *can.Frame, at time.Duration, definitions []*dbc.Message) (printed bool, err error) {
	first := p.update(definitions[0], f.Payload())
	values, labels := first.values, first.labels
	if len(definitions) > 1 {
		values, labels = p.join(definitions, f.Payload())
	}
	if len(values) == 0 && len(p.filter) > 0 {
		return false, nil
	}
	return true, p.out.commit(p.format.line(p.out.begin(), f, at, first.name, values, labels))
}

// join puts the values of several definitions together. A signal that they share, such as their
// multiplexer, comes once.
func (p *Printer) join(definitions []*dbc.Message, payload []byte) (values, labels []byte) {
	p.joins++
	values, labels = p.values[:0], p.labels[:0]
	for _, d := range definitions {
		for _, c := range p.update(d, payload).present {
			if *c.lastJoin != p.joins {
				*c.lastJoin = p.joins
				values, labels = append(values, c.value...), append(labels, c.label...)
			}
		}
	}
	p.values, p.labels = values, labels
	return values, labels
}

// Close writes what is left.
func (p *Printer) Close() error { return p.out.close() }

func (p *Printer) update(d *dbc.Message, payload []byte) *message {
	m := p.messages[d]
	if m == nil {
		m = p.prepare(d)
		p.messages[d] = m
	}
	if m.cells == nil || m.seen && bytes.Equal(m.payload, payload) {
		return m
	}
	m.seen, m.payload = true, append(m.payload[:0], payload...)
	present, values, labels := m.present[:0], m.values[:0], m.labels[:0]
	p.decoded = d.Decode(p.decoded[:0], payload)
	for _, v := range p.decoded {
		c := m.cells[v.Index]
		if c == nil {
			continue
		}
		if c.raw != v.Raw || c.value == nil {
			c.raw = v.Raw
			p.format.value(c, d.Signals[v.Index], v.Raw)
		}
		present, values = append(present, c), append(values, c.value...)
		if len(c.label) > 0 {
			labels = append(labels, c.label...)
		}
	}
	m.present, m.values, m.labels = present, values, labels
	return m
}

func (p *Printer) prepare(d *dbc.Message) *message {
	m := &message{name: p.format.name(d.Name)}
	for i, s := range d.Signals {
		if !p.filter.passes(d, s) {
			continue
		}
		if m.cells == nil {
			m.cells = make([]*cell, len(d.Signals))
		}
		if p.lastJoins[s.Name] == nil {
			p.lastJoins[s.Name] = new(int64)
		}
		c := &cell{lastJoin: p.lastJoins[s.Name]}
		c.before, c.after = p.format.signal(s)
		m.cells[i] = c
	}
	return m
}
