package routines

import (
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
)

// bmsRestarts is bmsReturns for a run that may not have sent the request itself. Then a bus that falls silent as a
// whole proves nothing: the car has been powered down, or the adapter unplugged.
func bmsRestarts(r *run) proof {
	returns := outOfFault(bmsReturns(r))
	if r.binding != nil {
		return returns
	}
	frames, heard := r.now.Frames, r.now.At
	return func(s view.Snapshot) verdict {
		// A recording gives no snapshot during a silence, so the gap is judged first.
		if s.At-heard >= restartGap {
			return conclude(Unproved, "The whole bus fell silent, so it cannot show a restart of the BMS alone.")
		}
		if s.Frames > frames {
			frames, heard = s.Frames, s.At
		}
		return returns(s)
	}
}

// outOfFault takes back the proof of a restart that has left the BMS in its fault state.
func outOfFault(restarted proof) proof {
	return func(s view.Snapshot) verdict {
		v := restarted(s)
		if v.outcome == Proved && s.Is(vocab.PackMode, vocab.Fault) {
			return conclude(Failed, "The fault is still there: the BMS has restarted, and is in its fault state again.")
		}
		return v
	}
}
