package powerup

import (
	"math"
	"time"

	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/si"
	"hvdiag/internal/vocab"
)

const (
	// usualClose is more than any real car takes from the request to closed contactors: 0.25 to 1.9 s.
	usualClose = 3 * time.Second
	// retryTime is how soon after a request that came to nothing the next one is part of the same attempt.
	retryTime = 10 * time.Second
	// Above flowing amperes, for flowTime, the pack must be joined to something. It is more than a sensor's offset.
	flowing  = 3
	flowTime = time.Second
)

var timeAsked = rules.Figure{Name: "contactor.waited", Label: "time asked without closing", Unit: "s"}

// attempt is the latest request for high voltage, with its retries.
type attempt struct {
	// seen is set once there has been one. It began at start.
	seen  bool
	start time.Duration
	// asked and up are as they were last known, so a gap in a log ends nothing. blind is set during one.
	asked, up, blind bool
	// raised is set once the link has reached the pack, and cameUp once the contactors have closed. They last did so,
	// in this attempt or an earlier one, at upAt.
	raised, cameUp bool
	upAt           time.Duration
	// closedLow is set if they were seen to close on a link that had not reached the pack.
	closedLow bool
	// waited is how long the car has been heard to ask in vain. It last did so at waitedAt.
	waited, waitedAt time.Duration

	heard time.Duration
	flow  rules.Streak
	proof proof
}

func (try *attempt) follow(c rules.Context) {
	state, joined := c.Contactors().State, try.joined(c)
	asked := !c.InFEIM() && (c.Word(vocab.ContactorRequest) == vocab.Close || state == vocab.Closing)
	up, shown := state == vocab.Closed || joined, state != "" || joined
	passed := c.Traffic().Heard - try.heard
	if try.heard += passed; !shown && (!asked || try.seen) {
		try.blind = true
		return
	}

	if wasIdle := !try.asked && !try.up; (asked || up) && (wasIdle || (try.blind && try.up && !up)) {
		try.begin(c)
	}
	switch {
	case up && !try.up:
		try.cameUp, try.upAt, try.waited, try.proof = true, c.Now(), 0, proof{}
		try.closedLow = c.Contactors().Previous != "" && linkLow(c)
	case shown && asked && !up && try.asked && passed <= rules.Pause:
		try.waited, try.waitedAt = try.waited+passed, c.Now()
	}
	try.asked, try.up, try.blind = asked, up, false
	reached := c.PackVoltage() > 0 && c.Number(vocab.LinkVoltage) >= c.Limits().PrechargeDone*c.PackVoltage()
	try.raised = try.raised || (reached && (asked || up))
	if up {
		try.proof.follow(c)
	}
}

// linkLow reports a link that is known to be short of the pack.
func linkLow(c rules.Context) bool {
	return c.Number(vocab.LinkVoltage) < c.Limits().PrechargeDone*c.PackVoltage()
}

func (try *attempt) begin(c rules.Context) {
	if retry := try.waited > 0 && !try.cameUp && c.Now()-try.waitedAt <= retryTime; !retry {
		*try = attempt{seen: true, start: c.Now(), upAt: try.upAt, heard: try.heard, flow: try.flow}
	}
}

// joined reports whether the pack is plainly in use, on a bus that does not show its contacts.
func (try *attempt) joined(c rules.Context) bool {
	hidden := !c.Seen(vocab.ContactorSet)
	mode := c.Word(vocab.PackMode)
	if hidden && (mode == vocab.Drive || mode == vocab.Charge || mode == vocab.Support) {
		return true
	}
	hidden = hidden || (c.Contactors().State == vocab.Closing && !c.Seen(vocab.ContactorPositive))
	flows := hidden && !linkLow(c) && math.Abs(c.Number(vocab.PackCurrent)) > flowing
	return try.flow.Held(c, flows, flowTime, vocab.PackCurrent)
}

// overdue reports whether the car has asked for longer than a close takes, and has not closed since.
func (try *attempt) overdue() bool { return try.waited > usualClose }

// stuckAt is the step that an attempt which failed did not complete.
func (try *attempt) stuckAt() vocab.Step {
	if try.raised || (try.cameUp && !try.closedLow) {
		return vocab.StepClosed
	}
	return vocab.StepPrecharge
}

func (try *attempt) judge(c rules.Context) {
	limit := c.Limits().CloseTime
	failing := try.asked && !try.blind && try.waited >= rules.Seconds(limit)
	if failing && c.ForSnapshot() { // the time keeps growing
		c.Outdate(notClosing)
	}
	describe := func() ledger.Account {
		return ledger.Account{Steps: try.nextSteps(c)}.With(
			timeAsked.Evidence(c.Now(), rules.Round3(try.waited.Seconds()), "under "+si.Format(limit, "s")),
			c.Evidence(vocab.ContactorRequest, "close"),
			c.Evidence(vocab.ContactorSet, "closed"),
			c.Evidence(vocab.ContactorPositive, "closed"),
			c.Evidence(vocab.ContactorNegative, "closed"),
			c.Evidence(vocab.LinkVoltage, "near pack voltage"),
			rules.LowVoltageEvidence(c))
	}
	if !failing && c.Entry(notClosing).Active && try.overdue() {
		c.Amend(notClosing, try.withFinalTime(*c.Entry(notClosing).Account))
	}
	c.Note(notClosing, ledger.Measured.If(failing), describe)
}

// withFinalTime returns an account whose first piece of evidence has the whole time that the car asked for.
func (try *attempt) withFinalTime(account ledger.Account) ledger.Account {
	first, rest := account.Evidence[0], account.Evidence[1:]
	account.Evidence = timeAsked.Evidence(try.waitedAt, rules.Round3(try.waited.Seconds()), first.Expected)
	return account.With(rest)
}

// nextSteps names what usually stops a car where this one stopped.
func (try *attempt) nextSteps(c rules.Context) []string {
	steps := []string{readCodes, checkSupply}
	if !c.Valid(vocab.HVILStatus) {
		steps = append(steps, checkLoop)
	}
	if try.stuckAt() == vocab.StepClosed {
		return append(steps, rules.ProveDead, checkCapacitor)
	}
	return append(steps, checkLonePack)
}
