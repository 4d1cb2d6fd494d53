package routines

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"hvdiag/can/uds"
	"hvdiag/diag"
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

// replace works through what is left of the checklist.
func (r *run) replace(ctx context.Context) (v verdict, err error) {
	done, err := r.resume(ctx)
	if err != nil {
		return v, err
	}
	for i, name := range stages {
		r.result.Checklist = append(r.result.Checklist, Stage{name, i < done})
	}
	work := []func(context.Context) error{r.prepareSwap, r.awaitSwap, r.restoreAll, func(ctx context.Context) (err error) {
		v, err = r.checkCar(ctx)
		return err
	}}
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
	if r.result.Checklist[backUpStage].Done && !r.result.Checklist[checkStage].Done && r.runner.lasting() {
		r.note("next", "run "+r.request.Routine.Name+" again to resume")
	}
	return v, err
}

func (r *run) tick(stage int) error {
	r.result.Checklist[stage].Done = true
	r.tell()
	return r.journal.add(entry{Event: stageEvent, Stage: stages[stage], Backup: r.backupPath, Vehicle: r.vehicle})
}

// resume finds the backup of this vehicle, and returns how many stages an earlier run has done.
func (r *run) resume(ctx context.Context) (done int, err error) {
	if !r.request.Guided {
		if err := r.step(ctx, identitySteps(r.binding)[0]); err != nil {
			return 0, err
		}
		if r.vehicle = r.text(binding.VehicleName); r.vehicle == "" {
			return 0, r.refuseBackup("the vehicle's identity reads blank")
		}
	}
	history := r.view().history
	open := history.checklist(r.request.Routine.Name, r.vehicle, r.runner.options.Source)
	if open != nil && open.open() && r.runner.lasting() {
		done, r.backupPath = slices.Index(stages, open.Stage)+1, open.Backup
	}
	if r.request.Guided {
		return done, nil
	}
	path := r.request.Backup
	if latest := history.last(func(b *Record) bool { return b.Routine == backupName && b.Vehicle == r.vehicle }); path == "" && latest != nil {
		// A checklist keeps its backup, unless there is a later one of the same old part.
		if done == 0 || latest.Started.After(open.Started) && r.samePart(latest.Backup, open.Backup) {
			path = latest.Backup
		}
	}
	if path != "" {
		if path, _ = filepath.Abs(path); path != r.backupPath {
			done, r.backupPath = 0, path
		}
	}
	return done, r.loadBackup()
}

func (r *run) samePart(path, other string) bool {
	var serials [2][]byte
	for i, path := range []string{path, other} {
		b, err := backup.Load(path)
		if err != nil || b.Item(r.binding.Part) == nil {
			return false
		}
		serials[i] = b.Item(r.binding.Part).Data
	}
	return bytes.Equal(serials[0], serials[1])
}

// loadBackup checks that the backup is whole, is of this vehicle, and has all that will be restored.
func (r *run) loadBackup() (err error) {
	if r.backupPath == "" {
		return r.refuseBackup("the journal has none of " + r.vehicle)
	}
	if r.source, err = backup.Load(r.backupPath); err != nil {
		return r.refuseBackup(err.Error())
	}
	for _, name := range neededItems(r.binding) {
		if r.source.Item(name) == nil {
			return r.refuseBackup(fmt.Sprintf("%s lacks %q", r.backupPath, name))
		}
	}
	if of := r.source.Item(binding.VehicleName).Data; !bytes.Equal(of, r.read.Item(binding.VehicleName).Data) {
		return r.refuseBackup(fmt.Sprintf("%s is of %s, and this is %s", r.backupPath, readable(of), r.vehicle))
	}
	r.note("backup", r.backupPath)
	return nil
}

func (r *run) refuseBackup(reading string) error {
	g := noBackup(reading)
	g.Name, r.backupPath = backedUp.name, ""
	guards := slices.Clone(r.result.Guards)
	guards[len(guards)-1] = g
	return refusal{g, guards}
}

func (r *run) prepareSwap(ctx context.Context) error {
	if !r.request.Guided {
		if err := r.perform(ctx, r.binding.Prepare); err != nil {
			return err
		}
	}
	r.begin()
	return nil
}

