package diag

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"hvdiag/can"
	"hvdiag/diag/internal/vehicle"
)

const (
	// maxLines bounds the list of ids; a car has a few hundred. Further ones are still diagnosed.
	maxLines = 4096
	// quickBuses is how many buses have their standard ids looked up in a table, not a map.
	quickBuses = 2
	// historyLines is how many ids keep a history beside those that a profile reads.
	historyLines = 256
	// A message's history has historySize payloads. They are historySpacing apart, plus one
	// frame in turn, so that no page of a multiplexed message is always the one left out.
	historySize    = 160
	historySpacing = 150 * time.Millisecond
)

// traffic keeps the last frame of each id.
type traffic struct {
	history bool
	lines   []line
	// quick and others hold each line's index plus one.
	quick  [quickBuses][can.MaxStandardID + 1]uint16
	others map[address]uint16
	// spare stands in for every line beyond maxLines.
	spare line
}

type address struct {
	bus uint16
	key vehicle.Key
}

// line is the traffic of one id. What a classic frame changes lies together at its head, for speed.
type line struct {
	count  int
	period time.Duration
	uses   use
	// remembers is set if it keeps a history.
	remembers bool
	last      can.Frame
	// history is a ring that begins at oldest. wait is how many more frames to pass over.
	history      []Payload
	oldest, wait int
}

// take notes a frame, and returns what its id is wanted for.
func (t *traffic) take(f *can.Frame, now time.Duration, wanted *candidates) use {
	var l *line
	if f.Bus < quickBuses && f.ID <= can.MaxStandardID && !f.Is(can.Extended) && t.quick[f.Bus][f.ID] > 0 {
		l = &t.lines[t.quick[f.Bus][f.ID]-1]
	} else {
		l = t.line(f, wanted.use)
	}
	switch interval := now - l.last.Time; {
	case l.count == 1:
		l.period = interval
	case l.count > 1:
		l.period += (interval - l.period) / 8
	}
	l.count++
	l.last.Time, l.last.ID, l.last.Bus, l.last.Flags, l.last.Len = now, f.ID, f.Bus, f.Flags, f.Len
	if *(*[8]byte)(l.last.Data[:]) = [8]byte(f.Data[:]); f.Len > 8 {
		l.last.Data = f.Data
	}
	if l.remembers {
		l.remember(f, now)
	}
	return l.uses
}

// line finds or adds the line of an id that the table lacks.
func (t *traffic) line(f *can.Frame, uses func(vehicle.Key) use) *line {
	at := address{f.Bus, vehicle.KeyOf(f)}
	index := t.others[at]
	switch {
	case index > 0:
		return &t.lines[index-1]
	case len(t.lines) == maxLines:
		t.spare.uses = uses(at.key)
		return &t.spare
	}
	t.lines = append(t.lines, line{})
	t.assign(len(t.lines)-1, uses(at.key))
	if index = uint16(len(t.lines)); at.bus < quickBuses && at.key <= can.MaxStandardID {
		t.quick[at.bus][at.key] = index
	} else {
		if t.others == nil {
			t.others = map[address]uint16{}
		}
		t.others[at] = index
	}
	return &t.lines[index-1]
}

func (t *traffic) assign(index int, uses use) {
	l := &t.lines[index]
	l.uses, l.remembers = uses, l.remembers || t.history && (uses&decoding != 0 || index < historyLines)
}

// review asks again what each id is wanted for.
func (t *traffic) review(uses func(vehicle.Key) use) {
	for i := range t.lines {
		t.assign(i, uses(vehicle.KeyOf(&t.lines[i].last)))
	}
}

func (l *line) remember(f *can.Frame, now time.Duration) {
	if n := len(l.history); n > 0 && now-l.history[(l.oldest+n-1)%n].At < historySpacing {
		l.wait = (l.oldest + n) % 2
		return
	}
	if l.wait > 0 {
		l.wait--
		return
	}
	p := Payload{At: now}
	p.Len = uint8(copy(p.Data[:], f.Payload()))
	if len(l.history) < historySize {
		l.history = append(l.history, p)
		return
	}
	l.history[l.oldest], l.oldest = p, (l.oldest+1)%historySize
}

func (t *traffic) messages() []Message {
	messages := make([]Message, len(t.lines))
	for i := range t.lines {
		l := &t.lines[i]
		history := slices.Concat(l.history[l.oldest:], l.history[:l.oldest])
		messages[i] = Message{Last: l.last, Count: l.count, Period: l.period, History: history}
	}
	slices.SortFunc(messages, func(a, b Message) int {
		byID := cmp.Compare(vehicle.KeyOf(&a.Last), vehicle.KeyOf(&b.Last))
		return cmp.Or(cmp.Compare(a.Last.Bus, b.Last.Bus), byID)
	})
	return messages
}

func (t *traffic) clone() traffic {
	c := *t
	c.lines, c.others = slices.Clone(t.lines), maps.Clone(t.others)
	for i := range c.lines {
		c.lines[i].history = slices.Clone(c.lines[i].history)
	}
	return c
}
