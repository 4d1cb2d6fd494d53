package routines

import (
	"bytes"
	"fmt"
	"slices"
	"time"

	"hvdiag/diag"
	"hvdiag/internal/plain"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
	"hvdiag/routines/internal/binding"
)

// proof follows the bus from the moment that a routine starts. It is given each snapshot, and
// returns the verdict as it would be if the run ended there.
type proof func(s view.Snapshot) verdict

// verdict is how a proof stands, with the outcome that the run would have if it ended now.
type verdict struct {
	state   proofState
	doing   string // for the progress
	outcome Outcome
	text    string
	// acted is set once a hold or a measurement has been seen to take place, whatever it finds.
	acted bool
}

// proofState is how far a proof has got.
type proofState int

const (
	waiting    proofState = iota // for the effect, until the time limit
	confirming                   // that it lasts; the proof itself ends this
	holding                      // the effect is there, for as long as the routine holds
	final
)

func conclude(outcome Outcome, format string, args ...any) verdict {
	return verdict{state: final, outcome: outcome, text: fmt.Sprintf(format, args...)}
}

// waitFor is the verdict while the effect is yet to show: what is being done, and how the run ends if it never does.
func waitFor(doing string, outcome Outcome, text string) verdict {
	return verdict{state: waiting, doing: doing, outcome: outcome, text: text}
}

// unshown is the verdict while the reading that would show the effect is not valid.
func unshown(r diag.Reading) verdict {
	return waitFor("Waiting for the "+r.Label, Unproved,
		"The bus does not show the result ("+labelled(r)+").")
}

// How long something that was cleared must stay clear. Ours: a controller that still has the
// cause raises it again within a few rounds of its checks.
const (
	blockStay     = 5 * time.Second
	isolationStay = 10 * time.Second
	idleStay      = 2 * time.Second
	closeLimit    = 30 * time.Second // for a car's attempts to close once it may
)

// clearing proves that something which a reading shows goes away, and stays away.
type clearing struct {
	what    string        // such as "the block"
	reading vocab.Reading // that must be valid for its absence to mean anything
	present func(s view.Snapshot) bool
	stay    time.Duration
}

func (c clearing) proof(r *run) proof {
	was, wasKnown := c.present(r.now), r.now.Reading(c.reading).State == diag.Valid
	gone, since := false, time.Duration(0)
	return func(s view.Snapshot) verdict {
		reading, present := s.Reading(c.reading), c.present(s)
		switch {
		case !was && !present && wasKnown:
			return conclude(Unproved, "There was no sign of %s before, so the bus cannot show that anything was done.",
				c.what)
		case present && gone:
			return conclude(Failed, "The fault is still there: %s went, and came back after %s. Mend its cause first.",
				c.what, spell(s.At-since))
		case present:
			was = true
			return waitFor("Waiting for "+c.what+" to go", Failed,
				fmt.Sprintf("Nothing changed on the bus: %s is still there (%s).", c.what, labelled(reading)))
		case reading.State != diag.Valid || !was:
			gone = false
			return unshown(reading)
		case !gone:
			gone, since = true, s.At
		case s.At-since >= c.stay:
			return conclude(Proved, "Done: %s is gone, and stayed so for %s (%s).", c.what, spell(c.stay),
				labelled(reading))
		}
		return verdict{state: confirming, doing: "Watching that " + c.what + " stays away"}
	}
}

// blockGone waits out the close that follows, since a cause that is still there shows in it.
func blockGone(r *run) proof {
	isBlocked := func(s view.Snapshot) bool { return s.Is(vocab.ContactorSet, vocab.Blocked) }
	cleared := clearing{"the block", vocab.ContactorSet, isBlocked, blockStay}.proof(r)
	start := r.now
	blocked, moved := start.At, start.At // when they last were so
	return func(s view.Snapshot) verdict {
		for i := range s.Findings {
			f := &s.Findings[i]
			old := start.Finding(view.Code(f))
			isNew := old == nil || f.Count > old.Count
			// A blocked car goes on failing to close, which is no news.
			echo := view.Cause(f) != "" &&
				(view.Code(f) == vocab.ContactorNotClosing || view.Code(f) == vocab.ControllerFault)
			if f.Severity == diag.Fault && view.Code(f) != vocab.ContactorBlocked && isNew && !echo {
				return conclude(Failed, "A new fault showed during the run. %s", f.Summary)
			}
		}
		if set := s.Reading(vocab.ContactorSet); view.Is(set, vocab.Blocked) {
			blocked = s.At
		} else if view.Is(set, vocab.Closing, vocab.Opening) {
			moved = s.At
		}
		switch v := cleared(s); {
		case v.outcome != Proved:
			return v
		case s.At-moved >= blockStay:
			stuck := func(f *diag.Finding) bool {
				return view.Code(f) == vocab.ContactorNotClosing || view.Code(f) == vocab.ControllerFault
			}
			if f := activeFault(s, stuck); f != nil {
				return conclude(Failed, "The block is gone, but the car still has a fault. %s", f.Summary)
			}
			if isolationAlert(s) {
				v.text += " The car still holds its isolation alert: run clear-isolation next."
			}
			return v
		case s.At-blocked > closeLimit:
			return conclude(Unproved, "The block is gone, but the contactors never came to rest: run `hvdiag check`.")
		}
		return verdict{state: confirming, doing: "Watching the contactors close"}
	}
}

