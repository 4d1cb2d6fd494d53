package vehicle

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"hvdiag/diag/internal/reading"
)

// resolve works a reading out afresh, as a frame has come on a channel. The first source with a
// valid value wins. If signals are arriving but none gives one, the reading says so at once, and
// does not keep its old value.
func (d *Decoder) resolve(id reading.ID, c *channel) {
	sources := d.sources[id]
	for i := range sources {
		if s := &sources[i]; s.hold > 0 {
			d.met(&s.condition) // its timer runs even while another source wins
		}
	}
	standing := d.set.Valid(id) && d.set.Samples[id].Monitor == d.Monitor && !d.set.Samples[id].Derived
	var best, sample reading.Sample
	for i := range sources {
		s := &sources[i]
		if standing && i <= d.winners[id] && !slices.Contains(s.channels, c) {
			if i == d.winners[id] {
				return
			}
			continue
		}
		if d.sample(s, &sample) && (sample.State == reading.Valid || best.State == reading.Unseen) {
			if best = sample; best.State == reading.Valid {
				d.winners[id] = i
				break
			}
		}
	}
	if best.State != reading.Unseen && d.outranks(id, &best) {
		best.Monitor = d.Monitor
		d.set.Put(id, best)
	}
}

// doubtful is in ohms: less than this is near the limit of some pack.
const doubtful = 1e6

// outranks settles which of a vehicle and a monitor gives a reading that both have: the monitor
// on isolation, unless the vehicle has worse news, and the vehicle on all else.
func (d *Decoder) outranks(id reading.ID, sample *reading.Sample) bool {
	other := &d.set.Samples[id]
	if other.Monitor == d.Monitor || !d.set.Valid(id) {
		return true
	}
	if sample.State != reading.Valid {
		return false
	}
	vehicle, monitor := sample, other
	if d.Monitor {
		vehicle, monitor = other, sample
	}
	words := id.Spec().Words
	vehicleWins := !strings.HasPrefix(id.Spec().Name, "isolation.") ||
		(id == reading.IsolationResistance && vehicle.Number < min(monitor.Number, doubtful)) ||
		(id == reading.IsolationStatus && slices.Index(words, vehicle.Word) > slices.Index(words, monitor.Word))
	return vehicleWins != d.Monitor
}

// sample reads a source, if any of its signals is current.
func (d *Decoder) sample(s *source, sample *reading.Sample) bool {
	newest := d.newest(s.inputs)
	if newest == nil {
		return false
	}
	*sample = reading.Sample{State: reading.NotAvailable, At: newest.at, Expires: newest.expires, Period: newest.period, Frame: newest.frame}
	if !d.met(&s.condition) {
		return true
	}
	if s.value == nil {
		sample.State, sample.Word = reading.Valid, s.otherwise
		return true
	}
	switch value := s.value.eval(d); {
	case !known(value) || slices.Contains(s.notAvailable, value):
	case len(s.states) > 0:
		if sample.Word = cmp.Or(s.states[value], s.otherwise); sample.Word != "" {
			sample.State = reading.Valid
		}
	case value < s.low || value > s.high:
		sample.State = reading.Implausible
	default:
		sample.State, sample.Number, sample.Step = reading.Valid, value, s.value.step
		sample.AtLeast = slices.Contains(s.ceilings, value)
	}
	return true
}

// newest returns the latest to arrive of those slots that are current and in use, or nil.
func (d *Decoder) newest(slots []int) *slot {
	var newest *slot
	for _, index := range slots {
		s := &d.slots[index]
		if d.current(s) && d.inUse[d.signals[index].message.index] && (newest == nil || s.frame > newest.frame) {
			newest = s
		}
	}
	return newest
}

// met judges a condition. One with a hold is never met in a log with no times.
func (d *Decoder) met(c *condition) bool {
	if c.when == nil {
		return true
	}
	now := isTrue(c.when.eval(d))
	if c.hold == 0 {
		return now
	}
	t := &d.timers[c.timer]
	if !t.running || d.set.Now-t.last > max(c.hold, periodsOfLife*firstPeriod) {
		t.since = d.set.Now
	}
	t.running, t.last = now, d.set.Now
	return now && d.set.Now-t.since >= c.hold
}

func (d *Decoder) judgeFlag(f *flag) {
	met := d.met(&f.condition)
	if newest := d.newest(f.when.slots); newest != nil {
		d.setAlert(f.alert, met, newest.expires)
	}
}

func (d *Decoder) setAlert(alert int, raised bool, until time.Duration) {
	if raised != (d.set.Now <= d.raised[alert]) {
		d.AlertsChanged = true
	}
	if d.raised[alert] = -1; raised {
		d.raised[alert] = until
	}
}

func (d *Decoder) setBrick(b *brick, s *slot) {
	sample := reading.Brick{State: reading.NotAvailable, At: s.at, Expires: s.expires, Frame: s.frame}
	switch volts, plausible := b.value.eval(d), reading.BrickMin.Spec(); {
	case !known(volts) || (b.when != nil && !isTrue(b.when.eval(d))):
	case volts < plausible.Min || volts > plausible.Max:
		sample.State = reading.Implausible
	default:
		sample.State, sample.Volts, sample.Again = reading.Valid, volts, d.set.Bricks[b.number-1].State == reading.Valid
		d.set.BrickCount = max(d.set.BrickCount, b.number)
	}
	d.set.Bricks[b.number-1] = sample
}
