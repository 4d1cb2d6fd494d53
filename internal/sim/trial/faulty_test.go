package trial

import (
	"math/rand/v2"
	"strings"

	"hvdiag/internal/sim"
)

// fault says how a code's scenario can vary and still be that fault. A size is drawn from clearly
// past the rule's threshold to the worst. A controller must notice only where the bus could not
// show the fault otherwise.
type fault struct {
	profile string // "" for either
	vary    func(*car)
}

const tesla, bench = "tesla-3y", "bench"

func noticed(c *car) { c.set("notices", "true") }

// aBreak is a wire that is off, or hangs by a thread.
func aBreak(c *car, key string) {
	if c.set(key, "open"); c.chance(0.3) {
		c.spread(key, 2e3, 100e3)
	}
}

func overCAN(c *car) {
	c.firmware(2022, 2026)
	c.set("hvil_nodes", "0")
	c.whole("inverters", 2, 3)
}

func aLeak(c *car, lowest, highest float64) { // in ohms per volt
	c.spread("leak_ohm", lowest*c.volts(), highest*c.volts())
	c.set("leak_side", "internal", "external")
	if c.set("leak_position", "0", "1"); c.is("leak_side", "internal") {
		c.number("leak_position", 0, 1)
	}
	c.extra += 10
}

// aPole moves the scenario's fault to either contactor.
func aPole(c *car) {
	if c.chance(0.5) {
		c.swap = strings.NewReplacer("positive:", "negative:", "negative:", "positive:")
	}
}