func isolationAlertGone(r *run) proof {
	return clearing{"the isolation alert", isolationFlag(r.now), isolationAlert, isolationStay}.proof(r)
}

func healthTestIdle(r *run) proof {
	running := func(s view.Snapshot) bool { return s.Is(vocab.PackSOHTest, vocab.Running) }
	return clearing{"the running test", vocab.PackSOHTest, running, idleStay}.proof(r)
}

// A restart shows as a silence of at least restartGap, and of restartPeriods times the spacing of
// the BMS's status afterwards, which is watched for backFor and three frames. All ours.
const (
	restartGap     = 300 * time.Millisecond
	restartPeriods = 3
	backFor        = time.Second
)

// bmsReturns wants the BMS's status to stop and start again. Time in which frames were lost does not count as
// silence. Nor does a silence of the whole bus in a car that sends its VIN, as the BMS is then not alone on it.
func bmsReturns(r *run) proof {
	heard, lost := r.now.Reading(vocab.PackMode).At, r.now.Lost
	var gap, back, usual time.Duration // the longest silence, its end, and the longest since
	frames := 0                        // since
	inCar, all, anyAt := r.now.VIN != "", r.now.Frames, r.now.At
	return func(s view.Snapshot) verdict {
		mode := s.Reading(vocab.PackMode)
		if s.Lost > lost || inCar && s.At-anyAt >= restartGap/2 {
			heard, lost = max(heard, s.At), s.Lost
		}
		if s.Frames > all {
			all, anyAt = s.Frames, s.At
		}
		if silence := mode.At - heard; silence > gap {
			gap, back, usual, frames = silence, mode.At, 0, 0
		} else if silence > 0 {
			usual, frames = max(usual, silence), frames+1
		}
		heard = max(heard, mode.At)
		switch {
		case mode.State != diag.Valid:
			return waitFor("Waiting for the BMS to return", Failed,
				"The BMS fell silent and has not returned. Check its low-voltage supply.")
		case gap < restartGap || gap < restartPeriods*usual:
			return waitFor("Waiting for the BMS to restart", Unproved,
				"The BMS's messages never paused, so the bus shows no restart.")
		case frames < restartPeriods || mode.At-back < backFor:
			return waitFor("Watching that the BMS stays", Unproved,
				"The BMS paused, but was not watched for long enough after that.")
		}
		return conclude(Proved, "Done: the BMS was silent for %s, and has returned (%s).", spell(gap), labelled(mode))
	}
}

// chargeReset also needs the result byte, which only a binding that expects it has seen.
func chargeReset(r *run) proof {
	returns := bmsReturns(r)
	checked := r.binding != nil && slices.ContainsFunc(r.binding.Steps, func(s binding.Step) bool {
		return s.Expect != nil && s.Effect() == binding.Acts
	})
	return func(s view.Snapshot) verdict {
		v := returns(s)
		if v.outcome == Proved && !checked {
			return conclude(Unproved, "The BMS restarted and has returned, but its result byte was not seen, "+
				"so the new estimate is not proved.")
		}
		return v
	}
}

// afterSteps makes a proof of what the requests themselves brought.
func (r *run) afterSteps(judge func() verdict) proof {
	return func(view.Snapshot) verdict {
		if !r.sent {
			return verdict{}
		}
		return judge()
	}
}

func partNumbersRead(r *run) proof {
	return r.afterSteps(func() verdict {
		blank := 0
		for _, item := range r.read.Items {
			text := readable(item.Data)
			if text == "" {
				text, blank = "(blank)", blank+1
			}
			r.note(item.Name, text)
		}
		if blank == len(r.read.Items) {
			return conclude(Unproved, "The ECU answered, but with nothing in its replies.")
		}
		return conclude(Proved, "Done: read from the vehicle.")
	})
}

// note adds to what the run has found out.
func (r *run) note(name, text string) {
	r.result.Values = append(r.result.Values, Value{plain.Text(name), plain.Text(text)})
}

// readable gives data as text, without its filling, or else in hex.
func readable(data []byte) string {
	end := len(data)
	for end > 0 && slices.Contains([]byte{0x00, ' ', 0xFF}, data[end-1]) {
		end--
	}
	if bytes.ContainsFunc(data[:end], func(r rune) bool { return r < ' ' || r > '~' }) {
		return fmt.Sprintf("% X", data)
	}
	return string(data[:end])
}
