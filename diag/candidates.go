package diag

import (
	"slices"

	"hvdiag/can"
	"hvdiag/diag/internal/trouble"
	"hvdiag/diag/internal/vehicle"
	"hvdiag/diag/profile"
)

// fallbackProfile is that of a car whose replies show no model.
const fallbackProfile = "generic-obd"

// candidates are the profiles that the traffic may turn out to fit. Compiling one takes longer than
// reading a short log, so a built-in profile joins them only when the traffic points to it.
type candidates struct {
	// named are the user's, and compiled are those and the built-in ones that have joined.
	named, compiled []*profile.Profile
	scout           vehicle.Scout
}

func newCandidates(named []*profile.Profile) candidates {
	monitor := slices.ContainsFunc(named, func(p *profile.Profile) bool { return p.Monitor })
	return candidates{named, slices.Clone(named), vehicle.NewScout(len(named) == 0, !monitor)}
}

func (c candidates) clone() candidates {
	return candidates{c.named, slices.Clone(c.compiled), slices.Clone(c.scout)}
}

// builtIn compiles a built-in profile. A test holds that each of them does.
func builtIn(name string) *profile.Profile {
	p, err := profile.Load(name)
	if err != nil {
		panic(err)
	}
	return p
}

// use is what the engine wants with the frames of an id.
type use uint8

const (
	// decoding is for an id that a candidate reads, scouting for one that can point to a built-in
	// profile, and listening for one of a tester or an ECU.
	decoding use = 1 << iota
	scouting
	listening
	// asked marks one that is kept in uses.
	asked
)

func (c *candidates) use(key vehicle.Key) (u use) {
	if c.scout.Watches(key) {
		u |= scouting | decoding
	}
	if trouble.Diagnostic(key) {
		u |= listening
	}
	for _, p := range c.compiled {
		if p.Model().Reads(key) {
			u |= decoding
		}
		if p.Model().Addresses(key) {
			u |= listening
		}
	}
	return u
}

// uses keeps what each line of the traffic is wanted for.
type uses struct {
	// of has 0 where that is to be asked again. edition counts its changes.
	of      [maxLines + 1]use
	edition int
}

func (u *uses) forget() { *u = uses{edition: u.edition + 1} }

// spurns reports whether a frame is known to be of no use.
func (u *uses) spurns(e entry) bool { return u.of[e.line] == asked && e.odd == 0 }

// useOf returns what a frame's id is wanted for.
func (e *Engine) useOf(f *can.Frame, line uint16) use {
	if line == noLine {
		return e.candidates.use(vehicle.KeyOf(f))
	}
	if e.uses.of[line] == 0 {
		e.uses.of[line] = e.candidates.use(vehicle.KeyOf(f)) | asked
		e.uses.edition++
	}
	return e.uses.of[line] &^ asked
}

// scout compiles the profiles that a frame points to, and tries them on the frames before it.
// It reports whether one of them has taken a place.
func (e *Engine) scout(f *can.Frame) (changed bool) {
	for _, name := range e.candidates.scout.Take(f) {
		p := e.enlist(name)
		for i := range e.backlog.frames {
			earlier := &e.backlog.frames[i]
			changed = e.try(earlier, earlier.Time, p) || changed
		}
	}
	return changed
}

func (e *Engine) enlist(name string) *profile.Profile {
	p := builtIn(name)
	e.candidates.compiled = appendNew(e.candidates.compiled, p)
	e.uses.forget()
	return p
}

func appendNew(profiles []*profile.Profile, p *profile.Profile) []*profile.Profile {
	if slices.Contains(profiles, p) {
		return profiles
	}
	return append(profiles, p)
}

// IDs lists every id that the engine may have a use for, for an adapter that must filter.
// To know them it compiles every profile that the traffic could yet point to.
func (e *Engine) IDs() []uint32 {
	profiles := slices.Clone(e.candidates.compiled)
	for _, name := range e.candidates.scout.Profiles() {
		profiles = append(profiles, builtIn(name))
	}
	var ids []uint32
	for _, p := range profiles {
		ids = append(ids, p.Model().IDs()...)
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}
