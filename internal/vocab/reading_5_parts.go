package vocab

// The readings of the other parts, and of the vehicle.
var (
	PyroStatus     = word("pyro.status", "pyro fuse", OK, Blown, Missing)
	PyroResistance = number("pyro.resistance", "pyro squib resistance", "ohm", 0, 1000)

	// The PCS is the converter between link and low-voltage battery.
	PCSState       = word("pcs.state", "PCS", Standby, Support, Precharge, Discharge, Fault)
	PCSVoltage     = number("pcs.voltage", "link voltage at the PCS", "V", -50, 1100)
	PCSCurrent     = number("pcs.lv_current", "PCS output current", "A", -500, 500)
	PCSTemperature = number("pcs.temperature", "PCS temperature", "degC", -50, 150)
	DriveVoltage   = [3]Reading{
		number("drive.rear_voltage", "link voltage at the rear drive unit", "V", -50, 1100),
		number("drive.front_voltage", "link voltage at the front drive unit", "V", -50, 1100),
		number("drive.third_voltage", "link voltage at the third drive unit", "V", -50, 1100),
	}
	CompressorState   = word("compressor.state", "compressor", Idle, Running, Fault)
	CompressorVoltage = number("compressor.voltage", "link voltage at the compressor", "V", -50, 1100)
	ShuntCurrent      = number("shunt.current", "shunt current", "A", -2500, 2500)
	ShuntTemperature  = number("shunt.temperature", "shunt temperature", "degC", -50, 200)
	HVCCoilSupply     = number("hvc.coil_voltage", "contactor coil supply", "V", 0, 60)
	HVCReserve        = number("hvc.reserve_voltage", "energy reserve", "V", 0, 60)
	BMSResetBlocked   = word("bms.reset_blocked", "alert that blocks a BMS reset", Clear, Set)
	VehicleSpeed      = number("vehicle.speed", "speed", "km/h", -60, 350)
	VehicleGear       = word("vehicle.gear", "gear", Park, Reverse, Neutral, Drive)
)