var faults = map[string]fault{
	"contactor.not_closing": {"", func(*car) {}},
	"controller.fault":      {"", func(*car) {}},
	"battery.stack_open":    {"", func(*car) {}},
	"sensor.implausible": {"", func(c *car) {
		c.set("notices", "false")
		c.set("lost_sensor", "temperature", "current", "bricks")
	}},
	"lv.not_charging":    {"", func(c *car) { c.number("lv_v", 12, 12.4); c.number("converter_v", 0, 11.5) }},
	"hvil.internal_open": {"", func(c *car) { aBreak(c, "bay_ohm") }},
	// Without a lid sense these two are the next one. It is known to be there once it has shown a voltage.
	"hvil.vehicle_open": {"", func(c *car) { c.firmware(2020, 2026); aBreak(c, "vehicle_ohm") }},
	"hvil.lid_open":     {"", func(c *car) { c.firmware(2020, 2026); aBreak(c, "lid_ohm") }},
	"hvil.vehicle_or_lid_open": {tesla, func(c *car) {
		if c.firmware(2019, 2019); c.chance(0.5) {
			c.swap = strings.NewReplacer("lid_ohm", "vehicle_ohm")
		}
	}},
	"hvil.open":       {"", func(c *car) { aBreak(c, "vehicle_ohm") }},
	"hvil.node_count": {"", func(c *car) { c.nodes(2); c.number("node_ohm", 0, 60-10*c.get("hvil_nodes")-4) }},
	"hvil.current_source": {"", func(c *car) {
		if c.number("loop_source_a", 0.006, 0.016); c.chance(0.3) {
			c.number("loop_source_a", 0.024, 0.028)
		}
	}},
	"hvil.high_resistance":  {"", func(c *car) { c.number("vehicle_ohm", 8*c.get("hvil_nodes")+14, 110) }},
	"hvil.no_supply":        {"", noticed},
	"hvil.inverter_open":    {tesla, overCAN},
	"hvil.inverter_missing": {tesla, func(c *car) { overCAN(c); noticed(c) }},
	"hvil.charge_port_open": {tesla, noticed},
	"hvil.unknown_code":     {"", func(*car) {}},
	"hvil.slow_discharge":   {"", func(c *car) { c.firmware(2020, 2026); noticed(c); c.spread("discharge_ohm", 2e3, 1e6) }},

	"isolation.low":      {"", func(c *car) { aLeak(c, 2, 400) }},
	"isolation.degraded": {"", func(c *car) { aLeak(c, 700, 850) }},
	"isolation.falling":  {tesla, func(c *car) { c.spread("leak_ohm", 550e3, 1e6); c.extra += 20 }},
	"isolation.touch_energy": {bench, func(c *car) {
		c.whole("bricks", 180, 216)
		c.number("y_f", 4.5e-6, 6e-6)
	}},

	"precharge.no_rise": {"", func(c *car) {
		switch c.swap = without("boost_w"); {
		case c.chance(0.5):
			c.number("link_load_ohm", 0.5, 1.2)
		case c.is("profile", bench):
			c.set("precharge_ohm", "open")
		default:
			c.set("boost_w", "0")
		}
	}},
	"precharge.stalled": {"", func(c *car) {
		if c.spread("link_load_ohm", 15, 120); c.is("profile", bench) {
			c.spread("link_load_ohm", 10, 500)
		}
	}},
	"precharge.too_slow": {"", func(c *car) {
		if c.is("profile", bench) {
			c.swap = without("boost_w")
			c.number("precharge_ohm", 0.7/c.get("link_f"), 1.1/c.get("link_f"))
			return
		}
		c.set("soc_percent", "46") // 3.7 V a brick
		joules := c.get("link_f") * c.volts() * c.volts() / 2
		c.number("boost_w", joules/4+3, joules/2.6)
	}},
	"precharge.too_fast":     {bench, func(c *car) { c.number("link_f", 0.6e-3, 2.6e-3) }},
	"precharge.closed_early": {bench, func(c *car) { c.number("close_at_percent", 20, 85) }},
	"precharge.repeated":     {bench, func(*car) {}},

	"contactor.welded": {"", func(c *car) {
		if c.is("notices", "true") && c.chance(0.7) {
			aPole(c)
		} else { // one weld alone does not show in the voltages of an open pack
			c.swap = strings.NewReplacer("positive: welded", "positive: welded, negative: welded")
		}
	}},
	"contactor.stuck_open": {"", func(c *car) {
		if c.is("profile", tesla) { // with a resistor, an open negative is a precharge that does not rise
			aPole(c)
		}
	}},
	"contactor.dropped_out":       {"", aPole},
	"contactor.opened_under_load": {"", func(c *car) { c.number("link_load_ohm", c.volts()/250, c.volts()/30) }},
	"contactor.blocked": {"", func(c *car) {
		noticed(c)
		c.firmware(2019, 2024) // 0x32A is too slow to be sure of showing so short a leak
		c.set("isolation_phase_s", "4")
		c.spread("leak_ohm", 2*c.volts(), 150*c.volts())
	}},

	"battery.brick_overvoltage":  {"", func(c *car) { c.number("soc_percent", 97, 100); c.number("odd_brick_v", 0.09, 0.4) }},
	"battery.brick_undervoltage": {"", func(c *car) { c.number("soc_percent", 3, 10); c.number("odd_brick_v", -2, -0.9) }},
	"battery.imbalance": {"", func(c *car) {
		c.number("soc_percent", 15, 60)
		if c.number("odd_brick_v", 0.06, 0.3); c.chance(0.7) {
			c.number("odd_brick_v", -0.4, -0.06)
		}
	}},
	"battery.temperature": {"", func(c *car) { delete(c.values, "temperature_degc") }},
	"battery.over_limit": {"", func(c *car) {
		c.number("soc_percent", 45, 70) // or it would also run bricks over or under their voltage
		c.number("temperature_degc", 20, 45)
		c.number("discharge_limit_a", 0, 8000/c.volts())
		c.number("speed_kmh", 140, 190)
	}},
	"battery.weak_brick": {"", func(c *car) {
		c.whole("bricks", 90, 105) // a longer stack takes less current
		c.number("soc_percent", 30, 97)
		c.number("temperature_degc", 5, 30)
		c.number("odd_brick_resistance_factor", 2, 4)
	}},
	"battery.sense_harness": {"", func(c *car) {
		if c.spread("odd_brick_sense_ohm", 2.5, 5); c.is("notices", "false") {
			c.firmware(2019, 2022) // later ones do not send the drop
			c.extra += 30          // and these, twice a minute
		}
	}},

	"pyro.blown":   {tesla, noticed},
	"pyro.missing": {tesla, noticed},
	"ecu.silent":   {tesla, func(c *car) { c.set("silent", "pcs", "bms", "hvc") }},
	"bus.errors":   {"", func(c *car) { c.spread("errors_per_s", 2, 100) }},
	"bus.partial":  {tesla, func(*car) {}},
	"lv.low":       {"", func(c *car) { c.number("lv_v", 7.3, 10.2) }},
	"alert":        {tesla, func(*car) {}},
}

// without turns a setting of the scenario into a comment.
func without(key string) *strings.Replacer { return strings.NewReplacer(key+":", "# "+key) }

// newFaulty draws a car with the fault of a code's scenario, and returns that scenario's text.
func newFaulty(r *rand.Rand, code string) (*car, string) {
	f := faults[code]
	if strings.HasPrefix(code, "alert.") {
		f = faults["alert"]
	}
	if f.profile == "" {
		f.profile = anyProfile(r)
	}
	c := newCar(r, f.profile)
	f.vary(c)
	source, _ := sim.Source(code) // the codes are the built-in names
	text := without("firmware").Replace(string(source))
	if c.swap != nil {
		text = c.swap.Replace(text)
	}
	return c, text
}
