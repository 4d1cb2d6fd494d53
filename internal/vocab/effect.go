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
