package routines

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"hvdiag/can"
	"hvdiag/internal/plain"
)

// Times of ours.
const (
	// retryLimit is how long Learn waits on a live bus for another try, after one that taught nothing.
	retryLimit = 30 * time.Second
	// idlePeriod is between snapshots while no request is being followed, so that a long recording is read quickly.
	idlePeriod = time.Second
)

// Lesson is what came of listening to another tester. Its text is fit to print as it is.
type Lesson struct {
	// Bindings is the text of a bindings file, or nil if nothing was learnt. Summary says which, and why.
	Bindings []byte
	Summary  string
	// Heard lists the different requests and their replies, without seeds and keys.
	Heard []string
}

// Save writes the bindings to a new file, never over another.
func (l *Lesson) Save(path string) error {
	if l.Bindings == nil {
		return errors.New("nothing was learnt, so there is nothing to save")
	}
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil {
		_, err = f.Write(l.Bindings)
		if err = errors.Join(err, f.Close()); err != nil {
			_ = os.Remove(path) // half a file could lack its stop
		}
	}
	if err != nil {
		return fmt.Errorf("cannot write the bindings to %s: %w", path, plain.Cause(err))
	}
	return nil
}

// Learn listens while another tester, such as the car's own Service Mode, runs a routine, and returns its bytes if the
// bus showed the routine's proof after them. It sends nothing and leaves no record, and the monitor may be reading a
// recording. It ends once it has learnt, or with the source or ctx. On a live bus, give it patience: it then also ends
// if no request comes in that time, or none follows soon after a try that taught nothing.
func (r *Runner) Learn(
	ctx context.Context, routine *Routine, patience time.Duration, progress func(Progress),
) (*Lesson, error) {
	if routine.Scans {
		return nil, fmt.Errorf("%s needs no learning, since its bytes follow from the profile's ECUs", routine.Name)
	}
	if routine.ReadsOnly {
		return nil, fmt.Errorf("%s cannot be learnt, since the bus shows no proof of it: "+
			"write its reads into a bindings file", routine.Name)
	}
	run := newRun(r, Request{Routine: routine, Guided: true, Learn: true}, progress)
	run.onSample = func() {
		run.progress.Text, run.progress.Prompt = run.learner.status(), ""
		if patience > 0 && run.learner.idle() {
			run.progress.Prompt = run.invite()
		}
		run.tell()
	}
	var f can.Frame
	for ctx.Err() == nil && run.learner.file == nil && !run.learner.givenUp(patience) {
		if run.period = samplePeriod; run.learner.idle() {
			run.period = idlePeriod
		}
		err := run.ReadFrame(&f)
		if errors.Is(err, errSourceEnded) {
			break
		} else if err != nil && !errors.Is(err, can.ErrQuiet) {
			return nil, err
		}
	}
	run.sample()
	return run.learner.lesson(), nil
}

// invite is guide for a run that did not wait for its guards.
func (r *run) invite() string {
	if err := r.judge(); err != nil && r.now.At < listenLimit && inDoubt(err) {
		return ""
	}
	return r.guide()
}

// finishLearning goes on listening after a guided run, while the learner is in the middle of something: a hold has
// its proof long before its stop is heard. The run's outcome stands, however this ends.
func (r *run) finishLearning(ctx context.Context) {
	if r.learner == nil {
		return
	}
	_ = r.awaitFor(ctx, guidedLimit, func() bool {
		r.progress.Prompt = ""
		r.say(r.learner.status())
		return r.learner.idle()
	})
	r.result.Lesson = r.learner.lesson()
}
