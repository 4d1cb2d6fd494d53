package sim

import "time"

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
func (b *builder) since(firmware int, late, early string) string {
	return choose(b.Firmware >= firmware, late, early)
}

func (b *builder) tesla() {
	b.hvpContactors()
	b.hvpSensors()
	b.bmsRequest()
	b.bmsBricks()
	b.pcs()
	b.gateway()
	b.teslaAlerts()
	if b.Bus == "hv" {
		return
	}
	b.bmsStatus()
	b.bmsBattery()
	b.bmsLimits()
	b.bmsHealth()
	b.driveUnits()
	b.compressor()
	b.bus.body = append(b.bus.body, vinMessage(b.VIN))
}

// hurry gives the message the rate that it has on the bus inside the pack.
func (b *builder) hurry() {
	if b.Bus == "hv" {
		b.message.period = tick
	}
}

var teslaSets = map[string]string{"open": "OPEN", "closing": "CLOSING", "closed": "CLOSED", "opening": "OPENING",
	"blocked": "BLOCKED", "partly_welded": "PARTIAL_WELD", "welded": "WELDED",
	"positive": "POSITIVE_CLOSED", "negative": "NEGATIVE_CLOSED"}

func (b *builder) hvpContactors() {
	v, c, p := b.vehicle, &b.control, &b.power
	b.send(hvcNode, "HVP_contactorState")
	b.hurry()
	b.word("HVP_packContNegativeState", nil, func() string { return v.teslaState(&p.negative, c.negativeWeld) })
	b.word("HVP_packContPositiveState", nil, func() string { return v.teslaState(&p.positive, c.positiveWeld) })
	b.word("HVP_packContactorSetState", teslaSets, func() string { return choose(v.booting(), "SNA", v.setState()) })
	b.word("HVP_fcContNegativeState", nil, func() string { return v.teslaState(&p.fastNegative, c.fastNegativeWeld) })
	b.word("HVP_fcContPositiveState", nil, func() string { return v.teslaState(&p.fastPositive, c.fastPositiveWeld) })
	b.word("HVP_fcContactorSetState", teslaSets, func() string { return choose(v.booting(), "SNA", v.fastState()) })
	b.flag("HVP_fcContPositiveAuxOpen", func() bool { return !p.fastPositive.conducts })
	b.flag("HVP_fcContNegativeAuxOpen", func() bool { return !p.fastNegative.conducts })
	b.word("HVP_packCtrsRequestStatus", nil, func() string { return choose(v.setState() == "closing", "ACTIVE", "COMPLETED") })
	b.flag("HVP_packCtrsClosingAllowed", func() bool { return v.interlock.sound() && !v.mustOpen() })
	b.flag("HVP_dcLinkAllowedToEnergize", func() bool { return !v.interlock.faulty() })
	b.number("HVP_hvilStatus", func() float64 { return float64(v.interlock.status) })

	b.send(hvcNode, "HVP_pcsControl")
	b.hurry()
	b.number("HVP_dcLinkVoltageRequest", at(&p.boostTo))
	b.word("HVP_pcsControlRequest", nil, v.pcsRequest)
	b.flag("HVP_pcsDcdcHwEnabled", func() bool { return true })
	b.number("HVP_dcLinkVoltageFiltered", v.linkVoltage())
}

// teslaState is a contactor's state. While the PCS raises the link, the positive one says so.
func (v *vehicle) teslaState(c *contactor, welded bool) string {
	state, p := v.state(c, welded), &v.power
	switch {
	case v.booting():
		return "SNA"
	case state == "closed":
		return choose(v.now-c.drivenAt < settleTime, "PULLED_IN", "ECONOMIZED")
	case c == &p.positive && !welded && v.setState() == "closing":
		return "PRECHARGE"
	case state == "closing":
		return "OPEN"
	}
	return teslaSets[state]
}

func (v *vehicle) pcsRequest() string {
	switch p := &v.power; {
	case p.boostTo > 0:
		return "PRECHARGE"
	case p.discharging:
		return "DISCHARGE"
	case v.control.phase == closed:
		return "SUPPORT"
	}
	return "SHUTDOWN"
}

func (b *builder) hvpSensors() {
	v := b.vehicle
	b.send(hvcNode, "HVP_debugMessage", "HVP_debugMessage_2020")
	b.paged("HVP_debugMessageMultiplexer", 0, choose(b.Firmware >= pagedAlerts, 12, 6))
	b.number("HVP_dcLinkVoltage", v.linkVoltage())
	b.number("HVP_packVoltage", v.packVoltage())
	b.number("HVP_fcLinkVoltage", v.highVoltage(at(&v.power.fastLink)))
	b.number("HVP_packContVoltage", at(&v.power.lv))
	b.number("HVP_packNegativeV", v.highVoltage(v.negativePole))
	b.number("HVP_packPositiveV", v.highVoltage(v.positivePole))
	b.number("HVP_hvilInVoltage", v.sensor(loopNoise, at(&v.loop.in)))
	b.number("HVP_hvilOutVoltage", v.sensor(loopNoise, at(&v.loop.out)))
	if b.Firmware < pagedAlerts {
		b.number("HVP_shuntCurrentDebug", scaled(-1, v.packCurrent()))
		b.number("HVP_shuntBarTempDbg", v.thermometer(2))
	}

	const squib, reserve = 3.9, 24.0 // Ω and V, as on real cars
	b.send(hvcNode, "HVP_log1hz")
	b.paged("HVP_log1HzIndex", 0, 1)
	b.number("HVP_pyroSquibResistance", v.sensor(0.01, func() float64 { return choose(v.Pyro == "ok", squib, notAvailable) }))
	b.number("HVP_energyReserveAvg", v.sensor(lowVoltageNoise, constant(reserve)))
}

