// Package dbc reads DBC files, and decodes and encodes the signals that they describe.
//
// It never invents a value: one outside its stated range is not clamped, and a signal that a
// short frame does not hold is left out. A line that cannot be read costs that line and gives
// a warning.
//
// Everything here is made by Parse or Load and must not be changed afterwards. It may then be
// used from many goroutines at once.
package dbc

import (
	"time"

	"hvdiag/internal/j1939"
)

// Database is the content of one DBC file.
type Database struct {
	// Messages are in the order of the file.
	Messages []*Message
	// Warnings say what was left out or mended, each as "file:line: what and why".
	Warnings []string

	byID  map[uint32]*Message // by key
	byPGN j1939.Index
}

// Find returns the message with an id, or else the J1939 message with its PGN, or nil.
func (d *Database) Find(id uint32, extended bool) *Message {
	m := d.byID[key(id, extended)]
	if m == nil && extended {
		if defined, ok := d.byPGN.Find(id); ok {
			return d.byID[key(defined, true)]
		}
	}
	return m
}

// extendedBit marks a 29-bit id in a DBC file.
const extendedBit = 1 << 31

func key(id uint32, extended bool) uint32 {
	if extended {
		return id | extendedBit
	}
	return id
}

// Message describes the frames of one id.
type Message struct {
	ID       uint32
	Extended bool
	J1939    bool // the file says so, and the message is that of any id with its PGN
	Name     string
	Sender   string // "" if the file names none
	Comment  string
	Length   int           // bytes
	Period   time.Duration // the attribute GenMsgCycleTime; 0 if unknown
	Signals  []*Signal     // in the order of the file

	always []*Signal // those that depend on no multiplexer
}

// Value is one signal's value in one frame.
type Value struct {
	Index    int    // into Message.Signals
	Raw      uint64 // the bits as they stand in the frame, with no sign extension
	Physical float64
}

// Signal returns the first signal with a name, or nil.
func (m *Message) Signal(name string) *Signal {
	for _, s := range m.Signals {
		if s.Name == name {
			return s
		}
	}
	return nil
}

// Decode appends the signals that data holds, which may be of any length. They come in the
// order of the file, except that a page's signals follow their multiplexer.
// It allocates nothing if dst has room.
func (m *Message) Decode(dst []Value, data []byte) []Value { return decode(dst, m.always, data) }

func decode(dst []Value, signals []*Signal, data []byte) []Value {
	for _, s := range signals {
		if len(data) < s.bits.needs {
			continue
		}
		raw := s.bits.read(data)
		dst = append(dst, Value{Index: s.index, Raw: raw, Physical: s.physical(raw)})
		if s.direct {
			if raw < uint64(len(s.pages)) {
				dst = decode(dst, s.pages[raw].signals, data)
			}
			continue
		}
		for i := range s.pages {
			if p := &s.pages[i]; p.holds(raw) {
				dst = decode(dst, p.signals, data)
			}
		}
	}
	return dst
}
