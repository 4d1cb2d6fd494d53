package view

import "hvdiag/diag/profile"

// Lacks reports whether a vehicle, which may be nil, is known not to have a routine.
func Lacks(p *profile.Profile, routine string) bool {
	return p != nil && p.Model() != nil && p.Model().Routines.Lacks(routine)
}

// Caution is what to know before a routine on this vehicle, beyond what holds for any; or "".
func Caution(p *profile.Profile, routine string) string {
	if p == nil || p.Model() == nil {
		return ""
	}
	return p.Model().Habits.Cautions[routine]
}

// LinkSleeps reports whether the vehicle's profile says that a healthy car at rest sends no link voltage.
func (s Snapshot) LinkSleeps() bool {
	return s.Profile != nil && s.Profile.Model() != nil && s.Profile.Model().Habits.LinkSleeps
}
