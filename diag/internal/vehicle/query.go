package vehicle

import (
	"cmp"
	"slices"
	"time"

	"hvdiag/can"
	"hvdiag/can/dbc"
	"hvdiag/diag/internal/reading"
)

// Match says how well a bus fits a model.
type Match int

// From the worst fit to the best.
const (
	NoMatch Match = iota
	// SomeMessages is enough only if the user named the profile.
	SomeMessages
	// AnyMake is that of the fallback profile, once an ECU has given a standard reply.
	AnyMake
	// PartialBus is one that has only some of the vehicle's messages, or only its replies.
	PartialBus
	WholeBus
)

// Match returns how well what the decoder has seen fits, and for a partial bus what it lacks.
func (d *Decoder) Match(set *reading.Set) (match Match, lacks string) {
	d.set = set
	for _, f := range d.fingerprints {
		switch {
		case slices.ContainsFunc(f.messages, d.unseen), f.when != nil && !isTrue(f.when.eval(d)):
		case f.match == WholeBus:
			return WholeBus, ""
		default:
			match, lacks = f.match, f.partial
		}
	}
	if match == NoMatch && slices.ContainsFunc(d.arrivals, func(a arrival) bool { return a.count > 0 }) {
		match = SomeMessages
	}
	return match, lacks
}

// unseen reports whether a message has yet to show itself. Where most frames of an id do not fit, those that do
// are another vehicle's, spoilt.
func (d *Decoder) unseen(m *message) bool {
	return d.arrivals[m.index].count <= d.lines[m.channel.index].dropped
}

// CanComplete reports whether a frame could help to make a partial bus a whole one.
func (d *Decoder) CanComplete(f *can.Frame) bool {
	c := d.channel(KeyOf(f))
	awaited := func(m *message) bool { return m.marksWhole && (d.lines[c.index].frames < eagerFrames || d.unseen(m)) }
	return c != nil && (d.wholeOnCondition || slices.ContainsFunc(c.messages, awaited))
}

// Heard returns when a controller last spoke, if it ever did, and how long it may then be silent.
func (d *Decoder) Heard(c Controller) (at, life time.Duration, ever bool) {
	a := d.arrivals[c.message.index]
	return a.at, a.expires - a.at, a.count > 0
}

// Missed counts the frames that a controller should have sent between two times, and that have not come.
// Only a message that it has sent before counts.
func (d *Decoder) Missed(c Controller, from, until time.Duration) (frames int) {
	for _, m := range c.sends {
		if a := &d.arrivals[m.index]; a.count > 0 {
			period := cmp.Or(m.MessageSpec.Period, max(a.expires-a.at, shortestLife)/periodsOfLife)
			frames += int(max(until-max(a.at, from), 0) / period)
		}
	}
	return frames
}

// Layouts appends the definitions that apply to a frame.
func (d *Decoder) Layouts(dst []*dbc.Message, f *can.Frame) []*dbc.Message {
	key := d.defined(KeyOf(f))
	c := d.channels[key]
	if m := d.unread[key]; c == nil && m != nil {
		return append(dst, m)
	}
	if c != nil && !c.replies && int(f.Len) == d.lines[c.index].length {
		for _, m := range c.messages {
			if d.inUse[m.index] && m.fits(f.Payload()) {
				dst = append(dst, m.Message)
			}
		}
	}
	return dst
}
