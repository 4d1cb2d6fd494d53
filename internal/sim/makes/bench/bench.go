// Package bench is the simulated home-built pack, which speaks the protocol of docs/bench.md.
package bench

import (
	"errors"

	"hvdiag/internal/sim/vehicle"
	"hvdiag/internal/sim/workshop"
	"hvdiag/internal/sim/world"
)

// Make is a pack with a precharge resistor and a pulse monitor.
var Make = &vehicle.Make{
	Profile: "bench", Has: []string{"precharge_ohm", "precharge_relay"},
	Defaults: defaults, Check: check, Broadcast: wire, Serve: workshop.Serve,
}

func defaults(s *world.Settings) {
	s.Design = world.Design{Resistor: true, PulseMonitor: true}
	// The link and its resistor are GIGAVAC's worked example: τ = 0.3 s.
	s.Link, s.Precharge, s.Discharge, s.Boost = 6e-3, 50, 20, 0
	s.Inverters, s.Y, s.Limit = 1, 0.6e-6, 600
}

func check(key string, s *world.Settings) error {
	if key == "hvil_nodes" && s.Nodes == 0 {
		return errors.New("0 nodes is HVIL over CAN: that needs a Tesla with firmware 2022 or later")
	}
	return nil
}
