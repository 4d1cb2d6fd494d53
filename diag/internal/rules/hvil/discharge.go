package hvil

import (
	"fmt"
	"time"

	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/si"
	"hvdiag/internal/vocab"
)

// faultLag is how much later than the contactors an interlock fault can show in a status sent once a second.
const faultLag = 1500 * time.Millisecond

// discharge checks that the link falls once an interlock fault has opened the contactors.
type discharge struct {
	// awaited is set from that opening, at openedAt, until the link is down or is fed again.
	awaited  bool
	openedAt time.Duration
	late     rules.Streak
}

// judge is given the class of the loop's present fault, and when that began.
func (d *discharge) judge(c rules.Context, class vocab.Word, since time.Duration) {
	contactors, limits := c.Contactors(), c.Limits()
	justOpened := contactors.Open() && (contactors.Previous == vocab.Closed || contactors.Previous == vocab.Opening) &&
		c.Now() <= contactors.Since+2*faultLag
	if !d.awaited && justOpened && isDropout(class) && since <= contactors.Since+faultLag {
		d.awaited, d.openedAt = true, max(contactors.Since, since)
	}
	link := c.Number(vocab.LinkVoltage)
	if !contactors.Open() || c.LinkFed() || link <= limits.DischargedVoltage {
		d.awaited = false
	}
	deadline := d.openedAt + rules.Seconds(limits.DischargeTime)
	late := d.awaited && c.Sample(vocab.LinkVoltage).At > deadline && link > limits.DischargedVoltage
	c.Note(slowDischarge, ledger.Measured.If(d.late.Held(c, late, 0, vocab.LinkVoltage)), func() ledger.Account {
		volts, within := si.Format(limits.DischargedVoltage, "V"), si.Format(limits.DischargeTime, "s")
		return ledger.Account{Evidence: c.Evidence(vocab.LinkVoltage, fmt.Sprintf("under %s within %s", volts, within))}
	})
}
