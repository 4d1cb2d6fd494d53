package diag

import (
	"errors"
	"io"
	"time"

	"hvdiag/can"
)

// intake is the part of an engine that every frame passes. It knows nothing of the vehicle, so it can run ahead of
// the rest, on another core.
type intake struct {
	clock                clock
	frames, errors, lost int
	traffic              traffic
}

// entry is what the intake makes of a frame, or of a silence. Of most frames the rest of the engine needs no more.
type entry struct {
	now time.Duration
	// line is the frame's place in the traffic, or noLine.
	line uint16
	odd  oddity
}

// oddity is why an entry needs a closer look, whatever its id.
type oddity uint8

const (
	// restarted is for a clock that has started again, damaged for an error frame or a loss, and quiet for no frame.
	restarted oddity = 1 << iota
	damaged
	quiet
)

func (in *intake) take(f *can.Frame) (e entry) {
	if !in.clock.step(f) && in.clock.take(f) {
		e.odd = restarted
	}
	e.now, in.frames = in.clock.now, in.frames+1
	if f.Lost > 0 {
		in.lost, e.odd = in.lost+int(f.Lost), e.odd|damaged
	}
	if f.Is(can.Error) {
		in.errors++
		return entry{e.now, noLine, e.odd | damaged}
	}
	if e.line = in.traffic.find(f); e.line == noLine {
		e.line = in.traffic.add(f)
	}
	if e.line != noLine {
		in.traffic.lines[e.line-1].take(f, e.now)
	}
	return e
}

func (in *intake) wait(t time.Duration) entry {
	odd := quiet
	if in.clock.advance(t) {
		odd |= restarted
	}
	return entry{now: in.clock.now, odd: odd}
}

// Frames pass from core to core in runs: long enough that handing one over costs little, and together small enough
// for a core's cache.
const runLength, runs = 1024, 4

// run is the results of some reads in a row.
type run struct {
	frames  [runLength]can.Frame
	entries [runLength]entry
	// The first taken of them have passed the intake. Of the others an entry says only whether it is quiet.
	length, taken int
}

// FeedAll feeds all that a reader gives, up to its end or its first error. It does what Feed and Advance would,
// but sooner, as it reads on another core. Frames reach the rules in runs, so for a live view use a Monitor.
func (e *Engine) FeedAll(r can.Reader) error {
	empty, full := make(chan *run, runs), make(chan *run, runs)
	for range runs {
		empty <- new(run)
	}
	var end error
	go func() {
		defer close(full)
		// Histories, and the time of a frame that has none, depend on the vehicle.
		for ahead := !e.options.History; end == nil; {
			next := <-empty
			end = next.fill(r, &e.intake, ahead)
			ahead = ahead && next.taken == next.length
			full <- next
		}
	}()
	for next := range full {
		e.feedRun(next)
		empty <- next
	}
	if errors.Is(end, io.EOF) {
		return nil
	}
	return end
}

// fill reads until the run is full. If it is to go ahead, it gives the intake all before the first frame with no time.
func (r *run) fill(source can.Reader, in *intake, ahead bool) error {
	r.taken = 0
	for r.length = 0; r.length < runLength; r.length++ {
		f, e := &r.frames[r.length], &r.entries[r.length]
		switch err := source.ReadFrame(f); {
		case err == nil && ahead && !f.Is(can.Untimed):
			*e, r.taken = in.take(f), r.taken+1
		case err == nil:
			*e, ahead = entry{}, false
		case !errors.Is(err, can.ErrQuiet):
			return err
		case ahead:
			*e, r.taken = in.wait(f.Time), r.taken+1
		default:
			*e = entry{odd: quiet}
		}
	}
	return nil
}

func (e *Engine) feedRun(r *run) {
	for i, entry := range r.entries[:r.taken] {
		if !e.passesOver(entry) {
			e.follow(&r.frames[i], entry)
		}
	}
	for i := r.taken; i < r.length; i++ {
		if r.entries[i].odd == quiet {
			e.Advance(r.frames[i].Time)
		} else {
			e.Feed(&r.frames[i])
		}
	}
}
