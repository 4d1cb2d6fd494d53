package adapter

import (
	"math"

	"hvdiag/can"
)

// queueSize, in frames, is 3 s of two full 1 Mbit/s buses, and under 6 MiB.
const queueSize = 1 << 16

// queue holds frames until they are read, and keeps the count of those that are lost.
type queue struct {
	ring    []can.Frame
	head, n int
	pending uint32 // lost since the last push
	lost    uint64 // ever
}

func (q *queue) lose(frames uint32) {
	q.pending = addLost(q.pending, frames)
	q.lost += uint64(frames)
}

// push reports whether there was room. If not the oldest frame goes, so that a reader who
// fell behind comes back to the present.
func (q *queue) push(f *can.Frame) (fitted bool) {
	if q.ring == nil {
		q.ring = make([]can.Frame, queueSize)
	}
	if fitted = q.n < queueSize; !fitted {
		dropped := addLost(q.ring[q.head].Lost, 1)
		q.head, q.n, q.lost = (q.head+1)%queueSize, q.n-1, q.lost+1
		q.ring[q.head].Lost = addLost(q.ring[q.head].Lost, dropped)
	}
	slot := &q.ring[(q.head+q.n)%queueSize]
	*slot = *f
	slot.Lost, q.pending, q.n = q.pending, 0, q.n+1
	return fitted
}

func (q *queue) pop(f *can.Frame) bool {
	if q.n == 0 {
		return false
	}
	*f = q.ring[q.head]
	q.head, q.n = (q.head+1)%queueSize, q.n-1
	if q.n == 0 {
		q.head = 0 // a reader who keeps up never touches most of the ring's memory
	}
	return true
}

func addLost(a, b uint32) uint32 { return a + min(b, math.MaxUint32-a) }
