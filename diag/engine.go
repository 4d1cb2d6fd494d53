package diag

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"hvdiag/can"
	"hvdiag/can/dbc"
	"hvdiag/diag/internal/rules"
	"hvdiag/diag/internal/rules/alerts"
	"hvdiag/diag/internal/trouble"
	"hvdiag/diag/internal/vehicle"
	"hvdiag/diag/profile"
	"hvdiag/internal/vocab"
)

// Options are the user's choices. The zero value detects everything.
type Options struct {
	// Profiles are those that the user named: a vehicle, an insulation monitor or both.
	// Beside a named vehicle a monitor is still detected.
	Profiles []*profile.Profile
	// HVILNodes overrides the count of nodes that the car reports.
	HVILNodes int
	// Limits overrides thresholds, by the names in profile.Limits.
	Limits map[string]float64
	// Require lists the checks that must be judged for a pass. By default they are those of hvil,
	// isolation and contactors that the profile has signals for.
	Require []string
	// History keeps recent payloads in each Message.
	History bool
}

// Engine diagnoses one source. Its memory is bounded, and the same frames always give the same
// snapshots. It is not for use from several goroutines at once: see Monitor.
type Engine struct {
	// intake comes first, and ends in a table that seldom changes, so that two cores write to no cache line in turn.
	intake
	options    Options
	candidates candidates
	uses       uses
	recogniser recogniser
	backlog    backlog
	listener   trouble.Listener
	// diagnosis is nil until there is a vehicle or a monitor.
	diagnosis *diagnosis
}

// New returns an engine that has seen nothing.
func New(options Options) (*Engine, error) {
	if err := options.check(); err != nil {
		return nil, err
	}
	e := &Engine{options: options, candidates: newCandidates(options.Profiles)}
	for _, p := range options.Profiles {
		*e.recogniser.bestFor(p) = bestMatch{profile: p}
	}
	if len(options.Profiles) > 0 {
		e.rediagnose()
	}
	return e, nil
}

func (o *Options) check() error {
	if most := int(vocab.HVILNodes.Spec().Max); o.HVILNodes < 0 || o.HVILNodes > most {
		return fmt.Errorf("an interlock loop of %d nodes cannot be judged: give 1 to %d", o.HVILNodes, most)
	}
	for _, name := range o.Require {
		if !slices.Contains(vocab.Checks, vocab.Check(name)) {
			return fmt.Errorf("there is no check %q: use %s", name, strings.Join(vocab.Strings(vocab.Checks), ", "))
		}
	}
	limits := profile.DefaultLimits()
	for _, name := range slices.Sorted(maps.Keys(o.Limits)) {
		if _, err := limits.Set(name, o.Limits[name]); err != nil {
			return err
		}
	}
	if len(o.Profiles) > 2 || (len(o.Profiles) == 2 && o.Profiles[0].Monitor == o.Profiles[1].Monitor) {
		return errors.New("too many profiles: name one vehicle, one insulation monitor, or one of each")
	}
	for _, p := range o.Profiles {
		if err := alerts.CheckRanks(p); err != nil {
			return err
		}
	}
	return nil
}

// Feed takes the next frame.
func (e *Engine) Feed(f *can.Frame) {
	if f.Is(can.Untimed) && !e.clock.timed && f.Bus == e.recogniser.best[rules.Vehicle].bus {
		e.clock.count(vehicle.KeyOf(f), e.vehicleModel().Beat(f))
	}
	entry := e.take(f)
	if e.options.History && entry.line != noLine {
		e.traffic.remember(entry.line, e.useOf(f, entry.line)&decoding != 0)
	}
	if !e.uses.spurns(entry) || !e.idlesUntil(entry.now) {
		e.follow(f, entry)
	}
}

// idlesUntil reports whether frames of no use can be passed over up to a time.
func (e *Engine) idlesUntil(t time.Duration) bool {
	return (e.diagnosis == nil || t < e.diagnosis.nextTick) && !e.keepsAll()
}

// keepsAll reports whether any frame may be one that the vehicle's profile reads, as that is not known yet.
// On a bus where none has shown itself for long, only replies are kept, and the frames that point to one.
func (e *Engine) keepsAll() bool { return !e.recogniser.hasVehicle() && !e.backlog.overflowed }

