package trial

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/internal/sim"
	"hvdiag/internal/sim/vehicle"
)

// blindCar is a random car that is asked for high voltage once. Its scenario is whole, and can be run as it is.
type blindCar struct {
	text     string
	scenario *sim.Scenario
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
	const lasts = 45 // seconds after the last event, for slow measurements and long time-outs
	asked := c.between(0.5, 5)
	later := asked + c.between(3, 10)
	want := []string{"support", "support", "drive", "ac_charge", "dc_charge"}[c.IntN(5)]
	timeline := fmt.Sprintf("  - {at: %.2fs, want: %s}\n", asked, want)
	build := func() (blindCar, error) {
		const layout = "version: 1\nduration: %.2fs\ncar: {%s}\ntimeline:\n%s"
		text := fmt.Sprintf(layout, later+lasts, strings.Join(c.settings(), ", "), timeline)
		s, err := sim.Parse("blind", []byte(text))
		return blindCar{text, s}, err
	}
	sound, err := build()
	if err != nil {
		return sound, err
	}

	parts := sound.scenario.Parts()
	for _, i := range r.Perm(len(parts)) {
		if broken == 0 {
			break
		}
		part, value := parts[i], parts[i].Break(r)
		if _, err := sound.scenario.With(part.Name() + ": " + value); err != nil {
			continue // this car has no such part, as a third inverter
		}
		if broken--; part.Fixed() || c.chance(0.7) {
			c.values[part.Name()] = value
		} else { // it breaks with high voltage up
			timeline += fmt.Sprintf("  - {at: %.2fs, %s: %s}\n", later, part.Name(), value)
		}
	}
	return build()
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
