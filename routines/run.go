package routines

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"hvdiag/can/isotp"
	"hvdiag/diag"
	"hvdiag/internal/plain"
	"hvdiag/internal/prose"
	"hvdiag/internal/view"
	"hvdiag/routines/internal/backup"
	"hvdiag/routines/internal/binding"
)

// run is one run of a routine: it watches the bus, judges the guards and keeps the record. Its dialogue does the
// sending. A replacer and a codeClearer are runs with stages of their own.
type run struct {
	runner  *Runner
	request Request
	binding *binding.Routine // nil for a guided run
	journal *journal
	result  Result

	monitor   Monitor
	stock     *diag.Engine // see stockEngine
	bus       *isotp.Bus
	now       view.Snapshot
	moved     bool          // frames have been read since that snapshot
	sampledAt time.Duration // by the bus's clock
	period    time.Duration // between snapshots
	onSample  func()
	observe   proof
	learner   *learner // nil unless a guided run is to learn
	dialogue  dialogue

	report   func(Progress)
	progress Progress

	intentAt time.Duration // on the snapshots' clock
	touched  bool          // a request that does more than read has gone
	started  bool          // and one that acts
	accepted bool          // and the ECU did not refuse that one
	sent     bool          // all the steps have gone

	read   backup.Backup  // what has been read
	source *backup.Backup // what a replacement restores
	// The backup that was written or is restored, and the vehicle that it is of.
	backupPath, vehicle string
}

func newRun(runner *Runner, request Request, report func(Progress)) *run {
	r := &run{runner: runner, request: request, report: report, period: samplePeriod}
	r.dialogue = dialogue{run: r, sessions: map[*binding.ECU]*session{}}
	if request.Guided && request.Learn {
		r.learner = &learner{routine: request.Routine}
	}
	r.stock = stockEngine(runner.monitor.Snapshot())
	r.monitor = r.sharing(runner.monitor)
	r.bus = isotp.NewBus(r, runner.options.Writer)
	return r
}

// refusal is a guard's objection.
type refusal struct {
	Guard
	among []Guard
}

func (r refusal) Error() string {
	advice := prose.Capital(r.Advice)
	return fmt.Sprintf("the guard %q is not met (%s). %s", r.Name, r.Reading, advice)
}

func (r *run) execute(ctx context.Context) Result {
	err := r.prepare(ctx)
	switch {
	case err != nil:
	case r.request.Routine.Scans:
		err = r.clearCodes(ctx)
	case r.request.DryRun:
		err = r.rehearse(ctx)
	default:
		err = r.attempt(ctx)
	}
	if err != nil {
		r.blame(ctx, err)
	}
	r.result.Summary, r.result.Warning = plain.Text(r.result.Summary), plain.Text(r.result.Warning)
	r.close()
	return r.result
}

// prepare finds out all that can keep a run from starting, short of its guards.
func (r *run) prepare(ctx context.Context) (err error) {
	if err := r.request.CheckIn(r.runner.options.Terms); err != nil {
		return err
	}
	if !r.request.DryRun {
		if r.journal, err = openJournal(r.runner.options.Journal, r.request.Routine.Name); err != nil {
			return adviseOnJournal(err, r.runner.options.Terms)
		}
	}
	if err := r.runner.recall(); err != nil || r.request.Routine.Scans {
		return err
	}
	if err := r.recognise(ctx); err != nil {
		return err
	}
	r.caution()
	if r.request.Guided {
		r.result.Way = Guided
		return nil
	}
	if r.binding, err = r.runner.sendable(r.request, r.now.Snapshot); err != nil {
		if !r.now.Recognised && !r.request.Routine.ReadsOnly {
			return r.judge() // which bytes would do is beside the point
		}
		return err
	}
	r.result.Way = wayOf(r.binding)
	for _, ecu := range ecus(r.binding) {
		pair(r.runner.options.Writer, ecu.Link)
	}
	return nil
}

// rehearse is a dry run.
func (r *run) rehearse(ctx context.Context) error {
	if r.binding != nil {
		for _, step := range slices.Concat(identitySteps(r.binding), r.binding.Prepare, r.binding.Steps) {
			r.result.Plan = append(r.result.Plan, step.String())
		}
		for _, step := range r.binding.Stop {
			r.result.Plan = append(r.result.Plan, step.String()+", to stop")
		}
	}
	err := r.listen(ctx)
	if r.compareFirmware(); err != nil {
		return err
	}
	r.result.Outcome, r.result.Summary = Ready, "No guard refuses. This was a dry run: nothing was sent."
	return nil
}

