package routines

import (
	"slices"

	"hvdiag/internal/vocab"
)

// This file holds every decision to let a routine run under a fault. Codes are named one by one, never by their area,
// so that a new one is refused until it is added here. A routine's other guards apply all the same.

// The findings that only say that another fault has had its effect.
const (
	notClosing      vocab.Code = "contactor.not_closing"
	controllerFault vocab.Code = "controller.fault"
	bmsCloseFailure vocab.Code = "alert.BMS_a083_SW_Ctr_Close_Failure"
	hvpCloseFailure vocab.Code = "alert.HVP_w049_packCtrCloseFailed"
)

// faults is a list of finding codes.
type faults []vocab.Code

var (
	consequences = faults{notClosing, controllerFault, bmsCloseFailure, hvpCloseFailure}

	block = faults{vocab.ContactorBlocked}
	leak  = faults{vocab.IsolationLow}
	weld  = faults{vocab.ContactorWelded}

	// A failed close stays on record until the next close, and that cannot come while the block stands.
	failedClose = faults{
		vocab.PrechargeNoRise, vocab.PrechargeStalled, vocab.PrechargeClosedEarly,
		vocab.ContactorStuckOpen, vocab.ContactorDroppedOut, notClosing, bmsCloseFailure, hvpCloseFailure,
	}

	loopInController = faults{vocab.HVILCurrentSource, vocab.HVILNoSupply}
	loopInPack       = faults{vocab.HVILInternalOpen, vocab.HVILLidOpen}
	loopInDriveUnit  = faults{vocab.HVILInverterOpen, vocab.HVILInverterMissing}
	loopFaults       = slices.Concat(loopInController, loopInPack, loopInDriveUnit, faults{
		vocab.HVILOpen, vocab.HVILVehicleOpen, vocab.HVILVehicleOrLidOpen, vocab.HVILNodeCount, vocab.HVILSlowDischarge,
	})

	brickFaults = faults{vocab.BatteryBrickOvervoltage, vocab.BatteryBrickUndervoltage, vocab.BatterySenseHarness}
)

// mendable are the faults that refuse no routine once they have gone: the known causes of a block, whose repair the
// bus shows. Any other, such as a weld or a crash signal, has not healed just because it no longer shows.
var mendable = slices.Concat(consequences, block, leak, failedClose, loopFaults, brickFaults,
	faults{vocab.BatteryTemperature, vocab.PyroBlown, vocab.PyroMissing})

// runsUnder has the faults that may be present while a routine runs. One that is not here runs under none.
var runsUnder = map[string]faults{
	// The leak is then only the car's stored alert: other guards need the reading to be good.
	"clear-blocked-contactors": slices.Concat(block, failedClose, leak),
	"clear-isolation":          slices.Concat(leak, block),
	// It is there to find the leak that blocked the car.
	"feim": slices.Concat(leak, block),
	// It finds the loop's faults with no high voltage, and must come before feim and weld-test on an idle car.
	"force-hvil": slices.Concat(loopFaults, block, failedClose, leak, weld),
	// These are the signs of a contactor that is welded or does not conduct.
	"weld-test": slices.Concat(weld, faults{vocab.ContactorStuckOpen, vocab.PrechargeClosedEarly, vocab.HVILSlowDischarge}),
	// A restart is the cure for a controller that has hung.
	"reset-bms": {controllerFault, notClosing},

	// A part is replaced under the faults that leave with it, and the block that they have caused.
	"replace-hvc":   slices.Concat(block, failedClose, loopInController, faults{controllerFault}),
	"replace-shunt": block,
	"replace-battery": slices.Concat(block, failedClose, weld, leak, loopInController, loopInPack, brickFaults,
		faults{vocab.PyroMissing, controllerFault}),
	"replace-drive-unit": slices.Concat(block, failedClose, leak, loopInDriveUnit),
	"replace-inverter":   slices.Concat(block, failedClose, leak, loopInDriveUnit),
}

// runsUnderAny has the routines that no fault refuses, each with its reason.
var runsUnderAny = map[string]string{
	identifyName:      "it only reads",
	backupName:        "it only reads",
	"open-contactors": "it only removes voltage",
}
