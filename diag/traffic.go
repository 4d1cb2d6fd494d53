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

// noLine is the number of no line. Theirs count from 1.
const noLine = 0

// traffic keeps the last frame of each id.
type traffic struct {
	lines []line
	// others and quick hold each line's number.
	others map[address]uint16
	quick  [quickBuses][can.MaxStandardID + 1]uint16
}

type address struct {
	bus uint16
	key vehicle.Key
}

// line is the traffic of one id. What a classic frame changes lies together at its head, for speed.
type line struct {
	count  int
	period time.Duration
	last   can.Frame
	// history is a ring that begins at oldest. wait is how many more frames to pass over.
	history      []Payload
	oldest, wait int
}

func (l *line) take(f *can.Frame, now time.Duration) {
	switch interval := now - l.last.Time; {
	case l.count > 1:
		l.period += (interval - l.period) / 8
	case l.count == 1:
		l.period = interval
	}
	l.count++
	l.last.Time, l.last.Flags, l.last.Len = now, f.Flags, f.Len
	if *(*[8]byte)(l.last.Data[:]) = [8]byte(f.Data[:]); f.Len > 8 {
		l.last.Data = f.Data
	}
}

func isQuick(f *can.Frame) bool {
	return f.Bus < quickBuses && f.ID <= can.MaxStandardID && !f.Is(can.Extended)
}

// find returns the number of a frame's line, if the table has it.
func (t *traffic) find(f *can.Frame) uint16 {
	if isQuick(f) {
		return t.quick[f.Bus][f.ID]
	}
	return noLine
}

// add returns the number of a line that the table lacks, and makes one if there is room.
func (t *traffic) add(f *can.Frame) uint16 {
	at := address{f.Bus, vehicle.KeyOf(f)}
	if number := t.others[at]; number != noLine || len(t.lines) == maxLines {
		return number
	}
	t.lines = append(t.lines, line{last: can.Frame{ID: f.ID, Bus: f.Bus}})
	number := uint16(len(t.lines))
	switch {
	case isQuick(f):
		t.quick[f.Bus][f.ID] = number
	case t.others == nil:
		t.others = map[address]uint16{at: number}
	default:
		t.others[at] = number
	}
	return number
}

// remember adds a line's last frame to its history. It keeps one if a profile has ever read it, or there is room.
func (t *traffic) remember(number uint16, read bool) {
	l := &t.lines[number-1]
	if !read && number > historyLines && len(l.history) == 0 {
		return
	}
	now := l.last.Time
	if n := len(l.history); n > 0 && now-l.history[(l.oldest+n-1)%n].At < historySpacing {
		l.wait = (l.oldest + n) % 2
		return
	}
	if l.wait > 0 {
		l.wait--
		return
	}
	p := Payload{At: now}
	p.Len = uint8(copy(p.Data[:], l.last.Payload()))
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
