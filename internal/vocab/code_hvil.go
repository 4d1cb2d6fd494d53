package vocab

// The findings about the high-voltage interlock.
const (
	HVILInternalOpen     Code = "hvil.internal_open"
	HVILVehicleOpen      Code = "hvil.vehicle_open"
	HVILLidOpen          Code = "hvil.lid_open"
	HVILVehicleOrLidOpen Code = "hvil.vehicle_or_lid_open"
	HVILOpen             Code = "hvil.open"
	HVILNodeCount        Code = "hvil.node_count"
	HVILCurrentSource    Code = "hvil.current_source"
	HVILHighResistance   Code = "hvil.high_resistance"
	HVILNoSupply         Code = "hvil.no_supply"
	HVILInverterOpen     Code = "hvil.inverter_open"
	HVILInverterMissing  Code = "hvil.inverter_missing"
	HVILChargePortOpen   Code = "hvil.charge_port_open"
	HVILUnknownCode      Code = "hvil.unknown_code"
	HVILSlowDischarge    Code = "hvil.slow_discharge"
)
