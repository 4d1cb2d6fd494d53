package routines

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"hvdiag/diag"
	"hvdiag/diag/profile"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
	"hvdiag/routines/internal/scan"
)

const (
	clearCodesName = "clear-codes"
	// refresh is how long to read the car before each clear: a round of the readings that guards judge by. Ours.
	refresh = 2500 * time.Millisecond
)

var clearCodes = &Routine{
	Name: clearCodesName, Title: "Clear trouble codes",
	Purpose: "Saves the high-voltage ECUs' trouble codes in the journal and clears them, once their cause is mended.",
	Danger: "The car may close its contactors at once, and cannot show a leak outside the pack before it does. " +
		linkGoesLive,
	Parts: parts(vocab.PartBattery), Scans: true, Limit: effectLimit, Longest: time.Hour,
	guards: []guard{
		codesRead, noWeldCode, noLoopFault.whereShown(vocab.HVILStatus, vocab.CheckHVIL),
		isolationGood.whereShown(vocab.IsolationResistance, vocab.CheckIsolation),
	},
	shows: []vocab.Reading{vocab.ContactorSet, vocab.LinkVoltage, vocab.HVILStatus, vocab.IsolationResistance},
}

// RunsOn reports whether a routine that scans has what it needs in a profile.
func (r *Routine) RunsOn(p *profile.Profile) bool { return r.Scans && p.Model().HasOwnCodes() }

// scannable says why a routine that scans cannot be sent, if it cannot. A vehicle that is not known yet may become so.
func (r *Runner) scannable(routine *Routine, s *diag.Snapshot) error {
	switch {
	case s.Profile != nil && !s.Profile.Monitor && !s.Profile.Model().Fallback && !routine.RunsOn(s.Profile):
		return fmt.Errorf("the %s has no trouble codes for %s: `hvdiag check` names the routine that fits",
			s.Profile.Title, routine.Name)
	case r.options.Writer == nil:
		return fmt.Errorf("%s must ask the car before it can judge a guard, so it needs %s and cannot be tried dry: "+
			"`hvdiag scan` shows the codes and changes nothing", routine.Name, r.options.Terms.Write)
	}
	return nil
}

// codeClearer is a run of clear-codes: a scan, the guards, a clear for each ECU that holds codes, and a second read.
type codeClearer struct {
	*run
	scanner *scan.Scanner
}

func (r *run) clearCodes(ctx context.Context) error {
	r.sample()
	if err := r.runner.scannable(r.request.Routine, r.now.Snapshot); err != nil {
		return err
	}
	if r.result.Way = Bound; r.request.DryRun {
		return r.rehearse(ctx)
	}
	c := codeClearer{r, scan.New(r.sharing(unpolled(r.runner.monitor)), r.runner.options.Writer, r.say)}
	err := c.scanner.Run(ctx, scan.Watch)
	if r.sample(); scan.Broadcasts(err) {
		return cmp.Or(r.runner.scannable(r.request.Routine, r.now.Snapshot), err)
	}
	if err = c.asRefusal(err); err == nil {
		err = c.asRefusal(c.awaitGuards(ctx))
	}
	if _, refused := errors.AsType[refusal](err); err != nil && !refused {
		return err
	}
	before := r.readings()
	if err = cmp.Or(r.intend(before), err); err != nil {
		return err
	}
	r.result.Before = before
	v, err := c.clear(ctx)
	if r.sample(); err == nil && v.outcome == Proved {
		v = r.unlessSpoiled(v)
	}
	r.result.Outcome, r.result.Summary, r.result.After = v.outcome, v.text, r.readings()
	return c.asRefusal(err)
}

// awaitGuards judges them, and reads on for as long as a doubt says that it may clear by itself.
func (c codeClearer) awaitGuards(ctx context.Context) error {
	for start := c.now.At; ; c.sample() {
		err := c.judge()
		if objection, ok := errors.AsType[refusal](err); !ok || c.now.At-start >= objection.patience {
			return err
		}
		c.say("Checking the guards")
		if err := c.scanner.Poll(ctx, time.Second); err != nil {
			return err
		}
	}
}

// asRefusal makes a guard of what stops a scan.
func (c codeClearer) asRefusal(err error) error {
	var g Guard
	if stop, ok := errors.AsType[scan.Stop](err); ok {
		g = fail("the scan stopped", stop.Error())
		g.Name = "the car can be asked"
	} else if rival, ok := errors.AsType[scan.Rival](err); ok {
		g = fail(fmt.Sprintf("a request on %03X", uint32(rival)), "unplug the other tester")
		g.Name = alone.name
	} else {
		return err
	}
	return refusal{g, []Guard{g}}
}

func (c codeClearer) clear(ctx context.Context) (verdict, error) {
	lists, err := c.save(ctx)
	if err != nil {
		return verdict{}, err
	}
	var done []scan.List
	for _, list := range lists {
		if list.Clear() == nil || !c.holds(list.ECU) {
			continue
		}
		if err := c.clearOne(ctx, list); err != nil {
			return verdict{}, err
		}
		done = append(done, list)
	}
	if done == nil {
		return verdict{}, cmp.Or(c.judge(), errors.New("no ECU that holds codes has given them again"))
	}
	return c.confirm(ctx, done)
}

