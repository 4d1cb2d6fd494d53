// Package broadcast sends a simulated car's messages: it fills them from DBC layouts, and times them.
package broadcast

import (
	"time"

	"hvdiag/can"
	"hvdiag/internal/sim/world"
)

// Bus is the car's broadcasts. Each message has its own slot within a tick, in which it is sent
// when it is due.
type Bus struct {
	w      *world.World
	talks  func(world.Node) bool
	answer func(by time.Duration, f *can.Frame) bool

	messages []*Message
	slot     time.Duration
	next     int // the first slot of this tick that has not passed; the last one is for errors

	// The body's messages share the last slot and have their own luck, so that they move no other frame.
	body     []*Message
	bodyLuck world.Random
}

// The error frame of a stuff error, as SocketCAN gives it.
const (
	errorClass = 0x88 // CAN_ERR_PROT | CAN_ERR_BUSERROR
	errorStuff = 0x04 // in byte 2
)

// NewBus returns a bus with no messages. talks tells who is on it, and answer gives a reply to a
// tester that is ready by some time.
func NewBus(w *world.World, talks func(world.Node) bool, answer func(time.Duration, *can.Frame) bool) *Bus {
	return &Bus{w: w, talks: talks, answer: answer}
}

// AddBody adds a message from outside the high-voltage system.
func (b *Bus) AddBody(m *Message) { b.body = append(b.body, m) }

// Schedule deals out the slots and phases. Even the slowest message comes within the first second.
func (b *Bus) Schedule() {
	now, luck := b.w.Now, &b.w.Random
	b.slot = world.Tick / time.Duration(len(b.messages)+1)
	for i, m := range b.messages {
		m.due = now + luck.Before(min(m.Period, time.Second)) - world.Tick
		j := int(luck.Uniform() * float64(i+1))
		b.messages[i], b.messages[j] = b.messages[j], m
	}
	for i, m := range b.body {
		m.due = now + time.Duration(i)*world.Tick
	}
}

// Rewind begins a tick.
func (b *Bus) Rewind() { b.next = 0 }

// Emit gives the next frame of this tick, if there is one.
func (b *Bus) Emit(f *can.Frame) bool {
	w := b.w
	for ; b.next < len(b.messages); b.next++ {
		m := b.messages[b.next]
		if m.due > w.Now {
			continue
		}
		slot := w.Now + time.Duration(b.next)*b.slot
		if b.answer(slot, f) {
			return true
		}
		if !b.fill(m, f) || (w.Lost > 0 && w.Random.Uniform()*100 < w.Lost) {
			continue
		}
		if at := slot + w.Random.Before(b.slot); m.Withheld == nil || !m.Withheld() {
			b.next++
			b.stamp(f, at)
			return true
		}
	}
	return b.answer(w.Now+world.Tick-1, f) || b.emitError(f) || b.emitBody(f)
}

// fill encodes a message that is due, unless it is not sent this time.
func (b *Bus) fill(m *Message, f *can.Frame) bool {
	m.due += m.Period
	if !b.talks(m.Sender) || (m.When != nil && !m.When()) {
		return false
	}
	m.encode(f)
	return true
}

func (b *Bus) emitBody(f *can.Frame) bool {
	for _, m := range b.body {
		if m.due <= b.w.Now && b.fill(m, f) && b.bodyLuck.Uniform()*100 >= b.w.Lost {
			b.stamp(f, b.w.Now+world.Tick-b.slot/2)
			return true
		}
	}
	return false
}

func (b *Bus) emitError(f *can.Frame) bool {
	w := b.w
	if b.next > len(b.messages) {
		return false
	}
	if b.next++; w.Errors == 0 || !b.talks(world.OtherNode) || w.Random.Uniform() >= w.Errors*world.TickSeconds {
		return false
	}
	*f = can.Frame{ID: errorClass, Flags: can.Error, Len: 8}
	f.Data[2] = errorStuff
	b.stamp(f, w.Now+world.Tick-b.slot)
	return true
}

// stamp times a frame to the microsecond, as logs do, and never before the last.
func (b *Bus) stamp(f *can.Frame, t time.Duration) {
	b.w.Present = max(b.w.Present, t.Truncate(time.Microsecond))
	f.Time = b.w.Present
}