// follow takes what has passed the intake. It must not touch that.
func (e *Engine) follow(f *can.Frame, entry entry) {
	now := entry.now
	if entry.odd&restarted != 0 {
		e.interrupt()
	}
	if entry.odd&quiet != 0 {
		if e.diagnosis != nil {
			e.diagnosis.advance(now)
		}
		return
	}
	uses := e.uses.of[entry.line] &^ asked
	if e.uses.of[entry.line] == 0 && !f.Is(can.Error) {
		uses = e.useOf(f, entry.line)
	}
	if entry.odd&damaged != 0 {
		if uses |= decoding; f.Lost > 0 {
			e.listener.Cut()
		}
	}

	changed := uses&scouting != 0 && e.scout(f)
	if !e.backlog.closed && (uses&decoding != 0 || uses != 0 && !e.recogniser.hasVehicle() || e.keepsAll()) {
		e.backlog.add(f, now, e.diagnosis != nil && !e.vehicleModel().Fallback)
	}
	if uses&decoding != 0 {
		changed = e.decode(f, now) || changed
	} else if e.diagnosis != nil {
		e.diagnosis.advance(now)
	}
	told := uses&listening != 0 && e.listener.Take(f, now)
	if told && e.identify(f.Bus) || changed {
		e.rediagnose()
	}
	if (told || changed) && e.diagnosis != nil {
		e.diagnosis.takeCodes(e.listener.Codes(e.vehicleModel()))
	}
}

// decode gives a frame to the candidates and to the diagnosis. It reports whether more is now known of the vehicle.
func (e *Engine) decode(f *can.Frame, now time.Duration) (changed bool) {
	for _, p := range e.candidates.compiled {
		if e.recogniser.bestFor(p).match != vehicle.WholeBus {
			changed = e.try(f, now, p) || changed
		}
	}
	// Once a layout is told, earlier frames say more than they did.
	return e.diagnosis != nil && e.diagnosis.feed(f, now) && !e.backlog.closed || changed
}

// try gives a frame to one candidate, and reports whether it has taken a place, or moved to another bus.
func (e *Engine) try(f *can.Frame, now time.Duration, p *profile.Profile) (changed bool) {
	if e.recogniser.bestFor(p).match == vehicle.WholeBus {
		return false
	}
	named, had := slices.Contains(e.candidates.named, p), e.recogniser.hasVehicle()
	if !named && p.Model().Identity.Excludes(e.listener.VIN()) {
		return false
	}
	changed = e.recogniser.take(f, now, p, named)
	if !p.Monitor && e.recogniser.bestFor(p).match == vehicle.WholeBus {
		e.candidates.scout.DropVehicles()
		e.uses.forget()
	}
	if !had && e.recogniser.hasVehicle() {
		e.backlog.keep(func(key vehicle.Key) bool { return e.candidates.use(key)&decoding != 0 })
	}
	return changed
}

// Advance tells the engine that the source's clock has reached t with no frame, so that readings
// can go stale. Before the first frame it sets time zero.
func (e *Engine) Advance(t time.Duration) { e.follow(nil, e.wait(t)) }

// Now returns what a snapshot's At would be. It never goes back.
func (e *Engine) Now() time.Duration { return e.clock.now }

// rediagnose starts over on the backlog with all that is now known of the vehicle.
// Once the backlog has closed, what is known applies from here on.
func (e *Engine) rediagnose() {
	switch {
	case e.diagnosis == nil:
		e.diagnosis = newDiagnosis()
	case !e.backlog.closed:
		e.diagnosis.restart()
	}
	e.diagnosis.attach(e.recogniser.best, &e.options)
	for i := range e.backlog.frames {
		e.diagnosis.feed(&e.backlog.frames[i], e.backlog.frames[i].Time)
	}
}

// interrupt handles a clock that started again: what came before says nothing of what follows.
func (e *Engine) interrupt() {
	e.backlog = backlog{closed: e.diagnosis != nil}
	e.listener.Cut()
	if e.diagnosis != nil {
		e.diagnosis.interrupt()
	}
}

// Clone returns a copy that goes its own way. It only reads e.
func (e *Engine) Clone() *Engine {
	c := *e
	c.traffic, c.recogniser = e.traffic.clone(), e.recogniser.clone()
	c.candidates, c.listener = e.candidates.clone(), e.listener.Clone()
	c.backlog.frames = slices.Clone(e.backlog.frames)
	if e.diagnosis != nil {
		c.diagnosis = e.diagnosis.clone()
	}
	return &c
}

// Layouts returns the definitions that apply to a frame, as far as the frames fed so far have shown.
// The result is valid until the next call.
func (e *Engine) Layouts(f *can.Frame) []*dbc.Message {
	if e.diagnosis == nil {
		return nil
	}
	e.diagnosis.layouts = e.diagnosis.appendLayouts(e.diagnosis.layouts[:0], f)
	return e.diagnosis.layouts
}
