package routines

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"hvdiag/can"
	"hvdiag/diag"
	"hvdiag/diag/profile"
	"hvdiag/internal/view"
	"hvdiag/routines/internal/binding"
)

// Monitor is a live or simulated bus whose frames feed an engine: a *diag.Monitor, or a *Poller over one.
type Monitor interface {
	can.Reader
	Snapshot() *diag.Snapshot
}

// Options are what stays the same from one run to the next.
type Options struct {
	// Source names the bus, as the user did.
	Source string
	// Writer transmits. Without one, routines can only be guided or tried dry.
	Writer can.Writer
	// Bindings are tried in order, and then the profile's own.
	Bindings []*Bindings
	// Key is the user's. SimulatorKey stands in for it where bindings are marked as the simulator's.
	Key, SimulatorKey Key
	// Journal is the journal's path; empty for the one in the user's state folder.
	Journal string
	// Transient is set for a car that ends with the program, as one that is simulated inside it does. Nothing that an
	// earlier program saw or began holds for it.
	Transient bool
	// Terms name these options, and the fields of a Request, in messages.
	Terms Terms
}

// Runner runs routines on one bus, one at a time. Its other methods may be called meanwhile, from any goroutine.
type Runner struct {
	monitor Monitor
	options Options
	lookout *lookout

	mutex   sync.Mutex
	history *History
	seen    sightings
	own     map[*profile.Profile]*Bindings
}

// NewRunner returns a runner. It reads the journal, if there is one, and sends nothing.
func NewRunner(monitor Monitor, options Options) *Runner {
	options.Terms = options.Terms.filled()
	r := &Runner{monitor: monitor, options: options, lookout: &lookout{}, own: map[*profile.Profile]*Bindings{}}
	if poller, ok := monitor.(*Poller); ok {
		r.lookout = &poller.lookout
	}
	_ = r.recall() // a run reads it again, and refuses if it cannot
	if last := r.history.lastOn(options.Source); last != nil && !options.Transient && !last.transient {
		r.seen = last.seen.timed(last.car, monitor.Snapshot().At, time.Now())
	}
	return r
}

func (r *Runner) recall() error {
	history, err := ReadJournal(r.options.Journal)
	if err != nil {
		history = &History{}
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.history = history
	return adviseOnJournal(err, r.options.Terms)
}

func (r *Runner) remember(seen sightings) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.seen = seen
}

// Unfinished returns what History.Unfinished did when the journal was last read.
func (r *Runner) Unfinished() []*Record {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.history.Unfinished()
}

// Way returns how the routine would be sent to the vehicle in the snapshot, Bound or Simulated,
// or else says why it cannot be. A routine that is Guidable can still be guided.
func (r *Runner) Way(routine *Routine, s *diag.Snapshot) (Way, error) {
	if routine.Scans {
		if err := r.scannable(routine, s); err != nil {
			return "", err
		}
		return Bound, nil
	}
	b, err := r.sendable(Request{Routine: routine}, s)
	if err != nil {
		return "", err
	}
	return wayOf(b), nil
}

// Binds reports whether the routine's bytes are known for the vehicle in the snapshot.
func (r *Runner) Binds(routine *Routine, s *diag.Snapshot) bool {
	_, err := r.binding(routine, s)
	return err == nil || s.Profile != nil && routine.RunsOn(s.Profile)
}

func wayOf(b *binding.Routine) Way {
	if b.File.Simulator {
		return Simulated
	}
	return Bound
}

// Guards judges the guards of a request on a snapshot, as a run would at its start.
func (r *Runner) Guards(request Request, s *diag.Snapshot) []Guard {
	var b *binding.Routine
	if !request.Guided {
		b, _ = r.binding(request.Routine, s) // without one there is no ECU for another tester to talk to
	}
	return r.situation(request, b, s).judge(false)
}

func (r *Runner) situation(request Request, b *binding.Routine, s *diag.Snapshot) *situation {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return &situation{
		Snapshot: view.Of(s), request: request, binding: b, options: &r.options,
		history: r.history, seen: r.seen, identity: r.lookout.look(view.Of(s)),
	}
}

// sendable returns the routine's binding if there is all that it takes to send it.
func (r *Runner) sendable(request Request, s *diag.Snapshot) (*binding.Routine, error) {
	b, err := r.binding(request.Routine, s)
	switch {
	case err != nil || request.DryRun:
		return b, err
	case r.options.Writer == nil:
		return nil, fmt.Errorf("hvdiag only listens: start it with %s to transmit", r.options.Terms.Write)
	case r.key(b) == nil && slices.ContainsFunc(b.All(), func(s binding.Step) bool { return s.Unlock != 0 }):
		return nil, fmt.Errorf("%s must unlock the ECU, and hvdiag ships no key: name your own program with %s%s",
			request.Routine.Name, r.options.Terms.Key, r.orGuided(request.Routine))
	}
	return b, nil
}

func (r *Runner) key(b *binding.Routine) Key {
	if r.options.Key == nil && b.File.Simulator {
		return r.options.SimulatorKey
	}
	return r.options.Key
}

// binding returns the first binding of the routine that is for this vehicle.
func (r *Runner) binding(routine *Routine, s *diag.Snapshot) (*binding.Routine, error) {
	for _, bindings := range r.options.Bindings {
		if bound, err := bindings.Binds(routine); err != nil {
			return nil, err
		} else if bound && (!bindings.file.Simulator || !view.Lacks(s.Profile, routine.Name)) {
			if only := bindings.file.Profile; only != "" && (s.Profile == nil || s.Profile.Name != only) {
				return nil, fmt.Errorf("%s is for %s, which this vehicle is not known to be: "+
					"use the file that is for it",
					bindings.file.Name, only)
			}
			return bindings.file.Routines[routine.Name], nil
		}
	}
	if s.Profile == nil {
		return nil, fmt.Errorf("the vehicle is not recognised, so no bytes are known for %s: wake the car, "+
			"or give %s or %s",
			routine.Name, r.options.Terms.Profile, r.options.Terms.Bindings)
	}
	own, err := r.profileBindings(s.Profile)
	if err != nil {
		return nil, err
	}
	if bound, err := own.Binds(routine); err != nil {
		return nil, err
	} else if bound {
		return own.file.Routines[routine.Name], nil
	}
	return nil, fmt.Errorf("no bytes are known for %s on the %s, and hvdiag never guesses: give your own with %s%s",
		routine.Name, s.Profile.Title, r.options.Terms.Bindings, r.orGuided(routine))
}

func (r *Runner) orGuided(routine *Routine) string {
	if routine.ReadsOnly {
		return ""
	}
	return ", or use " + r.options.Terms.Guided + " and start it from the car's Service Mode"
}

func (r *Runner) profileBindings(p *profile.Profile) (own *Bindings, err error) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.own[p] == nil {
		r.own[p], err = ProfileBindings(p)
	}
	return r.own[p], err
}

// Run runs a routine to its end. It reads the monitor itself, so nothing else may meanwhile, and
// calls progress, which may be nil, from the same goroutine. Ending ctx ends the run; a routine
// that holds then still sends its stop, so the bus must stay open until Run returns.
func (r *Runner) Run(ctx context.Context, request Request, progress func(Progress)) Result {
	return newRun(r, request, progress).execute(ctx)
}
