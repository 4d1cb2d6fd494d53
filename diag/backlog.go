package diag

import (
	"slices"
	"time"

	"hvdiag/can"
	"hvdiag/diag/internal/vehicle"
)

// backlogSize is in frames that some profile reads: 10 to 20 s of a Tesla, which is longer than
// its firmware layouts take to tell.
const backlogSize = 8192

// smallBacklog is the size up to which it grows step by step. After that it takes all its room at once.
const smallBacklog = 256

// backlog keeps the first frames of a source. Recognising a car and telling its layouts takes a
// few seconds, and a fault in those seconds must not be lost.
type backlog struct {
	// frames have the engine's time.
	frames []can.Frame
	closed bool
}

// add keeps a frame. When full it closes if a diagnosis is running, and else forgets the older half.
func (b *backlog) add(f *can.Frame, now time.Duration, running bool) {
	switch {
	case b.closed:
		return
	case len(b.frames) == backlogSize && running:
		*b = backlog{closed: true}
		return
	case len(b.frames) == backlogSize:
		b.frames = append(make([]can.Frame, 0, backlogSize), b.frames[backlogSize/2:]...)
	case len(b.frames) == cap(b.frames) && len(b.frames) >= smallBacklog:
		b.frames = append(make([]can.Frame, 0, backlogSize), b.frames...)
	}
	b.frames = append(b.frames, *f)
	b.frames[len(b.frames)-1].Time = now
}

// keep forgets the frames of other ids, unless they tell of errors or loss.
func (b *backlog) keep(wanted func(vehicle.Key) bool) {
	b.frames = slices.DeleteFunc(slices.Clone(b.frames), func(f can.Frame) bool {
		return !f.Is(can.Error) && f.Lost == 0 && !wanted(vehicle.KeyOf(&f))
	})
}
