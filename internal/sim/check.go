package sim

import (
	"errors"
	"fmt"
	"slices"

	"hvdiag/internal/sim/vehicle"
	"hvdiag/internal/sim/world"
)

// check refuses settings that are each well formed but do not fit the car, so that no line of
// a scenario silently does nothing.
func (s *Scenario) check() error {
	m, car := s.make(), s.start()
	for _, ch := range s.car {
		if err := ch.fits(m, car); err != nil {
			return atLine(ch.line, err)
		}
	}
	for _, st := range s.timeline {
		for _, ch := range st.changes {
			if ch.key.fixed {
				err := fmt.Errorf("%s cannot change while the car runs: move it under car", ch.key.name)
				return atLine(ch.line, err)
			}
			if err := ch.fits(m, car); err != nil {
				return atLine(ch.line, err)
			}
		}
	}
	return nil
}

func (c *change) fits(m *vehicle.Make, s world.Settings) error {
	name := c.key.name
	c.apply(&s)
	has := func(m *vehicle.Make) bool { return slices.Contains(m.Has, name) }
	switch {
	case c.key.optional && !has(m):
		other := makes[slices.IndexFunc(makes, has)]
		return fmt.Errorf("%s does nothing on a %s: leave it out, or set profile: %s", name, m.Profile, other.Profile)
	case name == "odd_brick" && s.OddBrick > s.Bricks:
		return fmt.Errorf("the pack has no brick %d: give 1 to %d", s.OddBrick, s.Bricks)
	case name == "node_ohm" && s.Nodes < 2:
		return errors.New("the loop has no node but the controller's own: set hvil_nodes to 2 or more")
	case name == "front_inverter" && s.Inverters < 2, name == "third_inverter" && s.Inverters < 3:
		return fmt.Errorf("the car has no %s: raise inverters", name)
	case name == "want" && s.Design.Resistor && s.Want == "feim":
		return errors.New("only a Tesla can raise its link for feim: set profile: tesla-3y")
	case name == "vin":
		return checkVIN(s.VIN)
	case m.Check != nil:
		return m.Check(name, &s)
	}
	return nil
}
