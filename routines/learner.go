package routines

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"hvdiag/can"
	"hvdiag/internal/plain"
	"hvdiag/internal/view"
	"hvdiag/routines/internal/overhear"
)

// Limits of ours.
const (
	maxHeard   = 300  // different exchanges that are listed
	maxInTrial = 1000 // exchanges
)

// learner follows another tester's requests and the bus's answer to them, until they prove a routine's bytes.
type learner struct {
	routine  *Routine
	listener overhear.Listener
	now      view.Snapshot

	unlisted []*overhear.Exchange // as their replies may be yet to come
	heard    []string
	omitted  int

	trial   *trial
	endedAt time.Duration // the last trial
	whyNot  string        // it taught nothing
	file    []byte
}

// trial is one stretch of requests that may be the routine.
type trial struct {
	exchanges []*overhear.Exchange
	lastAt    time.Duration // when the latest came, on the snapshots' clock
	before    view.Snapshot
	judge     judge
	lacks     string // what it still waits for, where that is worth saying
}

// judge is given each snapshot of a trial, with its exchanges so far. It ends the trial by returning the routine's
// bindings or an error, which says why there are none.
type judge func(t *trial, s view.Snapshot) (*draft, error)

// feed takes each frame. Where that may begin a trial, it first has a snapshot taken, to be the proof's "before".
func (l *learner) feed(f *can.Frame, sample func()) {
	e := l.listener.Feed(f)
	if e == nil || l.file != nil {
		return
	}
	if l.unlisted = append(l.unlisted, e); len(l.unlisted) > maxHeard {
		l.list(l.unlisted[0])
		l.unlisted = slices.Delete(l.unlisted, 0, 1)
	}
	begins := l.idle() && e.Real() && (e.Acts() || l.routine.replaces || l.routine.Name == backupName)
	if begins {
		sample()
	}
	if l.now.Snapshot == nil || l.now.Profile == nil || e.Link.Bus != l.now.Bus || !e.Real() {
		return
	}
	if begins {
		l.trial = &trial{before: l.now, judge: l.newJudge()}
	}
	// In a full trial, a tester's polling is dropped. Anything else then ends it.
	if t := l.trial; t != nil && (len(t.exchanges) < maxInTrial || len(t.exchanges) == maxInTrial && e.Acts()) {
		t.exchanges, t.lastAt = append(t.exchanges, e), l.now.At
	}
}

func (l *learner) newJudge() judge {
	switch {
	case l.routine.replaces:
		return replacementJudge(l.routine)
	case l.routine.Name == backupName:
		return judgeBackup
	}
	return effectJudge(l.routine, l.now)
}

// sample takes each snapshot.
func (l *learner) sample(s view.Snapshot) {
	if l.now = s; l.trial == nil {
		return
	}
	t := l.trial
	d, err := t.judge(t, s)
	switch {
	case len(t.exchanges) > maxInTrial:
		err = fmt.Errorf("over %d requests came, which is more than any routine has", maxInTrial)
	case d == nil:
	case s.Lost > t.before.Lost:
		err = errors.New("frames were lost meanwhile, so a request may have been missed")
	case t.before.VIN != "" && s.VIN != t.before.VIN:
		err = errors.New("the vehicle changed meanwhile")
	default:
		l.file, err = d.finish(l.routine, s)
	}
	if l.file != nil || err != nil {
		l.trial, l.endedAt = nil, s.At
	}
	if err != nil && slices.ContainsFunc(t.exchanges, (*overhear.Exchange).Real) {
		l.whyNot = err.Error()
	}
}

// idle reports whether nothing is being followed.
func (l *learner) idle() bool { return l.trial == nil }

// givenUp reports whether it has waited long enough, where there is a limit.
func (l *learner) givenUp(patience time.Duration) bool {
	if l.whyNot != "" {
		patience = min(patience, retryLimit)
	}
	return patience > 0 && l.idle() && l.now.Snapshot != nil && l.now.At-l.endedAt >= patience
}

func (l *learner) status() string {
	switch {
	case !l.idle() && l.routine.Holds:
		return "Heard a request: let it run for some seconds, then end it in Service Mode, so that its stop is learnt"
	case !l.idle():
		return "Heard a request, and watching for its proof"
	case l.file == nil && l.whyNot != "":
		return "That taught nothing: " + l.whyNot
	}
	return "Listening"
}

func (l *learner) list(e *overhear.Exchange) {
	switch line := e.String(); {
	case !e.Real() || slices.Contains(l.heard, line):
	case len(l.heard) < maxHeard || e.Acts() && len(l.heard) < 2*maxHeard:
		l.heard = append(l.heard, line)
	default:
		l.omitted++
	}
}

// lesson ends the learning.
func (l *learner) lesson() *Lesson {
	for _, e := range l.unlisted {
		l.list(e)
	}
	lesson := &Lesson{Bindings: l.file, Heard: l.heard}
	if l.omitted > 0 {
		lesson.Heard = append(lesson.Heard, fmt.Sprintf("and %d more", l.omitted))
	}
	why := cmp.Or(l.whyNot, "none of the requests changes anything")
	switch {
	case l.file != nil:
		lesson.Summary = "Learnt " + l.routine.Name + ": the bus showed its proof after the request."
		return lesson
	case len(l.heard) == 0:
		why = "no diagnostic request was heard. If the routine did run, its requests do not cross this bus, or the " +
			"adapter filters them out. Whether those of a car's own Service Mode cross the vehicle bus has not been " +
			"seen on a car. The routine can still be run guided"
	case l.now.Profile == nil:
		why = "the vehicle is not recognised, so the bus can show no proof"
	case l.now.Untimed:
		why = "the log has no times, so it cannot show what followed a request"
	case !l.idle():
		why = cmp.Or(l.trial.lacks, "the listening ended before the bus had shown the proof")
	}
	lesson.Summary = plain.Text("Nothing was learnt: " + why + ".")
	return lesson
}
