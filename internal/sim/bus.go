package sim

import (
	"time"

	"hvdiag/can"
	"hvdiag/diag/profile"
)

// bus is the car's broadcasts. Each message has its own slot within a tick, in which it is sent
// when it is due.
type bus struct {
	messages []*message
	slot     time.Duration
	next     int // the first slot of this tick that has not passed; the last one is for errors

	// The body's messages share the last slot and have their own luck, so that they move no other frame.
	body     []*message
	bodyLuck random
}

// The error frame of a stuff error, as SocketCAN gives it.
const (
	errorClass = 0x88 // CAN_ERR_PROT | CAN_ERR_BUSERROR
	errorStuff = 0x04 // in byte 2
)

func (v *vehicle) buildBus(s *Scenario) error {
	p, err := profile.Load(v.Profile)
	if err != nil {
		return err
	}
	b := &builder{vehicle: v, definitions: p, named: s.alerts()}
	if v.Profile == bench {
		b.bench()
	} else {
		b.tesla()
	}
	v.bus.messages = b.messages
	v.bus.slot = tick / time.Duration(len(b.messages)+1)
	return b.err
}

// schedule deals out the slots and phases. Even the slowest message comes within the first second.
func (b *bus) schedule(now time.Duration, r *random) {
	for i, m := range b.messages {
		m.due = now + r.before(min(m.period, time.Second)) - tick
		j := int(r.uniform() * float64(i+1))
		b.messages[i], b.messages[j] = b.messages[j], m
	}
	for i, m := range b.body {
		m.due = now + time.Duration(i)*tick
	}
}

func (b *bus) rewind() { b.next = 0 }

// emit gives the next frame of this tick, if there is one.
func (v *vehicle) emit(f *can.Frame) bool {
	b := &v.bus
	for ; b.next < len(b.messages); b.next++ {
		m := b.messages[b.next]
		if m.due > v.now {
			continue
		}
		slot := v.now + time.Duration(b.next)*b.slot
		if v.answer(slot, f) {
			return true
		}
		m.due += m.period
		if !v.talks(m.sender) || (m.when != nil && !m.when()) {
			continue
		}
		if m.encode(f); v.Lost > 0 && v.random.uniform()*100 < v.Lost {
			continue
		}
		b.next++
		v.stamp(f, slot+v.random.before(b.slot))
		return true
	}
	return v.answer(v.now+tick-1, f) || v.emitError(f) || v.emitBody(f)
}

func (v *vehicle) emitBody(f *can.Frame) bool {
	b := &v.bus
	for _, m := range b.body {
		if m.due > v.now {
			continue
		}
		if m.due += m.period; !v.talks(m.sender) {
			continue
		}
		if m.encode(f); b.bodyLuck.uniform()*100 >= v.Lost {
			v.stamp(f, v.now+tick-b.slot/2)
			return true
		}
	}
	return false
}

func (v *vehicle) emitError(f *can.Frame) bool {
	b := &v.bus
	if b.next > len(b.messages) {
		return false
	}
	if b.next++; v.Errors == 0 || v.control.phase == asleep || v.random.uniform() >= v.Errors*dt {
		return false
	}
	*f = can.Frame{ID: errorClass, Flags: can.Error, Len: 8}
	f.Data[2] = errorStuff
	v.stamp(f, v.now+tick-b.slot)
	return true
}

// stamp times a frame to the microsecond, as logs do, and never before the last.
func (v *vehicle) stamp(f *can.Frame, t time.Duration) {
	v.present = max(v.present, t.Truncate(time.Microsecond))
	f.Time = v.present
}

// talks tells whether a node is on the bus.
func (v *vehicle) talks(n node) bool {
	if v.control.phase == asleep || v.now < v.service.backAt[n] {
		return false
	}
	if n == rearNode || n == frontNode {
		return v.inverter(int(n-rearNode), v.power.lv) != "unpowered"
	}
	return v.Silent != nodeNames[n]
}

// node is a controller on the bus.
type node int

const (
	bmsNode node = iota
	hvcNode
	pcsNode
	rearNode
	frontNode
	gatewayNode
	otherNode
	nodeCount
)

var nodeNames = [nodeCount]string{bmsNode: "bms", hvcNode: "hvc", pcsNode: "pcs"}
