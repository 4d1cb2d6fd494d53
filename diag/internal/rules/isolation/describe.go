package isolation

import (
	"fmt"
	"maps"
	"math"
	"strings"

	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/si"
	"hvdiag/internal/vocab"
)

// gatherEvidence begins a leak's account with the readings as they stand.
func (a *Area) gatherEvidence(c rules.Context, kind *ledger.Kind, seen levels) ledger.Account {
	low, degraded := limitsOf(c)
	limit, perVolt, found := low, c.Limits().IsolationLow, levelLow
	if kind == isolationDegraded {
		limit, perVolt, found = degraded, c.Limits().IsolationDegraded, levelDegraded
	}
	earlier := c.Entry(kind).Account
	if earlier != nil && max(seen.reported, seen.measured) != found && a.worst >= found {
		// Only an alert is left of it, so the earlier numbers are the ones that matter.
		account := ledger.Account{Detail: earlier.Detail}
		for _, e := range earlier.Evidence {
			if vocab.Code(e.Name).Area() != vocab.AreaAlert {
				account.Evidence = append(account.Evidence, e)
			}
		}
		return account.With(c.AlertEvidence(kind))
	}

	account := ledger.Account{Detail: ledger.Detail{}}
	expected := fmt.Sprintf("at least %.0f Ω per volt", perVolt)
	if !math.IsNaN(limit) {
		expected = fmt.Sprintf("at least %s (%.0f Ω per volt)", si.Format(limit, "ohm"), perVolt)
		account.Detail["limit_ohm"] = ledger.Number(math.Round(limit))
	}
	bothKnown := seen.reported != levelUnknown && seen.measured != levelUnknown
	if bothKnown && (seen.reported == levelOK) != (seen.measured == levelOK) {
		account.Detail["reported"] = ledger.Word(seen.reported.word())
		account.Detail["measured"] = ledger.Word(seen.measured.word())
	}
	account = account.With(c.Evidence(vocab.IsolationResistance, expected), c.Evidence(vocab.IsolationStatus, "ok"))
	if seen.measured != levelUnknown { // a loose bound would only confuse
		account = account.With(c.Evidence(vocab.IsolationMeasured, expected))
	}
	account = account.With(c.AlertEvidence(kind))
	if a.place.pole(c) != vocab.Unknown {
		const half = "about half of pack voltage"
		account = account.With(c.Evidence(vocab.PositiveVoltage, half), c.Evidence(vocab.NegativeVoltage, half))
	}
	return account
}

// describe adds to an account where the leak is, and what to do about it.
func (a *Area) describe(c rules.Context, kind *ledger.Kind, account ledger.Account) ledger.Account {
	leak, detail := a.Summary(c), maps.Clone(account.Detail)
	var sentences []string
	say := func(format string, args ...any) { sentences = append(sentences, fmt.Sprintf(format, args...)) }

	detail["location"], detail["pole"] = ledger.Word(leak.Location), ledger.Word(leak.Pole)
	if reported := detail["reported"].Word; reported != "" {
		say("The witnesses disagree: the car's own reading is %s, and by the poles' voltages it is %s.",
			reported, detail["measured"].Word)
	}
	where, steps := adviseOnSide(leak)
	sentences = append(sentences, where)
	if a.side.found != "" && a.reportedSide == "" {
		say("That place is worked out from the readings with the contactors open and closed: the car names none.")
	}
	if a.side.found != "" && a.side.found != leak.Location {
		say("That is the car's word; the readings with the contactors open and closed say %s.", a.side.found)
	}

	if leak.Pole != vocab.Unknown {
		say("It is on the %s side.", leak.Pole)
	}
	delete(detail, "brick")
	if leak.Placed {
		detail["stack_position"] = ledger.Number(leak.StackPosition)
	}
	switch inside := leak.Location == vocab.Internal; {
	case leak.Brick > 0 && (inside || leak.Pole == vocab.Unknown):
		detail["brick"] = ledger.Number(float64(leak.Brick))
		say("If it is a single leak, it is near brick %d of %d.", leak.Brick, len(c.Bricks()))
	case leak.Placed && inside:
		say("If it is a single leak, it is %.0f %% of the way up the stack.", 100*leak.StackPosition)
	}

	onlyAlerted := kind == isolationLow && c.Alerted(kind) && a.worst != levelLow
	if onlyAlerted && a.level == levelOK && c.Valid(vocab.IsolationResistance) {
		say("The car's alert says so, though the reading is good at present.")
	}
	account.Summary, account.Detail, account.Steps = strings.Join(sentences, " "), detail, steps
	return account
}

// adviseOnSide says which side of the contactors the leak is on, and gives the steps that follow from that.
func adviseOnSide(leak Summary) (where string, steps []string) {
	switch leak.Location {
	case vocab.Internal:
		return "The leak is inside the pack.", []string{rules.ProveDead,
			"Look for coolant loss, water entry and damage to the pack's case and breathers. " +
				"The pack cannot be switched off inside: only someone trained for live work may open it."}
	case vocab.External:
		return "The leak is outside the pack.", []string{rules.ProveDead, rules.UnplugAndFEIM}
	}
	watch := fmt.Sprintf("Then watch for at least %d s: a reading that recovers puts the leak outside the pack, "+
		"one that stays puts it inside.", max(int(math.Ceil(leak.Cycle.Seconds())), 1))
	return "It is not yet known whether the leak is inside or outside the pack.",
		[]string{rules.OpenContactors, watch, rules.ProveDead}
}
