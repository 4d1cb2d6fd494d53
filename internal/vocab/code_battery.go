package vocab

// The findings about the pack, its pyro fuse and the low-voltage battery.
const (
	BatteryBrickOvervoltage  Code = "battery.brick_overvoltage"
	BatteryBrickUndervoltage Code = "battery.brick_undervoltage"
	BatteryImbalance         Code = "battery.imbalance"
	BatteryTemperature       Code = "battery.temperature"
	BatteryOverLimit         Code = "battery.over_limit"
	BatterySenseHarness      Code = "battery.sense_harness"

	PyroBlown   Code = "pyro.blown"
	PyroMissing Code = "pyro.missing"

	LVLow Code = "lv.low"
)