func (c codeClearer) holds(ecu string) bool {
	return slices.ContainsFunc(clearedCodes(c.now), func(code diag.TroubleCode) bool { return code.ECU == ecu })
}

// save reads the codes afresh, with the snapshots that a clear destroys, and has all that on disk.
func (c codeClearer) save(ctx context.Context) ([]scan.List, error) {
	lists, err := c.readCodes(ctx)
	if err != nil {
		return nil, err
	}
	c.say("Saving the codes and their snapshots in the journal")
	for _, list := range lists {
		for _, request := range list.Snapshots() {
			reply, err := c.scanner.Read(ctx, list.Address, request)
			if err = cmp.Or(err, c.record(list.ECU, request, reply)); err != nil {
				return nil, err
			}
		}
	}
	for _, code := range clearedCodes(c.now) {
		c.note(code.Code, fmt.Sprintf("was %s in the %s (%s). %s", code.Status, code.ECU, code.Raw, code.Meaning))
	}
	if err := c.journal.file.Sync(); err != nil {
		return nil, c.journal.failure(err)
	}
	return lists, nil
}

func (c codeClearer) readCodes(ctx context.Context) ([]scan.List, error) {
	lists, err := c.scanner.Codes(ctx)
	if err == nil {
		err = c.scanner.RenewVIN(ctx)
	}
	for _, list := range lists {
		if list.Reply == nil && cleared(c.now, list.ECU) {
			c.note(list.ECU, "did not give its codes, so it is left as it is")
		}
		err = cmp.Or(err, c.record(list.ECU, list.Request, list.Reply))
	}
	c.sample()
	return lists, err
}

// record puts an exchange in the journal, or the half of it that there is.
func (c codeClearer) record(ecu string, request, reply []byte) (err error) {
	for i, message := range [...][]byte{request, reply} {
		if event := [...]string{requestEvent, replyEvent}[i]; message != nil && err == nil {
			err = c.journal.add(entry{Event: event, ECU: ecu, Bytes: fmt.Sprintf("% X", message)})
		}
	}
	return err
}

// clearOne sends one clear, once, if the guards pass on fresh readings and the ECU still holds what was saved.
func (c codeClearer) clearOne(ctx context.Context, list scan.List) error {
	c.say("Checking the guards")
	if err := c.scanner.Poll(ctx, refresh); err != nil {
		return err
	}
	if err := c.scanner.RenewVIN(ctx); err != nil {
		return err
	}
	reply, err := c.scanner.Read(ctx, list.Address, list.Request)
	if err == nil && reply == nil {
		err = fmt.Errorf("the %s no longer gives its codes, so it was not cleared", list.ECU)
	}
	c.sample()
	if err = cmp.Or(err, c.record(list.ECU, list.Request, reply), c.judge(), context.Cause(ctx)); err != nil {
		return err
	}
	request := list.Clear()
	if err := c.record(list.ECU, request, nil); err != nil {
		return err
	}
	if err := c.journal.file.Sync(); err != nil {
		return c.journal.failure(err)
	}
	c.say("Clearing the " + list.ECU)
	answers, err := c.scanner.Send(ctx, list.Address, request)
	_, rival := errors.AsType[scan.Rival](err) // which is found before anything goes
	c.touched, c.started = c.touched || !rival, c.started || !rival
	switch {
	case err != nil:
		return err
	case len(answers) == 0:
		return fmt.Errorf("the %s did not answer % X, and it was not sent again: scan, to see what it holds now",
			list.ECU, request)
	case answers[0].Err != nil:
		return fmt.Errorf("% X to the %s: %w", request, list.ECU, answers[0].Err)
	}
	return c.record(list.ECU, nil, answers[0].Reply)
}

// confirm gives the car time to raise the codes again, and reads them once more.
func (c codeClearer) confirm(ctx context.Context, done []scan.List) (verdict, error) {
	limit := max(cmp.Or(c.request.Duration, c.request.Routine.Limit), blockStay)
	for elapsed := time.Duration(0); elapsed < limit; elapsed += time.Second {
		c.progress.Text = "Waiting to see whether a code comes back"
		c.progress.Elapsed, c.progress.Limit = elapsed, limit
		c.tell()
		if err := c.scanner.Poll(ctx, time.Second); err != nil {
			return verdict{}, err
		}
	}
	lists, err := c.readCodes(ctx)
	if err != nil {
		return verdict{}, err
	}
	if unread(done, lists) {
		return conclude(Unproved,
			"The clear was accepted, but an ECU did not give its codes afterwards: scan again."), nil
	}
	if back := clearedCodes(c.now); len(back) > 0 {
		return conclude(Failed, "The car holds %s after the clear, so the cause is still there.", codeNames(back)), nil
	}
	return conclude(Proved, "The codes are cleared, and none came back within %s. %s",
		spell(limit), testsToCome(c.now)), nil
}

// unread reports whether an ECU that was cleared has not given its list since.
func unread(done, lists []scan.List) bool {
	return slices.ContainsFunc(done, func(before scan.List) bool {
		given := func(l scan.List) bool { return l.Address == before.Address && l.Reply != nil }
		return !slices.ContainsFunc(lists, given)
	})
}

func testsToCome(s view.Snapshot) string {
	if s.Is(vocab.ContactorSet, vocab.Closed) || linkUp(s) {
		return "High voltage is up."
	}
	return "The car tests some things only as it starts: make it ready to drive, and scan again."
}
