package diag

import (
	"math"
	"slices"
	"strings"
	"time"

	"hvdiag/diag/internal/reading"
	"hvdiag/internal/vocab"
)

// keptEvents is how many a snapshot lists.
const keptEvents = 200

// told are the readings whose changes are events, with the words that lead each.
var told = [...]struct {
	id   vocab.Reading
	lead string
}{
	{vocab.PackMode, "mode "},
	{vocab.ContactorSet, "contactors "},
	{vocab.FastChargeSet, "fast-charge contactors "},
	{vocab.HVILStatus, "HVIL "},
}

var storyInputs = reading.MaskOf(vocab.PackMode, vocab.ContactorSet, vocab.FastChargeSet, vocab.HVILStatus)

// traced are the readings with a history, and the least time between its samples. With none, it covers the whole source.
var traced = [...]struct {
	id      vocab.Reading
	spacing time.Duration
}{
	{vocab.PackVoltage, 200 * time.Millisecond},
	{vocab.PackCurrent, 200 * time.Millisecond},
	{vocab.LinkVoltage, tick},
	{vocab.HVILOut, tick},
	{vocab.PositiveVoltage, 400 * time.Millisecond},
	{vocab.NegativeVoltage, 400 * time.Millisecond},
	{vocab.IsolationResistance, 0},
	{vocab.IsolationLimit, 0},
}

// story is what happened, in order.
type story struct {
	words  [len(told)]string
	events digest[event]
	traces [len(traced)]curve
}

// event is an Event whose text is not yet joined.
type event struct {
	at time.Duration
	// of is the finding that began, if that is what happened.
	of         *kind
	lead, rest string
}

func (s *story) add(at time.Duration, of *kind, lead, rest string) {
	s.events.add(event{at, of, lead, rest}, keptEvents)
}

func (s *story) begin(at time.Duration, e *entry) {
	s.add(at, e.kind, string(e.kind.severity), e.kind.code)
}

// retract takes back a finding that turned out to be another.
func (s *story) retract(k *kind, since time.Duration) {
	s.events.items = slices.DeleteFunc(s.events.items, func(e event) bool { return e.of == k && e.at >= since })
}

func (s *story) list() []Event {
	events := make([]Event, len(s.events.items))
	for i, e := range s.events.items {
		if events[i] = (Event{e.at, e.lead + strings.ReplaceAll(e.rest, "_", " ")}); e.of != nil {
			events[i].Text = e.lead + ": " + e.rest
		}
	}
	return events
}

func (d *diagnosis) tell() {
	for i, t := range told {
		now, was := d.Word(t.id), d.story.words[i]
		if now == "" || now == was {
			continue
		}
		if d.story.words[i] = now; was != "" || t.id != vocab.FastChargeSet || now != "open" {
			d.story.add(d.Now, nil, t.lead, now)
		}
	}
}

func (d *diagnosis) trace() {
	if d.untimed {
		return
	}
	for i, t := range traced {
		c, s := &d.story.traces[i], Sample{d.Samples[t.id].At, d.Number(t.id)}
		last := Sample{At: -time.Hour, Value: math.NaN()}
		if c.count > 0 {
			last = c.samples[c.count-1]
		}
		switch {
		case math.IsNaN(s.Value) && math.IsNaN(last.Value):
		case math.IsNaN(s.Value):
			s.At = d.Now
			c.add(s, t.spacing == 0)
		case s.At > last.At && s.At-last.At >= t.spacing*9/10:
			c.add(s, t.spacing == 0)
		}
	}
}

func (c *curve) add(s Sample, whole bool) {
	if whole {
		c.squeeze(s)
	} else {
		c.slide(s)
	}
}
