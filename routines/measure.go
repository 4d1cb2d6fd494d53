package routines

import (
	"encoding/binary"
	"fmt"
	"math"
	"strings"
	"time"

	"hvdiag/diag"
	"hvdiag/internal/si"
)

// The proofs of the routines that measure something. The figures are our own.
const (
	// feimLimit is how long a measurement may keep the link up: over two of a real Tesla's 40 s cycles.
	feimLimit = 2 * time.Minute
	// readingLag is how long after the link falls its reading can come: a Tesla sends one every 5 s.
	readingLag = 6 * time.Second
	// classSettle lets the loop's voltages, which come in different messages, all be new.
	classSettle = 2 * time.Second
	// dischargeCurrent, in A, over what flowed before shows a discharge; so does plainDischarge by itself.
	dischargeCurrent, plainDischarge = 2, 8
	// dischargePause is how long the current may stay away.
	dischargePause = 10 * time.Second
)

// outsideRead is FEIM's proof. A reading lags, so the one that counts is the last with the link
// up, or the first after that if it is lower.
func outsideRead(r *run) proof {
	before, limit, alerted := r.now.Reading("isolation.resistance"), r.now.Reading("isolation.limit"), r.now.Reading("isolation.location")
	var (
		risen      bool
		rose, upAt time.Duration
		peak       diag.Reading
		counted    *diag.Reading
	)
	return func(s *diag.Snapshot) verdict {
		link, reading, up := s.Reading("link.voltage"), s.Reading("isolation.resistance"), linkUp(s)
		switch {
		case s.Reading("contactor.set").Is("closed"):
			if !risen {
				return conclude(Failed, "The contactors closed, so there was no measurement with them open.")
			}
		case up && !risen:
			risen, rose = true, s.At
		case !risen && link.State != diag.Valid:
			return unshown(link)
		case !risen:
			return verdict{doing: "Waiting for the link to rise", outcome: Failed,
				text: fmt.Sprintf("The link did not rise to pack voltage (it is at %s). Look at the low-voltage battery, the PCS, and for a short.", link)}
		}
		if up {
			upAt = s.At
			if link.Number > peak.Number {
				peak = link
			}
		}
		fresh := reading.State == diag.Valid && reading.At > rose
		if fresh && (up || counted != nil && reading.Number < counted.Number || counted == nil && reading.Number <= limit.Number) {
			counted = &reading
		}
		if s.At-rose < feimLimit && (up || s.At-upAt < readingLag && (!fresh || reading.At <= upAt)) {
			return verdict{state: confirming, doing: "Measuring with the link live"}
		}
		r.note("link rose to", peak.String())
		if now := s.Reading("isolation.limit"); now.State == diag.Valid {
			limit = now
		}
		external := !alerted.Is("external") && s.Reading("isolation.location").Is("external")
		return r.judgeLeak(before, counted, limit, external)
	}
}

func (r *run) judgeLeak(open diag.Reading, live *diag.Reading, limit diag.Reading, external bool) verdict {
	if live == nil || limit.State != diag.Valid {
		return conclude(Unproved, "The link rose, but no isolation reading came while it was up.")
	}
	r.note("isolation with the link live", live.String())
	r.note("limit", limit.String())
	leak, v := "none", conclude(Proved, "Done: no leak. With the link live, isolation is %s; the limit is %s.", live, limit)
	switch low := live.Number <= limit.Number || live.AtMost; {
	case open.State == diag.Valid && open.Number <= limit.Number:
		leak, v = "inside", conclude(Failed, "There is a leak inside the pack: %s with the link dead and %s with it live, against a limit of %s.", open, live, limit)
	case low && open.State != diag.Valid:
		leak, v = "inside or outside", conclude(Failed, "There is a leak: %s with the link live, against a limit of %s. No reading with it dead tells on which side.", live, limit)
	case low || external:
		leak, v = "outside", conclude(Failed, "There is a leak outside the pack: %s with the link dead and %s with it live, against a limit of %s. Unplug one high-voltage part at a time.", open, live, limit)
	}
	r.note("leak", leak)
	seen := r.view().seen
	if seen.outside = nil; v.outcome == Proved {
		seen.outside = new(r.now.At)
	}
	r.runner.remember(seen)
	return v
}

