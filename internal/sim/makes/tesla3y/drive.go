package tesla3y

import (
	"hvdiag/internal/sim/broadcast"
	"hvdiag/internal/sim/world"
)

// driveUnits go quiet as a real car's do once it is parked: the speed ends and the gear is not
// available, and soon the status ends too, unless it carries the interlock.
func (b *bus) driveUnits(rail *driveRail) {
	b.Send(world.RearDrive, "DI_systemStatus").Withheld = func() bool { return rail.down() && b.w.Nodes > 0 }
	b.Word("DI_gear", nil, func() string {
		if !rail.on() {
			return "SNA"
		}
		return world.Choose(b.control.Mode() == "drive" || b.load.Speed > 0, "D", "P")
	})
	b.Word("DI_hvilSystemStatus", nil, func() string {
		if b.w.Firmware < inverterStatus {
			return "SNA"
		}
		return world.Choose(b.w.Inverters > 1 && b.connector(1) == "OPEN", "OPEN", b.connector(0))
	})
	b.Send(world.RearDrive, "DI_speed").Withheld = func() bool { return !rail.on() }
	b.Value("DI_vehicleSpeed", &b.load.Speed)

	b.driveUnit(0, "DIR")
	if b.w.Inverters > 1 {
		b.driveUnit(1, "DIF")
	}
}

func (b *bus) driveUnit(i int, name string) {
	sender := world.RearDrive + world.Node(i)
	unplugged := func() bool { return b.power.Inverter(i) == "unplugged" }
	link := b.sensors.HighVoltage(func() float64 { return world.Choose(unplugged(), 0, b.power.Link) })
	current := func() float64 { // over CAN each inverter drives a loop of its own
		return world.Choose(b.w.Nodes > 0, b.loop.Current, world.Choose(unplugged(), 0, world.LoopCurrent))
	}

	earlier := b.since(inverterStatus, "_hvStatus_2023", "_hvStatus_2020")
	b.Send(sender, name+b.since(isolationMoved, "_hvStatus", earlier))
	b.Number(name+"_hvilCurrent", b.sensors.Fit(0.05, broadcast.Scaled(1000, current)))
	b.Number(name+"_hvilCmVoltage", broadcast.Scaled(world.NodeResistance, current))
	if b.w.Firmware >= inverterStatus {
		b.Word(name+"_hvilStatus", nil, func() string { return b.connector(i) })
	}
	if b.w.Firmware < isolationMoved {
		b.Send(sender, name+"_hvBusStatus")
	}
	b.Number(name+"_vBat", link)
}

// connector is what a drive unit says of its own HV connector.
func (b *bus) connector(i int) string {
	if b.w.Nodes > 0 {
		return "DISABLED"
	}
	return world.Choose(b.power.Inverter(i) == "unplugged", "OPEN", "CLOSED")
}
