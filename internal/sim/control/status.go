package control

import (
	"time"

	"hvdiag/internal/sim/circuit"
)

// bootTime is how long a real controller sends no states after it wakes.
const bootTime = 60 * time.Millisecond

// Booting tells whether the controller has only just woken.
func (c *Controller) Booting() bool { return c.w.Now-c.wokeAt < bootTime }

// Mode is standby, drive, charge, support, feim or fault.
func (c *Controller) Mode() string {
	switch {
	case c.w.Controller == "fault" || c.w.Controller == "weld":
		return "fault"
	case c.Job == FEIM:
		return "feim"
	case !c.holding() && (c.Watch.Welded() || c.BlockedBy() != NoCause):
		return "fault"
	case !c.holding():
		return "standby"
	case c.w.Want == "drive" || c.load.Speed > 0:
		return "drive"
	case c.Charging() != "":
		return "charge"
	}
	return "support"
}

// Charging returns the kind of charge that goes ahead, or "".
func (c *Controller) Charging() string { return c.load.Charging(c.chargeAllowed()) }

// Wasting tells whether the pack is being discharged into heat.
func (c *Controller) Wasting() bool { return c.Tester.Waste && c.Phase == Closed }

// Energised tells whether a close is under way or done, or a contactor has yet to let go.
func (c *Controller) Energised() bool {
	return c.Job != FEIM && Leading <= c.Phase && c.Phase <= Shedding || c.power.Negative.Pulled
}

// BlockedBy is why the controller refuses a close that is asked of it, if it does.
func (c *Controller) BlockedBy() Cause {
	switch {
	case !c.Asked() || c.Tester.HoldOpen || c.Watch.rechecking() || c.Energised():
		return NoCause
	case c.Watch.Present != NoCause:
		return c.Watch.Present
	case c.Interlock.Faulty():
		return InterlockCause
	}
	return c.Watch.Latch
}

// Requested tells whether the BMS asks for a close. It withdraws that to open, and asks again
// once it is refused.
func (c *Controller) Requested() bool {
	refused := c.BlockedBy() != NoCause || c.Watch.Latch == FellOpenCause
	return c.wanted() && (refused || (c.Phase <= Closed && !c.MustOpen()))
}

// SetState is that of the pack contactors together: open, closing, closed, opening, blocked,
// partly_welded, welded, or positive or negative where that one alone has stayed in.
func (c *Controller) SetState() string {
	switch p := c.power; {
	case c.Watch.PositiveWeld && c.Watch.NegativeWeld:
		return "welded"
	case c.Watch.Welded():
		return "partly_welded"
	case c.BlockedBy() != NoCause:
		return "blocked"
	case !c.Energised():
		return "open"
	case c.Phase < Closed:
		return "closing"
	case c.Phase > Shedding || (!p.Positive.Pulled && !p.Negative.Pulled):
		return "opening"
	case !p.Negative.Pulled:
		return "positive"
	case !p.Positive.Pulled:
		return "negative"
	}
	return "closed"
}

// State is one contactor's: open, closing, closed, opening or welded.
func (c *Controller) State(k *circuit.Contactor, welded bool) string {
	switch {
	case welded:
		return "welded"
	case k.Driven && k.Pulled:
		return "closed"
	case k.Pulled:
		return "opening"
	case k.Driven && c.w.Now-k.DrivenAt < circuit.PullInTime:
		return "closing"
	}
	return "open"
}

// FastState is that of the fast-charge contactors together.
func (c *Controller) FastState() string {
	switch found := &c.Watch; {
	case found.FastPositiveWeld && found.FastNegativeWeld:
		return "welded"
	case found.FastPositiveWeld || found.FastNegativeWeld:
		return "partly_welded"
	}
	return c.State(&c.power.FastPositive, false)
}
