package routines_test

import (
	"os"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/diag"
	"hvdiag/internal/testkit/reference"
	"hvdiag/replay"
	"hvdiag/routines"
)

// The real car's drive unit stops sending its speed at 1.7 s, with the contactors closed.
func TestARealParkedCarStandsStillByItsBrake(t *testing.T) {
	// setting changes bits of byte 0, and keeps the checksum in byte 7 right.
	setting := func(id uint32, mask, bits byte) func(*can.Frame) bool {
		return func(f *can.Frame) bool {
			if old := f.Data[0]; f.ID == id {
				f.Data[0] = old&^mask | bits
				f.Data[7] += f.Data[0] - old
			}
			return true
		}
	}
	without := func(id uint32) func(*can.Frame) bool { return func(f *can.Frame) bool { return f.ID != id } }
	for name, c := range map[string]struct {
		later func(f *can.Frame) bool // changes or drops the frames from 4 s on
		want  diag.Verdict
	}{
		"as recorded":          {func(*can.Frame) bool { return true }, diag.Pass},
		"brake released":       {setting(parkingBrake, 0x0F, 1), diag.Fail},
		"brake faulty":         {setting(parkingBrake, 0x0F, 7), diag.Fail},
		"switched on to drive": {setting(powerState, 0x60, 0x60), diag.Unknown},
		"brake stale":          {without(parkingBrake), diag.Unknown},
		"power stale":          {without(powerState), diag.Unknown},
		"checksums wrong":      {func(f *can.Frame) bool { f.Data[7]++; return true }, diag.Unknown},
	} {
		log, err := replay.Open(reference.Path(t, "captures/tesla/vehicle-bus.csv"))
		must(t, err)
		engine, err := diag.New(diag.Options{})
		must(t, err)
		var first, f can.Frame
		must(t, log.ReadFrame(&first))
		for log.ReadFrame(&f) == nil {
			if f.Time-first.Time < 4*time.Second || c.later(&f) {
				engine.Feed(&f)
			}
		}
		must(t, log.Close())
		runner := routines.NewRunner(diag.NewMonitor(log, engine), routines.Options{Journal: os.DevNull})
		if g := guardNamed(runner.Guards(request(t, "open-contactors"), engine.Snapshot()), "standing still"); g.Result != c.want {
			t.Errorf("%s: %+v", name, g)
		}
	}
}

func TestAHoldEndsWhenTheBrakeOfAParkedCarIsReleased(t *testing.T) {
	r := newRig(t, running+"timeline: [{at: 11s, parking_brake: released}]")
	r.run("discharge", routines.Failed, "parking brake: released")
	r.wantSent("3102", 1)
}
