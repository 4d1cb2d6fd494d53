package trial

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"hvdiag/diag"
	"hvdiag/internal/testkit/reference"
)

var drives = flag.Int("drives", 0, "random drives with a weak brick, and as many without; by default 4, or 100 in a long run")

// randomDrive is five minutes of trips, and the stop after them. A weak pack is one that can be judged: above 0 °C
// and 15 %. A third of the sound ones are cold, and a third nearly empty.
func randomDrive(seed uint64, weak bool) (*car, *diag.Snapshot, error) {
	r := rand.New(rand.NewPCG(seed, map[bool]uint64{true: 1, false: 2}[weak]))
	c := newCar(r, anyProfile(r))
	c.whole("bricks", 90, 105)
	c.whole("odd_brick", 1, 90)
	c.number("odd_brick_v", -0.02, 0.02)
	c.number("speed_kmh", 70, 140)
	switch {
	case weak:
		c.set("odd_brick_resistance_factor", "2")
		c.number("soc_percent", 22, 97)
		c.number("temperature_degc", 2, 40)
	case seed%3 == 0:
		c.number("temperature_degc", -25, 5)
	case seed%3 == 1:
		c.number("soc_percent", 3, 22)
	}
	s, err := c.scenario("version: 1\nduration: 310s\ncar: {running: true, want: drive, driving: trips}\n" +
		"timeline:\n- {at: 300s, want: support}\n")
	if err != nil {
		return c, nil, err
	}
	snapshot, err := diagnose(s, 0)
	return c, snapshot, err
}

func TestWeakBricksOnRandomDrives(t *testing.T) {
	count := *drives
	if count == 0 {
		count = map[bool]int{true: 100, false: 4}[reference.IsLong()]
	}
	var named, alarms int
	var ratios []float64
	type drive struct {
		car      *car
		snapshot *diag.Snapshot
		err      error
	}
	all := make([]drive, 2*count)
	which := func(i int) (seed uint64, weak bool) { return *first + uint64(i/2), i%2 == 0 }
	inParallel(len(all), func(i int) { all[i].car, all[i].snapshot, all[i].err = randomDrive(which(i)) })
	for i, d := range all {
		c, s := d.car, d.snapshot
		seed, weak := which(i)
		if d.err != nil {
			t.Fatal(d.err)
		}
		found := s.Finding("battery.weak_brick")
		told := fmt.Sprintf("seed %d {%s}: %s", seed, strings.Join(c.settings(), ", "), s.Sag.Lacks)
		switch {
		case !weak && judge(s, "") != nil:
			alarms++
			t.Errorf("a sound pack %v, %s", judge(s, ""), told)
		case !weak:
		case found == nil && s.Sag.Lacks == "":
			t.Errorf("missed, with no word of what it lacks: %s", told)
		case found == nil:
			t.Logf("missed: %s", told)
		case found.Detail["brick"].Number != c.get("odd_brick"):
			t.Errorf("%s, %s", found.Summary, told)
		default:
			named, ratios = named+1, append(ratios, found.Detail["resistance_ratio"].Number)
		}
	}
	if named*100 < count*99 {
		t.Fatalf("%d of %d weak bricks were named, want 99 %%", named, count)
	}
	t.Logf("%d of %d simulated weak bricks were named, at %.2f to %.2f times; %d of %d sound packs gave a warning",
		named, count, slices.Min(ratios), slices.Max(ratios), alarms, count)
}
