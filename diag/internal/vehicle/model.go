package vehicle

import (
	"maps"
	"slices"
	"time"

	"hvdiag/can"
	"hvdiag/can/dbc"
	"hvdiag/diag/internal/catalogue"
	"hvdiag/diag/internal/reading"
	"hvdiag/internal/j1939"
	"hvdiag/internal/vocab"
)

// Model is a compiled Spec. It never changes, so decoders share it.
type Model struct {
	// Monitor is set for an insulation monitor, whose isolation readings outrank the vehicle's.
	Monitor     bool
	Alerts      []*Alert // those that its DBC files and flags name
	Controllers []Controller
	Polls       []Poll
	ECUs        []ECU
	// Codes says what its alerts and trouble codes mean.
	// LaterCodes outrank them where the condition `later` holds.
	Codes, LaterCodes catalogue.Catalogue
	// OwnCodes are those of their lists that come from the user's files.
	OwnCodes []*catalogue.List
	Identity VINSpec
	Habits   Habits
	Routines Routines
	// Fallback is set for the model of any make that no other knows.
	Fallback bool

	channels     map[Key]*channel
	standard     [can.MaxStandardID + 1]*channel // the same, for quick look-up
	unread       map[Key]*dbc.Message            // the other ids, for `decode` and the Bus tab alone
	byPGN        j1939.Index                     // the ids of the J1939 definitions, read or not
	messages     []*message
	signals      []signal
	fingerprints []fingerprint
	layouts      [][]layoutCase
	sources      [vocab.MaxReadings][]*source
	timed        [vocab.MaxReadings][]int // which of them have a hold
	firstSource  [vocab.MaxReadings]int   // the index of the first among all sources
	flags        []flag
	later        condition
	// wholeOnCondition is set if a fingerprint of the whole bus has a condition, which any frame may meet.
	wholeOnCondition bool
	channelCount     int
	sourceCount      int
	holds            int // how many timers the sources and flags need
}

// Key is an id, with the extended flag as its top bit.
type Key uint32

const extendedKey = 1 << 31

// KeyOf returns a frame's key.
func KeyOf(f *can.Frame) Key { return keyOf(f.ID, f.Is(can.Extended)) }

func keyOf(id uint32, extended bool) Key {
	if extended {
		return Key(id) | extendedKey
	}
	return Key(id)
}

// Controller is one that must keep talking while the contactors are closed.
type Controller struct {
	Name    string
	message *message
	// sends has a message for each id that it sends in a rhythm.
	sends []*message
}

// channel is all that can arrive on one id: a message's layouts, or an ECU's replies.
type channel struct {
	index    int
	messages []*message
	// prefixed is set for replies in extended addressing.
	replies, prefixed bool
	// moves tells, by a source's index, whether its frames can change that.
	moves []bool
	// evidence lists the layouts that its frames can decide, and flags those that they can raise.
	evidence, flags []int
}

// message is a DBC message that the profile uses.
type message struct {
	*dbc.Message
	MessageSpec
	index   int
	channel *channel
	// guard is its Checksum, ready for use.
	guard *guard
	// reply is set if it answers a diagnostic read.
	reply *reply
	// first is the slot of its first signal.
	first int
	// layout is the one that decides whether it is in use, or -1 if it always is.
	layout int
	// readings are all that depend on it.
	readings reading.Mask
	// bits has those of its first eight bytes that a signal uses. It is 0 unless frames that agree in these and in
	// their length can be taken for the same without decoding them.
	bits uint64
	// namesAlerts is set if its signals are alerts, and bricks if they are the voltages of bricks.
	namesAlerts, bricks bool
	// At most one of these is set, for a message of numbered alerts.
	matrix *matrix
	log    *alertLog
	// marksWhole is set if it is in a fingerprint of the whole bus.
	marksWhole bool
	// vinPages is set if it broadcasts the VIN.
	vinPages []uint8
}

// signal is a DBC signal of such a message.
type signal struct {
	*dbc.Signal
	message *message
	// sna lists the raw values that mean "not available".
	sna []uint64
	// jump, if set, is the largest change that is believed at once.
	jump *float64
	// What depends on it: readings and the index of their sources, an alert, a brick.
	sources  []int
	readings reading.Mask
	alert    *Alert
	brick    *brick
}

// fingerprint is a set of messages by which the vehicle is recognised.
type fingerprint struct {
	messages []*message
	when     *expression
	partial  string
	match    Match
}

// layoutCase names the layouts to use while a condition holds.
type layoutCase struct {
	use  []*message
	when *expression
}

// condition is true once its expression has been so for a time. With no expression it always is.
type condition struct {
	when  *expression
	hold  time.Duration
	timer int
}

// source is one way to get a reading from signals.
type source struct {
	condition
	value *expression
	// inputs are the slots whose arrival makes a new sample.
	inputs                 []int
	states                 []state
	worded, followsLink    bool
	otherwise              string
	notAvailable, ceilings []float64
	low, high              float64
}

// state is the word that one of a source's values stands for.
type state struct {
	value float64
	word  string
}

// flag is an alert that is raised while a condition holds.
type flag struct {
	condition
	alert *Alert
}

// brick is where one brick's voltage comes from.
type brick struct {
	number      int
	value, when *expression
}

func (m *Model) channel(key Key) *channel {
	if key <= can.MaxStandardID {
		return m.standard[key]
	}
	return m.channels[m.defined(key)]
}

// defined returns the key of the J1939 definition that stands for a frame with none of its own, or else the same key.
func (m *Model) defined(key Key) Key {
	if !m.byPGN.Empty() && key&extendedKey != 0 && m.channels[key] == nil && m.unread[key] == nil {
		if id, ok := m.byPGN.Find(key.ID()); ok {
			return keyOf(id, true)
		}
	}
	return key
}

// Reads reports whether the model has a use for frames with that key.
func (m *Model) Reads(key Key) bool { return m.channel(key) != nil }

// IDs lists the ids that it reads.
func (m *Model) IDs() []uint32 {
	var ids []uint32
	for _, key := range slices.Sorted(maps.Keys(m.channels)) {
		ids = append(ids, key.ID())
	}
	return ids
}

// Reports tells whether the model has a source for a reading.
func (m *Model) Reports(id vocab.Reading) bool { return len(m.sources[id]) > 0 }

// Signals names those that a reading is taken from.
func (m *Model) Signals(id vocab.Reading) []string {
	var names []string
	for _, s := range m.sources[id] {
		for _, slot := range s.inputs {
			names = appendNew(names, m.signals[slot].message.Name+"."+m.signals[slot].Name)
		}
	}
	return names
}

// HasBricks reports whether it gives each brick's voltage.
func (m *Model) HasBricks() bool {
	return slices.ContainsFunc(m.signals, func(s signal) bool { return s.brick != nil })
}
