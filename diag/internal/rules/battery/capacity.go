package battery

import (
	"math"
	"time"

	"hvdiag/diag/internal/reading"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/vocab"
)

// deriveBalancing says whether the car can balance its bricks now, where its profile says when it does.
func deriveBalancing(c rules.Context, lowest, highest float64) {
	habits, mode := &c.Profile().Model().Habits, c.Word(vocab.PackMode)
	if habits.BalanceFrom == 0 || mode == "" {
		return
	}
	balancing := vocab.Possible
	switch {
	case highest-lowest <= habits.BalanceSpread:
		balancing = vocab.NotNeeded
	case lowest <= habits.BalanceFrom:
		balancing = vocab.ChargeTooLow
	case mode != vocab.Standby:
		balancing = vocab.NotInStandby
	}
	c.Derive(vocab.PackBalancing, reading.Sample{Word: balancing}, time.Second)
}

// deriveEnergy works out energy and range. The weakest brick sets the capacity of the whole pack.
func deriveEnergy(c rules.Context) {
	volts, consumption := c.Number(vocab.PackVoltage), c.Circuit().Consumption
	if energy := c.Number(vocab.CACMin) * volts; energy > 0 && volts > rules.DeadPack {
		c.Derive(vocab.PackEnergy, reading.Sample{Number: math.Round(energy/100) * 100}, time.Second)
		if km := energy * c.Number(vocab.PackSOC) / 100 / consumption; km >= 0 && consumption > 0 {
			c.Derive(vocab.PackRange, reading.Sample{Number: math.Round(km)}, time.Second)
		}
	}
}
