package bench

import (
	"strings"
	"time"

	"hvdiag/internal/sim/broadcast"
	"hvdiag/internal/sim/circuit"
	"hvdiag/internal/sim/control"
	"hvdiag/internal/sim/vehicle"
	"hvdiag/internal/sim/world"
)

const (
	bricksPerPage = 3
	version       = 1 // of the protocol in docs/bench.md
	pageGap       = 20 * time.Millisecond
)

var (
	states = map[string]string{
		"open": "OPEN", "closing": "CLOSING", "closed": "CLOSED", "opening": "OPENING", "blocked": "BLOCKED",
		"partly_welded": "WELDED", "welded": "WELDED", "positive": "OPENING", "negative": "OPENING",
	}
	modes = map[string]string{
		"standby": "STANDBY", "drive": "DRIVE", "support": "SUPPORT", "charge": "CHARGE", "fault": "FAULT",
	}
	// reasons is in the order of the causes.
	reasons = strings.Fields(`NONE ISOLATION PRECHARGE FELL_OPEN MISMATCH INTERLOCK WELD PYRO
		OVERVOLTAGE UNDERVOLTAGE TEMPERATURE HARNESS MISMATCH SNA`)
)

// bus wires a vehicle to this make's messages.
type bus struct {
	*broadcast.Builder
	w       *world.World
	control *control.Controller
	sensors control.Sensors
	pack    *circuit.Pack
	power   *circuit.Power
	load    *circuit.Load
	loop    *circuit.Loop
	chassis *circuit.Chassis
}

func wire(v *vehicle.Vehicle, builder *broadcast.Builder) {
	c := v.Circuit
	b := &bus{builder, v.World, v.Control, v.Sensors, c.Pack, c.Power, c.Load, c.Loop, c.Chassis}
	b.sendContactors()
	b.sendLoop()
	b.sendIsolation()
	b.sendBricks()
	b.sendBattery()
}

func (b *bus) sendContactors() {
	c, p := &b.control.Watch, b.power
	b.Send(world.BMS, "BenchStatus")
	b.Constant("Version", version)
	b.Word("Mode", modes, b.control.Mode)
	b.Word("Request", nil, func() string { return world.Choose(b.control.Requested(), "CLOSE", "OPEN") })
	b.Word("Set", states, func() string { // it has no mode for a weld
		return world.Choose(b.w.Controller == "weld", "welded", b.control.SetState())
	})
	b.Word("Positive", states, func() string { return b.control.State(&p.Positive, c.PositiveWeld) })
	b.Word("Negative", states, func() string { return b.control.State(&p.Negative, c.NegativeWeld) })
	b.Word("Precharge", states, func() string { return b.control.State(&p.Relay, false) })
	b.Word("BlockReason", nil, func() string { return reasons[b.control.BlockedBy()] })

	b.Send(world.BMS, "BenchPower")
	b.Number("PackVoltage", b.sensors.PackVoltage())
	b.Number("LinkVoltage", b.sensors.LinkVoltage())
	b.Number("PackCurrent", b.sensors.PackCurrent())
	b.Number("LVVoltage", b.sensors.LVVoltage())

	b.Send(world.BMS, "BenchDivider")
	for i, name := range []string{"Measurement1", "Measurement2", "Measurement3", "Measurement4"} {
		b.Number(name, func() float64 {
			return world.Choose(b.control.Tested, b.control.Divider[i], world.NotAvailable)
		})
	}

	b.Send(world.BMS, "BenchVehicle")
	b.Value("Speed", &b.load.Speed)
}

func (b *bus) sendLoop() {
	b.Send(world.BMS, "BenchLoopVoltages")
	b.Number("Out", b.sensors.LoopEnd(&b.loop.Out))
	b.Number("Internal", b.sensors.LoopTap(&b.loop.Internal))
	b.Number("Lid", b.sensors.LoopTap(&b.loop.Lid))
	b.Number("In", b.sensors.LoopEnd(&b.loop.In))

	b.Send(world.BMS, "BenchLoopStatus")
	b.Number("Status", func() float64 { return float64(b.control.Interlock.Status) })
	b.Constant("Nodes", float64(b.w.Nodes))
}

func (b *bus) sendIsolation() {
	i := &b.control.Isolation
	b.Send(world.BMS, "BenchIsolation")
	b.Number("Resistance", broadcast.Scaled(1e-3, b.control.Isolation.Report))
	b.Number("PositiveVoltage", b.sensors.HighVoltage(b.chassis.PositivePole))
	b.Number("NegativeVoltage", b.sensors.HighVoltage(b.chassis.NegativePole))
	b.Word("Alert", nil, func() string { return world.Choose(i.Latched(), "SET", "CLEAR") })
	b.Word("Side", nil, func() string {
		return world.Choose(i.Internal, "INTERNAL", world.Choose(i.External, "EXTERNAL", "NONE"))
	})

	b.Send(world.BMS, "BenchPulse").When = func() bool { return b.chassis.Pulse != 0 }
	b.Value("Source", &b.chassis.Pulse)
	b.Number("Sample", b.sensors.At(control.PulseNoise, &b.chassis.PulseSample))
}

func (b *bus) sendBricks() {
	highest, highestNumber := b.sensors.Extreme(1)
	lowest, lowestNumber := b.sensors.Extreme(-1)
	b.Send(world.BMS, "BenchBrickSummary")
	b.Number("Lowest", lowest)
	b.Number("Highest", highest)
	b.Number("LowestNumber", lowestNumber)
	b.Number("HighestNumber", highestNumber)
	b.Number("Coolest", b.sensors.Thermometer(0))
	b.Number("Warmest", b.sensors.Thermometer(circuit.WarmestPart))

	m := b.Send(world.BMS, "BenchBricks")
	b.Paged("Page", 0, (b.w.Bricks-1)/bricksPerPage)
	m.Period = pageGap
	b.Series("Brick", b.w.Bricks, b.sensors.Brick)
}

func (b *bus) sendBattery() {
	b.Send(world.BMS, "BenchCharge")
	b.Number("SOC", b.pack.ShownSOC)
	b.Constant("SOH", control.StateOfHealth)
	b.Constant("LeastCapacity", control.LeastCapacity)
	b.Constant("GreatestCapacity", control.GreatestCapacity)

	b.Send(world.BMS, "BenchLimits")
	b.Constant("MinVoltage", circuit.BrickEmpty*float64(b.w.Bricks))
	b.Constant("MaxVoltage", b.pack.BrickFull()*float64(b.w.Bricks))
	b.Number("ChargeCurrent", b.pack.ChargeLimit)
	b.Number("DischargeCurrent", b.pack.DischargeLimit)

	b.Send(world.BMS, "BenchTests")
	b.Number("BleedDrop", b.pack.BleedDrop)
	b.Number("BleedNumber", func() float64 { return float64(b.w.OddBrick) })
	b.Word("SOHTest", nil, func() string { return world.Choose(b.w.SOHTest == "idle", "IDLE", "RUNNING") })
}
