package sim

import (
	"math"
	"strconv"
)

var (
	teslaModes = map[string]string{"standby": "STANDBY", "drive": "DRIVE", "support": "SUPPORT", "charge": "CHARGE",
		"feim": "FEIM", "fault": "FAULT"}
	// The BMS has fewer words for the contactors than the HVP has.
	bmsSets = map[string]string{"open": "OPEN", "closing": "CLOSING", "closed": "CLOSED", "opening": "OPENING",
		"blocked": "BLOCKED", "partly_welded": "WELDED", "welded": "WELDED", "positive": "OPENING", "negative": "OPENING"}
)

func (b *builder) bmsStatus() {
	v := b.vehicle
	state := b.since(stateAtBit32, "BMS_state", b.since(signedCurrent, "BMS_state_2020", "BMS_state_2019"))
	mode := func() string { return choose(v.control.welded(), "WELD", v.mode()) }
	b.send(bmsNode, "BMS_status", state, "BMS_statusIsolation")
	b.word("BMS_contactorState", bmsSets, v.setState)
	b.word("BMS_state", teslaModes, mode)
	if b.Firmware >= signedCurrent {
		b.word("BMS_smStateRequest", teslaModes, func() string { return choose(v.setState() == "closing", "support", mode()) })
	}
	if b.Firmware < isolationMoved {
		b.word("BMS_hvState", nil, v.hvState)
	} else {
		// These bits carry battery power now. Taken for isolation, they give a false 0 Ω at rest.
		b.number("BMS_isolationResistance", func() float64 { return math.Abs(v.pack.voltage*v.pack.current) / 500 })
		b.send(bmsNode, "BMS_vehicleNotifications")
	}
	b.number("BMS_isolationResistance", scaled(1e-3, v.reportIsolation))
}

func (v *vehicle) hvState() string {
	switch phase := v.control.phase; {
	case phase <= idle:
		return "DOWN"
	case phase < closed:
		return "COMING_UP"
	case phase > closed:
		return "GOING_DOWN"
	case v.charging() != "":
		return choose(v.charging() == "dc_charge", "UP_FOR_DC_CHARGE", "UP_FOR_CHARGE")
	}
	return choose(v.mode() == "drive", "UP_FOR_DRIVE", "UP")
}

func (b *builder) bmsRequest() {
	v := b.vehicle
	b.send(bmsNode, "BMS_contactorRequest")
	b.hurry()
	b.word("BMS_packContactorRequest", nil, func() string { return choose(v.requested(), "CLOSE", "OPEN") })
	b.word("BMS_fcContactorRequest", nil, func() string { return choose(v.charging() == "dc_charge", "CLOSE", "OPEN") })
	b.number("BMS_internalHvilSenseV", v.loopTap(&v.loop.internal))
	if b.lidSensed() {
		b.number("BMS_hvilCoverVSense", v.loopTap(&v.loop.lid))
	}
}

func (b *builder) bmsBattery() {
	v := b.vehicle
	m := b.send(bmsNode, "BMS_hvBusStatus", b.since(signedCurrent, "BMS_hvBusCurrent", "BMS_hvBusCurrent_2019"))
	b.number("BMS_packCurrent", v.packCurrent())
	if b.Firmware >= isolationMoved {
		m.length = 6
		b.number("BMS_packVoltage", v.linkVoltage())
	} else {
		b.number("BMS_packVoltage", v.packVoltage())
	}

	b.send(bmsNode, "BMS_socStatus")
	b.number("BMS_socMin", func() float64 { return v.shownSOC() * 0.995 })
	b.number("BMS_socUI", v.shownSOC)
	b.number("BMS_socMax", func() float64 { return min(v.shownSOC()*1.005, 100) })
	b.number("BMS_socAvg", v.shownSOC)

	highest, highestNumber := v.extreme(1)
	lowest, lowestNumber := v.extreme(-1)
	b.send(bmsNode, "BMS_bmbMinMax")
	b.paged("BMS_bmbMinMaxMultiplexer", 0, 1)
	b.message.turn = 1
	b.number("BMS_thermistorTMax", v.thermometer(warmestPart))
	b.number("BMS_thermistorTMin", v.thermometer(0))
	b.number("BMS_brickVoltageMax", highest)
	b.number("BMS_brickVoltageMin", lowest)
	b.number("BMS_brickNumVoltageMax", highestNumber)
	b.number("BMS_brickNumVoltageMin", lowestNumber)
}

const bricksPerPage = 3

func (b *builder) bmsBricks() {
	if b.Firmware < stateAtBit32 && b.Bus != "hv" {
		return
	}
	m := b.send(bmsNode, "BMS_brickVoltages")
	b.paged("BMS_brickMultiplexer", 0, teslaBricks/bricksPerPage-1)
	b.hurry()
	for slot := range bricksPerPage {
		b.word("BMS_brickVoltageStatus"+strconv.Itoa(slot+1), nil, func() string {
			return choose(m.turn*bricksPerPage+slot < b.Bricks, "NOMINAL", "MISSING")
		})
	}
	b.eachBrick("BMS_brickVoltage")
}

// eachBrick gives every brick's voltage to the signal that has its number after the prefix.
func (b *builder) eachBrick(prefix string) {
	for i := range b.Bricks {
		b.number(prefix+strconv.Itoa(i+1), b.brickSensor(func() int { return i }))
	}
}

func (b *builder) bmsLimits() {
	v := b.vehicle
	low, high := v.voltageLimits()
	b.send(bmsNode, b.since(newLimits, "BMS_driveLimits", "BMS_driveLimits_2020"))
	b.number("BMS_minBusVoltage", low)
	b.number("BMS_maxBusVoltage", high)
	b.number("BMS_maxChargeCurrent", v.chargeLimit)
	b.number("BMS_maxDischargeCurrent", v.dischargeLimit)

	kilowatts := func(current float64) float64 { return current * (v.pack.source - current*v.packResistance()) / 1000 }
	b.send(bmsNode, "BMS_powerAvailable", b.since(stateAtBit32, "BMS_dischargePower", "BMS_dischargePower_2020"))
	b.number("BMS_maxRegenPower", func() float64 { return -kilowatts(-v.chargeLimit()) })
	b.number("BMS_maxDischargePower", func() float64 { return kilowatts(v.dischargeLimit()) })
}

func (b *builder) bmsHealth() {
	v := b.vehicle
	b.send(bmsNode, b.since(newLogs, "BMS_log2", "BMS_log2_2020"))
	b.paged("BMS_log2MuxId", 0, 29)
	b.number("BMS_cacAvg", constant(brickCapacity))
	b.number("BMS_cacMin", constant(brickCapacity-capacitySpread))
	b.number("BMS_cacMax", constant(brickCapacity+capacitySpread))
	if b.Firmware < newLogs {
		b.number("BMS_vshTestMaxDeltaV", v.bleedDrop)
		b.number("BMS_vshTestMaxDeltaVBrickID", func() float64 { return float64(v.OddBrick) })
		return
	}
	b.send(bmsNode, "BMS_stateOfHealth")
	b.number("BMS_stateOfHealth", constant(stateOfHealth))
	b.word("BMS_userFacingSohTestState", nil, func() string { return choose(v.SOHTest == "idle", "NOT_RUNNING", "DISCHARGE_REST") })
}
