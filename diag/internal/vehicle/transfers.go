package vehicle

import (
	"iter"
	"math"
	"slices"
	"time"

	"hvdiag/can"
	"hvdiag/can/isotp"
)

const (
	// maxTransfers is how many ECUs can be followed in the middle of a reply.
	maxTransfers = 16
	// frameWait is the longest pause within a reply: twice N_Cr of ISO 15765-2, for a slow tester.
	frameWait = 2 * time.Second
)

// Transfers puts together the replies of several ECUs, whose frames may interleave.
type Transfers []transfer

// transfer is the ISO-TP message that is coming on one id.
type transfer struct {
	bus uint16
	key Key
	// at is when its last frame came, and open is set if more must follow.
	at   time.Duration
	open bool
	isotp.Assembler
}

// Feed takes a frame. It returns the reply that the frame ends, which is valid until the next call,
// and how many it showed to be cut or garbled.
func (t *Transfers) Feed(f *can.Frame, prefixed bool, now time.Duration) (reply []byte, lost int) {
	one := t.find(f)
	if one == nil {
		one, lost = t.begin(f)
	}
	before := one.Dropped()
	if now-one.at > frameWait {
		one.Cut()
	}
	payload := f.Payload()
	if prefixed {
		reply, _ = one.FeedPrefixed(payload)
		payload = payload[min(1, len(payload)):]
	} else {
		reply, _ = one.Feed(payload)
	}
	if len(payload) > 0 && payload[0]>>4 <= consecutiveFrame {
		one.open = payload[0]>>4 == firstFrame || one.open && reply == nil && one.Dropped() == before
	}
	one.at = now
	return reply, lost + one.Dropped() - before
}

// The kinds of ISO-TP frame, which the top four bits give.
const (
	firstFrame       = 1
	consecutiveFrame = 2
)

// Awaits reports whether a reply is under way on a frame's id.
func (t Transfers) Awaits(f *can.Frame) bool {
	one := t.find(f)
	return one != nil && one.open
}

// Open yields the ids on which a reply is under way.
func (t Transfers) Open() iter.Seq[Key] { return t.Overdue(math.MaxInt64) }

// Overdue yields those of them whose next frame is late.
func (t Transfers) Overdue(now time.Duration) iter.Seq[Key] {
	return func(yield func(Key) bool) {
		for i := range t {
			if t[i].open && now-t[i].at > frameWait && !yield(t[i].key) {
				return
			}
		}
	}
}

// Cut drops the replies that are under way, and returns how many they were.
func (t Transfers) Cut() (lost int) {
	for i := range t {
		if t[i].open {
			lost++
		}
		t[i].Cut()
		t[i].open = false
	}
	return lost
}

// Clone returns a copy that goes its own way.
func (t Transfers) Clone() Transfers { return slices.Clone(t) }

func (t Transfers) find(f *can.Frame) *transfer {
	for i := range t {
		if t[i].key == KeyOf(f) && t[i].bus == f.Bus {
			return &t[i]
		}
	}
	return nil
}

// begin makes room for another id. When there is none, the one that has been quiet longest gives way.
func (t *Transfers) begin(f *can.Frame) (one *transfer, lost int) {
	if len(*t) < maxTransfers {
		*t = append(*t, transfer{bus: f.Bus, key: KeyOf(f)})
		return &(*t)[len(*t)-1], 0
	}
	one = &(*t)[0]
	for i := range *t {
		if (*t)[i].at < one.at {
			one = &(*t)[i]
		}
	}
	if one.open {
		lost = 1
	}
	*one = transfer{bus: f.Bus, key: KeyOf(f)}
	return one, lost
}
