package sim

// The noise of each kind of sensor, as a standard deviation; about what real Model 3s show.
const (
	highVoltageNoise = 0.08   // V
	lowVoltageNoise  = 0.02   // V
	loopNoise        = 0.003  // V
	brickNoise       = 0.0003 // V
	currentNoise     = 0.15   // A
	temperatureNoise = 0.05   // °C
	pulseNoise       = 0.0003 // V
)

// What the BMS has learned of its battery.
const (
	stateOfHealth  = 93.5 // %
	capacitySpread = 1.4  // Ah either way
)

// Each call below fits another sensor, with an error of its own.

func (v *vehicle) highVoltage(truth func() float64) func() float64 {
	return v.sensor(highVoltageNoise, truth)
}

func (v *vehicle) packVoltage() func() float64 { return v.highVoltage(at(&v.pack.voltage)) }
func (v *vehicle) linkVoltage() func() float64 { return v.highVoltage(at(&v.power.link)) }
func (v *vehicle) packCurrent() func() float64 { return v.sensor(currentNoise, at(&v.pack.current)) }
func (v *vehicle) lvVoltage() func() float64   { return v.sensor(lowVoltageNoise, at(&v.power.lv)) }

// loopTap measures the loop between its ends, which not every controller can.
func (v *vehicle) loopTap(point *float64) func() float64 {
	return v.sensor(loopNoise, func() float64 { return choose(v.LoopSensed, *point, notAvailable) })
}

// thermometer measures that many degrees over the pack's coolest part.
func (v *vehicle) thermometer(over float64) func() float64 {
	return v.sensor(temperatureNoise, func() float64 { return v.temperature() + over })
}

// brickSensor has no error of scale, since one chip measures many bricks.
func (v *vehicle) brickSensor(brick func() int) func() float64 {
	return func() float64 { return v.brickVoltage(brick()) + v.Noise*brickNoise*v.random.bell() }
}

// extreme measures the highest brick for a sign of 1 and the lowest for -1, and gives its number.
func (v *vehicle) extreme(sign float64) (voltage, number func() float64) {
	brick := func() int { return v.extremeBrick(sign) }
	return v.brickSensor(brick), func() float64 { return float64(brick() + 1) }
}

func (v *vehicle) voltageLimits() (low, high func() float64) {
	return constant(brickEmpty * float64(v.Bricks)), constant(v.brickFull() * float64(v.Bricks))
}
