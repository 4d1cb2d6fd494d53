package vocab

var (
	inverterWords = []Word{Closed, Open, Missing, Disabled}
	hvilWords     = []Word{OK, Unknown, InternalOpen, VehicleOpen, LidOpen, VehicleOrLidOpen, Open,
		NodeCount, CurrentSource, HighResistance, NoSupply, InverterOpen, InverterMissing, UnknownCode}
)

// The readings of the high-voltage interlock.
var (
	HVILStatus     = word("hvil.status", "interlock status", hvilWords...)
	HVILMeasured   = derived(word("hvil.measured", "interlock, by its voltages", hvilWords...))
	HVILOut        = number("hvil.out_voltage", "loop voltage out", "V", -1, 20)
	HVILInternal   = number("hvil.internal_voltage", "loop voltage after the bay connectors", "V", -1, 20)
	HVILLid        = number("hvil.lid_voltage", "loop voltage at the lid", "V", -1, 20)
	HVILIn         = number("hvil.in_voltage", "loop voltage in", "V", -1, 20)
	HVILNodes      = number("hvil.nodes", "configured interlock nodes", "", 0, 6) // 0: HVIL over CAN
	HVILChargePort = word("hvil.charge_port", "charge-port loop", Closed, Open)
	HVILInverter   = [3]Reading{
		word("hvil.inverter_rear", "rear drive unit's connector", inverterWords...),
		word("hvil.inverter_front", "front drive unit's connector", inverterWords...),
		word("hvil.inverter_third", "third drive unit's connector", inverterWords...),
	}
)