// loopMeasured is the proof of forcing the interlock on. A fault at any time of the hold counts,
// since the technician may be wiggling connectors.
func loopMeasured(r *run) proof {
	var on bool
	var since, last time.Duration
	class, fault := "ok", ""
	return func(s *diag.Snapshot) verdict {
		out, status := s.Reading("hvil.out_voltage"), s.Reading("hvil.status")
		live := out.State == diag.Valid && out.Number > s.Limits.HVILCurrent*s.Limits.HVILNode/2 // half a node's voltage
		known := s.Loop.Class != "unknown" && (live || out.State == diag.Unreported || loopFault(s) != "")
		if known {
			if last = s.At; !on {
				on, since = true, s.At
			}
		}
		switch {
		case !on && status.State != diag.Valid:
			return unshown(status)
		case !on:
			return verdict{doing: "Waiting for the loop's voltages", outcome: Failed, text: "No loop voltages appeared (" + labelled(out) + ")."}
		case s.At-last > classSettle:
			return conclude(Failed, "The loop's voltages went away during the hold: the controller has let go, or restarted.")
		case loopFault(s) != "" || known && fault == "":
			class, fault = s.Loop.Class, loopFault(s)
		}
		r.result.Values = []Value{{"class", class}}
		v := verdict{state: holding, doing: "Holding the loop on: " + strings.ReplaceAll(s.Loop.Class, "_", " ")}
		switch {
		case fault != "":
			v.outcome, v.text = Failed, fmt.Sprintf("The loop has a fault, %s. %s.", class, fault)
		default:
			v.outcome, v.text = Proved, fmt.Sprintf("Done: the loop is whole, with %s.", labelled(out))
		}
		if s.At-since < classSettle && r.request.Guided {
			v.state = confirming
		}
		return v
	}
}

// linkFalls is the proof of opening. A slow fall is no weld, so any clear one will do.
func linkFalls(r *run) proof {
	wasOpen, opened := r.now.Reading("contactor.set").Is("open", "blocked"), false
	return func(s *diag.Snapshot) verdict {
		set, link, pack := s.Reading("contactor.set"), s.Reading("link.voltage"), s.Reading("pack.voltage")
		if weld := activeFault(s, "contactor.welded"); weld != nil {
			return conclude(Failed, "They did not both open: there is a weld. %s", weld.Summary)
		}
		for _, needed := range []diag.Reading{set, link, pack} {
			if needed.State != diag.Valid {
				return unshown(needed)
			}
		}
		open := set.Is("open", "blocked") && !s.Reading("contactor.positive").Is("closed") && !s.Reading("contactor.negative").Is("closed")
		switch {
		case opened && !open:
			return conclude(Failed, "The contactors opened, but are now %s during the hold: the link may be live. The controller has let go, or restarted.", set)
		case !open:
			return verdict{doing: "Waiting for the contactors to open", outcome: Failed, text: "The contactors did not open (" + labelled(set) + ")."}
		case link.Number >= (1-s.Limits.StuckRatio)*pack.Number:
			return verdict{doing: "Waiting for the link to fall", outcome: Failed,
				text: fmt.Sprintf("The contactors are reported open, but the link is still at %s: suspect a weld.", link)}
		}
		opened = true
		v := verdict{state: holding, doing: "Holding the contactors open", outcome: Proved,
			text: fmt.Sprintf("Done: both contactors opened, and the link fell to %s. Only a meter proves a part dead.", link)}
		if wasOpen {
			v.outcome, v.text = Unproved, "The contactors were open already, so the bus cannot show that anything was done."
		}
		return v
	}
}

// targetReached is a discharge's proof.
func targetReached(r *run) proof {
	enough := min(max(r.now.Reading("pack.current").Number, 0)+dischargeCurrent, plainDischarge)
	target := si.Format(r.request.Target, "%")
	flowed, last := false, time.Duration(0)
	return func(s *diag.Snapshot) verdict {
		current, charge := s.Reading("pack.current"), s.Reading("pack.soc")
		if current.State == diag.Valid && current.Number >= enough {
			flowed, last = true, s.At
		}
		switch {
		case !flowed:
			return verdict{doing: "Waiting for current to flow", outcome: Failed, text: "No discharge current flowed (" + labelled(current) + ")."}
		case charge.State == diag.Valid && charge.Number <= r.request.Target:
			return conclude(Proved, "Done: current flowed, and the state of charge is down to %s.", charge)
		case s.At-last > dischargePause:
			return conclude(Failed, "The current stopped at %s, short of the target of %s: the controller has let go, or restarted.", charge, target)
		}
		return verdict{state: holding, doing: fmt.Sprintf("Discharging to %s: now under %.0f %%", target, math.Floor(charge.Number)+1), outcome: Failed,
			text: fmt.Sprintf("Current flowed, but the run ended at %s, short of the target of %s.", charge, target)}
	}
}

