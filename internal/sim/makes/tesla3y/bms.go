package tesla3y

import (
	"math"
	"strconv"

	"hvdiag/internal/sim/broadcast"
	"hvdiag/internal/sim/circuit"
	"hvdiag/internal/sim/control"
	"hvdiag/internal/sim/world"
)

var (
	modes = map[string]string{"standby": "STANDBY", "drive": "DRIVE", "support": "SUPPORT", "charge": "CHARGE",
		"feim": "FEIM", "fault": "FAULT"}
	// The BMS has fewer words for the contactors than the HVP has.
	bmsSets = map[string]string{"open": "OPEN", "closing": "CLOSING", "closed": "CLOSED", "opening": "OPENING",
		"blocked": "BLOCKED", "partly_welded": "WELDED", "welded": "WELDED",
		"positive": "OPENING", "negative": "OPENING"}
)

func (b *bus) bmsStatus() {
	state := b.since(stateAtBit32, "BMS_state", b.since(signedCurrent, "BMS_state_2020", "BMS_state_2019"))
	mode := func() string {
		return world.Choose(b.control.Watch.Welded() || b.w.Controller == "weld", "WELD", b.control.Mode())
	}
	b.Send(world.BMS, "BMS_status", state, "BMS_statusIsolation")
	b.Word("BMS_contactorState", bmsSets, b.control.SetState)
	b.Word("BMS_state", modes, mode)
	if b.w.Firmware >= signedCurrent {
		b.Word("BMS_smStateRequest", modes, func() string {
			return world.Choose(b.control.SetState() == "closing", "support", mode())
		})
	}
	if b.w.Firmware < isolationMoved {
		b.Word("BMS_hvState", nil, b.hvState)
	} else {
		// These bits carry battery power now. Taken for isolation, they give a false 0 Ω at rest.
		b.Number("BMS_isolationResistance", func() float64 { return math.Abs(b.pack.Voltage*b.pack.Current) / 500 })
		b.Send(world.BMS, "BMS_vehicleNotifications")
	}
	b.Number("BMS_isolationResistance", broadcast.Scaled(1e-3, b.control.Isolation.Report))
}

func (b *bus) hvState() string {
	switch phase := b.control.Phase; {
	case phase <= control.Idle:
		return "DOWN"
	case phase < control.Closed:
		return "COMING_UP"
	case phase > control.Closed:
		return "GOING_DOWN"
	case b.control.Charging() != "":
		return world.Choose(b.control.Charging() == "dc_charge", "UP_FOR_DC_CHARGE", "UP_FOR_CHARGE")
	}
	return world.Choose(b.control.Mode() == "drive", "UP_FOR_DRIVE", "UP")
}

func (b *bus) bmsRequest() {
	b.Send(world.BMS, "BMS_contactorRequest")
	b.hurry()
	b.Word("BMS_packContactorRequest", nil, func() string {
		return world.Choose(b.control.Requested(), "CLOSE", "OPEN")
	})
	b.Word("BMS_fcContactorRequest", nil, func() string {
		return world.Choose(b.control.Charging() == "dc_charge", "CLOSE", "OPEN")
	})
	b.Number("BMS_internalHvilSenseV", b.sensors.LoopTap(&b.loop.Internal))
	if b.w.LidSensed() {
		b.Number("BMS_hvilCoverVSense", b.sensors.LoopTap(&b.loop.Lid))
	}
}

