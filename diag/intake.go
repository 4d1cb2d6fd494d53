package diag

import (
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
