// Package bus judges the bus itself: error frames, lost frames, and controllers that stop talking.
package bus

import (
	"fmt"
	"time"

	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/rules"
)

// troubleTime is how long after an error or a loss the finding stays active.
const troubleTime = 5 * time.Second

var (
	errorFrames = rules.Figure{Name: "bus.error_frames", Label: "error frames"}
	lostFrames  = rules.Figure{Name: "bus.lost_frames", Label: "lost frames"}
)

// Area is the state of the bus's rules.
type Area struct {
	// troubles is the count of error frames and lost frames, and troubledAt when that last grew.
	troubles   int
	troubledAt time.Duration
	// silent is the controller that the finding last named.
	silent string
}

// Run judges the bus.
func (a *Area) Run(c rules.Context) {
	if c.Ticking() {
		a.judgeErrors(c)
		a.judgeSilence(c)
	}
}

// Partial returns the finding for a bus that carries only a part of the vehicle. lacks says what is missing.
func Partial(now time.Duration, lacks string) ledger.Finding {
	account := &ledger.Account{Summary: lacks}
	return ledger.Finding{Entry: &ledger.Entry{
		Kind: busPartial, Active: true, Count: 1, Last: now, Basis: ledger.Measured, Account: account,
	}}
}

func (a *Area) judgeErrors(c rules.Context) {
	traffic := c.Traffic()
	if troubles := traffic.Errors + traffic.Lost; troubles > a.troubles {
		a.troubles, a.troubledAt = troubles, c.Now()
	}
	recent := a.troubles > 0 && c.Now()-a.troubledAt < troubleTime
	c.Note(busErrors, ledger.Measured.If(recent), func() ledger.Account { return a.describeErrors(traffic) })
	if a.troubles > 0 && c.ForSnapshot() { // the counts keep growing
		c.Amend(busErrors, a.describeErrors(traffic))
	}
}

func (a *Area) describeErrors(traffic rules.Traffic) ledger.Account {
	errors, lost := float64(traffic.Errors), float64(traffic.Lost)
	account := ledger.Account{
		Summary: fmt.Sprintf("Error frames: %d. Lost frames: %d.", traffic.Errors, traffic.Lost),
		Detail:  ledger.Detail{"error_frames": ledger.Number(errors), "lost_frames": ledger.Number(lost)},
	}
	if errors > 0 {
		account = account.With(errorFrames.Evidence(a.troubledAt, errors, "0"))
		account.Steps = append(account.Steps, "Check the bit rate, then the adapter's leads, "+
			"and the bus's wiring and termination (60 Ω between its wires, with the car off).")
	}
	if lost > 0 {
		account = account.With(lostFrames.Evidence(a.troubledAt, lost, "0"))
		account.Steps = append(account.Steps, "Lost frames are the adapter's or the computer's doing, not the car's: "+
			"check the adapter's cable, or use a faster adapter.")
	}
	return account
}
