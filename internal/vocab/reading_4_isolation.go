package vocab

// The readings of the isolation.
var (
	IsolationResistance = number("isolation.resistance", "isolation resistance", "ohm", 0, 1e10)
	IsolationStatus     = word("isolation.status", "isolation flag", OK, Degraded, Low)
	IsolationLocation   = word("isolation.location", "leak's side, by the car", None, Internal, External)
	IsolationAlert      = word("isolation.alert", "isolation alert", Clear, Set)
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
)
