package diag

import (
	"errors"
	"io"

	"hvdiag/can"
)

// Frames pass from core to core in runs. Waking a core takes as long as reading a hundred frames, so runs are long.
// The first are short, so that a short log takes little memory.
const runs, shortestRun, longestRun = 4, 512, 4096

// run is the results of some reads in a row.
type run struct {
	frames  [longestRun]can.Frame
	entries [longestRun]entry
	// The first taken of them have passed the intake. Of the others an entry says only whether it is quiet.
	length, taken int

	// Fetching a frame from another core can take longer than parsing it. So those that the engine will want, going
	// by a copy of its uses, are put side by side in picks. It looks at the others only if that copy is out of date.
	uses  uses
	picks []pick
}

type pick struct {
	index int
	entry entry
	frame can.Frame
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
		ahead := !e.options.History // histories depend on the vehicle
		for room := shortestRun; end == nil; room = min(room+room/64, longestRun) {
			next := <-empty
			end = next.fill(r, room, &e.intake, ahead)
			ahead = ahead && next.taken == next.length
			full <- next
		}
	}()
	for next := range full {
		e.feedRun(next)
		if next.uses.edition != e.uses.edition {
			next.uses = e.uses
		}
		empty <- next
	}
	if errors.Is(end, io.EOF) {
		return nil
	}
	return end
}

// fill reads until the run has no more room. If it is to go ahead, it gives the intake all up to the first frame
// with no time, which only the vehicle's profile can give it.
func (r *run) fill(source can.Reader, room int, in *intake, ahead bool) error {
	r.length, r.taken, r.picks = 0, 0, r.picks[:0]
	for i := range r.frames[:room] {
		f, e := &r.frames[i], &r.entries[i]
		switch err := source.ReadFrame(f); {
		case err == nil && ahead && !f.Is(can.Untimed):
			*e = in.take(f)
		case err == nil:
			*e, ahead = entry{}, false
		case !errors.Is(err, can.ErrQuiet):
			return err
		case ahead:
			*e = in.wait(f.Time)
		default:
			*e = entry{odd: quiet}
		}
		if r.length++; !ahead {
			continue
		}
		if r.taken++; r.uses.edition > 0 && !r.uses.spurns(*e) {
			r.picks = append(r.picks, pick{i, *e, *f})
		}
	}
	return nil
}

func (e *Engine) feedRun(r *run) {
	next := 0
	for i := range r.picks {
		p := &r.picks[i]
		if r.uses.edition != e.uses.edition || !e.idlesUntil(p.entry.now) {
			e.followEach(r, next, p.index)
		}
		e.follow(&p.frame, p.entry)
		next = p.index + 1
	}
	e.followEach(r, next, r.taken)
	for i := r.taken; i < r.length; i++ {
		if r.entries[i].odd == quiet {
			e.Advance(r.frames[i].Time)
		} else {
			e.Feed(&r.frames[i])
		}
	}
}

func (e *Engine) followEach(r *run, from, to int) {
	for i := from; i < to; i++ {
		if entry := r.entries[i]; !e.uses.spurns(entry) || !e.idlesUntil(entry.now) {
			e.follow(&r.frames[i], entry)
		}
	}
}
