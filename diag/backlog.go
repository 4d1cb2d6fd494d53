package diag

import (
	"slices"
	"time"

	"hvdiag/can"
	"hvdiag/diag/internal/vehicle"
)

// These are in frames.
const (
	// backlogSize holds 10 to 20 s of what a Tesla's profile reads, longer than its layouts take to tell.
	backlogSize = 8192
	// smallBacklog is all the room that it takes at first, and all that it keeps of a long source with no known car.
	smallBacklog = 1024
)

// backlog keeps the first frames of a source. Recognising a car and telling its layouts takes a
// few seconds, and a fault in those seconds must not be lost.
type backlog struct {
	// frames have the engine's time.
	frames []can.Frame
	// overflowed is set once it has been full with no diagnosis running.
	closed, overflowed bool
}

// add keeps a frame. When full it closes if a diagnosis is running, and else forgets the older frames.
func (b *backlog) add(f *can.Frame, now time.Duration, running bool) {
	switch {
	case b.closed:
		return
	case len(b.frames) == backlogSize && running:
		*b = backlog{closed: true}
		return
	case len(b.frames) == backlogSize, b.overflowed && !running && len(b.frames) >= smallBacklog:
		b.frames, b.overflowed = slices.Delete(b.frames, 0, len(b.frames)-smallBacklog/2), true
	case b.frames == nil:
		b.frames = make([]can.Frame, 0, smallBacklog)
	case len(b.frames) == cap(b.frames) && len(b.frames) >= smallBacklog:
		b.frames = append(make([]can.Frame, 0, backlogSize), b.frames...)
	}
	b.frames = append(b.frames, *f)
	b.frames[len(b.frames)-1].Time = now
}

// keep forgets the frames of other ids, unless they tell of errors or loss.
func (b *backlog) keep(wanted func(vehicle.Key) bool) {
	b.frames = slices.DeleteFunc(b.frames, func(f can.Frame) bool {
		return !f.Is(can.Error) && f.Lost == 0 && !wanted(vehicle.KeyOf(&f))
	})
}
