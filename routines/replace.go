package routines

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"hvdiag/can/uds"
	"hvdiag/diag"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
	"hvdiag/routines/internal/backup"
	"hvdiag/routines/internal/binding"
)

// stages are a replacement's checklist. Each goes into the journal when it is done, so that a
// later run can go on from there.
var stages = []string{"back up", "swap", "restore", "check"}

const (
	backUpStage = iota
	swapStage
	restoreStage
	checkStage
)

// Times of ours.
const (
	// soundFor is how long the car must show no fault after a replacement: it has woken and closed by then.
	soundFor = 10 * time.Second
	// The part is asked for its serial number soon after the car comes back, and then ever less often.
	askSoon, askSeldom = 2 * time.Second, time.Minute
)

// identitySteps returns a replacement's reads of the vehicle and of the part; nil for another routine.
func identitySteps(b *binding.Routine) []binding.Step {
	if b.Part == "" {
		return nil
	}
	reads := b.File.Routines[backupName]
	vehicle, _ := reads.Read(binding.VehicleName)
	part, _ := reads.Read(b.Part)
	return []binding.Step{vehicle, part}
}

// replacer is a run that takes the technician through the swap of a part.
type replacer struct {
	*run
	newPart string // the serial number of the part that has been seen to come in
}

// replace works through what is left of the checklist.
func (r *replacer) replace(ctx context.Context) (v verdict, err error) {
	done, err := r.resume(ctx)
	if err != nil {
		return v, err
	}
	for i, name := range stages {
		r.result.Checklist = append(r.result.Checklist, Stage{name, i < done})
	}
	check := func(ctx context.Context) (err error) {
		v, err = r.checkCar(ctx)
		return err
	}
	work := []func(context.Context) error{r.prepareSwap, r.awaitSwap, r.restoreAll, check}
	if done > 0 {
		r.note("resumed after", stages[done-1])
		r.begin()
		err = r.tick(done - 1)
	}
	for ; err == nil && done < len(stages); done++ {
		if err = work[done](ctx); err == nil && v.outcome != Failed {
			err = r.tick(done)
		}
		r.progress.Prompt = ""
	}
	if r.result.Checklist[backUpStage].Done && !r.result.Checklist[checkStage].Done && !r.runner.options.Transient {
		r.note("next", "run "+r.request.Routine.Name+" again to resume")
	}
	return v, err
}

// tick marks a stage as done, on the screen and in the journal.
func (r *replacer) tick(stage int) error {
	r.result.Checklist[stage].Done = true
	r.tell()
	return r.journal.add(entry{
		Event: stageEvent, Stage: stages[stage], Backup: r.backupPath, Vehicle: r.vehicle,
		Car: carOf(r.now), Part: r.newPart,
	})
}

func (r *replacer) prepareSwap(ctx context.Context) error {
	if !r.request.Guided {
		if err := r.dialogue.perform(ctx, r.binding.Prepare); err != nil {
			return err
		}
	}
	r.begin()
	return nil
}

// awaitSwap waits for the new part: for its serial number or, when guided, for the car to go
// down and come back. Nothing is held meanwhile, so the guards only decide when to ask.
func (r *replacer) awaitSwap(ctx context.Context) error {
	clear(r.dialogue.sessions)
	limit, start := cmp.Or(r.request.Duration, r.request.Routine.Limit), r.now.At
	r.progress.Prompt = "Power the car down, swap the part, and power it up again. hvdiag goes on by itself; " +
		"if it is closed meanwhile, run this again."
	wentDown, ask, pause := false, start, askSoon
	for {
		var last *Guard // to have kept it from asking
		err := r.await(ctx, func() bool {
			r.progress.Guards = nil // how they stood before the power-down is no longer so
			r.progress.Text, r.progress.Elapsed, r.progress.Limit = "Waiting for the swap", r.now.At-start, limit
			if r.now.Reading(vocab.ContactorSet).State != diag.Valid {
				r.progress.Text = "Waiting for the swap: the car is powered down"
				wentDown, ask, pause = true, r.now.At+askSoon, askSoon
			}
			due := r.now.At >= ask && (wentDown || !r.request.Guided)
			var objects *Guard
			if due {
				objects = objection(r.situation().judge(true))
			}
			if objects != nil && objects.Result == diag.Fail {
				r.progress.Text = fmt.Sprintf("Waiting for the swap, and for the guard %q", objects.Name)
				r.progress.Guards = []Guard{*objects}
			}
			last = cmp.Or(objects, last)
			r.tell()
			return r.now.At-start >= limit || due && objects == nil
		})
		if err != nil {
			return err
		}
		if r.now.At-start >= limit && last != nil && last.Result == diag.Fail {
			return refusal{*last, r.situation().judge(true)}
		} else if r.now.At-start >= limit {
			return fmt.Errorf("it timed out, as no new part was seen in %s", spell(limit))
		}
		if swapped, err := r.swapped(ctx); swapped || err != nil {
			return err
		}
		ask, pause = r.now.At+pause, min(2*pause, askSeldom)
	}
}

