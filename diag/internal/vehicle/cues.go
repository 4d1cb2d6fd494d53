package vehicle

import (
	"bytes"
	"slices"

	"hvdiag/can"
)

//go:generate go test ../../profile -run TestTheIndex -update

// Trail is what can be told of a fingerprint without compiling its profile: traffic that lacks
// one of its cues cannot match. BuiltInTrails has those of the built-in profiles.
type Trail struct {
	Profile string
	Monitor bool
	Cues    []Cue
}

// Cue is a frame that a fingerprint needs.
type Cue struct {
	// Keys are the ids that it can have.
	Keys []Key
	// A broadcast has one of Lengths, and the first frame of a reply holds the bytes of Reply.
	Lengths []int
	Reply   string
}

// Trails returns one for each fingerprint.
func (m *Model) Trails(profile string) []Trail {
	var trails []Trail
	for _, f := range m.fingerprints {
		t := Trail{Profile: profile, Monitor: m.Monitor}
		for _, message := range f.messages {
			cue := Cue{Lengths: message.Lengths}
			if r := message.reply; r != nil {
				cue = Cue{Reply: string(append([]byte{r.Request[0] + Positive}, r.Request[1:]...))}
			}
			for key, c := range m.channels {
				if c == message.channel {
					cue.Keys = append(cue.Keys, key)
				}
			}
			slices.Sort(cue.Keys)
			t.Cues = append(t.Cues, cue)
		}
		trails = append(trails, t)
	}
	return trails
}

func (c *Cue) matches(f *can.Frame) bool {
	if !slices.Contains(c.Keys, KeyOf(f)) {
		return false
	}
	return slices.Contains(c.Lengths, int(f.Len)) || c.Reply != "" && bytes.Contains(f.Payload(), []byte(c.Reply))
}

// Scout follows trails through the traffic, to tell which profiles are worth compiling.
type Scout []trailProgress

// trailProgress is how many of one trail's cues the traffic has shown.
type trailProgress struct {
	*Trail
	// seen has a bit for each cue.
	seen uint64
	// keys has the bit of each key of its cues, which rules most frames out at once.
	keys uint64
}

func (k Key) bit() uint64 { return 1 << (k % 64) }

func newTrailProgress(t *Trail) trailProgress {
	p := trailProgress{Trail: t}
	for i := range t.Cues {
		for _, key := range t.Cues[i].Keys {
			p.keys |= key.bit()
		}
	}
	return p
}

// NewScout follows the trails of the built-in vehicles, of the built-in monitors, or of both.
func NewScout(vehicles, monitors bool) Scout {
	s := make(Scout, 0, len(BuiltInTrails))
	for i := range BuiltInTrails {
		if t := &BuiltInTrails[i]; t.Monitor && monitors || !t.Monitor && vehicles {
			s = append(s, newTrailProgress(t))
		}
	}
	return s
}

// Watches reports whether frames with that key can be a cue.
func (s Scout) Watches(key Key) bool {
	for _, p := range s {
		if p.keys&key.bit() == 0 {
			continue
		}
		for i := range p.Cues {
			if slices.Contains(p.Cues[i].Keys, key) {
				return true
			}
		}
	}
	return false
}

// Take returns the profiles whose trail a frame completes, and follows them no further.
func (s *Scout) Take(f *can.Frame) (found []string) {
	bit := KeyOf(f).bit()
	for i := range *s {
		p := &(*s)[i]
		if p.keys&bit == 0 {
			continue
		}
		for j := range p.Cues {
			if p.Cues[j].matches(f) {
				p.seen |= 1 << j
			}
		}
		if p.seen == 1<<len(p.Cues)-1 {
			found = appendNew(found, p.Profile)
		}
	}
	if found != nil {
		*s = slices.DeleteFunc(*s, func(p trailProgress) bool { return slices.Contains(found, p.Profile) })
	}
	return found
}

// DropVehicles leaves only the monitors' trails.
func (s *Scout) DropVehicles() {
	*s = slices.DeleteFunc(*s, func(p trailProgress) bool { return !p.Monitor })
}

// Profiles names those that it still follows.
func (s Scout) Profiles() (names []string) {
	for _, p := range s {
		names = appendNew(names, p.Profile)
	}
	return names
}
