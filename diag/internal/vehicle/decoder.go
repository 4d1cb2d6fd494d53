package vehicle

import (
	"encoding/binary"
	"slices"
	"time"

	"hvdiag/can"
	"hvdiag/can/dbc"
	"hvdiag/diag/internal/reading"
	"hvdiag/internal/vocab"
)

const (
	// lengthVotes is how many frames in a row it takes to overturn an id's usual length.
	lengthVotes = 8
	// An id is weighed as evidence of layouts on each of its first eagerFrames, and then on
	// one in lazyStride, a prime so that every page gets its turn.
	eagerFrames = 256
	lazyStride  = 17
)

// Decoder follows one vehicle on one bus.
type Decoder struct {
	*Model
	// Dropped counts frames of the wrong length or checksum.
	Dropped int
	// Chose is set when a firmware layout is told or corrected, and AlertsChanged when an alert
	// is raised or cleared. The caller clears them.
	Chose, AlertsChanged bool

	set       *reading.Set // during Feed
	lines     []line
	arrivals  []arrival
	slots     []slot
	verdicts  []verdict
	horizon   time.Duration            // of the verdict that is being worked out
	winners   [vocab.MaxReadings]int32 // the source that last gave each reading
	chosen    []int                    // each layout's case, or -1
	inUse     []bool
	timers    []timer
	raised    []Raised // every alert that has been, by name
	values    []dbc.Value
	transfers Transfers
	vin       pagedVIN
}

// line is the state of a channel.
type line struct {
	frames, length, votes int
	// dropped counts the frames that did not fit.
	dropped int
}

// arrival is the state of a message.
type arrival struct {
	count, length int
	at, expires   time.Duration
	// bits are the message's, as they were in the last frame.
	bits uint64
}

// timer measures for how long a condition has been true.
type timer struct {
	running     bool
	since, last time.Duration
}

// NewDecoder returns a decoder that has seen nothing.
func (m *Model) NewDecoder() *Decoder {
	d := &Decoder{
		Model: m, lines: make([]line, m.channelCount), arrivals: make([]arrival, len(m.messages)),
		slots: make([]slot, len(m.signals)), inUse: make([]bool, len(m.messages)), timers: make([]timer, m.holds),
		chosen: slices.Repeat([]int{-1}, len(m.layouts)), verdicts: make([]verdict, m.sourceCount),
	}
	for _, message := range m.messages {
		d.inUse[message.index] = message.layout < 0
	}
	return d
}

// Restart makes it one that has seen nothing, but knows the layouts that it has told.
func (d *Decoder) Restart() {
	clear(d.lines)
	clear(d.arrivals)
	clear(d.slots)
	clear(d.verdicts)
	clear(d.timers)
	*d = Decoder{
		Model: d.Model, lines: d.lines, arrivals: d.arrivals, slots: d.slots, timers: d.timers,
		chosen: d.chosen, inUse: d.inUse, values: d.values, verdicts: d.verdicts,
	}
}

// Clone returns a copy that goes its own way.
func (d *Decoder) Clone() *Decoder {
	c := *d
	c.lines, c.arrivals, c.slots = slices.Clone(d.lines), slices.Clone(d.arrivals), slices.Clone(d.slots)
	c.chosen, c.inUse, c.timers = slices.Clone(d.chosen), slices.Clone(d.inUse), slices.Clone(d.timers)
	c.raised, c.values, c.set = slices.Clone(d.raised), nil, nil
	c.transfers, c.verdicts = d.transfers.Clone(), slices.Clone(d.verdicts)
	return &c
}

// Expire makes every signal stale.
func (d *Decoder) Expire() {
	for i := range d.slots {
		d.slots[i].expires, d.slots[i].sent = -1, false
	}
	for i := range d.raised {
		d.raised[i].until = -1
	}
	clear(d.timers)
	clear(d.verdicts)
	d.vin = pagedVIN{}
	d.Dropped += d.transfers.Cut()
}

