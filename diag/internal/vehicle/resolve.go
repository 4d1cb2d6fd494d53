package vehicle

import (
	"slices"

	"hvdiag/diag/internal/reading"
	"hvdiag/internal/vocab"
)

// resolve works a reading out afresh, as a frame has come on a channel. The first source with a
// valid value wins. If signals are arriving but none gives one, the reading says so at once, and
// does not keep its old value.
func (d *Decoder) resolve(id vocab.Reading, c *channel) {
	first, now := d.firstSource[id], d.set.Now
	verdicts := d.verdicts[first:][:len(d.sources[id])]
	for _, i := range d.timed[id] {
		if now >= verdicts[i].before {
			d.judge(d.sources[id][i], &verdicts[i]) // its timer runs even while another source wins
		}
	}
	old, winner := &d.set.Samples[id], -1
	if d.set.Valid(id) && old.Monitor == d.Monitor && !old.Derived {
		winner = int(d.winners[id])
	}
	var best *verdict
	for i := range verdicts {
		if i <= winner && !c.moves[first+i] {
			if i == winner {
				return
			}
			continue
		}
		v := &verdicts[i]
		if now >= v.before {
			d.judge(d.sources[id][i], v)
		}
		if v.State == reading.Valid {
			best, d.winners[id] = v, int32(i)
			break
		}
		if v.State != reading.Unseen && (best == nil || v.failed() && !best.failed()) {
			best = v
		}
	}
	if best == nil {
		return
	}
	newest := &d.slots[best.inputs[0]]
	if len(best.inputs) > 1 {
		newest = d.newest(best.inputs)
	}
	best.At, best.Expires, best.Period = newest.at, newest.expires, newest.period
	best.Frame, best.Polled = newest.frame, newest.polled
	if old.Monitor == d.Monitor || d.outranks(id, &best.Sample) {
		d.set.Put(id, &best.Sample)
	}
}

// doubtful is in ohms: less than this is near the limit of some pack.
const doubtful = 1e6

// outranks settles which of a vehicle and a monitor gives a reading that both have: the monitor
// on isolation, unless the vehicle has worse news, and the vehicle on all else.
func (d *Decoder) outranks(id vocab.Reading, sample *reading.Sample) bool {
	other := &d.set.Samples[id]
	if !d.set.Valid(id) {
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
	vehicleWins := id.Area() != vocab.AreaIsolation ||
		(id == vocab.IsolationResistance && vehicle.Number < min(monitor.Number, doubtful)) ||
		(id == vocab.IsolationStatus && slices.Index(words, vehicle.Word) > slices.Index(words, monitor.Word))
	return vehicleWins != d.Monitor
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
	if now {
		d.fleeting()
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
