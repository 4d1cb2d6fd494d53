package sim

import (
	"strings"
	"time"
)

const (
	benchVersion = 1 // of the protocol in docs/bench.md
	benchPageGap = 20 * time.Millisecond
)

var (
	benchStates = map[string]string{"open": "OPEN", "closing": "CLOSING", "closed": "CLOSED", "opening": "OPENING",
		"blocked": "BLOCKED", "partly_welded": "WELDED", "welded": "WELDED", "positive": "OPENING", "negative": "OPENING"}
	benchModes = map[string]string{"standby": "STANDBY", "drive": "DRIVE", "support": "SUPPORT", "charge": "CHARGE", "fault": "FAULT"}
	// benchReasons is in the order of the causes.
	benchReasons = strings.Fields("NONE ISOLATION PRECHARGE FELL_OPEN MISMATCH INTERLOCK WELD PYRO OVERVOLTAGE UNDERVOLTAGE TEMPERATURE HARNESS")
)

func (b *builder) bench() {
	b.benchContactors()
	b.benchLoop()
	b.benchIsolation()
	b.benchBricks()
	b.benchBattery()
}

func (b *builder) benchContactors() {
	v, c, p := b.vehicle, &b.control, &b.power
	b.send(bmsNode, "BenchStatus")
	b.number("Version", constant(benchVersion))
	b.word("Mode", benchModes, v.mode)
	b.word("Request", nil, func() string { return choose(v.requested(), "CLOSE", "OPEN") })
	b.word("Set", benchStates, v.setState)
	b.word("Positive", benchStates, func() string { return v.state(&p.positive, c.positiveWeld) })
	b.word("Negative", benchStates, func() string { return v.state(&p.negative, c.negativeWeld) })
	b.word("Precharge", benchStates, func() string { return v.state(&p.relay, false) })
	b.word("BlockReason", nil, func() string { return benchReasons[v.blockedBy()] })

	b.send(bmsNode, "BenchPower")
	b.number("PackVoltage", v.packVoltage())
	b.number("LinkVoltage", v.linkVoltage())
	b.number("PackCurrent", v.packCurrent())
	b.number("LVVoltage", v.lvVoltage())

	b.send(bmsNode, "BenchDivider")
	for i, name := range []string{"Measurement1", "Measurement2", "Measurement3", "Measurement4"} {
		b.number(name, func() float64 { return choose(c.tested, c.divider[i], notAvailable) })
	}

	b.send(bmsNode, "BenchVehicle")
	b.number("Speed", at(&v.load.speed))
}

func (b *builder) benchLoop() {
	v := b.vehicle
	b.send(bmsNode, "BenchLoopVoltages")
	b.number("Out", v.sensor(loopNoise, at(&v.loop.out)))
	b.number("Internal", v.loopTap(&v.loop.internal))
	b.number("Lid", v.loopTap(&v.loop.lid))
	b.number("In", v.sensor(loopNoise, at(&v.loop.in)))

	b.send(bmsNode, "BenchLoopStatus")
	b.number("Status", func() float64 { return float64(v.interlock.status) })
	b.number("Nodes", constant(float64(b.Nodes)))
}

func (b *builder) benchIsolation() {
	v, i := b.vehicle, &b.isolation
	b.send(bmsNode, "BenchIsolation")
	b.number("Resistance", scaled(1e-3, v.reportIsolation))
	b.number("PositiveVoltage", v.highVoltage(v.positivePole))
	b.number("NegativeVoltage", v.highVoltage(v.negativePole))
	b.word("Alert", nil, func() string { return choose(i.latched(), "SET", "CLEAR") })
	b.word("Side", nil, func() string { return choose(i.internal, "INTERNAL", choose(i.external, "EXTERNAL", "NONE")) })

	b.send(bmsNode, "BenchPulse").when = func() bool { return v.chassis.pulse != 0 }
	b.number("Source", at(&v.chassis.pulse))
	b.number("Sample", v.sensor(pulseNoise, at(&v.chassis.pulseSample)))
}

func (b *builder) benchBricks() {
	v := b.vehicle
	highest, highestNumber := v.extreme(1)
	lowest, lowestNumber := v.extreme(-1)
	b.send(bmsNode, "BenchBrickSummary")
	b.number("Lowest", lowest)
	b.number("Highest", highest)
	b.number("LowestNumber", lowestNumber)
	b.number("HighestNumber", highestNumber)
	b.number("Coolest", v.thermometer(0))
	b.number("Warmest", v.thermometer(warmestPart))

	m := b.send(bmsNode, "BenchBricks")
	b.paged("Page", 0, (b.Bricks-1)/bricksPerPage)
	m.period = benchPageGap
	b.eachBrick("Brick")
}

func (b *builder) benchBattery() {
	v := b.vehicle
	b.send(bmsNode, "BenchCharge")
	b.number("SOC", v.shownSOC)
	b.number("SOH", constant(stateOfHealth))
	b.number("LeastCapacity", constant(brickCapacity-capacitySpread))
	b.number("GreatestCapacity", constant(brickCapacity+capacitySpread))

	low, high := v.voltageLimits()
	b.send(bmsNode, "BenchLimits")
	b.number("MinVoltage", low)
	b.number("MaxVoltage", high)
	b.number("ChargeCurrent", v.chargeLimit)
	b.number("DischargeCurrent", v.dischargeLimit)

	b.send(bmsNode, "BenchTests")
	b.number("BleedDrop", v.bleedDrop)
	b.number("BleedNumber", func() float64 { return float64(v.OddBrick) })
	b.word("SOHTest", nil, func() string { return choose(v.SOHTest == "idle", "IDLE", "RUNNING") })
}
