package tesla3y

import (
	"hvdiag/internal/sim/broadcast"
	"hvdiag/internal/sim/circuit"
	"hvdiag/internal/sim/control"
	"hvdiag/internal/sim/world"
)

var hvpSets = map[string]string{"open": "OPEN", "closing": "CLOSING", "closed": "CLOSED", "opening": "OPENING",
	"blocked": "BLOCKED", "partly_welded": "PARTIAL_WELD", "welded": "WELDED",
	"positive": "POSITIVE_CLOSED", "negative": "NEGATIVE_CLOSED"}

func (b *bus) hvpContactors() {
	c, p := &b.control.Watch, b.power
	b.Send(world.HVC, "HVP_contactorState")
	b.hurry()
	b.contactor("HVP_packContNegativeState", &p.Negative, &c.NegativeWeld)
	b.contactor("HVP_packContPositiveState", &p.Positive, &c.PositiveWeld)
	b.Word("HVP_packContactorSetState", hvpSets, func() string {
		return world.Choose(b.control.Booting(), "SNA", b.control.SetState())
	})
	b.contactor("HVP_fcContNegativeState", &p.FastNegative, &c.FastNegativeWeld)
	b.contactor("HVP_fcContPositiveState", &p.FastPositive, &c.FastPositiveWeld)
	b.Word("HVP_fcContactorSetState", hvpSets, func() string {
		return world.Choose(b.control.Booting(), "SNA", b.control.FastState())
	})
	b.Flag("HVP_fcContPositiveAuxOpen", func() bool { return !p.FastPositive.Conducts })
	b.Flag("HVP_fcContNegativeAuxOpen", func() bool { return !p.FastNegative.Conducts })
	b.Word("HVP_packCtrsRequestStatus", nil, func() string {
		return world.Choose(b.control.SetState() == "closing", "ACTIVE", "COMPLETED")
	})
	b.Flag("HVP_packCtrsClosingAllowed", func() bool { return b.control.Interlock.Sound() && !b.control.MustOpen() })
	b.Flag("HVP_dcLinkAllowedToEnergize", func() bool { return !b.control.Interlock.Faulty() })
	b.Number("HVP_hvilStatus", func() float64 { return float64(b.control.Interlock.Status) })

	b.Send(world.HVC, "HVP_pcsControl")
	b.hurry()
	b.Value("HVP_dcLinkVoltageRequest", &p.BoostTo)
	b.Word("HVP_pcsControlRequest", nil, b.pcsRequest)
	b.Flag("HVP_pcsDcdcHwEnabled", func() bool { return true })
	b.Number("HVP_dcLinkVoltageFiltered", b.sensors.LinkVoltage())
}

func (b *bus) contactor(signal string, c *circuit.Contactor, welded *bool) {
	b.Word(signal, nil, func() string { return b.contactorState(c, *welded) })
}

// contactorState is a contactor's state. While the PCS raises the link, the positive one says so.
func (b *bus) contactorState(c *circuit.Contactor, welded bool) string {
	state, p := b.control.State(c, welded), b.power
	switch {
	case b.control.Booting():
		return "SNA"
	case state == "closed":
		return world.Choose(b.w.Now-c.DrivenAt < control.SettleTime, "PULLED_IN", "ECONOMIZED")
	case c == &p.Positive && !welded && b.control.SetState() == "closing":
		return "PRECHARGE"
	case state == "closing":
		return "OPEN"
	}
	return hvpSets[state]
}

func (b *bus) pcsRequest() string {
	switch p := b.power; {
	case p.BoostTo > 0:
		return "PRECHARGE"
	case p.Discharging:
		return "DISCHARGE"
	case b.control.Phase == control.Closed:
		return "SUPPORT"
	}
	return "SHUTDOWN"
}

func (b *bus) hvpSensors() {
	b.Send(world.HVC, "HVP_debugMessage", "HVP_debugMessage_2020")
	b.Paged("HVP_debugMessageMultiplexer", 0, world.Choose(b.w.Firmware >= pagedAlerts, 12, 6))
	b.Number("HVP_dcLinkVoltage", b.sensors.LinkVoltage())
	b.Number("HVP_packVoltage", b.sensors.PackVoltage())
	b.Number("HVP_fcLinkVoltage", b.sensors.At(control.HighVoltageNoise, &b.power.FastLink))
	b.Value("HVP_packContVoltage", &b.power.LV)
	b.Number("HVP_packNegativeV", b.sensors.HighVoltage(b.chassis.NegativePole))
	b.Number("HVP_packPositiveV", b.sensors.HighVoltage(b.chassis.PositivePole))
	b.Number("HVP_hvilInVoltage", b.sensors.LoopEnd(&b.loop.In))
	b.Number("HVP_hvilOutVoltage", b.sensors.LoopEnd(&b.loop.Out))
	if b.w.Firmware < pagedAlerts {
		b.Number("HVP_shuntCurrentDebug", broadcast.Scaled(-1, b.sensors.PackCurrent()))
		b.Number("HVP_shuntBarTempDbg", b.sensors.Thermometer(2))
	}

	const squib, reserve = 3.9, 24.0 // Ω and V, as on real cars
	b.Send(world.HVC, "HVP_log1hz")
	b.Paged("HVP_log1HzIndex", 0, 1)
	b.Number("HVP_pyroSquibResistance", b.sensors.Fit(0.01, func() float64 {
		return world.Choose(b.w.Pyro == "ok", squib, world.NotAvailable)
	}))
	b.Number("HVP_energyReserveAvg", b.sensors.Fit(control.LowVoltageNoise, func() float64 { return reserve }))
}
