package sim

import (
	"slices"
	"testing"
)

// field gives the values that some bits of an id's first byte went through.
func (r *rig) field(id uint32, start, length int) (values []byte) {
	for _, f := range r.frames {
		if f.ID == id {
			values = append(values, f.Data[0]>>start&(1<<length-1))
		}
	}
	return slices.Compact(values)
}

// wantParking checks the power state, which goes from drive to accessory, and the checksums.
func (r *rig) wantParking() {
	r.t.Helper()
	if got := r.field(0x221, 5, 2); !slices.Equal(got, []byte{3, 2}) {
		r.t.Errorf("the power state went %v", got)
	}
	for _, f := range r.frames {
		sum := byte(f.ID) + byte(f.ID>>8)
		for _, b := range f.Data[:7] {
			sum += b
		}
		if (f.ID == 0x221 || f.ID == 0x2E8) && sum != f.Data[7] {
			r.t.Fatalf("%X#%X has a wrong checksum", f.ID, f.Payload())
		}
	}
}

const parking = "car: {firmware: 2020, running: true, want: drive, speed_kmh: 10}\ntimeline: [{at: 1s, want: support}]"

func TestParkingBrakeAndPowerState(t *testing.T) {
	r := newRig(t, parking).run(7)
	r.wantParking()
	if got := r.field(0x2E8, 0, 4); !slices.Equal(got, []byte{1, 2}) {
		t.Errorf("the brake went %v", got)
	}
	if got := newRig(t, parking, "parking_brake: released").run(7).field(0x2E8, 0, 4); !slices.Equal(got, []byte{1}) {
		t.Errorf("a released brake went %v", got)
	}
	captured(t, r, "vehicle-bus.csv").wantParking()
}

func TestParkedCarGoesQuietAsARealOne(t *testing.T) {
	const speed, gear = "DI_speed.DI_vehicleSpeed", "DI_systemStatus.DI_gear"
	end := func(r *rig, name string) float64 {
		samples := r.trace(name)
		return samples[len(samples)-1].at
	}
	r := newRig(t, parking).run(7)
	r.wantStory(bmsContactors, "CLOSED")
	r.wantStory(gear, "D P")
	near(t, "the speed's end", end(r, speed), 2.5, 0.2)
	near(t, "the status's end, with the interlock on it",
		end(newRig(t, parking, "firmware: 2023", "hvil_nodes: 0").run(7), gear), 7, 0.1)

	near(t, "the speed's end with the rail on", end(newRig(t, parking, "drive_rail: on").run(7), speed), 7, 0.1)

	car := captured(t, r, "vehicle-bus.csv")
	r.wantLast(gear, car.last(gear), 0)
	near(t, "from the speed's end to the status's", end(r, gear)-end(r, speed), end(car, gear)-end(car, speed), 0.1)
}
