package control

import (
	"hvdiag/internal/sim/circuit"
	"hvdiag/internal/sim/world"
)

// The noise of each kind of sensor, as a standard deviation; about what real Model 3s show.
const (
	HighVoltageNoise = 0.08   // V
	LowVoltageNoise  = 0.02   // V
	LoopNoise        = 0.003  // V
	BrickNoise       = 0.0003 // V
	CurrentNoise     = 0.15   // A
	TemperatureNoise = 0.05   // °C
	PulseNoise       = 0.0003 // V
)

// What the BMS has learned of its battery.
const (
	StateOfHealth    = 93.5                        // %
	LeastCapacity    = circuit.BrickCapacity - 1.4 // Ah
	GreatestCapacity = circuit.BrickCapacity + 1.4 // Ah
)

// gainTolerance is how far a sensor's scale can be out. A real Model 3's pack and link voltages
// differ by 0.14 % with the contactors closed.
const gainTolerance = 0.0015

// Sensors fits sensors to a circuit. Each call fits another, with an error of its own, and returns
// the function that reads it.
type Sensors struct {
	w        *world.World
	hardware *circuit.Circuit
}

// NewSensors returns the sensors of a circuit.
func NewSensors(w *world.World, hardware *circuit.Circuit) Sensors { return Sensors{w, hardware} }

// Fit measures a quantity with an error of scale, and with noise of that deviation.
func (s Sensors) Fit(deviation float64, truth func() float64) func() float64 {
	gain := s.w.Random.Within(gainTolerance)
	return func() float64 {
		x := truth()
		return x + s.w.Noise*(x*gain+deviation*s.w.Random.Bell())
	}
}

// At measures a number that the circuit keeps.
func (s Sensors) At(deviation float64, x *float64) func() float64 {
	return s.Fit(deviation, func() float64 { return *x })
}

// unlessLost has a sensor give no value while the scenario has lost those of its kind.
func (s Sensors) unlessLost(kind string, read func() float64) func() float64 {
	return func() float64 { return world.Choose(s.w.LostSensor == kind, world.NotAvailable, read()) }
}

// HighVoltage measures any voltage of the pack's order.
func (s Sensors) HighVoltage(truth func() float64) func() float64 {
	return s.Fit(HighVoltageNoise, truth)
}

// PackVoltage measures the pack's terminals.
func (s Sensors) PackVoltage() func() float64 {
	return s.unlessLost("pack", s.HighVoltage(s.hardware.Pack.Sensed))
}

// LinkVoltage measures the link.
func (s Sensors) LinkVoltage() func() float64 {
	return s.unlessLost("link", s.At(HighVoltageNoise, &s.hardware.Power.Link))
}

// PackCurrent measures the pack's current; discharge is positive.
func (s Sensors) PackCurrent() func() float64 {
	return s.unlessLost("current", s.At(CurrentNoise, &s.hardware.Pack.Current))
}

// LVVoltage measures the low-voltage battery.
func (s Sensors) LVVoltage() func() float64 {
	return s.unlessLost("lv", s.At(LowVoltageNoise, &s.hardware.Power.LV))
}

// LoopEnd measures an end of the interlock loop.
func (s Sensors) LoopEnd(point *float64) func() float64 { return s.At(LoopNoise, point) }

// LoopTap measures the loop between its ends, which not every controller can.
func (s Sensors) LoopTap(point *float64) func() float64 {
	return s.Fit(LoopNoise, func() float64 { return world.Choose(s.w.LoopSensed, *point, world.NotAvailable) })
}

// Thermometer measures that many degrees over the pack's coolest part.
func (s Sensors) Thermometer(over float64) func() float64 {
	truth := func() float64 { return s.hardware.Pack.Temperature() + over }
	return s.unlessLost("temperature", s.Fit(TemperatureNoise, truth))
}

// Brick measures a brick, counted from 0. It has no error of scale, since one chip measures many.
func (s Sensors) Brick(i int) func() float64 { return func() float64 { return s.readBrick(i) } }

func (s Sensors) readBrick(i int) float64 {
	if s.w.LostSensor == "bricks" {
		return world.NotAvailable
	}
	return s.hardware.Pack.BrickVoltage(i) + s.w.Noise*BrickNoise*s.w.Random.Bell()
}

// Extreme measures the highest brick for a sign of 1 and the lowest for -1, and gives its number.
func (s Sensors) Extreme(sign float64) (voltage, number func() float64) {
	brick := func() int { return s.hardware.Pack.ExtremeBrick(sign) }
	return func() float64 { return s.readBrick(brick()) }, func() float64 { return float64(brick() + 1) }
}
