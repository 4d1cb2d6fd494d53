package routines

import (
	"cmp"
	"context"
	"errors"
	"fmt"
)

// begin marks the start of the routine proper. Its proof takes the bus as it is now for "before".
func (r *run) begin() {
	if !r.started {
		r.started, r.observe = true, r.request.Routine.proof(r)
	}
}

// prove starts the routine, or has it started, and follows the bus to a verdict.
func (r *run) prove(ctx context.Context) (verdict, error) {
	routine := r.request.Routine
	if err := r.settle(ctx, requestGrace); err != nil {
		return verdict{}, err
	}
	var v verdict
	judged, guard := ctx, func() {}
	if routine.Holds {
		judged, guard = r.guardHold(ctx)
	}
	r.onSample = func() {
		if guard(); r.started && v.state != final {
			v = r.observe(r.now)
		}
	}
	defer func() { r.onSample = nil }()

	if r.request.Guided {
		r.begin()
		r.progress.Prompt = r.guide()
		r.tell()
	} else if err := r.dialogue.perform(judged, r.binding.Steps); err != nil {
		return verdict{}, err
	}
	r.begin()
	r.sent = true
	r.sample()
	err := r.follow(judged, &v)
	if routine.Holds && ctx.Err() != nil && v.state != waiting {
		err = nil // ending it is the usual way to end a hold
	}
	return v, err
}

// guide tells the technician to start the routine, for as long as the guards pass. An objection does
// not end the run, since it may be the routine's own doing: a BMS that restarts sends nothing.
func (r *run) guide() string {
	title := r.request.Routine.Title
	if objection, ok := errors.AsType[refusal](r.judge()); ok {
		return fmt.Sprintf("Do not start %q, if you have not: the guard %q is not met now.", title, objection.Name)
	}
	return fmt.Sprintf("Start %q from the car's own Service Mode now. hvdiag only listens.", title)
}

// follow waits until the verdict, which each sample renews, is the last word.
func (r *run) follow(ctx context.Context, v *verdict) error {
	routine, guided := r.request.Routine, r.request.Guided
	limit := cmp.Or(r.request.Duration, routine.Limit)
	patience := limit // for the effect to show
	switch {
	case guided && r.request.Duration == 0:
		limit, patience = max(limit, guidedLimit), guidedLimit
	case routine.Holds && !guided:
		patience = min(limit, effectLimit)
	}
	start := r.now.At
	err := r.await(ctx, func() bool {
		elapsed := r.now.At - start
		r.progress.Text, r.progress.Elapsed, r.progress.Limit = v.doing, min(elapsed, limit), limit
		if v.state != waiting {
			r.progress.Prompt = ""
		} else if guided {
			r.progress.Prompt = r.guide()
		}
		r.tell()
		switch v.state {
		case waiting:
			return elapsed >= patience
		case holding:
			return elapsed >= limit || guided && !routine.NeedsTarget
		}
		return v.state == final
	})
	if guided && v.state == waiting {
		v.outcome, v.text = Failed, fmt.Sprintf("Timed out after %s: the bus never showed it being done. %s",
			spell(patience), v.text)
	}
	return err
}
