// Package battery judges the pack's bricks, temperature and use, its pyro fuse, and the low-voltage battery.
package battery

import (
	"fmt"
	"math"
	"time"

	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/si"
	"hvdiag/internal/vocab"
)

const (
	// relaxTime is how long after a load the bricks' spread is still the load's doing.
	relaxTime = 10 * time.Second
	// After more than heavyLoad amperes it is heavyRelaxTime.
	heavyLoad      = 50
	heavyRelaxTime = 30 * time.Second
)

var (
	loadInputs   = rules.Inputs(vocab.PackCurrent)
	packInputs   = rules.Inputs(vocab.BrickMin, vocab.BrickMax, vocab.PackTemperatureMax, vocab.BrickBleedDrop)
	supplyInputs = rules.Inputs(vocab.PyroStatus)
)

// Area is the state of the battery's rules.
type Area struct {
	// judged is set once the lowest and the highest brick have both been known.
	judged bool
	scan   scan
	stack  stack
	// loadedAt is when there last was a load, and loadedUntil when the bricks will have relaxed from it.
	loadedAt, loadedUntil time.Duration

	high, low, apart, hot, overLimit, weakSupply rules.Streak
	steadyLow, steadyHigh                        steady
}

// Run judges the battery.
func (a *Area) Run(c rules.Context) {
	// Every sample of the current counts: bricks that are read in turn can catch even a brief load.
	if c.Due(loadInputs) && math.Abs(c.Number(vocab.PackCurrent)) > c.Limits().RestCurrent {
		a.loadedAt, a.loadedUntil = c.Now(), max(a.loadedUntil, c.Now()+relaxTime)
		if math.Abs(c.Number(vocab.PackCurrent)) > heavyLoad {
			a.loadedUntil = c.Now() + heavyRelaxTime
		}
	}
	if c.Ticking() {
		a.scan.follow(c)
		a.stack.follow(c)
	}
	if c.Due(packInputs) {
		a.judgePack(c)
	}
	if c.Due(supplyInputs) {
		judgePyro(c, pyroBlown, vocab.Blown)
		judgePyro(c, pyroMissing, vocab.Missing)
		a.judgeLowVoltage(c)
	}
}

// Coverage says how far the battery could be checked.
func (a *Area) Coverage(c rules.Context) rules.Coverage {
	coverage := rules.CoverageOf(c, a.judged, vocab.BrickMin)
	// Unlike the context, the profile counts single bricks as a source of the lowest and the highest.
	coverage.Possible = c.Profile().Reports(vocab.BrickMin.String()) && c.Profile().Reports(vocab.BrickMax.String())
	return coverage
}

func (a *Area) judgePack(c rules.Context) {
	lowest, highest := a.scan.extremes(c)
	a.judgeBrickLimits(c, lowest, highest)
	open := a.judgeImbalance(c, lowest, highest)
	a.judgeTemperature(c)
	judgeSenseWires(c)
	a.judgeAdvertised(c)
	if c.Valid(vocab.BrickMin) && c.Valid(vocab.BrickMax) {
		a.judged = a.judged || !open && !c.Sample(vocab.BrickMin).AtMost && !c.Sample(vocab.BrickMax).AtLeast
		deriveBalancing(c, lowest.volts, highest.volts)
		deriveEnergy(c)
	}
}

// basisOf is that of a finding which the car can raise an alert for, and which we may have measured.
func basisOf(c rules.Context, kind *ledger.Kind, measured bool) ledger.Basis {
	return ledger.Reported.If(c.Alerted(kind)) | ledger.Measured.If(measured)
}

// beyond reports whether a reading is past its limit. One reply is enough, as a tester may never ask again.
func beyond(c rules.Context, streak *rules.Streak, past, polled bool, id vocab.Reading) bool {
	return streak.Held(c, past, 0, id) || past && polled
}

func (a *Area) judgeTemperature(c rules.Context) {
	limit := c.Limits().Temperature
	above, polled := c.Number(vocab.PackTemperatureMax) > limit, c.Sample(vocab.PackTemperatureMax).Polled
	hot := beyond(c, &a.hot, above, polled, vocab.PackTemperatureMax)
	c.Note(tooHot, basisOf(c, tooHot, hot), func() ledger.Account {
		return ledger.Account{}.With(
			c.Evidence(vocab.PackTemperatureMax, "at most "+si.Format(limit, "degC")),
			c.Evidence(vocab.PackTemperatureMin, "near the highest"),
			c.AlertEvidence(tooHot))
	})
}

// judgeSenseWires believes one sample: the drop is the result of a test that the BMS has run, and is seldom sent.
func judgeSenseWires(c rules.Context) {
	limit := c.Limits().BleedDrop
	drops := c.Number(vocab.BrickBleedDrop) > limit
	c.Note(senseHarness, basisOf(c, senseHarness, drops), func() ledger.Account {
		var account ledger.Account
		if brick := c.Number(vocab.BrickBleedNumber); drops && brick > 0 {
			account.Summary = fmt.Sprintf("It is brick %.0f.", brick)
			account.Detail = ledger.Detail{"brick": ledger.Number(brick)}
		}
		return account.With(c.Evidence(vocab.BrickBleedDrop, "at most "+si.Brick(limit)), c.AlertEvidence(senseHarness))
	})
}
