package tesla3y

import (
	"time"

	"hvdiag/internal/sim/broadcast"
	"hvdiag/internal/sim/circuit"
	"hvdiag/internal/sim/control"
	"hvdiag/internal/sim/vehicle"
	"hvdiag/internal/sim/world"
)

// The first firmware with each change of layout. Few of these can be dated from public sources:
// they are spread over the years so that every layout, and many a mix of them, is simulated.
const (
	signedCurrent     = 2020 // 0x132; before, the current counts down from 1000 A
	stateAtBit32      = 2021 // 0x212; also the 0.013 kW of 0x252, and 0x401 on the vehicle bus
	newCompressor     = 2021 // 0x2A7 in place of 0x227
	inverterStatus    = 2022 // 0x279 of five bytes, and the HVIL status on 0x118
	pagedAlerts       = 2023 // 0x3AA; also two more pages of 0x320, and 0x7AA's pages above 6
	newRails          = 2023 // 0x2B4 of six bytes
	newLogs           = 2023 // 0x3B2, 0x492, and the node count at bit 62 of 0x7FF
	newLimits         = 2024 // 0x2D2
	isolationMoved    = 2025 // to 0x32A; also 0x132 of six bytes, and 0x279 of eight
	blockReasonLogged = 2026 // 0x50A
)

// since picks between two layouts by the firmware.
func (b *bus) since(firmware int, late, early string) string {
	return world.Choose(b.w.Firmware >= firmware, late, early)
}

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
	b.hvpContactors()
	b.hvpSensors()
	b.bmsRequest()
	b.bmsBricks()
	b.pcs()
	b.gateway()
	b.alerts(v.Script)
	if b.w.Bus == "hv" {
		return
	}
	b.bmsStatus()
	b.bmsBattery()
	b.bmsLimits()
	b.bmsHealth()
	rail := &driveRail{w: v.World, load: b.load}
	v.Tasks = append(v.Tasks, rail.step)
	b.driveUnits(rail)
	b.compressor()
	v.Bus.AddBody(vinMessage(b.w.VIN))
	v.Bus.AddBody(rail.powerMessage())
	v.Bus.AddBody(rail.brakeMessage())
}

// hurry gives the message the rate that it has on the bus inside the pack.
func (b *bus) hurry() {
	if b.w.Bus == "hv" {
		b.Message.Period = world.Tick
	}
}

func (b *bus) pcs() {
	p := b.power
	b.Send(world.PCS, "PCS_dcdcStatus")
	b.Word("PCS_dcdcPrechargeStatus", nil, func() string { return world.Choose(p.BoostTo > 0, "ACTIVE", "IDLE") })
	b.Word("PCS_dcdc12VSupportStatus", nil, func() string { return world.Choose(p.LVCurrent > 0, "ACTIVE", "IDLE") })
	b.Word("PCS_dcdcHvBusDischargeStatus", nil, func() string { return world.Choose(p.Discharging, "ACTIVE", "IDLE") })

	b.Send(world.PCS, b.since(newRails, "PCS_dcdcRailStatus", "PCS_dcdcRailStatus_2020"))
	b.Number("PCS_dcdcLvBusVolt", b.sensors.LVVoltage())
	b.Number("PCS_dcdcHvBusVolt", b.sensors.LinkVoltage())
	b.Number("PCS_dcdcLvOutputCurrent", b.sensors.At(control.CurrentNoise, &p.LVCurrent))

	b.Send(world.PCS, "PCS_thermalStatus")
	b.Number("PCS_dcdcTemp", b.sensors.Thermometer(6))
}

func (b *bus) gateway() {
	b.Send(world.Gateway, b.since(newLogs, "GTW_carConfig", "GTW_carConfig_2020"))
	b.Paged("GTW_carConfigMultiplexer", 1, 4)
	b.Message.Period = 100 * time.Millisecond // as on real cars
	b.Constant("GTW_numberHVILNodes", float64(b.w.Nodes))
}

func (b *bus) compressor() {
	running := func() bool { return b.power.LVCurrent > 0 && b.w.Compressor != "off" }
	if b.w.Firmware < newCompressor {
		b.Send(world.OtherNode, "CMP_state")
		b.Word("CMP_state", nil, func() string { return world.Choose(running(), "NORMAL", "WAIT") })
		return
	}
	b.Send(world.OtherNode, "CMPD_state")
	b.Number("CMPD_inputHVPower", func() float64 { return world.Choose(running(), circuit.HousePower/2, 0) })
	b.Number("CMPD_inputHVVoltage", b.sensors.LinkVoltage())
	b.Word("CMPD_state", nil, func() string { return world.Choose(running(), "RUNNING", "STANDBY") })
	b.Word("CMPD_wasteHeatState", nil, func() string { return world.Choose(b.control.Wasting(), "ACTIVE", "OFF") })
}
