package precharge

import (
	"time"

	"hvdiag/diag/internal/rules"
	"hvdiag/diag/internal/series"
	"hvdiag/internal/vocab"
)

const (
	// A flag is a sample that says the link is being raised. These are how long before the first flag a ramp can
	// have begun, and how long after the last the contactors can still be reported closed. A boost takes longer
	// than a resistor, and its flags come once a second.
	resistorSlack = 300 * time.Millisecond
	boostLead     = 3 * time.Second
	boostSlack    = 1500 * time.Millisecond
	// hungTime is five times what the slowest healthy precharge takes.
	hungTime = 15 * time.Second
	// settleTime is how long after closing the link is given to arrive.
	settleTime = 1500 * time.Millisecond
	// movingShare is the share of pack voltage that the link must gain to count as moving.
	movingShare = 0.03
)

// attempt is the precharge that is under way, or else the last one.
type attempt struct {
	on    bool
	start time.Duration
	link  series.Curve
	// flags counts the samples that said it was on. It last was at lastFlag.
	flags    int
	lastFlag time.Duration
	// meantToClose is set if the contactors themselves were said to be closing.
	meantToClose bool
	// fromOpen is set if the contactors were seen open before it.
	fromOpen bool
	// reopened is set once they have been seen open after it, so that the next flag is another attempt's.
	reopened bool
	// closed is set once they are. They were first seen so at closedAt, and last seen otherwise at openAt.
	closed           bool
	openAt, closedAt time.Duration
}

// doneVoltage is what the link must reach for a precharge to be done.
func doneVoltage(c rules.Context) float64 { return c.Limits().PrechargeDone * c.PackVoltage() }

// followAttempts begins, continues and ends attempts.
func (a *Area) followAttempts(c rules.Context) {
	contactors := c.Contactors()
	flagged := c.Precharging() && !contactors.Closed()
	// The source may begin in the middle of an attempt.
	justJoined := contactors.Previous == "" && a.starts.count == 0 && c.Now()-contactors.Since < time.Second
	switch {
	case c.InFEIM():
		a.attempt.on, a.armed, a.raisedUntil = false, false, c.Now()
	case a.attempt.on && a.attempt.reopened && flagged:
		a.endAttempt(c, true)
		a.armed = true
		a.beginAttempt(c)
		a.continueAttempt(c, true)
	case a.attempt.on:
		a.continueAttempt(c, flagged)
	case contactors.Closed() && a.armed:
		a.beginAttempt(c) // its flag fell between two frames
		a.continueAttempt(c, false)
	case flagged && (a.armed || justJoined):
		a.beginAttempt(c)
		a.continueAttempt(c, true)
	case contactors.Open() && !flagged:
		a.armed = true
	case contactors.State == "":
		a.armed = false
	}
}

func (a *Area) beginAttempt(c rules.Context) {
	a.attempt = attempt{on: true, start: c.Now(), lastFlag: c.Now(), fromOpen: a.armed}
	a.armed = false
	lead := resistorSlack
	if c.Boosted() {
		lead = boostLead
	}
	if contactors := c.Contactors(); contactors.Closed() {
		lead += c.Now() - contactors.PreviousUntil
	}

	// If the link is already on its way, the attempt began where it left its floor.
	before := a.recent.Since(max(c.Now()-lead, a.raisedUntil))
	if len(before) == 0 {
		return
	}
	from := len(before) - 1
	floor := before[from].Value
	for i := 1; i < len(before); i++ {
		floor = min(floor, max(before[i-1].Value, before[i].Value)) // one stray sample is no floor
	}
	for from > 0 && before[from].Value > floor+movingShare*c.PackVoltage() {
		from--
	}
	if from < len(before)-1 {
		a.attempt.start = before[from].At
	}
	for _, point := range before[from:] {
		a.attempt.link.Squeeze(point)
	}
}

func (a *Area) continueAttempt(c rules.Context, flagged bool) {
	try, contactors := &a.attempt, c.Contactors()
	slack := resistorSlack
	if c.Boosted() {
		slack = boostSlack
	}
	if contactors.Closed() && !try.closed {
		try.closed, try.openAt, try.closedAt = true, contactors.PreviousUntil, c.Now()
	}
	switch state, sinceFlag := contactors.State, c.Now()-try.lastFlag; {
	case try.closed:
		arrived := c.Sample(vocab.LinkVoltage).At > try.closedAt && c.Number(vocab.LinkVoltage) >= doneVoltage(c)
		if arrived || !contactors.Closed() || !c.Valid(vocab.LinkVoltage) || c.Now()-try.closedAt >= settleTime {
			a.endAttempt(c, true)
		}
	case state == "" && sinceFlag > slack:
		a.endAttempt(c, false)
	case flagged && try.hung(c):
		a.endAttempt(c, true)
	case flagged:
		try.countFlag(c)
	case state == vocab.Blocked, state == vocab.Welded, sinceFlag > slack && contactors.LastSample > try.lastFlag:
		a.endAttempt(c, true)
	case state == vocab.Open && try.meantToClose && sinceFlag > resistorSlack:
		try.reopened = true
	}
}

func (try *attempt) countFlag(c rules.Context) {
	closing := c.Contactors().State == vocab.Closing || c.Word(vocab.ContactorPrecharge) == vocab.Closed
	try.meantToClose, try.lastFlag = try.meantToClose || closing, c.Now()
	justSaid := func(id vocab.Reading, word vocab.Word) bool { return c.New(id) && c.Word(id) == word }
	if justSaid(vocab.ContactorSet, vocab.Closing) || justSaid(vocab.PCSState, vocab.Precharge) ||
		justSaid(vocab.ContactorPrecharge, vocab.Closed) {
		try.flags++
	}
}

// hung reports whether the car neither finishes nor gives up, with the link short of the pack and no longer rising.
func (try *attempt) hung(c rules.Context) bool {
	if !try.meantToClose || c.Now()-try.start < hungTime {
		return false
	}
	link, lately := c.Number(vocab.LinkVoltage), try.link.Since(c.Now()-hungTime/3)
	return link < doneVoltage(c) && len(lately) > 0 && link-lately[0].Value < movingShare*c.PackVoltage()
}

// announced reports whether the flags alone show that this was an attempt.
func (try *attempt) announced() bool { return try.flags >= rules.SamplesToHold && try.fromOpen }
