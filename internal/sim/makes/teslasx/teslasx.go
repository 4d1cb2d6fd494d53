// Package teslasx is the simulated Tesla Model S and X up to 2020.
package teslasx

import (
	"errors"
	"fmt"

	"hvdiag/internal/sim/vehicle"
	"hvdiag/internal/sim/workshop"
	"hvdiag/internal/sim/world"
)

// Make is a car with one drive unit and a precharge resistor, heard on its powertrain bus.
var Make = &vehicle.Make{
	Profile: "tesla-sx", Has: []string{"precharge_ohm", "precharge_relay", "drive_rail"},
	Defaults: defaults, Check: check, Broadcast: wire, Serve: serve,
}

const (
	fewestBricks, mostBricks = 84, 96
	// clearBlockID is the published identifier of clear-blocked-contactors.
	clearBlockID = 0x0401
)

func defaults(s *world.Settings) {
	s.Design = world.Design{Resistor: true, FastContactors: true}
	// No figure of the precharge is published. These are ours: τ = 0.2 s.
	s.Link, s.Precharge, s.Discharge, s.Boost = 2e-3, 100, 60, 0
	// A real car reads 2.1 to 2.3 MΩ, and its converter gives 13.4 V.
	s.Inverters, s.Insulation, s.Converter = 1, 4.4e6, 13.4
}

func check(key string, s *world.Settings) error {
	switch {
	case key == "bricks" && (s.Bricks < fewestBricks || s.Bricks > mostBricks):
		return fmt.Errorf("a Model S or X has %d to %d bricks", fewestBricks, mostBricks)
	case key == "hvil_nodes" && s.Nodes == 0:
		return errors.New("0 nodes is HVIL over CAN, which a Model S or X up to 2020 does not have")
	}
	return nil
}

func serve(v *vehicle.Vehicle) { workshop.ServeBlock(v, clearBlockID) }