// swapped asks whether this vehicle now has another part. One that does not answer may be out of the car.
func (r *replacer) swapped(ctx context.Context) (bool, error) {
	if r.request.Guided {
		return true, nil
	}
	report, progress := r.report, r.progress
	r.report = nil // asking is part of the wait
	err := r.dialogue.perform(ctx, identitySteps(r.binding))
	if r.report, r.progress = report, progress; err != nil {
		return false, context.Cause(ctx)
	}
	if now := r.text(binding.VehicleName); now != r.vehicle {
		return false, fmt.Errorf("the vehicle is now %s, and the checklist is that of %s", now, r.vehicle)
	}
	if r.text(r.binding.Part) == "" || r.oldPartFitted() {
		return false, nil
	}
	r.newPart = r.text(r.binding.Part)
	r.note("old "+r.binding.Part, r.oldPart())
	r.note("new "+r.binding.Part, r.newPart)
	return true, nil
}

func (r *replacer) restoreAll(ctx context.Context) error {
	if r.request.Guided {
		r.warn("Restore the backup from Service Mode, if you have not: hvdiag cannot see that being done.")
		return nil
	}
	if err := r.settle(ctx, listenLimit); err != nil {
		return err
	}
	return r.dialogue.perform(ctx, r.binding.Steps)
}

// restore writes an item and reads it back. It leaves alone what an earlier run has written.
func restore(ctx context.Context, client *uds.Client, item *backup.Item) error {
	data, err := client.Read(ctx, item.Identifier)
	_, refused := errors.AsType[*uds.Refusal](err)
	if err != nil && !refused || err == nil && bytes.Equal(data, item.Data) {
		return err
	}
	if err := client.Write(ctx, item.Identifier, item.Data); err != nil {
		return err
	}
	if data, err = client.Read(ctx, item.Identifier); err == nil && !bytes.Equal(data, item.Data) {
		err = errors.New("the ECU took it, but it reads back different")
	}
	return err
}

func (r *replacer) checkCar(ctx context.Context) (v verdict, err error) {
	r.say("Checking the car")
	observe := r.request.Routine.proof(r.run) // afresh, as what came before the restore does not count
	err = r.awaitFor(ctx, soundFor+listenLimit, func() bool {
		v = observe(r.now)
		return v.state == final
	})
	return v, err
}

// carSound wants the car to show no fault for a while. A new part may raise some until it has
// its memory, so only one that stays counts.
func carSound(r *run) proof {
	since := r.now.At
	return func(s view.Snapshot) verdict {
		if fault := activeFault(s, func(*diag.Finding) bool { return true }); fault != nil {
			since = s.At
			return verdict{outcome: Failed, text: "The part is replaced, but the car has a fault. " + fault.Summary}
		}
		for _, name := range []vocab.Reading{vocab.ContactorSet, vocab.PackMode, vocab.HVILStatus} {
			if reading := s.Reading(name); reading.State != diag.Valid {
				since = s.At
				return unshown(reading)
			}
		}
		switch {
		case s.At-since < soundFor:
			return verdict{outcome: Unproved, text: "The car's faults come and go: run `hvdiag check`."}
		case r.request.Guided:
			return conclude(Unproved, "The car went down, came back and shows no fault. "+
				"The bus does not show the swap or the restore.")
		}
		return conclude(Proved, "Done: the new part is in, what was restored reads back the same, "+
			"and the car shows no fault.")
	}
}
