package powerup

import (
	"time"

	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/si"
	"hvdiag/internal/vocab"
)

const (
	// charging is in volts: healthy cars with high voltage up read 12.6 to 14.5 V.
	charging = 12.6
	// startTime is how long the converter is given to start, and lowTime outlasts the dip that a load makes.
	startTime, lowTime = 5 * time.Second, 5 * time.Second
	// The low voltage is smoothed over quickTime and over slowTime. It is rising while the first mean is
	// risingVolts above the second, which takes about 0.15 V a minute.
	quickTime, slowTime = 2 * time.Second, 10 * time.Second
	risingVolts         = 0.02
)

// support follows the low-voltage battery while high voltage is up.
type support struct {
	// lifted is set if it has been seen at a charging voltage since the contactors closed at liftedFor.
	lifted    bool
	liftedFor time.Duration

	quick, slow float64
	at          time.Duration
	low         rules.Streak
}

func (s *support) judge(c rules.Context, try *attempt) {
	volts, limits := c.Number(vocab.LVVoltage), c.Limits()
	running, upFor := try.up && !try.blind && c.Valid(vocab.LVVoltage), c.Now()-try.upAt
	if s.liftedFor != try.upAt {
		*s = support{liftedFor: try.upAt}
	}
	if running {
		s.lifted = s.lifted || volts >= charging
		s.smooth(volts, c.Now(), upFor < startTime || s.quick == 0)
	}
	low := s.low.Held(c, running && s.quick < limits.LVSupport, lowTime, vocab.LVVoltage)
	rising := s.quick-s.slow > risingVolts
	unsupported := low && upFor >= rules.Seconds(limits.SupportTime) && !rising
	c.Note(notCharging, ledger.Measured.If(unsupported), func() ledger.Account {
		return ledger.Account{}.With(
			c.Evidence(vocab.LVVoltage, "at least "+si.Format(limits.LVSupport, "V")+", or rising"),
			c.Evidence(vocab.PCSState, "support"),
			c.Evidence(vocab.PCSCurrent, "enough to carry the car's loads"))
	})
}

func (s *support) smooth(volts float64, now time.Duration, afresh bool) {
	if afresh {
		s.quick, s.slow = volts, volts
	}
	passed := (now - s.at).Seconds()
	s.quick += (volts - s.quick) * min(passed/quickTime.Seconds(), 1)
	s.slow += (volts - s.slow) * min(passed/slowTime.Seconds(), 1)
	s.at = now
}
