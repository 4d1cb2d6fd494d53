package vehicle

import (
	"math"
	"slices"
	"time"

	"hvdiag/can/dbc"
	"hvdiag/diag/internal/reading"
)

const (
	// A signal is stale after this many of its periods, and no sooner than shortestLife.
	periodsOfLife = 3
	shortestLife  = time.Second
	// firstPeriod is assumed for a signal with no cycle time until it has come twice.
	firstPeriod = time.Second
)

// slot is the state of a signal.
type slot struct {
	raw                  uint64
	value, highest       float64
	at, expires, period  time.Duration
	changedAt            time.Duration
	frame                uint64
	repeats, changes     int
	sna, changed, polled bool
	// lastSent is the last value on the bus, believed or not, once sent is set. Only a signal with a jump keeps it.
	sent     bool
	lastSent float64
}

// change stores a value whose bits differ from the last one's, or that is the first.
func (s *slot) change(v *dbc.Value, of *signal, now time.Duration) {
	switch {
	case s.frame == 0:
		s.highest = math.Inf(-1)
	case v.Physical == s.value:
		s.repeat()
	default:
		s.repeats, s.changes, s.changed, s.changedAt = 0, s.changes+1, true, now
	}
	s.raw, s.value, s.sna, s.polled = v.Raw, v.Physical, slices.Contains(of.sna, v.Raw), of.message.reply != nil
	if !s.sna && s.value > s.highest {
		s.highest = s.value
	}
}

func (s *slot) repeat() { s.repeats, s.changes = s.repeats+1, 0 }

// learn follows the period of a signal whose message has no cycle time.
func (s *slot) learn(m *message, now time.Duration) {
	switch {
	case s.frame == 0 && m.reply != nil:
		s.period = m.reply.Every
	case s.frame == 0:
		s.period = firstPeriod
	default: // let no single gap count for much
		s.period += (min(now-s.at, 2*s.period+firstPeriod) - s.period) / 4
	}
}

// usedBits returns the bits that some signals take of a frame, with byte 0 lowest. It returns 0 unless each is in
// every frame of that length, within its first eight bytes, and never a NaN, which equals nothing.
func usedBits(signals []*dbc.Signal, length int) (used uint64) {
	for _, s := range signals {
		if s.Multiplexer || s.Float {
			return 0
		}
		for i := range s.Length {
			bit := s.Start + i
			if s.BigEndian {
				bit = (s.Start ^ 7 + i) ^ 7
			}
			if bit >= 8*min(length, 8) {
				return 0
			}
			used |= 1 << bit
		}
	}
	return used
}

// renew is fill for a frame that repeats the last one's bits. It returns when the slots expire.
func (d *Decoder) renew(m *message) time.Duration {
	now, frame := d.set.Now, d.set.Frame
	expires := now + life(m.MessageSpec.Period)
	slots := d.slots[m.first:][:len(m.Signals)]
	for i := range slots {
		s := &slots[i]
		if now > s.expires {
			d.void(&d.signals[m.first+i])
		}
		s.repeat()
		s.at, s.frame, s.expires = now, frame, expires
	}
	return expires
}

func life(period time.Duration) time.Duration { return max(periodsOfLife*period, shortestLife) }

// fill decodes a message into its slots, and returns the readings that depend on those that it holds.
func (d *Decoder) fill(m *message, data []byte) (due reading.Mask) {
	if m.reply != nil && !m.reply.inDBC {
		d.values = m.reply.decode(d.values[:0], data)
	} else {
		d.values = m.Decode(d.values[:0], data)
	}
	if m.Jumps != nil {
		d.values = d.withoutJumps(m, d.values)
	}
	now, frame := d.set.Now, d.set.Frame
	signals, slots := d.signals[m.first:], d.slots[m.first:]
	for i := range d.values {
		v := &d.values[i]
		signal, s := &signals[v.Index], &slots[v.Index]
		same := v.Raw == s.raw && v.Physical == s.value && s.frame > 0
		if same {
			s.repeat()
		} else {
			s.change(v, signal, now)
		}
		if m.MessageSpec.Period > 0 {
			s.period = m.MessageSpec.Period
		} else {
			s.learn(m, now)
		}
		expires := now + life(s.period)
		if m.Event {
			expires = reading.Forever
		}
		if !same || now > s.expires || expires < s.expires {
			d.void(signal)
		}
		s.at, s.frame, s.expires = now, frame, expires
		due.Merge(signal.readings)
	}
	return due
}
