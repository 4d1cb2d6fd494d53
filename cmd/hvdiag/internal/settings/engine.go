package settings

import (
	"slices"

	"hvdiag/diag"
	"hvdiag/diag/profile"
)

// Engine loads the profiles, and returns options that diag.New accepts.
func (s *Settings) Engine() (diag.Options, error) {
	o := diag.Options{HVILNodes: s.HVILNodes, Limits: s.Limits, Require: s.Require}
	if slices.Contains(s.Require, "all") {
		o.Require = checks
	}
	for _, name := range s.Profiles {
		p, err := profile.Load(name)
		if err != nil {
			return o, s.Blame(err, "profile")
		}
		o.Profiles = append(o.Profiles, p)
	}
	_, err := diag.New(o)
	return o, err
}
