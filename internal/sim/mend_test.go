package sim

import (
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/internal/sim/world"
)

func TestAMendedCarStaysSoundAndKeepsItsBuild(t *testing.T) {
	s, err := Parse("broken", []byte(`version: 1
car: {profile: bench, bricks: 120, link_f: 1m}
timeline:
  - {at: 0s, every: 1s, for: 0.6s, lid_ohm: open}
  - {at: 1s, want: support, leak_ohm: 10k}
`))
	if err != nil {
		t.Fatal(err)
	}
	car, err := New(s, Options{Endless: true})
	if err != nil {
		t.Fatal(err)
	}
	var f can.Frame
	runTo := func(end time.Duration) *world.Settings {
		for f.Time < end {
			_ = car.ReadFrame(&f) // an endless car is at worst quiet
		}
		return &car.vehicle.World.Settings
	}
	if set := runTo(300 * time.Millisecond); set.Lid != world.OpenCircuit {
		t.Fatalf("the lid has %v Ω before the repair", set.Lid)
	}
	car.Mend()
	set := runTo(5300 * time.Millisecond)
	if set.Lid != 0 || set.Leak != world.OpenCircuit || set.Link != 6e-3 || set.Bricks != 120 || set.Want != "support" {
		t.Errorf("after the repair: %+v", set)
	}
	if len(s.timeline[1].changes) != 2 {
		t.Error("the scenario itself has changed")
	}
}
