package teslasx

import (
	"time"

	"hvdiag/internal/sim/broadcast"
	"hvdiag/internal/sim/circuit"
	"hvdiag/internal/sim/control"
	"hvdiag/internal/sim/vehicle"
	"hvdiag/internal/sim/world"
)

const (
	lastPage     = 31
	thermometers = 32
	kmPerMile    = 1.609344
	// checksumStart is the sum of both bytes of the id 0x116.
	checksumStart = 0x17
	// driveLinger is how long the drive unit stays awake once it is not needed; our own figure.
	driveLinger = 3 * time.Second
)

// It has no word for a block, which shows only as the state FAULT.
var (
	states = map[string]string{
		"open": "OPEN", "closing": "PRECHARGE", "closed": "CLOSED", "opening": "OPENING", "blocked": "OPEN",
		"partly_welded": "WELD", "welded": "WELD", "positive": "OPENING", "negative": "OPENING",
	}
	modes = map[string]string{
		"standby": "STANDBY", "drive": "DRIVE", "support": "SUPPORT", "charge": "CHARGE", "fault": "FAULT",
	}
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

	driveAwakeUntil time.Duration
}

func wire(v *vehicle.Vehicle, builder *broadcast.Builder) {
	c := v.Circuit
	b := &bus{Builder: builder, w: v.World, control: v.Control, sensors: v.Sensors}
	b.pack, b.power, b.load = c.Pack, c.Power, c.Load
	b.sendStatus()
	b.sendBattery()
	b.sendBricks()
	b.sendDriveUnit()
	v.Tasks = append(v.Tasks, b.wakeDriveUnit)
}

func (b *bus) sendStatus() {
	b.Send(world.BMS, "BMS_status")
	b.Flag("BMS_hvilStatus", b.loopClosed)
	b.Word("BMS_contactorState", states, b.control.SetState)
	b.Word("BMS_state", modes, b.state)
	b.Number("BMS_isolationResistance", broadcast.Scaled(1e-3, b.control.Isolation.Report))
	b.Word("BMS_contactorStateFC", states, b.control.FastState)

	b.Send(world.OtherNode, "DCDC_status")
	b.Value("DCDC_outputCurrent", &b.power.LVCurrent)
	b.Number("DCDC_outputVoltage", b.sensors.LVVoltage())
}

// loopClosed is false on an idle pack, as it may be on a real one. A real pack in a fault state still tests its loop.
func (b *bus) loopClosed() bool {
	loop := &b.control.Interlock
	return loop.Sound() || b.control.Mode() == "fault" && !loop.Broken()
}

func (b *bus) state() string {
	switch {
	case b.w.Controller == "weld" || b.control.Watch.Welded():
		return "WELD"
	case b.control.Charging() == "dc_charge":
		return "FASTCHARGE"
	}
	return b.control.Mode()
}

func (b *bus) sendBattery() {
	b.Send(world.BMS, "BMS_hvBusStatus", "BMS_hvBusCurrent")
	b.Number("BMS_packVoltage", b.sensors.PackVoltage())
	b.Number("BMS_packCurrent", broadcast.Scaled(-1, b.sensors.PackCurrent()))

	b.Send(world.BMS, "BMS_driveLimits")
	b.Constant("BMS_minBusVoltage", circuit.BrickEmpty*float64(b.w.Bricks))
	b.Constant("BMS_maxBusVoltage", b.pack.BrickFull()*float64(b.w.Bricks))
	b.Number("BMS_maxChargeCurrent", b.pack.ChargeLimit)

	kilowatts := func(amperes func() float64) func() float64 {
		return func() float64 { return amperes() * b.pack.Voltage / 1000 }
	}
	b.Send(world.BMS, "BMS_powerAvailable")
	b.Number("BMS_maxRegenPower", kilowatts(b.pack.ChargeLimit))
	b.Number("BMS_maxDischargePower", kilowatts(b.pack.DischargeLimit))

	b.Send(world.BMS, "BMS_socStatus")
	b.Value("BMS_socMin", &b.pack.SOC)
	b.Number("BMS_socUI", b.pack.ShownSOC)
}

func (b *bus) sendBricks() {
	highest, highestNumber := b.sensors.Extreme(1)
	lowest, lowestNumber := b.sensors.Extreme(-1)
	b.Send(world.BMS, "BMS_bmbMinMax")
	b.Number("BMS_brickVoltageMin", lowest)
	b.Number("BMS_brickVoltageMax", highest)
	b.Number("BMS_brickNumVoltageMin", lowestNumber)
	b.Number("BMS_brickNumVoltageMax", highestNumber)
	b.Number("BMS_moduleTMin", b.sensors.Thermometer(0))
	b.Number("BMS_moduleTMax", b.sensors.Thermometer(circuit.WarmestPart))

	b.Send(world.BMS, "BMS_brickValues")
	b.Paged("BMS_brickIndex", 0, lastPage)
	b.Series("BMS_brickVoltage", b.w.Bricks, b.sensors.Brick)
	b.Series("BMS_moduleTemperature", thermometers, func(i int) func() float64 {
		return b.sensors.Thermometer(circuit.WarmestPart * float64(i%2))
	})
}

// wakeDriveUnit keeps it on the bus only for a drive, so a parked car shows neither its speed nor its link.
func (b *bus) wakeDriveUnit() {
	if b.w.Want == "drive" || b.w.DriveRail == "on" || b.load.Speed > 0 {
		b.driveAwakeUntil = b.w.Now + driveLinger
	}
}

func (b *bus) sendDriveUnit() {
	asleep := func() bool { return b.w.Now >= b.driveAwakeUntil }
	b.Send(world.RearDrive, "DI_hvBusStatus").Withheld = asleep
	b.Number("DI_linkVoltage", b.sensors.LinkVoltage())

	m := b.Send(world.RearDrive, "DI_torque2")
	m.Withheld = asleep
	m.Finish = func(data []byte) { data[5] = checksumStart + data[0] + data[1] + data[2] + data[3] + data[4] }
	b.Word("DI_gear", nil, func() string { return world.Choose(b.control.Mode() == "drive", "D", "P") })
	b.Number("DI_vehicleSpeed", func() float64 { return b.load.Speed / kmPerMile })
}
