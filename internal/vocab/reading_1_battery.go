package vocab

// The readings of the pack and its bricks.
var (
	PackVoltage        = number("pack.voltage", "pack voltage", "V", -20, 1100)
	PackCurrent        = number("pack.current", "pack current", "A", -2500, 2500) // discharge is positive
	PackSOC            = number("pack.soc", "state of charge", "%", 0, 102)
	PackSOH            = number("pack.soh", "state of health", "%", 1, 120)
	PackMode           = word("pack.mode", "mode", Standby, Drive, Charge, Support, FEIM, Fault)
	PackTemperatureMin = number("pack.temperature_min", "lowest pack temperature", "degC", -50, 150)
	PackTemperatureMax = number("pack.temperature_max", "highest pack temperature", "degC", -50, 150)
	PackSOHTest        = word("pack.soh_test", "state-of-health test", Idle, Running)
	PackEnergy         = derived(number("pack.energy", "energy when full", "Wh", 0, 0))
	PackRange          = derived(number("pack.range", "range", "km", 0, 0))
	PackBalancing      = derived(word("pack.balancing", "balancing",
		Possible, NotInStandby, ChargeTooLow, NotNeeded))

	BrickMin         = number("brick.voltage_min", "lowest brick", "V", 0.05, 5.5)
	BrickMax         = number("brick.voltage_max", "highest brick", "V", 0.05, 5.5)
	BrickMinNumber   = number("brick.number_min", "number of the lowest brick", "", 1, 256)
	BrickMaxNumber   = number("brick.number_max", "number of the highest brick", "", 1, 256)
	BrickBleedDrop   = number("brick.bleed_drop", "largest drop under a bleed resistor", "V", 0, 5.5)
	BrickBleedNumber = number("brick.bleed_number", "number of the brick with that drop", "", 1, 256)
	CACMin           = number("cac.min", "least brick capacity", "Ah", 1, 2000)
	CACMax           = number("cac.max", "greatest brick capacity", "Ah", 1, 2000)

	LimitVoltageMin       = number("limit.voltage_min", "lowest allowed voltage", "V", 0, 1100)
	LimitVoltageMax       = number("limit.voltage_max", "highest allowed voltage", "V", 1, 1100)
	LimitChargeCurrent    = number("limit.charge_current", "allowed charge current", "A", 0, 2500)
	LimitDischargeCurrent = number("limit.discharge_current", "allowed discharge current", "A", 0, 2500)
	LimitRegenPower       = number("limit.regen_power", "allowed regeneration power", "W", 0, 2e6)
	LimitDischargePower   = number("limit.discharge_power", "allowed discharge power", "W", 0, 2e6)
)
