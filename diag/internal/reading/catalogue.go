// Package reading is the vocabulary that profiles and rules share: every quantity that a
// vehicle can report or the rules work out, and the latest sample of each.
package reading

import "slices"

// ID names a reading within the engine.
type ID int

// Spec describes a reading.
type Spec struct {
	Name, Label string
	// Unit, Min and Max are a number's. Outside Min and Max no sensor can be believed.
	Unit     string
	Min, Max float64
	// Worded is set for a reading that is a word. Words lists them; nil allows any.
	Worded bool
	Words  []string
	// Derived is set where only the rules give a value, never a profile.
	Derived bool
}

// Count is the room for readings in a Set.
const Count = 96

var specs []Spec

var (
	contactorWords = []string{"open", "closing", "closed", "opening", "blocked", "welded"}
	inverterWords  = []string{"closed", "open", "missing", "disabled"}
	hvilWords      = []string{"ok", "unknown", "internal_open", "vehicle_open", "lid_open", "vehicle_or_lid_open", "open",
		"node_count", "current_source", "high_resistance", "no_supply", "inverter_open", "inverter_missing", "unknown_code"}
)

// The readings, in the order in which they are shown.
var (
	PackVoltage        = number("pack.voltage", "pack voltage", "V", -20, 1100)
	PackCurrent        = number("pack.current", "pack current", "A", -2500, 2500) // discharge is positive
	PackSOC            = number("pack.soc", "state of charge", "%", 0, 102)
	PackSOH            = number("pack.soh", "state of health", "%", 1, 120)
	PackMode           = word("pack.mode", "mode", "standby", "drive", "charge", "support", "feim", "fault")
	PackTemperatureMin = number("pack.temperature_min", "lowest pack temperature", "degC", -50, 150)
	PackTemperatureMax = number("pack.temperature_max", "highest pack temperature", "degC", -50, 150)
	PackSOHTest        = word("pack.soh_test", "state-of-health test", "idle", "running")
	PackEnergy         = derived(number("pack.energy", "energy when full", "Wh", 0, 0))
	PackRange          = derived(number("pack.range", "range", "km", 0, 0))
	PackBalancing      = derived(word("pack.balancing", "balancing", "possible", "not_in_standby", "charge_too_low", "not_needed"))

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

	LinkVoltage = number("link.voltage", "link voltage", "V", -50, 1100)
	LVVoltage   = number("lv.voltage", "low-voltage battery", "V", 1, 60)

	ContactorSet       = word("contactor.set", "pack contactors", contactorWords...)
	ContactorPositive  = word("contactor.positive", "positive contactor", contactorWords...)
	ContactorNegative  = word("contactor.negative", "negative contactor", contactorWords...)
	ContactorPrecharge = word("contactor.precharge", "precharge relay", contactorWords...)
	ContactorRequest   = word("contactor.request", "contactor request", "open", "close")
	ContactorWeld      = word("contactor.weld", "weld flag", "none", "positive", "negative", "both", "unknown")
	BlockReason        = word("contactor.block_reason", "reason for blocking")
	FastChargeSet      = word("fastcharge.set", "fast-charge contactors", contactorWords...)
	FastChargePositive = word("fastcharge.positive", "positive fast-charge contactor", contactorWords...)
	FastChargeNegative = word("fastcharge.negative", "negative fast-charge contactor", contactorWords...)
	FastChargeVoltage  = number("fastcharge.voltage", "fast-charge link voltage", "V", -1100, 1100)
	// The four measurements of the last divider test.
	Divider = [4]ID{
		number("divider.voltage_1", "divider test, both open", "V", -1, 30),
		number("divider.voltage_2", "divider test, contactor 1 closed, path 2", "V", -1, 30),
		number("divider.voltage_3", "divider test, contactor 1 closed, path 3", "V", -1, 30),
		number("divider.voltage_4", "divider test, both closed", "V", -1, 30),
	}

	HVILStatus     = word("hvil.status", "interlock status", hvilWords...)
	HVILMeasured   = derived(word("hvil.measured", "interlock, by its voltages", hvilWords...))
	HVILOut        = number("hvil.out_voltage", "loop voltage out", "V", -1, 20)
	HVILInternal   = number("hvil.internal_voltage", "loop voltage after the bay connectors", "V", -1, 20)
	HVILLid        = number("hvil.lid_voltage", "loop voltage at the lid", "V", -1, 20)
	HVILIn         = number("hvil.in_voltage", "loop voltage in", "V", -1, 20)
	HVILNodes      = number("hvil.nodes", "configured interlock nodes", "", 0, 6) // 0: HVIL over CAN
	HVILChargePort = word("hvil.charge_port", "charge-port loop", "closed", "open")
	HVILInverter   = [3]ID{
		word("hvil.inverter_rear", "rear drive unit's connector", inverterWords...),
		word("hvil.inverter_front", "front drive unit's connector", inverterWords...),
		word("hvil.inverter_third", "third drive unit's connector", inverterWords...),
	}

	IsolationResistance = number("isolation.resistance", "isolation resistance", "ohm", 0, 1e10)
	IsolationStatus     = word("isolation.status", "isolation flag", "ok", "degraded", "low")
	IsolationLocation   = word("isolation.location", "leak's side, by the car", "none", "internal", "external")
	IsolationAlert      = word("isolation.alert", "isolation alert", "clear", "set")
	IsolationLimit      = derived(number("isolation.limit", "isolation limit", "ohm", 0, 0))
	// The poles against chassis: the negative one is below zero.
	PositiveVoltage    = number("isolation.positive_voltage", "positive pole to chassis", "V", -1100, 1100)
	NegativeVoltage    = number("isolation.negative_voltage", "negative pole to chassis", "V", -1100, 1100)
	PositiveResistance = number("isolation.positive_resistance", "positive pole's resistance", "ohm", 0, 1e10)
	NegativeResistance = number("isolation.negative_resistance", "negative pole's resistance", "ohm", 0, 1e10)
	IsolationMeasured  = derived(number("isolation.measured", "isolation, by the pole voltages", "ohm", 0, 0))
	YCapacitance       = number("isolation.y_capacitance", "Y capacitance", "F", 0, 1e-3)
	TouchEnergy        = derived(number("isolation.touch_energy", "touch energy", "J", 0, 0))
	TouchCurrent       = derived(number("isolation.touch_current", "first current through a body", "A", 0, 0))
	// A pulse monitor's source voltage, and the voltage on its sampling resistor.
	PulseSource = number("isolation.pulse_source", "pulse source", "V", -200, 200)
	PulseSample = number("isolation.pulse_sample", "pulse sample", "V", -200, 200)

	PyroStatus     = word("pyro.status", "pyro fuse", "ok", "blown", "missing")
	PyroResistance = number("pyro.resistance", "pyro squib resistance", "ohm", 0, 1000)

	// The PCS is the converter between link and low-voltage battery.
	PCSState       = word("pcs.state", "PCS", "standby", "support", "precharge", "discharge", "fault")
	PCSVoltage     = number("pcs.voltage", "link voltage at the PCS", "V", -50, 1100)
	PCSCurrent     = number("pcs.lv_current", "PCS output current", "A", -500, 500)
	PCSTemperature = number("pcs.temperature", "PCS temperature", "degC", -50, 150)
	DriveVoltage   = [3]ID{
		number("drive.rear_voltage", "link voltage at the rear drive unit", "V", -50, 1100),
		number("drive.front_voltage", "link voltage at the front drive unit", "V", -50, 1100),
		number("drive.third_voltage", "link voltage at the third drive unit", "V", -50, 1100),
	}
	CompressorState   = word("compressor.state", "compressor", "idle", "running", "fault")
	CompressorVoltage = number("compressor.voltage", "link voltage at the compressor", "V", -50, 1100)
	ShuntCurrent      = number("shunt.current", "shunt current", "A", -2500, 2500)
	ShuntTemperature  = number("shunt.temperature", "shunt temperature", "degC", -50, 200)
	HVCCoilSupply     = number("hvc.coil_voltage", "contactor coil supply", "V", 0, 60)
	HVCReserve        = number("hvc.reserve_voltage", "energy reserve", "V", 0, 60)
	BMSResetBlocked   = word("bms.reset_blocked", "alert that blocks a BMS reset", "clear", "set")
	VehicleSpeed      = number("vehicle.speed", "speed", "km/h", -60, 350)
	VehicleGear       = word("vehicle.gear", "gear", "park", "reverse", "neutral", "drive")
)

func add(s Spec) ID {
	specs = append(specs, s)
	return ID(len(specs) - 1)
}

func number(name, label, unit string, low, high float64) ID {
	return add(Spec{Name: name, Label: label, Unit: unit, Min: low, Max: high})
}

func word(name, label string, words ...string) ID {
	return add(Spec{Name: name, Label: label, Worded: true, Words: words})
}

func derived(id ID) ID {
	specs[id].Derived = true
	return id
}

// Spec describes the reading.
func (id ID) Spec() *Spec { return &specs[id] }

// All describes every reading; the index is its ID.
func All() []Spec { return specs }

// Named finds a reading by its name.
func Named(name string) (ID, bool) {
	i := slices.IndexFunc(specs, func(s Spec) bool { return s.Name == name })
	return ID(i), i >= 0
}
