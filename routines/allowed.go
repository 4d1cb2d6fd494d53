package routines

import (
	"slices"

	"hvdiag/internal/vocab"
)

// This file holds every decision to let a routine run under a fault. Codes are named one by one, never by their area,
// so that a new one is refused until it is added here. A routine's other guards apply all the same.

// The findings that only say that another fault has had its effect.
const (
	bmsCloseFailure vocab.Code = "alert.BMS_a083_SW_Ctr_Close_Failure"
	hvpCloseFailure vocab.Code = "alert.HVP_w049_packCtrCloseFailed"
)

// faults is a list of finding codes.
type faults []vocab.Code

var (
	consequences = faults{vocab.ContactorNotClosing, vocab.ControllerFault, bmsCloseFailure, hvpCloseFailure}

	block = faults{vocab.ContactorBlocked}
	leak  = faults{vocab.IsolationLow}
	weld  = faults{vocab.ContactorWelded}

	// A failed close stays on record until the next close, and that cannot come while the block stands.
	failedClose = faults{
		vocab.PrechargeNoRise, vocab.PrechargeStalled, vocab.PrechargeClosedEarly,
		vocab.ContactorStuckOpen, vocab.ContactorDroppedOut,
		vocab.ContactorNotClosing, bmsCloseFailure, hvpCloseFailure,
	}

	loopInController = faults{vocab.HVILCurrentSource, vocab.HVILNoSupply}
	loopInPack       = faults{vocab.HVILInternalOpen, vocab.HVILLidOpen}
	loopInDriveUnit  = faults{vocab.HVILInverterOpen, vocab.HVILInverterMissing}
	loopFaults       = slices.Concat(loopInController, loopInPack, loopInDriveUnit, faults{
		vocab.HVILOpen, vocab.HVILVehicleOpen, vocab.HVILVehicleOrLidOpen, vocab.HVILNodeCount, vocab.HVILSlowDischarge,
	})

	brickFaults = faults{vocab.BatteryBrickOvervoltage, vocab.BatteryBrickUndervoltage, vocab.BatterySenseHarness}

	// A Tesla's alerts about a part that is to be replaced. None is a crash, an arc, heat or a fired fuse.
	packAlerts = alerts("BMS_a050_SW_Brick_Voltage_MIA", "BMS_a068_CAC_Imbalance_Limp",
		"BMS_a079_Max_Charge_Level_Exceeded",
		"BMS_a098_SW_BMB_Data_Integrity_Loss", "BMS_a106_SW_All_Module_Tsense", "BMS_a107_SW_Stack_Voltage_MIA",
		"BMS_a117_SW_Delta_SOC_Weak_Short", "BMS_a119_Fast_Open_Vsh_Detected", "BMS_a146_SW_Brick_Overdischarged",
		"BMS_d265_replaceBatteryPack", "BMS_d272_batteryPackSensorCommsLost", "HVP_w011_PrimaryBmbMiaFault",
		"HVP_w028_PackVoltMismatchFault", "HVP_w065_FastOpenVshDetected")
	shuntAlerts = alerts("BMS_a128_SW_shunt_MIA",
		"BMS_d274_packCurrentSensorACircuitFailure", "HVP_w020_ShuntHwMiaFault")
	hvcAlerts = alerts("BMS_a144_Hvp_Config_Mismatch", "BMS_a158_SW_HVP_HVI_Comms", "BMS_d270_hvpCommsLost")
	// This is the count of past leaks that clear-isolation resets.
	leakCount = alerts("BMS_a172_SW_Isolation_Failure_In_Drive_Warning")
)

func alerts(names ...vocab.Word) (codes faults) {
	for _, name := range names {
		codes = append(codes, vocab.AreaAlert.Code(name))
	}
	return codes
}

// mendable are the faults that refuse no routine once they have gone: the known causes of a block, whose repair the
// bus shows. Any other, such as a weld or a crash signal, has not healed just because it no longer shows.
var mendable = slices.Concat(consequences, block, leak, failedClose, loopFaults, brickFaults,
	shuntAlerts, hvcAlerts, leakCount,
	faults{vocab.BatteryTemperature, vocab.BatteryStackOpen, vocab.PyroBlown, vocab.PyroMissing})

// runsUnder has the faults that may be present while a routine runs. One that is not here runs under none.
var runsUnder = map[string]faults{
	// The leak is then only the car's stored alert: other guards need the reading to be good.
	"clear-blocked-contactors": slices.Concat(block, failedClose, leak),
	// Which trouble codes it may clear is decided where their meanings are: see Clearable in diag's catalogue.
	clearCodesName:    slices.Concat(block, failedClose, leak, faults{vocab.PrechargeRepeated}),
	"clear-isolation": slices.Concat(leak, leakCount, block),
	// It is there to find the leak that blocked the car.
	"feim": slices.Concat(leak, leakCount, block),
	// It finds the loop's faults with no high voltage, and must come before feim and weld-test on an idle car.
	"force-hvil": slices.Concat(loopFaults, block, failedClose, leak, leakCount, weld),
	// These are the signs of a contactor that is welded or does not conduct.
	"weld-test": slices.Concat(weld, faults{vocab.ContactorStuckOpen, vocab.PrechargeClosedEarly,
		vocab.HVILSlowDischarge}),
	// A restart is the cure for a controller that has hung.
	"reset-bms": {vocab.ControllerFault, vocab.ContactorNotClosing},

	// A part is replaced under the faults that leave with it, and the block that they have caused.
	"replace-hvc":   slices.Concat(block, failedClose, loopInController, hvcAlerts, faults{vocab.ControllerFault}),
	"replace-shunt": slices.Concat(block, shuntAlerts),
	"replace-battery": slices.Concat(block, failedClose, weld, leak, loopInController, loopInPack, brickFaults,
		packAlerts, faults{vocab.BatteryStackOpen, vocab.PyroMissing, vocab.ControllerFault}),
	"replace-drive-unit": slices.Concat(block, failedClose, leak, loopInDriveUnit),
	"replace-inverter":   slices.Concat(block, failedClose, leak, loopInDriveUnit),
}

// needsSight has the routines that can bring high voltage up. A sensor that is lost refuses them, though it is only a
// warning, since it could hide a fault.
var needsSight = []string{clearBlockName, clearCodesName, "clear-isolation", "feim", weldTestName}

// runsUnderAny has the routines that no fault refuses, each with its reason.
var runsUnderAny = map[string]string{
	identifyName:      "it only reads",
	backupName:        "it only reads",
	"open-contactors": "it only removes voltage",
}
