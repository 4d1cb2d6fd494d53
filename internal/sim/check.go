package sim

import (
	"errors"
	"fmt"
	"slices"
)

// What a Tesla's frames have room for.
const (
	teslaBricks  = 108
	teslaNodes   = 3
	firstOverCAN = 2022 // the first simulated firmware with HVIL over CAN
)

// check refuses settings that are each well formed but do not fit the car, so that no line of
// a scenario silently does nothing.
func (s *Scenario) check() error {
	car := s.start()
	for _, ch := range s.car {
		if err := ch.fits(&car); err != nil {
			return atLine(ch.line, err)
		}
	}
	for _, st := range s.timeline {
		for _, ch := range st.changes {
			if ch.key.fixed {
				return atLine(ch.line, fmt.Errorf("%s cannot change while the car runs: move it under car", ch.key.name))
			}
			if err := ch.fits(&car); err != nil {
				return atLine(ch.line, err)
			}
		}
	}
	return nil
}

func (c *change) fits(car *settings) error {
	s, name := *car, c.key.name
	c.apply(&s)
	isTesla := s.Profile == tesla
	switch {
	case c.key.only != "" && c.key.only != s.Profile:
		return fmt.Errorf("%s does nothing on a %s: leave it out, or set profile: %s", name, s.Profile, c.key.only)
	case name == "bricks" && isTesla && s.Bricks > teslaBricks:
		return fmt.Errorf("a Tesla has at most %d bricks: give fewer, or set profile: bench", teslaBricks)
	case name == "odd_brick" && s.OddBrick > s.Bricks:
		return fmt.Errorf("the pack has no brick %d: give 1 to %d", s.OddBrick, s.Bricks)
	case name == "hvil_nodes" && isTesla && s.Nodes > teslaNodes:
		return fmt.Errorf("a Tesla has at most %d nodes: give fewer, or set profile: bench", teslaNodes)
	case name == "hvil_nodes" && s.Nodes == 0 && (!isTesla || s.Firmware < firstOverCAN):
		return fmt.Errorf("0 nodes is HVIL over CAN: that needs a Tesla with firmware %d or later", firstOverCAN)
	case name == "node_ohm" && s.Nodes < 2:
		return errors.New("the loop has no node but the controller's own: set hvil_nodes to 2 or more")
	case name == "front_inverter" && s.Inverters < 2, name == "third_inverter" && s.Inverters < 3:
		return fmt.Errorf("the car has no %s: raise inverters", name)
	case name == "want" && !isTesla && s.Want == "feim":
		return errors.New("only a Tesla can raise its link for feim: set profile: tesla-3y")
	case name == "vin":
		return checkVIN(s.VIN)
	case name == "alert" && s.Alert != "none":
		return checkAlert(&s)
	}
	return nil
}

func checkAlert(s *settings) error {
	names, err := teslaAlertNames(s.Firmware)
	if err != nil || slices.Contains(names, s.Alert) {
		return err
	}
	return fmt.Errorf("firmware %d has no alert %q: %s", s.Firmware, s.Alert,
		suggest(s.Alert, names, "`hvdiag profile show tesla-3y` has their names"))
}
