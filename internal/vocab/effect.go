package vocab

// Effect is what a finding does to the car.
type Effect string

// The effects.
const (
	EffectNone       Effect = "none"
	EffectLessCharge Effect = "less_charge"
	EffectLessPower  Effect = "less_power"
	EffectNoRestart  Effect = "no_restart"
	EffectPowerOff   Effect = "power_off"
	EffectShutDown   Effect = "shut_down"
)

// Effects lists them from the least to the worst.
var Effects = []Effect{EffectNone, EffectLessCharge, EffectLessPower, EffectNoRestart, EffectPowerOff, EffectShutDown}

var effectWords = map[Effect]string{
	EffectLessCharge: "charging is limited or blocked",
	EffectLessPower:  "the car has less power",
	EffectNoRestart:  "the car will not start again",
	EffectPowerOff:   "the car powers down",
	EffectShutDown:   "the car shuts down at once",
}

// Plain says what happens to the car, or returns "" if nothing does.
func (e Effect) Plain() string { return effectWords[e] }
