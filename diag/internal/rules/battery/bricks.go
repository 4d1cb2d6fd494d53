package battery

import (
	"fmt"
	"math"

	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/si"
	"hvdiag/internal/vocab"
)

// An iron-phosphate brick stays under kneeTop volts. Above kneeCharge % its voltage runs away from its neighbours'.
const (
	kneeTop    = 3.9
	kneeCharge = 95
)

func (a *Area) judgeBrickLimits(c rules.Context, lowest, highest brick) {
	most, least := a.stack.brickLimit(c), c.Limits().BrickMin
	over := beyond(c, &a.high, highest.volts > most, highest.polled, vocab.BrickMax) ||
		(a.scan.seconds(c, vocab.BrickMax) && min(a.scan.highest.volts, c.Number(vocab.BrickMax)) > most)
	c.Note(brickOvervoltage, basisOf(c, brickOvervoltage, over), func() ledger.Account {
		return highest.account(over).With(
			highest.evidence(c, vocab.BrickMax, "at most "+si.Brick(most)), c.AlertEvidence(brickOvervoltage))
	})
	under := beyond(c, &a.low, lowest.volts < least, lowest.polled, vocab.BrickMin) ||
		(a.scan.seconds(c, vocab.BrickMin) && max(a.scan.lowest.volts, c.Number(vocab.BrickMin)) < least)
	c.Note(brickUndervoltage, basisOf(c, brickUndervoltage, under || a.stack.hasDead), func() ledger.Account {
		if a.stack.hasDead {
			return a.stack.deadAccount(c).With(c.AlertEvidence(brickUndervoltage))
		}
		return lowest.account(under).With(
			lowest.evidence(c, vocab.BrickMin, "at least "+si.Brick(least)), c.AlertEvidence(brickUndervoltage))
	})
}

// account names the brick, if it was measured beyond its limit and its number is known.
func (b brick) account(measured bool) ledger.Account {
	if !measured || b.number <= 0 {
		return ledger.Account{}
	}
	return ledger.Account{
		Summary: fmt.Sprintf("Brick %d is at %s.", b.number, si.Brick(b.volts)),
		Detail:  ledger.Detail{"brick": ledger.Number(float64(b.number))},
	}
}

// evidence is that of the lowest or highest brick's reading, with this brick's voltage.
func (b brick) evidence(c rules.Context, id vocab.Reading, expected string) []ledger.Evidence {
	evidence := c.Evidence(id, expected)
	for i := range evidence {
		evidence[i].Number = b.volts
	}
	return evidence
}

// resting reports whether the bricks' voltages were all taken at rest.
func (a *Area) resting(c rules.Context) bool {
	// A round of the bricks can span a sleep, and have begun under load.
	if c.Now() <= a.scan.expires && a.loadedUntil > 0 && a.scan.began <= a.loadedAt {
		return false
	}
	idle := math.Abs(c.Number(vocab.PackCurrent)) <= c.Limits().RestCurrent || c.Contactors().Open()
	return idle && c.Now() >= a.loadedUntil
}

// judgeImbalance reports whether the question is left open: polled bricks are far apart, perhaps through a load.
func (a *Area) judgeImbalance(c rules.Context, lowest, highest brick) (open bool) {
	spread, limit := highest.volts-lowest.volts, c.Limits().Imbalance
	atKnee := c.Number(vocab.PackSOC) > kneeCharge && highest.volts < kneeTop
	wide := spread > limit+c.Sample(vocab.BrickMax).Step && !atKnee
	held := a.apart.Held(c, wide && a.resting(c), 0, vocab.BrickMin, vocab.BrickMax)
	if lowest.polled || highest.polled {
		held = a.polledApart(c, lowest, highest, wide, held)
		open = wide && !held
	}
	c.Note(imbalance, basisOf(c, imbalance, held), func() ledger.Account {
		var account ledger.Account
		if held {
			account.Summary = fmt.Sprintf("They span %.0f mV.", 1000*spread)
			account.Detail = ledger.Detail{"spread_v": ledger.Number(rules.Round3(spread))}
		}
		if held && lowest.number > 0 {
			account.Summary += fmt.Sprintf(" The lowest is brick %d.", lowest.number)
			account.Detail["brick"] = ledger.Number(float64(lowest.number))
		}
		return account.With(
			lowest.evidence(c, vocab.BrickMin, fmt.Sprintf("within %.0f mV of the highest", 1000*limit)),
			highest.evidence(c, vocab.BrickMax, "near the lowest"),
			c.AlertEvidence(imbalance))
	})
	return open
}