func (b *bus) bmsBattery() {
	m := b.Send(world.BMS, "BMS_hvBusStatus", b.since(signedCurrent, "BMS_hvBusCurrent", "BMS_hvBusCurrent_2019"))
	b.Number("BMS_packCurrent", b.sensors.PackCurrent())
	if b.w.Firmware >= isolationMoved {
		m.Length = 6
		b.Number("BMS_packVoltage", b.sensors.LinkVoltage())
	} else {
		b.Number("BMS_packVoltage", b.sensors.PackVoltage())
	}

	b.Send(world.BMS, "BMS_socStatus")
	b.Number("BMS_socMin", func() float64 { return b.pack.ShownSOC() * 0.995 })
	b.Number("BMS_socUI", b.pack.ShownSOC)
	b.Number("BMS_socMax", func() float64 { return min(b.pack.ShownSOC()*1.005, 100) })
	b.Number("BMS_socAvg", b.pack.ShownSOC)

	highest, highestNumber := b.sensors.Extreme(1)
	lowest, lowestNumber := b.sensors.Extreme(-1)
	b.Send(world.BMS, "BMS_bmbMinMax")
	b.Paged("BMS_bmbMinMaxMultiplexer", 0, 1)
	b.Message.Turn = 1
	b.Number("BMS_thermistorTMax", b.sensors.Thermometer(circuit.WarmestPart))
	b.Number("BMS_thermistorTMin", b.sensors.Thermometer(0))
	b.Number("BMS_brickVoltageMax", highest)
	b.Number("BMS_brickVoltageMin", lowest)
	b.Number("BMS_brickNumVoltageMax", highestNumber)
	b.Number("BMS_brickNumVoltageMin", lowestNumber)
}

const bricksPerPage = 3

func (b *bus) bmsBricks() {
	if b.w.Firmware < stateAtBit32 && b.w.Bus != "hv" {
		return
	}
	m := b.Send(world.BMS, "BMS_brickVoltages")
	b.Paged("BMS_brickMultiplexer", 0, mostBricks/bricksPerPage-1)
	b.hurry()
	for slot := range bricksPerPage {
		b.Word("BMS_brickVoltageStatus"+strconv.Itoa(slot+1), nil, func() string {
			return world.Choose(m.Turn*bricksPerPage+slot < b.w.Bricks, "NOMINAL", "MISSING")
		})
	}
	b.Series("BMS_brickVoltage", b.w.Bricks, b.sensors.Brick)
}

func (b *bus) bmsLimits() {
	b.Send(world.BMS, b.since(newLimits, "BMS_driveLimits", "BMS_driveLimits_2020"))
	b.Constant("BMS_minBusVoltage", circuit.BrickEmpty*float64(b.w.Bricks))
	b.Constant("BMS_maxBusVoltage", b.pack.BrickFull()*float64(b.w.Bricks))
	b.Number("BMS_maxChargeCurrent", b.pack.ChargeLimit)
	b.Number("BMS_maxDischargeCurrent", b.pack.DischargeLimit)

	kilowatts := func(current float64) float64 { return current * b.pack.VoltageAt(current) / 1000 }
	b.Send(world.BMS, "BMS_powerAvailable", b.since(stateAtBit32, "BMS_dischargePower", "BMS_dischargePower_2020"))
	b.Number("BMS_maxRegenPower", func() float64 { return -kilowatts(-b.pack.ChargeLimit()) })
	b.Number("BMS_maxDischargePower", func() float64 { return kilowatts(b.pack.DischargeLimit()) })
}

func (b *bus) bmsHealth() {
	b.Send(world.BMS, b.since(newLogs, "BMS_log2", "BMS_log2_2020"))
	b.Paged("BMS_log2MuxId", 0, 29)
	b.Constant("BMS_cacAvg", circuit.BrickCapacity)
	b.Constant("BMS_cacMin", control.LeastCapacity)
	b.Constant("BMS_cacMax", control.GreatestCapacity)
	if b.w.Firmware < newLogs {
		b.Number("BMS_vshTestMaxDeltaV", b.pack.BleedDrop)
		b.Number("BMS_vshTestMaxDeltaVBrickID", func() float64 { return float64(b.w.OddBrick) })
		return
	}
	b.Send(world.BMS, "BMS_stateOfHealth")
	b.Constant("BMS_stateOfHealth", control.StateOfHealth)
	b.Word("BMS_userFacingSohTestState", nil, func() string {
		return world.Choose(b.w.SOHTest == "idle", "NOT_RUNNING", "DISCHARGE_REST")
	})
}
