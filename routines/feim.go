package routines

import (
	"context"
	"fmt"
	"time"

	"hvdiag/diag"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
)

const (
	// feimLimit is how long a measurement may keep the link up. Ours: three of a real Tesla's 40 s cycles.
	feimLimit = 2 * time.Minute
	// readingLag is how long after the link falls its reading can come: a Tesla sends one every 5 s.
	readingLag = 6 * time.Second
	// A good reading is of the outside too once the link has been up for one phase of the car's bridge (Tesla's
	// figure), or once it has fallen to joinedShare of what the pack alone gave (ours).
	bridgePhase, joinedShare = 4 * time.Second, 0.9
)

// outsideRead is FEIM's proof. A reading lags, so the one that counts is the last with the link
// up, or the first after that if it is lower. A measurement that is cut short still has the pack's own reading.
func outsideRead(r *run) proof {
	before, limit := r.now.Reading(vocab.IsolationResistance), r.now.Reading(vocab.IsolationLimit)
	alerted := isolationAlert(r.now)
	if before.Number <= limit.Number && r.now.LeakCovers() != vocab.Pack {
		before.State = diag.Stale // it may lag from when the contactors were closed
	}
	var (
		risen      bool
		rose, upAt time.Duration
		peak       diag.Reading
		counted    *diag.Reading
	)
	return func(s view.Snapshot) verdict {
		link, reading := s.Reading(vocab.LinkVoltage), s.Reading(vocab.IsolationResistance)
		up := linkUp(s) && s.Is(vocab.ContactorSet, vocab.Open, vocab.Blocked) // a precharge raises it too
		switch {
		case s.Is(vocab.ContactorSet, vocab.Closed):
			if !risen {
				return conclude(Failed, "The contactors closed, so there was no measurement with them open.")
			}
		case up && !risen:
			risen, rose = true, s.At
		case !risen && link.State != diag.Valid:
			return unshown(link)
		case !risen:
			return waitFor("Waiting for the link to rise", Failed,
				fmt.Sprintf("The link did not rise to pack voltage (it is at %s). Look at the low-voltage battery, "+
					"the PCS, and for a short.", link))
		}
		if up {
			upAt = s.At
			if link.Number > peak.Number {
				peak = link
			}
		}
		fresh := reading.State == diag.Valid && reading.At > rose
		lower := counted != nil && reading.Number < counted.Number || counted == nil && reading.Number <= limit.Number
		caughtUp := reading.At-rose >= bridgePhase || reading.Number <= limit.Number || reading.AtMost ||
			before.State == diag.Valid && reading.Number <= joinedShare*before.Number
		if fresh && (up && caughtUp || lower) {
			counted = &reading
		}
		if s.At-rose < feimLimit && (up || s.At-upAt < readingLag && (!fresh || reading.At <= upAt)) {
			return verdict{state: confirming, doing: "Measuring with the link live"}
		}
		r.note("link rose to", peak.String())
		if now := s.Reading(vocab.IsolationLimit); now.State == diag.Valid {
			limit = now
		}
		return r.judgeLeak(before, counted, limit, !alerted && isolationAlert(s))
	}
}

func (r *run) judgeLeak(open diag.Reading, live *diag.Reading, limit diag.Reading, newAlert bool) verdict {
	if live == nil || limit.State != diag.Valid {
		return conclude(Unproved, "The link rose, but no isolation reading came while it was up "+
			"that can be of more than the pack. Run it again; if the link falls early, see what `hvdiag check` finds.")
	}
	r.note("isolation with the link live", live.String())
	r.note("limit", limit.String())
	leak, v := "none", conclude(Proved, "Done: no leak. With the link live, isolation is %s; the limit is %s.", live,
		limit)
	switch low := live.Number <= limit.Number || live.AtMost; {
	case open.State == diag.Valid && open.Number <= limit.Number:
		leak, v = "inside", conclude(Failed, "There is a leak inside the pack: "+
			"%s with the link dead and %s with it live, against a limit of %s.", open, live, limit)
	case low && open.State != diag.Valid:
		leak, v = "inside or outside", conclude(Failed, "There is a leak: %s with the link live, "+
			"against a limit of %s. No reading with it dead tells on which side.", live, limit)
	case low:
		leak, v = "outside", conclude(Failed, "There is a leak outside the pack: "+
			"%s with the link dead and %s with it live, against a limit of %s. "+
			"Unplug one high-voltage part at a time.", open, live, limit)
	case newAlert:
		leak, v = "unknown", conclude(Failed, "The car raised an isolation alert during the measurement, "+
			"although it read %s against a limit of %s. Suspect a leak that comes and goes.", live, limit)
	}
	r.note("leak", leak)
	v.acted = true
	seen := r.situation().sighted()
	if seen.outside = nil; v.outcome == Proved {
		seen.outside = new(r.now.At)
	}
	r.runner.remember(seen)
	return v
}

// restLimit is how long the link gets to fall after a routine that raised it. Ours.
const restLimit = 10 * time.Second

// rest waits for the link to fall again, so that "after" shows the car at rest, and warns if it does not.
func (r *run) rest(ctx context.Context) {
	r.say("Waiting for the link to fall")
	start := r.now.At
	down := func() bool {
		link, positive := r.now.Reading(vocab.LinkVoltage), r.now.Reading(vocab.ContactorPositive)
		opened := positive.At > start && !view.Is(positive, vocab.Closing, vocab.Closed, vocab.Opening)
		return link.State == diag.Valid && link.Number < lowVoltage && (positive.State != diag.Valid || opened)
	}
	_ = r.awaitFor(ctx, restLimit, down) // the verdict stands, however this ends
	if !down() {
		r.warn("The link may still be live (%s, %s).", labelled(r.now.Reading(vocab.LinkVoltage)),
			labelled(r.now.Reading(vocab.ContactorSet)))
	}
}
