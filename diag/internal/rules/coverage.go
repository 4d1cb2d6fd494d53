package rules

import (
	"slices"

	"hvdiag/internal/vocab"
)

// Coverage says how far a source let an area's check be judged. With no finding, only a Judged check passes.
type Coverage struct {
	// Possible is set if the profile has signals for the check, and Judged once the source has shown enough.
	Possible, Judged bool
	// Why says what is missing, for a check that is possible but not judged.
	Why string
}

// CoverageOf returns the coverage of a check that needs one of some readings, with the usual reason. An area that
// knows a better reason puts that in its place.
func CoverageOf(c Context, judged bool, inputs ...vocab.Reading) Coverage {
	coverage := Coverage{Possible: c.Reports(inputs...), Judged: judged, Why: "its messages were not seen on this bus"}
	if slices.ContainsFunc(inputs, c.Seen) {
		coverage.Why = "the car sent no usable value"
	}
	return coverage
}