// awaitSwap waits for the new part: for its serial number or, when guided, for the car to go
// down and come back. Nothing is held meanwhile, so the guards only decide when to ask.
func (r *run) awaitSwap(ctx context.Context) error {
	clear(r.sessions)
	limit, start := cmp.Or(r.request.Duration, r.request.Routine.Limit), r.now.At
	r.progress.Prompt = "Power the car down, swap the part, and power it up again. hvdiag goes on by itself; if it is closed meanwhile, run this again."
	wentDown, ask, pause := false, start, askSoon
	for {
		err := r.await(ctx, func() bool {
			r.progress.Guards = nil // how they stood before the power-down is no longer so
			r.progress.Text, r.progress.Elapsed, r.progress.Limit = "Waiting for the swap", r.now.At-start, limit
			if r.now.Reading("contactor.set").State != diag.Valid {
				r.progress.Text = "Waiting for the swap: the car is powered down"
				wentDown, ask, pause = true, r.now.At+askSoon, askSoon
			}
			r.tell()
			return r.now.At-start >= limit || r.now.At >= ask && (wentDown || !r.request.Guided) && objection(r.view().judge(true)) == nil
		})
		if err != nil {
			return err
		}
		if r.now.At-start >= limit {
			return fmt.Errorf("it timed out, as no new part was seen in %s", spell(limit))
		}
		if swapped, err := r.swapped(ctx); swapped || err != nil {
			return err
		}
		ask, pause = r.now.At+pause, min(2*pause, askSeldom)
	}
}

// swapped asks whether this vehicle now has another part. One that does not answer may be out of the car.
func (r *run) swapped(ctx context.Context) (bool, error) {
	if r.request.Guided {
		return true, nil
	}
	report, progress := r.report, r.progress
	r.report = nil // asking is part of the wait
	err := r.perform(ctx, identitySteps(r.binding))
	if r.report, r.progress = report, progress; err != nil {
		return false, context.Cause(ctx)
	}
	if now := r.text(binding.VehicleName); now != r.vehicle {
		return false, fmt.Errorf("the vehicle is now %s, and the checklist is that of %s", now, r.vehicle)
	}
	old := r.source.Item(r.binding.Part).Data
	if bytes.Equal(old, r.read.Item(r.binding.Part).Data) {
		return false, nil
	}
	r.note("old "+r.binding.Part, readable(old))
	r.note("new "+r.binding.Part, r.text(r.binding.Part))
	return true, nil
}

func (r *run) restoreAll(ctx context.Context) error {
	if r.request.Guided {
		r.warn("Restore the backup from Service Mode, if you have not: hvdiag cannot see that being done.")
		return nil
	}
	if err := r.settle(ctx, listenLimit); err != nil {
		return err
	}
	return r.perform(ctx, r.binding.Steps)
}

// restore writes an item and reads it back. It leaves alone what an earlier run has written.
func (r *run) restore(ctx context.Context, client *uds.Client, item *backup.Item) error {
	data, err := client.Read(ctx, item.Identifier)
	if _, refused := errors.AsType[*uds.Refusal](err); err != nil && !refused || err == nil && bytes.Equal(data, item.Data) {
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

func (r *run) checkCar(ctx context.Context) (v verdict, err error) {
	r.say("Checking the car")
	observe := r.request.Routine.proof(r) // afresh, as what came before the restore does not count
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
	return func(s *diag.Snapshot) verdict {
		if fault := activeFault(s, ""); fault != nil {
			since = s.At
			return verdict{outcome: Failed, text: "The part is replaced, but the car has a fault. " + fault.Summary}
		}
		for _, name := range []string{"contactor.set", "pack.mode", "hvil.status"} {
			if reading := s.Reading(name); reading.State != diag.Valid {
				since = s.At
				return unshown(reading)
			}
		}
		switch {
		case s.At-since < soundFor:
			return verdict{outcome: Unproved, text: "The car's faults come and go: run `hvdiag check`."}
		case r.request.Guided:
			return conclude(Unproved, "The car went down, came back and shows no fault. The bus does not show the swap or the restore.")
		}
		return conclude(Proved, "Done: the new part is in, what was restored reads back the same, and the car shows no fault.")
	}
}
