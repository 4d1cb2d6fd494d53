package diag

import (
	"fmt"
	"maps"
	"math"
	"strings"

	"hvdiag/internal/si"
	"hvdiag/internal/vocab"
)

// leakEvidence takes down the witnesses as they stand.
func (d *diagnosis) leakEvidence(k *kind, reported, measured level) account {
	low, degraded := d.isolationLimits()
	limit, perVolt, found := low, d.limits.IsolationLow, levelLow
	if k == isolationDegraded {
		limit, perVolt, found = degraded, d.limits.IsolationDegraded, levelDegraded
	}
	if old := d.ledger[k.index].account; old != nil && max(reported, measured) != found && d.isolation.worst >= found {
		// Only an alert is left of it, so the earlier numbers are the ones that matter.
		a := account{detail: old.detail}
		for _, e := range old.evidence {
			if !strings.HasPrefix(e.Name, alertPrefix) {
				a.evidence = append(a.evidence, e)
			}
		}
		return a.with(d.alertEvidence(k))
	}

	a := account{detail: map[string]Value{}}
	expected := fmt.Sprintf("at least %.0f Ω per volt", perVolt)
	if !math.IsNaN(limit) {
		expected = fmt.Sprintf("at least %s (%.0f Ω per volt)", si.Format(limit, "ohm"), perVolt)
		a.detail["limit_ohm"] = number(math.Round(limit))
	}
	if reported != levelUnknown && measured != levelUnknown && (reported == levelOK) != (measured == levelOK) {
		a.detail["reported"], a.detail["measured"] = word(reported.String()), word(measured.String())
	}
	a = a.with(d.evidence(vocab.IsolationResistance, expected), d.evidence(vocab.IsolationStatus, "ok"))
	if measured != levelUnknown { // a loose bound would only confuse
		a = a.with(d.evidence(vocab.IsolationMeasured, expected))
	}
	a = a.with(d.alertEvidence(k))
	if d.leakPole() != "unknown" {
		half := "about half of pack voltage"
		a = a.with(d.evidence(vocab.PositiveVoltage, half), d.evidence(vocab.NegativeVoltage, half))
	}
	return a
}

// leakAccount adds where the leak is, and what to do about it.
func (d *diagnosis) leakAccount(k *kind, a account) account {
	s, leak := &d.isolation, d.leakSummary()
	a.detail = maps.Clone(a.detail)
	a.detail["location"], a.detail["pole"] = word(leak.Location), word(leak.Pole)
	var sentences []string
	if reported := a.detail["reported"].Word; reported != "" {
		sentences = append(sentences, fmt.Sprintf("The witnesses disagree: the car's own reading is %s, and by the poles' voltages it is %s.",
			reported, a.detail["measured"].Word))
	}

	switch leak.Location {
	case "internal":
		sentences = append(sentences, "The leak is inside the pack.")
		a.steps = []string{proveDead, "Look for coolant loss, water entry and damage to the pack's case and breathers. The pack cannot be switched off inside: only someone trained for live work may open it."}
	case "external":
		sentences = append(sentences, "The leak is outside the pack.")
		a.steps = []string{proveDead, unplugAndFEIM}
	default:
		sentences = append(sentences, "It is not yet known whether the leak is inside or outside the pack.")
		wait := max(int(math.Ceil(leak.Cycle.Seconds())), 1)
		a.steps = []string{openContactors, fmt.Sprintf("Then watch for at least %d s: a reading that recovers puts the leak outside the pack, one that stays puts it inside.", wait), proveDead}
	}
	if s.location != "" && s.location != leak.Location {
		sentences = append(sentences, "That is the car's word; the readings with the contactors open and closed say "+s.location+".")
	}

	if leak.Pole != "unknown" {
		sentences = append(sentences, "It is on the "+leak.Pole+" side.")
	}
	delete(a.detail, "brick")
	if leak.Placed {
		a.detail["stack_position"] = number(leak.StackPosition)
	}
	switch {
	case leak.Brick > 0 && (leak.Location == "internal" || leak.Pole == "unknown"):
		a.detail["brick"] = number(float64(leak.Brick))
		sentences = append(sentences, fmt.Sprintf("If it is a single leak, it is near brick %d of %d.", leak.Brick, d.BrickCount))
	case leak.Placed && leak.Location == "internal":
		sentences = append(sentences, fmt.Sprintf("If it is a single leak, it is %.0f %% of the way up the stack.", 100*leak.StackPosition))
	}
	onlyAlerted := k == isolationLow && d.alerted(k) && s.worst != levelLow
	if onlyAlerted && s.level == levelOK && d.Valid(vocab.IsolationResistance) {
		sentences = append(sentences, "The car's alert says so, though the reading is good at present.")
	}
	a.summary = strings.Join(sentences, " ")
	return a
}
