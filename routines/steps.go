package routines

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"time"

	"hvdiag/can"
	"hvdiag/can/isotp"
	"hvdiag/can/uds"
	"hvdiag/diag"
	"hvdiag/routines/internal/backup"
	"hvdiag/routines/internal/binding"
)

// dialogue is a run's talk with the ECUs: it sends the steps of a binding, and keeps their sessions alive.
type dialogue struct {
	run      *run
	sessions map[*binding.ECU]*session
	stopping bool // it is sending the stop, which no guard holds back
}

// session is the talk with one ECU.
type session struct {
	client  *uds.Client
	held    bool          // it is in a session that would lapse
	last    time.Duration // of the last request, by the bus's clock
	opening []byte        // the request that began its session
	// simulated is set once it has sent a seed of the simulator's.
	simulated bool
}

// stepError is a step that was tried and failed.
type stepError struct {
	step binding.Step
	err  error
}

func (e stepError) Unwrap() error { return e.err }

func (e stepError) Error() string {
	text := e.step.String() + ": " + e.err.Error()
	switch {
	case errors.Is(e.err, isotp.ErrSilent):
		text += fmt.Sprintf(" on %03X, so it timed out and was not sent again; "+
			"check that the ECU is awake and on this bus", e.step.ECU.Link.Receive)
	case errors.Is(e.err, uds.ErrPending):
		text += ", so it timed out and was not sent again; it may yet take effect, so look at the car's state"
	}
	return text
}

// pair tells an adapter that must know, as an ELM327 must, whose replies to wait for.
func pair(w can.Writer, link isotp.Config) {
	if adapter, ok := w.(interface {
		Pair(request, response uint32, extended bool)
	}); ok {
		adapter.Pair(link.Send, link.Receive, link.Extended)
	}
}

// perform sends steps until one fails.
func (d *dialogue) perform(ctx context.Context, steps []binding.Step) error {
	for _, step := range steps {
		err := d.step(ctx, step)
		if objection, ok := errors.AsType[refusal](err); ok && d.run.request.Routine.ReadsOnly {
			d.run.note("left out", fmt.Sprintf("%s, as the car may be driving (%s)", step, objection.Reading))
		} else if err != nil {
			return err
		}
	}
	return nil
}

func (d *dialogue) step(ctx context.Context, step binding.Step) (err error) {
	d.run.say(step.String())
	s := d.session(step.ECU)
	s.client.Trace = func(request bool, message []byte) error { return d.trace(ctx, step.ECU, request, message) }
	accepted := d.run.accepted
	switch err = d.checkSimulated(ctx, s, step); {
	case err != nil:
	case step.Unlock != 0:
		err = d.unlock(ctx, s, step.Unlock)
	case step.Restore != "":
		err = restore(ctx, s.client, d.run.source.Item(step.Restore))
	default:
		err = d.send(ctx, s.client, step)
	}
	d.yield()
	if _, refused := errors.AsType[*uds.Refusal](err); refused {
		d.run.accepted = accepted
	}
	if err != nil {
		return stepError{step, err}
	}
	if step.ChangesSession() {
		s.opening = step.Request
	}
	s.held, s.last = step.Held(s.held), d.run.bus.Now()
	return nil
}

func (d *dialogue) session(ecu *binding.ECU) *session {
	if d.sessions[ecu] == nil {
		link := ecu.Link
		link.Bus = d.run.now.Bus
		d.sessions[ecu] = &session{client: uds.NewClient(d.run.bus, link)}
	}
	return d.sessions[ecu]
}

func (d *dialogue) send(ctx context.Context, client *uds.Client, step binding.Step) error {
	reply, err := client.Request(ctx, step.Request)
	switch {
	case err != nil:
		return err
	case !bytes.HasPrefix(reply, step.Expect):
		return fmt.Errorf("the ECU answered % X where success is % X, so it has not done it",
			reply[:min(len(reply), len(step.Expect)+8)], step.Expect)
	case step.Name != "":
		d.run.keep(backup.Item{Name: step.Name, ECU: step.ECU.Name, Identifier: step.Identifier(), Data: reply[3:]})
	case d.run.request.Routine.ReadsOnly && step.Effect() == binding.Reads:
		data := reply[min(len(reply), len(step.Request)):]
		d.run.keep(backup.Item{Name: fmt.Sprintf("%s % X", step.ECU.Name, step.Request), Data: data})
	}
	return nil
}

// keep notes what has been read, in place of an earlier read of the same.
func (r *run) keep(item backup.Item) {
	if old := r.read.Item(item.Name); old != nil {
		*old = item
	} else {
		r.read.Items = append(r.read.Items, item)
	}
}

// trace stands between the client and the bus. A request goes only if it is in the journal, and
// the guards pass on the bus as it is after that. A stop goes whatever happens.
func (d *dialogue) trace(ctx context.Context, ecu *binding.ECU, request bool, message []byte) error {
	e := entry{Event: replyEvent, ECU: ecu.Name, Bytes: fmt.Sprintf("% X", message)}
	if !request {
		return d.run.journal.add(e)
	}
	e.Event = requestEvent
	if d.stopping {
		_ = d.run.journal.add(e) // a journal that has failed is reported at the end
		return d.claim(ecu)
	}
	effect := binding.EffectOf(message)
	if err := d.permit(ctx, effect, requestGrace); err != nil {
		return err
	}
	if err := d.run.journal.add(e); err != nil {
		return err
	}
	if err := d.claim(ecu); err != nil {
		return err
	}
	if err := d.permit(ctx, effect, 0); err != nil {
		return err
	}
	d.run.touched = d.run.touched || effect != binding.Reads
	if effect == binding.Acts {
		d.run.accepted = true
		d.run.begin()
	}
	return nil
}

// permit returns the objection to a request, if one is left after a time. The routine that has no guards may always
// read, and may do more only in a car that is not driving.
func (d *dialogue) permit(ctx context.Context, effect binding.Effect, limit time.Duration) error {
	if err := d.run.settle(ctx, limit); err != nil || effect == binding.Reads {
		return err
	}
	if g := d.run.situation().driving(); g != nil {
		return refusal{Guard: *g}
	}
	return nil
}

// claim takes the bus for an exchange with an ECU: a poll that is under way ends first.
func (d *dialogue) claim(ecu *binding.ECU) error {
	if poller, ok := d.run.runner.monitor.(*Poller); ok {
		for poller.held = true; poller.asking != nil; {
			if _, err := d.run.bus.Next(); err != nil && d.stopping {
				break
			} else if err != nil {
				return err
			}
		}
	}
	pair(d.run.runner.options.Writer, ecu.Link)
	return nil
}

// yield lets polling go on.
func (d *dialogue) yield() {
	if poller, ok := d.run.runner.monitor.(*Poller); ok {
		poller.held = false
	}
}

// keepAlive sends "tester present" to each ECU whose session is due for it.
func (d *dialogue) keepAlive(ctx context.Context) error {
	for _, ecu := range ecus(d.run.binding) {
		s := d.sessions[ecu]
		if s == nil || !s.held || d.run.bus.Now()-s.last < uds.KeepAlivePeriod {
			continue
		}
		if g := d.run.situation().driving(); g != nil && g.Result == diag.Fail && !d.stopping {
			continue // the session lapses
		}
		s.last = d.run.bus.Now()
		pair(d.run.runner.options.Writer, ecu.Link)
		if err := s.client.KeepAlive(ctx); err != nil && !d.stopping {
			return fmt.Errorf("keeping the session with %s: %w", ecu.Name, err)
		}
	}
	return nil
}
