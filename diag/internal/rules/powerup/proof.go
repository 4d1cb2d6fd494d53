package powerup

import (
	"slices"
	"time"

	"hvdiag/diag/internal/rules"
	"hvdiag/internal/vocab"
)

const (
	// shortTime outlasts the lag between the link's voltage and the one that it is held against.
	shortTime = time.Second
	// longSilence is more than it takes to put a lead back.
	longSilence = time.Minute
)

// blinding are the findings that can keep the contactors' own rules from seeing a link that is not up.
var blinding = [...]vocab.Code{vocab.SensorImplausible, vocab.ECUSilent, vocab.BatteryStackOpen}

// proof holds the car's word that high voltage is up against the link's voltage.
type proof struct {
	// live is set if the link was at the stack's voltage when the car was last heard.
	live bool
	// dead is set if it then had not even half of that, and fellShort if it has stayed under it at any time since
	// the contactors closed.
	dead, fellShort bool
	low, short      rules.Streak
}

func (p *proof) follow(c rules.Context) {
	link, stack, share := c.Number(vocab.LinkVoltage), stackVoltage(c), 1-c.Limits().StuckRatio
	p.live = stack > rules.DeadPack && link >= share*stack
	// With no link voltage, the pack's is the most that the link can have.
	most := link
	if !c.Valid(vocab.LinkVoltage) {
		most = c.Number(vocab.PackVoltage)
	}
	least := max(rules.DeadPack, c.PackVoltage()/2)
	if c.Valid(vocab.BrickSum) {
		least = c.Number(vocab.BrickSum) / 2
	}
	// One reply is enough, as a tester may never ask again.
	low, polled := most < least, c.Sample(vocab.LinkVoltage).Polled
	p.dead = p.low.Held(c, low, shortTime, vocab.LinkVoltage, vocab.PackVoltage) || (low && polled)
	short := most < share*stack || stack < least
	p.fellShort = p.short.Held(c, short, shortTime, vocab.LinkVoltage, vocab.PackVoltage) || p.fellShort
}

// stackVoltage is the pack's voltage where that is a witness of its own, else the sum of the bricks, else what the
// pack's voltage was before it was lost, or NaN.
func stackVoltage(c rules.Context) float64 {
	switch sent := c.Valid(vocab.PackVoltage); {
	case sent && !c.Sample(vocab.PackVoltage).FollowsLink && !c.Lookup(vocab.BatteryStackOpen).Active:
		return c.Number(vocab.PackVoltage)
	case !sent && !c.Valid(vocab.BrickSum) && c.PackVoltage() > 0:
		return c.PackVoltage()
	}
	return c.Number(vocab.BrickSum)
}

// outcomeWhileClosed is that of a car whose last word was that high voltage is up. That word is enough while the car
// is heard, no voltage gainsays it, and nothing has been amiss that could hide a dead link. Otherwise the voltages
// must bear it out.
func (try *attempt) outcomeWhileClosed(c rules.Context) vocab.Word {
	stuck := c.Lookup(vocab.ContactorStuckOpen)
	blinded := slices.ContainsFunc(blinding[:], func(code vocab.Code) bool { return c.Lookup(code).Count > 0 })
	switch {
	case try.proof.dead, stuck.Active, stuck.Count > 0 && stuck.Last > try.upAt, blinded && try.proof.fellShort:
		return vocab.Stopped
	case blinded && !try.proof.live, diedClosed(c):
		return vocab.Unknown
	}
	return vocab.Up
}

// diedClosed reports a car that has long been silent, though its last word was that the contactors are closed. One
// that goes to sleep opens them first, so either the adapter has lost it or it has lost its 12 V supply.
func diedClosed(c rules.Context) bool {
	last := c.Sample(vocab.ContactorSet)
	return last.Word == vocab.Closed && !last.Polled && c.Now()-c.Traffic().Heard > longSilence
}
