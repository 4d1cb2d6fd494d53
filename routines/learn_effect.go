package routines

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"hvdiag/internal/view"
	"hvdiag/routines/internal/backup"
	"hvdiag/routines/internal/binding"
	"hvdiag/routines/internal/overhear"
)

// stopWait is how long the stop of a hold may take to be answered. Ours: two of an ECU's "pending" waits.
const stopWait = 10 * time.Second

// observer returns a run that does nothing but lend a proof its "before". Nothing that it sees is remembered.
func observer(routine *Routine, before view.Snapshot) *run {
	runner := &Runner{history: &History{}, lookout: &lookout{}}
	return &run{runner: runner, request: Request{Routine: routine}, now: before, sent: true}
}

// effectTrial learns a routine that is one request, and whose proof is an effect on the bus.
type effectTrial struct {
	routine  *Routine
	observer *run
	observe  proof
	verdict  verdict
	shown    bool // the effect has been, at any time

	// What has been heard: the request, and where the routine has them its restart, its stop and its result's read.
	start, restart, stop, result *overhear.Exchange
	startedAt, stoppedAt         time.Duration
	// otherActs counts the other requests that may have changed something, the last of which came at lastActAt.
	otherActs int
	lastActAt time.Duration
}

func effectJudge(routine *Routine, before view.Snapshot) judge {
	e := &effectTrial{routine: routine, observer: observer(routine, before), startedAt: before.At}
	if e.observe = routine.proof(e.observer); routine.restarts {
		e.observe = bmsRestarts(e.observer) // the result byte is judged here
	}
	return e.judge
}

func (e *effectTrial) judge(t *trial, s view.Snapshot) (*draft, error) {
	e.observer.now = s
	others := e.sort(t.exchanges)
	if e.start == nil {
		return nil, refusedError(t.exchanges)
	}
	if len(others) != e.otherActs {
		e.otherActs, e.lastActAt = len(others), s.At
	}
	if e.result != nil {
		_, data, _ := e.result.Read()
		e.observer.keep(backup.Item{Name: dividerName, Data: data})
	}
	if e.stop == nil {
		e.stoppedAt = s.At
		if e.verdict.state != final {
			e.verdict = e.observe(s)
		}
		e.shown = e.shown || e.verdict.acted || e.verdict.state == final && e.verdict.outcome == Proved
	}
	over := e.verdict.state == final || e.stop != nil || e.verdict.state == waiting && s.At-e.startedAt >= effectLimit
	switch {
	// Any of them could be the one, until the last has had its time. A request after that begins a new trial.
	case len(others) > 0 && s.At-e.lastActAt < effectLimit:
		t.lacks = severalError(append(others, e.start)).Error()
		return nil, nil
	case len(others) > 0:
		return nil, severalError(append(others, e.start))
	case !over && e.shown:
		t.lacks = "its effect showed, but its stop was not heard"
		return nil, nil
	case !over, e.stop != nil && e.stop.Reply == nil && s.At-e.stoppedAt < stopWait:
		return nil, nil
	}
	switch err := e.check(); {
	case err == nil:
		return e.draft(), nil
	case s.At-e.startedAt < effectLimit: // until then it could be the cause of what follows another request
		t.lacks = err.Error()
		return nil, nil
	default:
		return nil, err
	}
}

// sort finds the routine's own among the exchanges, and returns the others that may have changed something.
func (e *effectTrial) sort(exchanges []*overhear.Exchange) (others []*overhear.Exchange) {
	e.start, e.restart, e.stop, e.result = nil, nil, nil, nil
	for _, x := range exchanges {
		_, data, read := x.Read()
		switch sameECU := e.start != nil && x.Link.Send == e.start.Link.Send; {
		case read && sameECU && e.routine.Name == weldTestName && len(data) == dividerSize:
			e.result = x
		case !x.Real() || !x.Acts():
		case sameECU && e.routine.Holds && e.stop == nil && x.Stops(e.start):
			e.stop = x
		case x.Refused():
		case e.start == nil:
			e.start = x
		case sameECU && e.routine.restarts && e.restart == nil && x.Restarts() && x.At-e.start.At < restartWait:
			e.restart = x
		default:
			others = append(others, x)
		}
	}
	return others
}

// restartWait is how soon after its request a routine's restart of the ECU must come, to be part of it. Ours.
const restartWait = 3 * time.Second

// check says why a trial that is over teaches nothing, if it does not.
func (e *effectTrial) check() error {
	result, hasResult := e.start.Result()
	switch {
	case !e.shown:
		return fmt.Errorf("the bus did not show the routine's proof after %s. %s", e.start, withoutStop(e.verdict.text))
	case e.start.Functional():
		return fmt.Errorf("the request went to every ECU at once (%s), and hvdiag addresses each alone", e.start)
	case !e.start.Accepted():
		return fmt.Errorf("there is no reply to expect (%s)", e.start)
	case e.routine.restarts && (!hasResult || result == 0):
		return fmt.Errorf("the BMS restarted, but no result byte said success (%s)", e.start)
	case e.restart != nil && !e.restart.Accepted():
		return fmt.Errorf("the restart was not accepted (%s)", e.restart)
	case e.routine.Holds && e.stop == nil:
		return errors.New("its effect showed, but its stop was not heard, and hvdiag starts no hold that it cannot end")
	case e.routine.Holds && !e.stop.Accepted():
		return fmt.Errorf("its stop was not accepted (%s), and hvdiag starts no hold that it cannot end", e.stop)
	}
	return nil
}

func (e *effectTrial) draft() *draft {
	d := newDraft()
	b := d.routine(e.routine.Name)
	d.send(&b.Steps, e.start)
	if e.restart != nil {
		d.send(&b.Steps, e.restart)
	}
	if e.result != nil {
		d.add(&b.Steps, e.result, binding.Step{Request: e.result.Request, Name: dividerName})
	}
	if e.stop != nil { // hvdiag keeps the session alive, so the stop needs no opening
		b.Stop = []binding.Step{{ECU: d.ecu(e.stop), Request: e.stop.Request, Expect: e.stop.Expect()}}
	}
	return d
}

func refusedError(exchanges []*overhear.Exchange) error {
	if i := slices.IndexFunc(exchanges, func(x *overhear.Exchange) bool { return x.Acts() && x.Refused() }); i >= 0 {
		return fmt.Errorf("the ECU refused the request (%s)", exchanges[i])
	}
	return errors.New("none of the requests changes anything")
}

func severalError(exchanges []*overhear.Exchange) error {
	var lines []string
	for _, x := range exchanges[:min(len(exchanges), 4)] {
		lines = append(lines, x.String())
	}
	slices.Sort(lines)
	return fmt.Errorf("several requests could be the one (%s). Run one routine alone, with %s of quiet before it",
		strings.Join(lines, "; "), spell(effectLimit))
}
