package routines

import (
	"fmt"
	"math"
	"time"

	"hvdiag/diag"
	"hvdiag/internal/si"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
)

// The proofs of the routines that hold. The figures are our own.
const (
	// classSettle lets the loop's voltages, which come in different messages, all be new.
	classSettle = 2 * time.Second
	// dischargeCurrent, in A, over what flowed before shows a discharge; so does plainDischarge by itself.
	dischargeCurrent, plainDischarge = 2, 8
	// dischargePause is how long the current may stay away.
	dischargePause = 10 * time.Second
)

// loopOnVoltage is half of what one node takes. Above it the loop's source is on.
func loopOnVoltage(s view.Snapshot) float64 { return s.Limits.HVILCurrent * s.Limits.HVILNode / 2 }

// loopMeasured is the proof of forcing the interlock on. A fault at any time of the hold counts,
// since the technician may be wiggling connectors.
func loopMeasured(r *run) proof {
	var on bool
	var since, last time.Duration
	wasOff := r.now.LoopClass() == vocab.Unknown && r.now.Reading(vocab.HVILStatus).State == diag.Valid
	class, fault := vocab.OK, ""
	return func(s view.Snapshot) verdict {
		out, status := s.Reading(vocab.HVILOut), s.Reading(vocab.HVILStatus)
		live := out.State == diag.Valid && out.Number > loopOnVoltage(s)
		known := s.LoopClass() != vocab.Unknown && (live || out.State == diag.Unreported || loopFault(s) != "")
		if known {
			if last = s.At; !on {
				on, since = true, s.At
			}
		}
		switch {
		case !on && status.State != diag.Valid:
			return unshown(status)
		case !on:
			return waitFor("Waiting for the loop's voltages", Failed,
				"No loop voltages appeared ("+labelled(out)+").")
		case s.At-last > classSettle:
			return conclude(Failed, "The loop's voltages went away during the hold: the controller has let go, "+
				"or restarted.")
		case loopFault(s) != "" || known && fault == "":
			class, fault = s.LoopClass(), loopFault(s)
		}
		r.result.Values = []Value{{"class", string(class)}}
		v := verdict{state: holding, acted: wasOff, doing: "Holding the loop on: " + s.LoopClass().Plain()}
		switch {
		case fault != "":
			v.outcome, v.text = Failed, fmt.Sprintf("The loop has a fault, %s. %s.", class, fault)
		case s.At-since < loopSettle:
			v.outcome, v.text = Unproved, "The hold ended before the loop's voltages could be judged."
		default:
			v.outcome, v.text = Proved, fmt.Sprintf("Done: the loop is whole, with %s.", labelled(out))
		}
		if s.At-since < loopSettle {
			v.state = confirming // past a time limit that is too short
		}
		return v
	}
}

// linkFalls is the proof of opening. A slow fall is no weld, so any clear one will do.
func linkFalls(r *run) proof {
	wasOpen, opened := r.now.Is(vocab.ContactorSet, vocab.Open, vocab.Blocked), false
	return func(s view.Snapshot) verdict {
		set, link, pack := s.Reading(vocab.ContactorSet), s.Reading(vocab.LinkVoltage), s.Reading(vocab.PackVoltage)
		if f := s.Finding(vocab.ContactorWelded); f != nil && f.Active {
			return conclude(Failed, "They did not both open: there is a weld. %s", f.Summary)
		}
		for _, needed := range []diag.Reading{set, link, pack} {
			if needed.State != diag.Valid {
				return unshown(needed)
			}
		}
		oneClosed := s.Is(vocab.ContactorPositive, vocab.Closed) || s.Is(vocab.ContactorNegative, vocab.Closed)
		open := view.Is(set, vocab.Open, vocab.Blocked) && !oneClosed
		switch {
		case opened && !open:
			return conclude(Failed, "The contactors opened, but are now %s during the hold: the link may be live. "+
				"The controller has let go, or restarted.", set)
		case !open:
			return waitFor("Waiting for the contactors to open", Failed,
				"The contactors did not open ("+labelled(set)+").")
		case link.Number >= max(fallenShare*pack.Number, lowVoltage):
			return waitFor("Waiting for the link to fall", Failed,
				fmt.Sprintf("The contactors are reported open, but the link is still at %s: suspect a weld.", link))
		}
		opened = true
		v := verdict{state: holding, acted: !wasOpen, doing: "Holding the contactors open", outcome: Proved,
			text: fmt.Sprintf("Done: both contactors opened, and the link fell to %s. "+
				"Only a meter proves a part dead.", link)}
		if wasOpen {
			v.outcome, v.text = Unproved, "The contactors were open already, "+
				"so the bus cannot show that anything was done."
		}
		return v
	}
}

// targetReached is a discharge's proof.
func targetReached(r *run) proof {
	enough := min(max(r.now.Reading(vocab.PackCurrent).Number, 0)+dischargeCurrent, plainDischarge)
	wasIdle := r.now.Reading(vocab.PackCurrent).Number < enough
	target := si.Format(r.request.Target, "%")
	flowed, last := false, time.Duration(0)
	return func(s view.Snapshot) verdict {
		current, charge := s.Reading(vocab.PackCurrent), s.Reading(vocab.PackSOC)
		if current.State == diag.Valid && current.Number >= enough {
			flowed, last = true, s.At
		}
		switch {
		case !flowed:
			return waitFor("Waiting for current to flow", Failed,
				"No discharge current flowed ("+labelled(current)+").")
		case charge.State == diag.Valid && charge.Number <= r.request.Target:
			return conclude(Proved, "Done: current flowed, and the state of charge is down to %s.", charge)
		case s.At-last > dischargePause:
			return conclude(Failed, "The current stopped at %s, short of the target of %s: "+
				"the controller has let go, or restarted.", charge, target)
		}
		doing := fmt.Sprintf("Discharging to %s: now under %.0f %%", target, math.Floor(charge.Number)+1)
		return verdict{state: holding, acted: wasIdle, doing: doing, outcome: Failed,
			text: fmt.Sprintf("Current flowed, but the run ended at %s, short of the target of %s.", charge, target)}
	}
}
