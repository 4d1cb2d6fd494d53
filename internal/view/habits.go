package view

import "hvdiag/diag/profile"

// described reports whether a vehicle, which may be nil, has a profile that was read from a file. One that a program
// has built by hand says nothing of routines or habits.
func described(p *profile.Profile) bool { return p != nil && p.Model() != nil }

// Lacks reports whether a vehicle, which may be nil, is known not to have a routine.
func Lacks(p *profile.Profile, routine string) bool {
	return described(p) && p.Model().Routines.Lacks(routine)
}

// Caution is what to know before a routine on this vehicle, beyond what holds for any; or "".
func Caution(p *profile.Profile, routine string) string {
	if !described(p) {
		return ""
	}
	return p.Model().Habits.Cautions[routine]
}

// LinkSleeps reports whether the vehicle's profile says that a healthy car at rest sends no link voltage.
func (s Snapshot) LinkSleeps() bool {
	return described(s.Profile) && s.Profile.Model().Habits.LinkSleeps
}

// LoopRestsWhenIdle reports whether the vehicle's profile says that a healthy car can leave its interlock untested.
func (s Snapshot) LoopRestsWhenIdle() bool {
	return described(s.Profile) && s.Profile.Model().Habits.HVILUntested != ""
}

// PrechargePause is the link voltage at which this make's precharge pauses, or 0 if it is not known to.
func (s Snapshot) PrechargePause() float64 {
	if !described(s.Profile) {
		return 0
	}
	return s.Profile.Model().Habits.PrechargePause
}
