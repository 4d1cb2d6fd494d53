package trial

import (
	"errors"
	"fmt"
	"hash/crc64"
	"io"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/internal/sim"
	"hvdiag/internal/sim/vehicle"
)

// blindCar is a random car that is asked for high voltage once. Its scenario is whole, and can be run as it is.
type blindCar struct {
	// sound is the car as it was built. It is asked for want at a time, and what breaks with high voltage up does so later.
	sound        map[string]string
	want         string
	asked, later float64
	breaks       []breakage

	text     string
	scenario *sim.Scenario
}

// breakage is a part's broken value, which it has from the start or gets later.
type breakage struct {
	part, value string
	later       bool
}

// with returns the same car with other parts broken.
func (b blindCar) with(breaks []breakage) (_ blindCar, err error) {
	const lasts = 45 // seconds after the last event, for slow measurements and long time-outs
	c, timeline := car{values: maps.Clone(b.sound)}, fmt.Sprintf("  - {at: %.2fs, want: %s}\n", b.asked, b.want)
	for _, broken := range breaks {
		if broken.later {
			timeline += fmt.Sprintf("  - {at: %.2fs, %s: %s}\n", b.later, broken.part, broken.value)
		} else {
			c.values[broken.part] = broken.value
		}
	}
	const layout = "version: 1\nduration: %.2fs\ncar: {%s}\ntimeline:\n%s"
	b.breaks, b.text = breaks, fmt.Sprintf(layout, b.later+lasts, strings.Join(c.settings(), ", "), timeline)
	b.scenario, err = sim.Parse("blind", []byte(b.text))
	return b, err
}

// newBlindCar breaks so many parts of a sound car, drawn from all that it has. It knows no finding code.
func newBlindCar(r *rand.Rand, broken int) (blindCar, error) {
	c := newCar(r, anyProfile(r))
	if c.is("profile", tesla) {
		c.set("bricks", "96")
		if c.chance(0.25) {
			c.set("chemistry", "lfp")
			c.whole("bricks", 106, 108)
		}
	}
	c.whole("odd_brick", 1, int(c.get("bricks")))
	c.set("leak_side", "internal", "external")
	if c.set("leak_position", "0", "1"); c.is("leak_side", "internal") {
		c.number("leak_position", 0, 1)
	}
	c.values["vin"] = "0HVTESTW9SS188776" // or each break would change it
	asked := c.between(0.5, 5)
	later := asked + c.between(3, 10)
	want := []string{"support", "support", "drive", "ac_charge", "dc_charge"}[c.IntN(5)]
	sound, err := blindCar{sound: c.values, want: want, asked: asked, later: later}.with(nil)
	if err != nil {
		return sound, err
	}

	var breaks []breakage
	parts := sound.scenario.Parts()
	for _, i := range r.Perm(len(parts)) {
		if len(breaks) == broken {
			break
		}
		part, value := parts[i], parts[i].Break(r)
		if _, err := sound.scenario.With(part.Name() + ": " + value); err != nil {
			continue // this car has no such part, as a third inverter
		}
		breaks = append(breaks, breakage{part.Name(), value, !part.Fixed() && !c.chance(0.7)})
	}
	return sound.with(breaks)
}

// run gives hear each frame, or only its time while the bus is quiet, and returns what really happened.
func (b blindCar) run(hear func(f *can.Frame, quiet bool)) (vehicle.Truth, error) {
	car, err := sim.New(b.scenario, sim.Options{})
	if err != nil {
		return vehicle.Truth{}, err
	}
	for f := new(can.Frame); ; {
		err := car.ReadFrame(f)
		if errors.Is(err, io.EOF) {
			return car.Truth(), nil
		}
		hear(f, err != nil)
	}
}

// digest sums up every frame of the car's.
func (b blindCar) digest() (sum uint64, truth vehicle.Truth, err error) {
	table := crc64.MakeTable(crc64.ISO)
	truth, err = b.run(func(f *can.Frame, quiet bool) {
		if !quiet {
			sum = crc64.Update(sum+uint64(f.Time)+uint64(f.ID), table, f.Payload())
		}
	})
	return sum, truth, err
}

// shownTruth is the truth of the same car without those breaks that change not one bit on its bus.
func (b blindCar) shownTruth() (vehicle.Truth, error) {
	sum, truth, err := b.digest()
	for i := len(b.breaks) - 1; i >= 0 && err == nil; i-- {
		mended, err := b.with(slices.Delete(slices.Clone(b.breaks), i, i+1))
		if err != nil {
			return truth, err
		}
		if other, otherTruth, err := mended.digest(); err == nil && other == sum {
			b, truth = mended, otherTruth
		}
	}
	return truth, err
}

func TestBrokenCarsStopAtEveryStepAndSoundOnesAtNone(t *testing.T) {
	r, stops := rand.New(rand.NewPCG(1, 1)), map[string]int{}
	for i := range 240 {
		broken := i % 4
		car, err := newBlindCar(r, broken)
		if err != nil {
			t.Fatal(err)
		}
		car.scenario.Duration -= 30 * time.Second // the circuit needs less time than a diagnosis
		truth, err := car.run(func(*can.Frame, bool) {})
		if err != nil || !truth.Asked || (broken == 0 && (!truth.Up || truth.StoppedAt != "")) {
			t.Errorf("%+v, %v, of\n%s", truth, err, car.text)
		}
		stops[truth.StoppedAt]++
	}
	for _, step := range strings.Fields("supply controllers battery interlock isolation contactors precharge closed") {
		if stops[step] == 0 {
			t.Errorf("no car stopped at %s: %v", step, stops)
		}
	}
}