// attempt puts the intent on disk, even that of a run which a guard refuses, and carries it out.
func (r *run) attempt(ctx context.Context) error {
	r.say("Checking the guards")
	refused := r.listen(ctx)
	r.compareFirmware()
	before := r.readings()
	if err := r.intend(before); err != nil || refused != nil {
		return cmp.Or(err, refused)
	}
	r.result.Before = before
	defer r.stop(ctx)
	defer r.finishLearning(ctx)
	defer func() { r.result.After = r.readings() }() // before the stop undoes what there is to see

	if routine := r.request.Routine; routine.replaces || routine.restarts {
		defer r.runner.lookout.excuse()()
	}

	var v verdict
	var err error
	if r.request.Routine.replaces {
		v, err = (&replacer{run: r}).replace(ctx)
	} else {
		v, err = r.prove(ctx)
	}
	if r.request.Routine.raises && (r.accepted || v.state == final) {
		r.rest(ctx)
	}
	if err == nil && v.outcome == Proved {
		if r.unlessSpoiled(v).outcome == Unproved { // after a restart the alerts take a moment to come again
			_ = r.awaitFor(ctx, requestGrace, func() bool { return r.unlessSpoiled(v).outcome != Unproved })
		}
		v = r.unlessSpoiled(v)
	}
	r.result.Outcome, r.result.Summary = v.outcome, v.text
	return err
}

// unlessSpoiled takes a proof back if the bus is by now that of another car, or has shown a fault that the routine
// may not run under, or could not show one.
func (r *run) unlessSpoiled(proved verdict) verdict {
	if r.request.Routine.ReadsOnly {
		return proved
	}
	now := r.situation()
	if g := oneCar.judge(now); g.Result != diag.Pass {
		return conclude(Unproved, "The proof may be that of another car: %s.", g.Reading)
	}
	for _, guard := range now.faultGuards() {
		if g := guard.judge(now); g.Result == diag.Fail {
			return conclude(Failed, "A new fault showed during the run: %s.", g.Reading)
		} else if g.Result != diag.Pass {
			return conclude(Unproved, "The effect showed, but a new fault may have been missed: %s.", g.Reading)
		}
	}
	return proved
}

// caution says what the vehicle's profile has to say of the routine, before anything is sent.
func (r *run) caution() {
	if caution := view.Caution(r.now.Profile, r.request.Routine.Name); caution != "" {
		r.say(plain.Text(caution))
	}
}

// compareFirmware warns, before anything is sent, of bindings that were learnt on another firmware.
func (r *run) compareFirmware() {
	if r.binding == nil || r.binding.File.Learnt == nil || r.now.Profile == nil {
		return
	}
	if file := r.binding.File; !carOf(r.now).Firmware.fits(file.Learnt.Firmware) {
		r.warn("%s was learnt on a car with another firmware, so its bytes may mean something else here.", file.Name)
		r.say(plain.Text(r.result.Warning))
	}
}

func (r *run) readings() (readings []diag.Reading) {
	for _, name := range r.request.Routine.shows {
		if reading := r.now.Reading(name); reading.State != diag.Unreported {
			readings = append(readings, reading)
		}
	}
	return readings
}

// intend records what is about to be done, before anything is sent.
func (r *run) intend(before []diag.Reading) error {
	r.intentAt = r.now.At
	e := entry{
		Event: intentEvent, Source: r.runner.options.Source, Transient: r.runner.options.Transient,
		Way: r.result.Way, Guards: r.result.Guards, Before: spelled(before),
	}
	if r.now.Profile != nil {
		e.Profile = r.now.Profile.Name
	}
	for _, record := range r.runner.Unfinished() {
		e.Follows = append(e.Follows, record.Run)
	}
	return adviseOnJournal(r.journal.add(e), r.runner.options.Terms)
}

// blame turns the error that ended a run into its outcome.
func (r *run) blame(ctx context.Context, err error) {
	objection, byGuard := errors.AsType[refusal](err)
	_, byECU := errors.AsType[stepError](err)
	if ctx.Err() != nil && errors.Is(err, context.Cause(ctx)) {
		err = errors.New("the run was interrupted")
	}
	begun := r.touched || r.started
	switch result := &r.result; {
	case byGuard && !begun:
		result.Outcome, result.Summary, result.Guards = Refused, "Not started: "+objection.Error()+".", objection.among
	case byGuard:
		result.Outcome, result.Guards = Failed, objection.among
		result.Summary = "Stopped part-way: " + objection.Error() + "."
	case begun || byECU:
		result.Outcome, result.Summary = Failed, "Not done: "+err.Error()+"."
	default:
		result.Outcome, result.Summary = NotRun, err.Error()
	}
	if !begun {
		r.result.Before, r.result.After = nil, nil
	}
}

func (r *run) warn(format string, args ...any) {
	r.result.Warning = strings.TrimSpace(r.result.Warning + " " + fmt.Sprintf(format, args...))
}

// close remembers what was seen, and ends the journal's record.
func (r *run) close() {
	if r.journal == nil {
		return
	}
	defer r.journal.file.Close()
	if !r.journal.begun {
		return
	}
	seen := r.situation().sighted()
	r.runner.remember(seen)
	if !isolationAlert(r.now) {
		seen.outside = nil // it must not answer for a leak that comes while nobody watches
	}
	err := r.journal.add(entry{
		Event: endEvent, Outcome: r.result.Outcome, Summary: r.result.Summary, Warning: r.result.Warning,
		Values: r.result.Values, Guards: r.result.Guards, After: spelled(r.result.After),
		Seen: seen.dated(r.now.At, time.Now()), Car: seen.car, Backup: r.backupPath, Vehicle: r.vehicle,
	})
	if err != nil {
		r.warn("The end of this run is not on record: %s.", plain.Text(err.Error()))
	}
	_ = r.runner.recall() // the next run reads it again, and refuses if it cannot
}