func (b *builder) pcs() {
	v, p := b.vehicle, &b.power
	b.send(pcsNode, "PCS_dcdcStatus")
	b.word("PCS_dcdcPrechargeStatus", nil, func() string { return choose(p.boostTo > 0, "ACTIVE", "IDLE") })
	b.word("PCS_dcdc12VSupportStatus", nil, func() string { return choose(p.lvCurrent > 0, "ACTIVE", "IDLE") })
	b.word("PCS_dcdcHvBusDischargeStatus", nil, func() string { return choose(p.discharging, "ACTIVE", "IDLE") })

	b.send(pcsNode, b.since(newRails, "PCS_dcdcRailStatus", "PCS_dcdcRailStatus_2020"))
	b.number("PCS_dcdcLvBusVolt", v.lvVoltage())
	b.number("PCS_dcdcHvBusVolt", v.linkVoltage())
	b.number("PCS_dcdcLvOutputCurrent", v.sensor(currentNoise, at(&p.lvCurrent)))

	b.send(pcsNode, "PCS_thermalStatus")
	b.number("PCS_dcdcTemp", v.thermometer(6))
}

func (b *builder) gateway() {
	b.send(gatewayNode, b.since(newLogs, "GTW_carConfig", "GTW_carConfig_2020"))
	b.paged("GTW_carConfigMultiplexer", 1, 4)
	b.message.period = 100 * time.Millisecond // as on real cars
	b.number("GTW_numberHVILNodes", constant(float64(b.Nodes)))
}

func (b *builder) driveUnits() {
	v := b.vehicle
	b.send(rearNode, "DI_systemStatus")
	b.word("DI_gear", nil, func() string { return choose(v.mode() == "drive" || v.load.speed > 0, "D", "P") })
	b.word("DI_hvilSystemStatus", nil, func() string {
		if v.Firmware < inverterStatus {
			return "SNA"
		}
		return choose(v.Inverters > 1 && v.connector(1) == "OPEN", "OPEN", v.connector(0))
	})
	b.send(rearNode, "DI_speed")
	b.number("DI_vehicleSpeed", at(&v.load.speed))

	b.driveUnit(0, "DIR")
	if b.Inverters > 1 {
		b.driveUnit(1, "DIF")
	}
}

func (b *builder) driveUnit(i int, name string) {
	v, sender := b.vehicle, rearNode+node(i)
	unplugged := func() bool { return v.inverter(i, v.power.lv) == "unplugged" }
	link := v.highVoltage(func() float64 { return choose(unplugged(), 0, v.power.link) })
	current := func() float64 { // over CAN each inverter drives a loop of its own
		return choose(v.Nodes > 0, v.loop.current, choose(unplugged(), 0, loopCurrent))
	}

	b.send(sender, name+b.since(isolationMoved, "_hvStatus", b.since(inverterStatus, "_hvStatus_2023", "_hvStatus_2020")))
	b.number(name+"_hvilCurrent", v.sensor(0.05, scaled(1000, current)))
	b.number(name+"_hvilCmVoltage", scaled(nodeResistance, current))
	if b.Firmware >= inverterStatus {
		b.word(name+"_hvilStatus", nil, func() string { return v.connector(i) })
	}
	if b.Firmware < isolationMoved {
		b.send(sender, name+"_hvBusStatus")
	}
	b.number(name+"_vBat", link)
}

// connector is what a drive unit says of its own HV connector.
func (v *vehicle) connector(i int) string {
	if v.Nodes > 0 {
		return "DISABLED"
	}
	return choose(v.inverter(i, v.power.lv) == "unplugged", "OPEN", "CLOSED")
}

func (b *builder) compressor() {
	v := b.vehicle
	running := func() bool { return v.power.lvCurrent > 0 }
	if b.Firmware < newCompressor {
		b.send(otherNode, "CMP_state")
		b.word("CMP_state", nil, func() string { return choose(running(), "NORMAL", "WAIT") })
		return
	}
	b.send(otherNode, "CMPD_state")
	b.number("CMPD_inputHVPower", func() float64 { return choose(running(), housePower/2, 0) })
	b.number("CMPD_inputHVVoltage", v.linkVoltage())
	b.word("CMPD_state", nil, func() string { return choose(running(), "RUNNING", "STANDBY") })
	b.word("CMPD_wasteHeatState", nil, func() string { return choose(v.wasting(), "ACTIVE", "OFF") })
}
