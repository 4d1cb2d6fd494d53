package routines

import (
	"time"

	"hvdiag/diag"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
)

// sightings are what an earlier run saw and a later one's guards need, as times on the snapshot's
// clock: an idle car shows neither its loop nor the outside of its pack. They pass from one
// command to the next through the journal, and are then from before the first frame.
type sightings struct {
	car           *car // of which they hold
	loop, outside *time.Duration
	// leaks is how often this program had found a leak by then; nil if another program saw them.
	leaks *int
}

// earlier returns what earlier runs saw, if this is shown to be the same car.
func (v *situation) earlier() sightings {
	if v.seen.car != nil && v.seen.car.is(carOf(v.Snapshot)) {
		return v.seen
	}
	return sightings{}
}

// loopOK returns when the interlock was last seen OK, if there has been no fault since.
func (v *situation) loopOK() (at time.Duration, ok bool) {
	brief, settled := loopOnBriefly(v.Snapshot)
	switch seen, spans := v.earlier(), v.Loop.Spans; {
	case v.Loop.SeenOK && !brief:
		return v.Loop.OKAt, true
	case v.Loop.SeenOK && settled >= 0 && (len(spans) == 0 || settled-spans[len(spans)-1].To >= classSettle):
		return settled, true
	case seen.loop != nil && v.Loop.Dropouts == 0 && loopFault(v.Snapshot) == "":
		return *seen.loop, true
	}
	return 0, false
}

// loopSettle is how long the loop must be on to be judged: that takes three voltages, and a Tesla sends one a second.
const loopSettle = 2500 * time.Millisecond

// loopOnBriefly reports whether the loop was last on for too short a time for its voltages to contradict the car,
// and when it last was on for long enough, or -1.
func loopOnBriefly(s view.Snapshot) (brief bool, settled time.Duration) {
	trace, rose := s.Trace(vocab.HVILOut), time.Duration(-1)
	settled = -1
	for i, sample := range trace {
		if !(sample.Value > loopOnVoltage(s)) { // or a break
			continue
		}
		if i > 0 && trace[i-1].Value <= loopOnVoltage(s) {
			rose = sample.At
		}
		until := s.At
		if i+1 < len(trace) {
			until = trace[i+1].At
		}
		if brief = rose >= 0 && until-rose < loopSettle; !brief {
			settled = sample.At
		}
	}
	return brief, settled
}

// outsideOK returns when isolation was last good with the link live, if it has not been low since.
func (v *situation) outsideOK() (at time.Duration, ok bool) {
	switch seen := v.earlier(); {
	case v.Leak.SystemOK:
		return v.At, true
	case seen.leaks != nil && leaksFound(v.Snapshot) > *seen.leaks:
	case seen.outside != nil && !lowSince(v.Snapshot, *seen.outside):
		return *seen.outside, true
	}
	return 0, false
}

func leaksFound(s view.Snapshot) int {
	if f := s.Finding(vocab.IsolationLow); f != nil {
		return f.Count
	}
	return 0
}

// lowSince reports whether isolation has been low after a time.
func lowSince(s view.Snapshot, since time.Duration) bool {
	limit := s.Reading(vocab.IsolationLimit).Number
	for _, sample := range s.Trace(vocab.IsolationResistance) {
		if sample.At > since && sample.Value <= limit {
			return true
		}
	}
	return false
}

// sighted returns what is to be remembered at the end of a run.
func (v *situation) sighted() (seen sightings) {
	if oneCar.judge(v).Result != diag.Pass {
		return seen
	}
	seen.car, seen.leaks = carOf(v.Snapshot), new(leaksFound(v.Snapshot))
	if at, ok := v.loopOK(); ok {
		seen.loop = &at
	}
	if at, ok := v.outsideOK(); ok {
		seen.outside = &at
	}
	return seen
}

// wallSightings are sightings by the calendar, for the journal.
type wallSightings struct {
	Loop    time.Time `json:"hvil_ok,omitzero"`
	Outside time.Time `json:"outside_isolation_ok,omitzero"`
}

// dated converts sightings, given the snapshot's time at a moment of the calendar.
func (s sightings) dated(at time.Duration, now time.Time) wallSightings {
	date := func(t *time.Duration) time.Time {
		if t == nil {
			return time.Time{}
		}
		return now.Add(*t - at)
	}
	return wallSightings{date(s.loop), date(s.outside)}
}

// timed is the reverse of dated. It drops a date in the future, which a changed clock would give.
func (w wallSightings) timed(of *car, at time.Duration, now time.Time) sightings {
	place := func(date time.Time) *time.Duration {
		if age := now.Sub(date); age >= 0 && age <= outsideMemory {
			return new(at - age)
		}
		return nil
	}
	return sightings{car: of, loop: place(w.Loop), outside: place(w.Outside)}
}
