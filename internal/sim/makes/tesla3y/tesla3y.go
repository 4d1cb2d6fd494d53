// Package tesla3y is the simulated Tesla Model 3 and Y.
package tesla3y

import (
	"fmt"
	"slices"

	"hvdiag/internal/sim/vehicle"
	"hvdiag/internal/sim/workshop"
	"hvdiag/internal/sim/world"
)

const profileName = "tesla-3y"

// Make is a Model 3 or Y, with any firmware from 2019 to 2026.
var Make = &vehicle.Make{
	Profile: profileName,
	Has: []string{
		"firmware", "bus", "inverters", "alert", "silent", "pyro", "boost_w", "fast_positive", "fast_negative",
		"charge_port_loop", "rear_inverter", "front_inverter", "third_inverter",
		"dead", "compressor", "drive_rail", "parking_brake",
	},
	Check: check, Broadcast: wire, Serve: workshop.Serve,
}

// What its frames have room for.
const (
	mostBricks   = 108
	mostNodes    = 3
	firstOverCAN = 2022 // the first simulated firmware with HVIL over CAN
)

func check(key string, s *world.Settings) error {
	switch {
	case key == "bricks" && s.Bricks > mostBricks:
		return fmt.Errorf("a Tesla has at most %d bricks: give fewer, or set profile: bench", mostBricks)
	case key == "hvil_nodes" && s.Nodes > mostNodes:
		return fmt.Errorf("a Tesla has at most %d nodes: give fewer, or set profile: bench", mostNodes)
	case key == "hvil_nodes" && s.Nodes == 0 && s.Firmware < firstOverCAN:
		return fmt.Errorf("0 nodes is HVIL over CAN: that needs a Tesla with firmware %d or later", firstOverCAN)
	case key == "alert" && s.Alert != "none":
		return checkAlert(s)
	}
	return nil
}

func checkAlert(s *world.Settings) error {
	names, err := alertNames(s.Firmware)
	if err != nil || slices.Contains(names, s.Alert) {
		return err
	}
	return fmt.Errorf("firmware %d has no alert %q: %s", s.Firmware, s.Alert,
		world.Suggest(s.Alert, names, "`hvdiag profile show tesla-3y` has their names"))
}
