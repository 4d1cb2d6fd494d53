package precharge

import (
	"math"
	"time"

	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/si"
)

var attemptsInMinute = rules.Figure{Name: "precharge.attempts", Label: "attempts in a minute"}

// starts counts the attempts, and has a ring of when the latest began.
type starts struct {
	count  int
	latest [32]time.Duration
}

func (s *starts) add(at time.Duration) {
	s.latest[s.count%len(s.latest)] = at
	s.count++
}

// judge looks for too many attempts within a minute.
func (s *starts) judge(c rules.Context) {
	if s.count == 0 || (c.Now()-s.latest[(s.count-1)%len(s.latest)] > time.Minute && !c.Entry(repeated).Active) {
		return
	}
	attempts, most := 0.0, c.Limits().PrechargeAttempts
	for _, start := range s.latest[:min(s.count, len(s.latest))] {
		if c.Now()-start <= time.Minute {
			attempts++
		}
	}
	c.Note(repeated, ledger.Measured.If(attempts > most), func() ledger.Account {
		return ledger.Account{
			Detail:   ledger.Detail{"attempts": ledger.Number(attempts)},
			Evidence: attemptsInMinute.Evidence(c.Now(), attempts, "at most "+si.Format(math.Floor(most), "")),
		}
	})
}
