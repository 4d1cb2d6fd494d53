package format

import "hvdiag/can"

// Flag returns flags if set is true, and none otherwise.
func Flag(flags can.Flags, set bool) can.Flags {
	if set {
		return flags
	}
	return 0
}
