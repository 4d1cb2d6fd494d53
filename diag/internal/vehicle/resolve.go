package vehicle

import (
	"slices"
	"strings"

	"hvdiag/diag/internal/reading"
	"hvdiag/internal/vocab"
)

// resolve works a reading out afresh, as a frame has come on a channel. The first source with a
// valid value wins. If signals are arriving but none gives one, the reading says so at once, and
// does not keep its old value.
func (d *Decoder) resolve(id vocab.Reading, c *channel) {
	for _, timed := range d.timed[id] {
		d.met(timed) // its timer runs even while another source wins
	}
	old, winner := &d.set.Samples[id], -1
	if d.set.Valid(id) && old.Monitor == d.Monitor && !old.Derived {
		winner = d.winners[id]
	}
	var best outcome
	for i := range d.sources[id] {
		s := &d.sources[id][i]
		if i <= winner && !slices.Contains(s.channels, c) {
			if i == winner {
				return
			}
			continue
		}
		if o := d.sample(s); o.state == reading.Valid {
			best, d.winners[id] = o, i
			break
		} else if best.state == reading.Unseen || (o.failed && !best.failed) {
			best = o
		}
	}
	if best.state == reading.Unseen {
		return
	}
	var sample reading.Sample
	if best.fill(&sample, d.Monitor); d.outranks(id, &sample) {
		d.set.Put(id, &sample)
	}
}

// outcome is what a source gives. It is small, so that it stays in registers.
type outcome struct {
	state reading.State
	// failed is set if the source applies, and the car sends it with no usable value.
	failed bool
	source *source
	// slot is the newest of its inputs.
	slot   *slot
	number float64
}

func (o outcome) fill(s *reading.Sample, monitor bool) {
	s.State, s.Monitor, s.Polled = o.state, monitor, o.slot.polled
	s.FollowsLink = o.source.followsLink
	s.At, s.Expires, s.Period, s.Frame = o.slot.at, o.slot.expires, o.slot.period, o.slot.frame
	switch {
	case o.state == reading.Implausible:
		s.Number = o.number
	case o.state != reading.Valid:
		s.Declined = o.failed
	case o.source.worded:
		s.Word = vocab.Word(o.source.word(o.number))
	default:
		s.Number, s.Step, s.AtLeast = o.number, o.source.value.step, slices.Contains(o.source.ceilings, o.number)
	}
}

func (s *source) word(value float64) string {
	for i := range s.states {
		if s.states[i].value == value {
			return s.states[i].word
		}
	}
	return s.otherwise
}

// doubtful is in ohms: less than this is near the limit of some pack.
const doubtful = 1e6

// outranks settles which of a vehicle and a monitor gives a reading that both have: the monitor
// on isolation, unless the vehicle has worse news, and the vehicle on all else.
func (d *Decoder) outranks(id vocab.Reading, sample *reading.Sample) bool {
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
		(id == vocab.IsolationResistance && vehicle.Number < min(monitor.Number, doubtful)) ||
		(id == vocab.IsolationStatus && slices.Index(words, vehicle.Word) > slices.Index(words, monitor.Word))
	return vehicleWins != d.Monitor
}

// sample reads a source. With none of its signals current, the outcome is Unseen.
func (d *Decoder) sample(s *source) outcome {
	o := outcome{state: reading.NotAvailable, source: s, slot: d.newest(s.inputs)}
	switch {
	case o.slot == nil:
		return outcome{}
	case s.when != nil && !d.met(&s.condition):
		return o
	case s.value == nil:
		o.state = reading.Valid
		return o
	}
	switch o.number = s.value.eval(d); {
	case !known(o.number) || slices.Contains(s.notAvailable, o.number):
		o.failed = o.slot.sna || known(o.number)
	case s.worded && s.word(o.number) == "":
	case !s.worded && (o.number < s.low || o.number > s.high):
		o.state, o.failed = reading.Implausible, true
	default:
		o.state = reading.Valid
	}
	return o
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

// met judges a condition. One with a hold is never met while time stands still.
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

func (d *Decoder) setBrick(b *brick, s *slot) {
	sample := reading.Brick{State: reading.NotAvailable, At: s.at, Expires: s.expires, Frame: s.frame, Polled: s.polled}
	switch volts, plausible := b.value.eval(d), vocab.BrickMin.Spec(); {
	case !known(volts) || (b.when != nil && !isTrue(b.when.eval(d))):
	case volts < plausible.Min || volts > plausible.Max:
		sample.State, sample.Volts = reading.Implausible, volts
		sample.Again = d.set.Bricks[b.number-1].State == reading.Implausible
		// The last brick may be near 0 V. A place with no brick reads 0, and a controller with no pack anything.
		if 0 < volts && volts < plausible.Min && b.number == d.set.BrickCount+1 && b.number > 1 {
			d.set.BrickCount = b.number
		}
	default:
		sample.State, sample.Volts, sample.Again = reading.Valid, volts, d.set.Bricks[b.number-1].State == reading.Valid
		d.set.BrickCount = max(d.set.BrickCount, b.number)
	}
	d.set.Bricks[b.number-1] = sample
}