// Feed decodes a data frame, at the set's time, into the set. It reports whether the frame was the vehicle's.
func (d *Decoder) Feed(f *can.Frame, set *reading.Set) bool {
	if f.Lost > 0 {
		d.Dropped += d.transfers.Cut()
	}
	c := d.channel(KeyOf(f))
	if c == nil {
		return false
	}
	d.set = set
	data, l := f.Payload(), &d.lines[c.index]
	if c.replies {
		if data = d.wholeReply(c, f); data == nil {
			return false
		}
	} else if !c.fits(data) || !d.usual(l, len(data)) {
		d.Dropped, l.dropped = d.Dropped+1, l.dropped+1
		return false
	}

	l.frames++
	weighed := l.frames < eagerFrames || l.frames%lazyStride == 0
	var due reading.Mask
	for _, m := range c.messages {
		if (weighed || !d.rejected(m)) && (len(c.messages) == 1 || m.fits(data)) {
			due.Merge(d.decode(m, data, binary.LittleEndian.Uint64(f.Data[:])))
		}
	}
	if weighed {
		for _, layout := range c.evidence {
			d.choose(layout)
		}
	}
	for id := range due.All() {
		d.resolve(id, c)
	}
	for _, i := range c.flags {
		d.judgeFlag(&d.flags[i])
	}
	return true
}

// rejected reports whether another layout has been chosen in a message's place.
func (d *Decoder) rejected(m *message) bool { return !d.inUse[m.index] && d.chosen[m.layout] >= 0 }

func (c *channel) fits(data []byte) bool {
	for _, m := range c.messages {
		if m.fits(data) {
			return true
		}
	}
	return false
}

func (m *message) fits(data []byte) bool {
	if m.reply != nil {
		return m.reply.fits(data, m.Lengths)
	}
	return slices.Contains(m.Lengths, len(data)) && (m.guard == nil || m.guard.holds(data))
}

// usual reports whether a length is the id's usual one. Where firmwares differ in length,
// a frame that was cut short must not pass for another firmware's.
func (d *Decoder) usual(l *line, length int) bool {
	if length != l.length {
		if l.votes > 1 {
			l.votes--
			return false
		}
		clear(d.verdicts)
	}
	l.length, l.votes = length, min(l.votes+1, lengthVotes)
	return true
}

// decode fills a message's slots, and returns the readings that depend on them. head is the frame's first
// eight bytes.
func (d *Decoder) decode(m *message, data []byte, head uint64) (due reading.Mask) {
	a := &d.arrivals[m.index]
	first := a.count == 0 || a.length != len(data)
	if first {
		clear(d.verdicts)
	}
	before := a.bits
	a.count, a.at, a.length, a.bits = a.count+1, d.set.Now, len(data), head&m.bits
	if m.vinPages != nil && len(data) > 0 {
		d.vin.take(m.vinPages, data)
	}
	if m.bits != 0 && a.bits == before && !first {
		due, a.expires = m.readings, d.renew(m)
	} else if due = d.fill(m, data); len(d.values) > 0 {
		a.expires = d.slots[m.first+d.values[len(d.values)-1].Index].expires
	}
	if !d.inUse[m.index] {
		return due
	}
	if m.matrix != nil {
		d.takeMatrix(m.matrix, data, a.expires)
	} else if m.log != nil {
		d.takeLog(m.log, data)
	}
	if !m.namesAlerts && !m.bricks {
		return due
	}
	for i := range d.values {
		v := &d.values[i]
		signal, s := &d.signals[m.first+v.Index], &d.slots[m.first+v.Index]
		if signal.alert != nil {
			d.setAlert(signal.alert, v.Raw != 0, s.expires)
		}
		if signal.brick != nil {
			d.setBrick(signal.brick, s)
		}
	}
	return due
}

// value returns a signal's current value, whether or not its layout is in use.
func (d *Decoder) value(index int) float64 {
	if s := &d.slots[index]; d.current(s) && !s.sna {
		d.horizon = min(d.horizon, s.expires)
		return s.value
	}
	return unknown
}

func (d *Decoder) current(s *slot) bool { return s.frame > 0 && d.set.Now <= s.expires }

// choose takes the first of a layout's cases that is true. Only a stronger case can overturn it later.
func (d *Decoder) choose(layout int) {
	cases := d.layouts[layout]
	for i := 0; i < len(cases) && i != d.chosen[layout]; i++ {
		if !isTrue(cases[i].when.eval(d)) {
			continue
		}
		d.chosen[layout] = i
		for _, m := range d.messages {
			if use := slices.Contains(cases[i].use, m); m.layout == layout && use != d.inUse[m.index] {
				d.inUse[m.index], d.Chose = use, true
				clear(d.verdicts)
			}
		}
		return
	}
}
