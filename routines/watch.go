package routines

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"time"

	"hvdiag/can"
	"hvdiag/diag"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
)

// Times by the bus's clock, all our own.
const (
	samplePeriod = 50 * time.Millisecond // between snapshots: half the period of a BMS's status
	// recogniseLimit is how long a vehicle has to show itself: its slowest telling message comes once a second.
	recogniseLimit = 5 * time.Second
	// listenLimit is how long guards wait for their readings at the start: a Tesla's isolation
	// comes every 5 s, and telling its layout takes 6 s.
	listenLimit = 15 * time.Second
	// An ELM327 hears no broadcast while it waits for a reply, so readings get a moment to come
	// back before a request, and a shorter one during a hold.
	requestGrace = 3 * time.Second
	holdGrace    = time.Second
)

var errSourceEnded = errors.New("the source has ended")

// ReadFrame is the reader behind r.bus, so that the run sees the car whoever is reading.
func (r *run) ReadFrame(f *can.Frame) error {
	err := r.monitor.ReadFrame(f)
	if r.moved = true; err == nil && r.learner != nil {
		r.learner.feed(f, r.sample)
	}
	switch {
	case errors.Is(err, io.EOF):
		return errSourceEnded
	case err != nil && !errors.Is(err, can.ErrQuiet):
	case r.now.Snapshot == nil || f.Time >= r.sampledAt+r.period || f.Time < r.sampledAt-time.Second:
		r.sampledAt = f.Time
		r.sample()
	}
	return err
}

func (r *run) sample() {
	r.now, r.moved = view.Of(r.runner.monitor.Snapshot()), false
	r.runner.lookout.look(r.now)
	if r.learner != nil {
		r.learner.sample(r.now)
	}
	if r.onSample != nil {
		r.onSample()
	}
}

// await reads the bus, and keeps sessions alive, until done holds for a snapshot of the present.
func (r *run) await(ctx context.Context, done func() bool) error {
	for {
		if err := r.bus.CatchUp(); err != nil {
			return err
		}
		if r.moved {
			r.sample()
		}
		if err := context.Cause(ctx); err != nil {
			return err
		}
		if done() {
			return nil
		}
		if err := r.idle(ctx); err != nil {
			return err
		}
	}
}

// idle lets one sample's time pass.
func (r *run) idle(ctx context.Context) error {
	r.dialogue.yield()
	if err := r.dialogue.keepAlive(ctx); err != nil {
		return err
	}
	for before := r.now; r.now == before && ctx.Err() == nil; {
		if _, err := r.bus.Next(); err != nil {
			return err
		}
	}
	return nil
}

// awaitFor is await with a time limit, after which it returns without an error.
func (r *run) awaitFor(ctx context.Context, limit time.Duration, done func() bool) error {
	start := time.Duration(-1)
	return r.await(ctx, func() bool {
		if start < 0 {
			start = r.now.At
		}
		return done() || r.now.At-start >= limit
	})
}

// recognise waits for the vehicle to show itself. In the middle of a replacement it may well be powered down.
func (r *run) recognise(ctx context.Context) error {
	limit := recogniseLimit
	resumed := func(open *Record) bool {
		return open.open() && open.Routine == r.request.Routine.Name && open.Source == r.runner.options.Source
	}
	if !r.request.DryRun && slices.ContainsFunc(r.runner.Unfinished(), resumed) {
		limit = max(limit, cmp.Or(r.request.Duration, r.request.Routine.Limit))
		r.say("Waiting for the car: finish the swap and power it up")
	}
	return r.awaitFor(ctx, limit, func() bool {
		if !r.request.Routine.ReadsOnly {
			return r.now.Recognised
		}
		// No guard makes this one listen, and it must still know which car this is, and whether it moves.
		_, err := r.runner.binding(r.request.Routine, r.now.Snapshot)
		return r.now.At >= testerListen && (r.now.Recognised || err == nil)
	})
}

func (r *run) situation() *situation {
	now := r.runner.situation(r.request, r.binding, r.now.Snapshot)
	now.swapping = r.started && r.request.Routine.replaces
	now.stock, now.begun, now.begunAt = r.stock, r.journal != nil && r.journal.begun, r.intentAt
	return now
}

// judge judges the guards on the last snapshot, and returns the objection, if any.
func (r *run) judge() error {
	guards := r.situation().judge(r.started)
	found := objection(guards)
	if r.progress.Guards = guards; !r.started {
		r.result.Guards = guards
	}
	if found == nil {
		return nil
	}
	return refusal{*found, guards}
}

// settle waits for readings that guards lack, and returns the objection that is left, if any.
func (r *run) settle(ctx context.Context, limit time.Duration) error {
	var objection error
	err := r.awaitFor(ctx, limit, func() bool {
		objection = r.judge()
		r.tell()
		// A new connection listens a while all the same, so that a refusal can give every reason.
		return objection == nil || !r.now.Recognised || r.now.At >= testerListen && !inDoubt(objection)
	})
	return cmp.Or(err, objection)
}

// listen is settle for the start of a run, when slow readings may all be yet to come.
func (r *run) listen(ctx context.Context) error {
	start := r.now.At
	err := r.settle(ctx, listenLimit)
	if objection, ok := errors.AsType[refusal](err); ok && objection.patience > r.now.At-start {
		err = r.settle(ctx, objection.patience-(r.now.At-start))
	}
	if baseline := r.request.Routine.baseline; err == nil && baseline != nil {
		// No guard needs them, so the run goes on without them; the guards are judged again before that.
		awaited := func(name vocab.Reading) bool {
			state := r.now.Reading(name).State
			return state != diag.Valid && state != diag.Unreported
		}
		err = r.awaitFor(ctx, listenLimit-r.now.At, func() bool { return !slices.ContainsFunc(baseline, awaited) })
	}
	return err
}

func inDoubt(err error) bool {
	objection, ok := errors.AsType[refusal](err)
	return ok && objection.Result == diag.Unknown
}

// guardHold returns a context that ends when a guard trips, and a function that judges them.
func (r *run) guardHold(ctx context.Context) (context.Context, func()) {
	ctx, trip := context.WithCancelCause(ctx)
	sound := r.now.At
	return ctx, func() {
		if !r.started || ctx.Err() != nil {
			sound = r.now.At
			return
		}
		switch err := r.judge(); {
		case err == nil:
			sound = r.now.At
		case !inDoubt(err) || r.now.At-sound >= holdGrace:
			trip(err)
		}
	}
}

// say reports what is going on.
func (r *run) say(text string) {
	r.progress.Text, r.progress.Elapsed, r.progress.Limit = text, 0, 0
	r.tell()
}

func (r *run) tell() {
	if report := r.report; report != nil {
		r.progress.Checklist = slices.Clone(r.result.Checklist)
		r.report = nil // one that panics is not called again, so that the stop still goes
		report(r.progress)
		r.report = report
	}
}
