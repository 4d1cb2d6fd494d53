package panels_test

import (
	"strconv"
	"testing"

	"hvdiag/diag"
	"hvdiag/internal/sim"
	"hvdiag/panels"
	"hvdiag/routines"
)

func scanned(t *testing.T, name string, settings ...string) *diag.Snapshot {
	bus := must(sim.New(must(must(sim.Load(name)).With(settings...)), sim.Options{Endless: true}))
	monitor := diag.NewMonitor(bus, must(diag.New(diag.Options{})))
	must(routines.Scan(t.Context(), monitor, bus, 0, func(string) {}))
	return monitor.Snapshot()
}

func TestScannedCars(t *testing.T) {
	for _, scenario := range sim.Sockets() {
		t.Run(scenario.Name, func(t *testing.T) {
			s := scanned(t, scenario.Name)
			whole(t, s)
			for _, z := range sizes {
				v := z.of(panels.Findings)
				v.Row = len(s.Findings) + 1
				screen := read(s, v).shows(t, "Trouble codes", s.ECUs[0].Name)
				for _, code := range s.TroubleCodes {
					screen.shows(t, code.Code, code.Status)
				}
			}
		})
	}
}

func TestTheLastBrickOfAn800VoltPackShows(t *testing.T) {
	for _, bricks := range []int{132, 180, 192} {
		last := strconv.Itoa(bricks)
		s := scanned(t, "obd-egmp", "bricks: "+last, "odd_brick: "+last, "odd_brick_v: -2")
		for _, z := range sizes {
			screen := read(s, z.of(panels.Devices)).shows(t, "↓ "+last+":")
			if len(s.Bricks) < bricks {
				t.Errorf("%d bricks of %d:\n%s", len(s.Bricks), bricks, screen)
			}
		}
	}
}