// dividerName is the read that gives a weld test's result: five 16-bit numbers, high byte first,
// in mV. The first is what the divider gives from pack voltage, and the rest are the measurements.
const dividerName = "divider"

// dividerRead is the weld test's proof. Its readings come from the binding's read, or else from
// the bus, where they must be seen to be those of a new test.
func dividerRead(r *run) proof {
	old, _ := dividerOnBus(r.now)
	ran, calm := false, time.Duration(0)
	return func(s *diag.Snapshot) verdict {
		if item := r.read.Item(dividerName); item != nil {
			if len(item.Data) != 10 {
				return conclude(Unproved, "The test's result has %d bytes where 10 are needed, so it cannot be judged.", len(item.Data))
			}
			var volts [5]float64
			for i := range volts {
				volts[i] = float64(binary.BigEndian.Uint16(item.Data[2*i:])) / 1000
			}
			return r.judgeDivider(volts[0], [4]float64(volts[1:]))
		}
		readings, valid := dividerOnBus(s)
		moving := s.Reading("contactor.positive").Is("closing", "closed") || s.Reading("contactor.negative").Is("closing", "closed")
		if moving || readings != old {
			ran, old, calm = true, readings, s.At
		}
		pack := s.Reading("pack.voltage")
		if !ran || !valid || pack.State != diag.Valid || s.At-calm < time.Second || !r.sent {
			return verdict{doing: "Waiting for the divider's readings", outcome: Unproved, text: "The bus shows no new divider test, so there is nothing to judge."}
		}
		c := s.Profile.Circuit
		return r.judgeDivider(pack.Number*c.DividerBottom/(c.DividerTop+c.DividerBottom), readings)
	}
}

func dividerOnBus(s *diag.Snapshot) (volts [4]float64, valid bool) {
	for i := range volts {
		reading := s.Reading(fmt.Sprintf("divider.voltage_%d", i+1))
		if reading.State != diag.Valid {
			return [4]float64{}, false
		}
		volts[i] = reading.Number
	}
	return volts, true
}

func (r *run) judgeDivider(expected float64, volts [4]float64) verdict {
	if !(expected > 0) {
		return conclude(Unproved, "What the divider should give is not known, so its readings cannot be judged.")
	}
	r.note("expected", si.Format(expected, "V"))
	for i, v := range volts {
		r.note(fmt.Sprintf("measurement %d", i+1), si.Format(v, "V"))
	}
	first, second := judgeDivider(expected, volts)
	r.note("contactor 1", first)
	r.note("contactor 2", second)
	text := strings.ReplaceAll(fmt.Sprintf("contactor 1 is %s and contactor 2 is %s", first, second), "_", " ")
	switch both := first + second; {
	case strings.Contains(both, "welded") || strings.Contains(both, "stuck_open"):
		return conclude(Failed, "The test found a fault: %s. Replace the contactors.", text)
	case strings.Contains(both, "inconclusive"):
		return conclude(Unproved, "A reading is near neither value: %s. Check the divider's wiring.", text)
	}
	return conclude(Proved, "Done: %s.", text)
}

func judgeDivider(expected float64, volts [4]float64) (first, second string) {
	judge := func(open, closed, wantOpen float64) string {
		near := func(v, want float64) bool { return math.Abs(v-want) <= expected/5 }
		switch wantClosed := expected - wantOpen; {
		case near(open, wantClosed):
			return "welded"
		case near(closed, wantOpen):
			return "stuck_open"
		case near(open, wantOpen) && near(closed, wantClosed):
			return "ok"
		}
		return "inconclusive"
	}
	return judge(volts[0], volts[1], 0), judge(volts[2], volts[3], expected)
}
