package sim

import (
	"hvdiag/internal/sim/makes/bench"
	"hvdiag/internal/sim/makes/socket"
	"hvdiag/internal/sim/makes/tesla3y"
	"hvdiag/internal/sim/makes/teslasx"
	"hvdiag/internal/sim/vehicle"
)

// makes is every kind of car that can be simulated. The first is the default.
var makes = append([]*vehicle.Make{
	tesla3y.Make,
	bench.Make,
	teslasx.Make,
}, socket.Makes...)

func profiles() (names []string) {
	for _, m := range makes {
		names = append(names, m.Profile)
	}
	return names
}
