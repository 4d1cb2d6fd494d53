package routines

import (
	"context"
	"errors"
	"strings"
	"time"

	"hvdiag/can/isotp"
	"hvdiag/routines/internal/binding"
)

// stopLimit is how long to go on offering a stop to an adapter that is unplugged. Ours.
const stopLimit = 5 * time.Second

// stop ends what the run has started, however the run ended, and warns if it cannot.
func (r *run) stop(ctx context.Context) {
	routine := r.request.Routine
	if r.request.Guided && routine.Holds && r.started && (r.learner == nil || r.learner.file == nil) {
		r.warn("hvdiag only listens and cannot stop this: if it is running, end it in Service Mode now.")
	}
	if r.request.Guided || !r.started {
		return
	}
	r.dialogue.stopping = true
	mayBeActive := r.accepted
	var first error
	for _, step := range r.binding.Stop {
		if err := r.dialogue.deliver(context.WithoutCancel(ctx), step); first == nil {
			first = err
		}
	}
	if first == nil || !mayBeActive {
		return
	}
	active := "what it started may still be active"
	if routine.active != "" {
		active = routine.active
	}
	r.warn("THE STOP FAILED: %s. Check the car, and if in doubt power it down as its maker says. (%s)", active, first)
	if r.result.Outcome == Proved || r.result.Outcome == Unproved {
		r.result.Outcome = Failed
		r.result.Summary = "The stop failed. Until then: " + strings.TrimPrefix(r.result.Summary, "Done: ")
	}
}

// deliver sends a step of a stop. It tries again only while the adapter takes no frame at all.
func (d *dialogue) deliver(ctx context.Context, step binding.Step) error {
	for start := d.run.now.At; ; {
		err := d.step(ctx, step)
		if !errors.Is(err, isotp.ErrNotSent) || d.run.now.At-start >= stopLimit ||
			d.run.awaitFor(ctx, time.Second, func() bool { return false }) != nil {
			return err
		}
	}
}
