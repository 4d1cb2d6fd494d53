package trial

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

func anyProfile(r *rand.Rand) string {
	if r.IntN(4) == 0 {
		return bench
	}
	return tesla
}

// newHealthy draws a sound car and a piece of its life. It ends closed, so that every check can be judged.
func newHealthy(r *rand.Rand) (*car, string) {
	c := newCar(r, anyProfile(r))
	c.set("running", "true", "false")
	c.number("speed_kmh", 20, 160)
	c.spread("insulation_ohm", 8000*c.volts(), 50e6)
	c.number("y_f", 0.3e-6, 2.5e-6)
	c.number("odd_brick_v", -0.02, 0.02)
	c.number("vehicle_ohm", 0, 1.5)
	c.number("loop_source_a", 0.0194, 0.0206)
	if c.chance(0.3) { // a lopsided system, well above the limits
		c.spread("leak_ohm", 3000*c.volts(), 50e6)
		c.set("leak_position", "0", "1")
	}
	if c.chance(0.2) { // no active discharge, as on a Kona
		c.set("discharge_ohm", "open")
	}
	if c.is("profile", tesla) && c.chance(0.2) {
		c.set("chemistry", "lfp")
		c.whole("bricks", 106, 108)
	}

	wants := []string{"sleep", "standby", "support", "drive", "drive", "ac_charge", "dc_charge", "weld_test"}
	if c.is("profile", tesla) {
		wants = append(wants, "feim")
	}
	if c.set("want", wants...); c.is("want", "weld_test") {
		c.values["want"] = "standby" // or each of the six wishes could be a precharge, which is too many for a minute
	}
	var timeline strings.Builder
	at := 0.0
	for range 4 {
		want := wants[c.IntN(len(wants))]
		fmt.Fprintf(&timeline, "- {at: %.2fs, want: %s}\n", at, want)
		lasts := c.between(4, 15)
		switch {
		case want == "feim":
			lasts += 15
		case c.chance(0.2): // a change of mind
			lasts = c.between(0.1, 3)
		case lasts > 10 && want != "drive" && c.is("profile", tesla) && !c.is("hvil_nodes", "0"):
			// On a wired loop a drive unit sleeps while the car stands.
			fmt.Fprintf(&timeline, "- {at: %.2fs, for: %.2fs, rear_inverter: unpowered}\n", at+5, lasts-6)
		}
		at += lasts
	}
	return c, fmt.Sprintf("version: 1\nduration: %.2fs\ncar: {want: standby}\ntimeline:\n%s- {at: %.2fs, want: support}\n", at+8, &timeline, at)
}
