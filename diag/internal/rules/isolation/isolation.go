// Package isolation judges the isolation between the high-voltage system and the chassis, by the car's own monitor
// and by the poles' voltages, and works out where a leak is.
package isolation

import (
	"cmp"
	"time"

	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/reading"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/vocab"
)

var (
	poleInputs  = rules.Inputs(vocab.NegativeVoltage, vocab.PulseSample)
	levelInputs = rules.Inputs(vocab.IsolationResistance, vocab.IsolationStatus, vocab.IsolationLocation,
		vocab.IsolationMeasured, vocab.NegativeVoltage)
)

// Area is the state of the isolation's rules.
type Area struct {
	poles poles
	touch rules.Streak

	// level is that of the present numbers and flags, alerts apart, and worst the worst that it has been.
	level, worst level
	everOK       bool

	cover cover
	side  side
	place place
	// reportedSide is where the car last said that a leak is: Internal, External or "".
	reportedSide vocab.Word
	// systemOK is set if a reading over the whole system has been above the limit since the last low one.
	systemOK bool

	// These are what each finding's account was written from.
	ofLow, ofDegraded learnt
}

// learnt is what is known of a leak. When it changes, the leak is described again.
type learnt struct {
	side, reportedSide, pole vocab.Word
	// Only the best of these is set: the leak's brick, its place in the stack, or the limit in ohms.
	brickKnown, placeKnown, limitKnown bool
}

// Run estimates the poles' resistances, and judges the isolation.
func (a *Area) Run(c rules.Context) {
	if c.Due(poleInputs) {
		a.poles.follow(c)
		a.judgeTouch(c)
	}
	if c.Due(levelInputs) {
		a.judgeLevel(c)
	}
}

func (a *Area) judgeLevel(c rules.Context) {
	if low, _ := limitsOf(c); c.Valid(vocab.PackVoltage) && c.PackVoltage() > 0 {
		c.Derive(vocab.IsolationLimit, reading.Sample{Number: low}, time.Second)
	}
	seen := levels{reported: reportedLevel(c), measured: a.poles.level(c)}
	a.followCover(c)
	a.findSide(c, max(seen.reported, seen.measured))
	a.findPlace(c)
	a.everOK = a.everOK || a.level == levelOK

	if flag := c.Word(vocab.IsolationLocation); flag == vocab.Internal || flag == vocab.External {
		a.reportedSide = flag
	}
	a.reportedSide = cmp.Or(c.AlertDetail(isolationLow, "location"), a.reportedSide)

	low, degraded := seen.basis(c, isolationLow, levelLow), seen.basis(c, isolationDegraded, levelDegraded)
	if low != 0 && !c.Entry(isolationLow).Active {
		a.systemOK = false // an alert can tell of a leak that no reading showed
	}
	a.note(c, isolationLow, low, seen, &a.ofLow)
	a.note(c, isolationDegraded, degraded.If(low == 0), seen, &a.ofDegraded)
}

// levels are what the car says, and what the poles' voltages show.
type levels struct{ reported, measured level }

func (l levels) basis(c rules.Context, kind *ledger.Kind, of level) ledger.Basis {
	return ledger.Reported.If(l.reported == of || c.Alerted(kind)) | ledger.Measured.If(l.measured == of)
}

func (a *Area) note(c rules.Context, kind *ledger.Kind, basis ledger.Basis, seen levels, known *learnt) {
	earlier := c.Entry(kind).Account
	if basis == 0 && earlier == nil {
		return
	}
	switch now := a.learnt(c); {
	case now == *known:
	case basis != 0:
		*known = now
		c.Outdate(kind)
	case a.side.found != "": // where a leak is may be learnt only after its reading has recovered
		*known = now
		c.Amend(kind, a.describe(c, kind, ledger.Account{Evidence: earlier.Evidence, Detail: earlier.Detail}))
	}
	c.Note(kind, basis, func() ledger.Account { return a.describe(c, kind, a.gatherEvidence(c, kind, seen)) })
}

func (a *Area) learnt(c rules.Context) learnt {
	l := learnt{side: a.side.found, reportedSide: a.reportedSide, pole: a.place.pole(c)}
	switch {
	case a.place.found && bricksCounted(c):
		l.brickKnown = true
	case a.place.found:
		l.placeKnown = true
	case c.PackVoltage() > 0:
		l.limitKnown = true
	}
	return l
}
