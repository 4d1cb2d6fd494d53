package catalogue

import (
	"cmp"
	"slices"

	"hvdiag/internal/vocab"
)

// mendable are the findings whose trouble codes may be cleared. They are named one by one, so that a new one is kept
// until it is added here. A weld is not among them, nor a sign of one: a link that is slow to fall or quick to rise.
var mendable = []vocab.Code{
	vocab.HVILOpen, vocab.HVILCurrentSource, vocab.HVILNodeCount, vocab.HVILChargePortOpen,
	vocab.IsolationLow, vocab.IsolationDegraded,
	vocab.ContactorBlocked, vocab.ContactorStuckOpen, vocab.ContactorDroppedOut,
	vocab.PrechargeNoRise, vocab.PrechargeStalled, vocab.PrechargeRepeated,
	vocab.BatteryBrickOvervoltage, vocab.BatteryBrickUndervoltage, vocab.BatteryImbalance, vocab.BatteryTemperature,
	vocab.BatterySenseHarness, vocab.BatteryOverLimit, vocab.LVLow, vocab.ECUSilent,
}

// Clearable reports whether the trouble code may be cleared once its cause is mended. One that tells of a crash may
// not, nor a fault of unknown kind, nor whatever else is wrong with a contactor, since that may be a weld.
func (e *Entry) Clearable() bool {
	switch like := cmp.Or(e.Joins, e.Near); {
	case e.Effect == vocab.EffectShutDown:
		return false
	case like != "":
		return slices.Contains(mendable, like)
	}
	return e.Rank != Fault && e.Part != vocab.PartContactors
}
