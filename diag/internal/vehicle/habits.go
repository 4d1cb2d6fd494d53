package vehicle

import (
	"errors"

	"hvdiag/internal/vocab"
)

// Habits are what one make's controllers do, and another's may not. A zero field means that it is not known.
type Habits struct {
	// The BMS balances in standby, with every brick above BalanceFrom volts and a spread over BalanceSpread.
	BalanceFrom   float64 `yaml:"balance_from_v"`
	BalanceSpread float64 `yaml:"balance_spread_v"`
	// HVILUntested is why the interlock's status can be unknown on a healthy car.
	HVILUntested string `yaml:"hvil_untested"`
	// PrechargePause is the link voltage at which a healthy boost precharge rests for a moment.
	PrechargePause float64 `yaml:"precharge_pause_v"`
	// LeastBricks is the fewest that its packs have. Without it, pack voltage is not held against the bricks.
	LeastBricks int `yaml:"least_bricks"`
	// PhosphateBricks are the counts of bricks that mark an iron-phosphate pack.
	PhosphateBricks []int `yaml:"phosphate_bricks"`
	// LinkSleeps is set if only the drive unit sends the link's voltage, and it sleeps while the car is parked.
	LinkSleeps bool `yaml:"link_sleeps"`
	// Cautions has, by a routine's name, what to know before confirming it on this make.
	Cautions map[string]string `yaml:"cautions"`
}

// releasedHabits are a Tesla's. They keep users' copies of its profile working that have no key habits.
var releasedHabits = Habits{
	BalanceFrom: 4, BalanceSpread: 0.005, HVILUntested: "its source is off, as it is whenever the car is idle",
	PrechargePause: 60,
}

// addHabits takes those that the profile states. One that states none and reads the loop's voltages describes a
// pack of Tesla's design, and keeps releasedHabits.
func (c *compiler) addHabits() error {
	switch {
	case c.spec.Habits != nil:
		c.Habits = *c.spec.Habits
	case c.Reports(vocab.HVILOut):
		c.Habits = releasedHabits
	}
	if !(c.Habits.BalanceFrom >= 0 && c.Habits.BalanceSpread >= 0 && c.Habits.PrechargePause >= 0) {
		return errors.New("habits has a voltage under 0: give its size, or leave it out")
	}
	return nil
}
