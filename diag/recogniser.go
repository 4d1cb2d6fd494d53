package diag

import (
	"slices"
	"time"

	"hvdiag/can"
	"hvdiag/diag/internal/reading"
	"hvdiag/diag/internal/rules"
	"hvdiag/diag/internal/vehicle"
	"hvdiag/diag/profile"
)

// maxProbes bounds the memory that a log of many buses can take.
const maxProbes = 64

// bestMatch is a profile on the bus that fits it best so far.
type bestMatch struct {
	profile *profile.Profile
	bus     uint16
	match   vehicle.Match
	// lacks says what a partial bus is without.
	lacks string
}

// recogniser tries each candidate profile on each bus, until a whole vehicle has shown itself.
type recogniser struct {
	best   [rules.DeviceCount]bestMatch
	probes []probe
}

// probe is a trial of one profile on one bus.
type probe struct {
	profile *profile.Profile
	bus     uint16
	decoder *vehicle.Decoder
	set     *reading.Set
}

// bestFor returns the best match so far of a profile's kind: vehicle or monitor.
func (r *recogniser) bestFor(p *profile.Profile) *bestMatch {
	if p.Monitor {
		return &r.best[rules.Monitor]
	}
	return &r.best[rules.Vehicle]
}

// hasVehicle reports whether the user has named one, or the traffic has shown which it is.
func (r *recogniser) hasVehicle() bool {
	best := &r.best[rules.Vehicle]
	return best.profile != nil && best.match != vehicle.AnyMake
}

// take tries a frame on a profile, and reports whether the vehicle or the monitor is now another profile or bus.
func (r *recogniser) take(f *can.Frame, now time.Duration, p *profile.Profile, named bool) (changed bool) {
	if f.Is(can.Error|can.Remote) || !p.Model().Reads(vehicle.KeyOf(f)) {
		return false
	}
	best, probe := r.bestFor(p), r.probe(p, f.Bus)
	if probe == nil || best.profile == p && best.match == vehicle.PartialBus && !probe.decoder.CanComplete(f) {
		return false
	}
	probe.set.Now, probe.set.Frame = now, probe.set.Frame+1
	if !probe.decoder.Feed(f, probe.set) {
		return false
	}
	match, lacks := probe.decoder.Match(probe.set)
	if match <= best.match || (match == vehicle.SomeMessages && !named) {
		return false
	}
	changed = best.profile != p || best.bus != f.Bus
	*best = bestMatch{p, f.Bus, match, lacks}
	r.probes = slices.DeleteFunc(r.probes, r.settled)
	return changed
}

func (r *recogniser) settled(p probe) bool { return r.bestFor(p.profile).match == vehicle.WholeBus }

func (r *recogniser) probe(p *profile.Profile, bus uint16) *probe {
	for i := range r.probes {
		if r.probes[i].profile == p && r.probes[i].bus == bus {
			return &r.probes[i]
		}
	}
	if len(r.probes) == maxProbes {
		return nil
	}
	r.probes = append(r.probes, probe{p, bus, p.Model().NewDecoder(), new(reading.Set)})
	return &r.probes[len(r.probes)-1]
}

func (r *recogniser) clone() recogniser {
	c := recogniser{r.best, slices.Clone(r.probes)}
	for i, p := range c.probes {
		c.probes[i].decoder, c.probes[i].set = p.decoder.Clone(), new(*p.set)
	}
	return c
}
