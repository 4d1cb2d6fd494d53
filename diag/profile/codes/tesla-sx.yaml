# Alerts of the Model S and X up to 2020. No layout on the bus is published, so they can only be looked up.
# Ranks, effects, causes and steps are model-labelled, not Tesla's.
version: 1
title: Tesla Model S/X up to 2020
known: maker
rank: fault
effect: no_restart
codes:
  - {code: BMS_f036_SW_HVIL, joins: hvil.open, means: "The interlock's voltage is too low for its nodes, or near that of an open loop",
     causes: [a connector, a cover switch, the first-responder loop]}
  - check: isolation
    part: battery
    causes: [coolant in the rear drive unit, the battery's coolant heater, the cabin heater, the compressor, water in the pack]
    steps: ["Test the insulation of the coolant heater, the cabin heater, the compressor and the drive units, one by one."]
    codes:
      - {code: BMS_w027_SW_Drive_Iso_Repeated, joins: isolation.low, means: "Isolation was lost in many drives, and the car will not start until that count is reset"}
      - {code: BMS_w035_SW_Isolation, joins: isolation.low, means: "Isolation is low with the contactors closed, inside or outside the pack"}
      - {code: BMS_f123_SW_Internal_Isolation, joins: isolation.low, detail: {location: internal}, causes: [water or coolant in the pack],
         means: "Isolation is low with the contactors open, so inside the pack"}
      - {code: BMS_f151_SW_external_isolation, joins: isolation.low, means: Isolation is low with the contactors closed}
      - {code: BMS_f142_SW_Isolation_Degradatio, joins: isolation.degraded, means: "Isolation is low, but the car can still be used"}
      - {code: BMS_f158_SW_Low_Isolation_Wrn, rank: warning, effect: none, near: isolation.low, means: Isolation dipped several times in a short while}
      - {code: BMS_f172_SW_Drive_Iso_Warning, rank: warning, near: isolation.low, means: Isolation was low in several drives}
      - {code: BMS_w034_SW_Isolation_Sensor, means: The isolation monitor failed its own test, causes: [moisture, the BMS's board],
         steps: ["Look for water in the pack, and measure the isolation with an insulation tester."]}
  - check: contactors
    part: contactors
    codes:
      - {code: BMS_f011_HW_Illegal_Ctr_Req, means: The hardware refuses to close the contactors, causes: [another fault], steps: [Mend the other alerts first.]}
      - {code: BMS_f026_SW_Ctrs_Disabled, joins: contactor.blocked, causes: [an earlier fault of a contactor, too much current],
         means: The contactors are locked open until a service tool clears them}
      - near: contactor.stuck_open
        causes: [a welded or broken contactor]
        steps: ["Check the low-voltage battery and the coils' supply, then test the contactor."]
        codes:
          - {code: BMS_f037_SW_Pos_Contactor, means: The positive contactor did not close within 2 s}
          - {code: BMS_f038_SW_Neg_Contactor, means: The negative contactor did not close within 2 s}
      - {code: BMS_f152_SW_pos_contactor_welded, known: name, joins: contactor.welded, detail: {contactor: positive}, means: The positive contactor is welded}
      - {code: BMS_f153_SW_neg_contactor_welded, known: name, joins: contactor.welded, detail: {contactor: negative}, means: The negative contactor is welded}
      - {code: BMS_w161_SW_Contactor_Stress, rank: warning, effect: none, means: The contactors' estimated wear has passed its warning level,
         causes: [age, hard use], steps: [Plan to replace the contactors.]}
  - check: precharge
    part: contactors
    causes: [a short or a load on the link, the precharge resistor]
    steps: ["With the car powered down and proved dead, measure the resistance across the link. If it is low, unplug the loads one by one."]
    codes:
      - {code: BMS_f031_SW_Precharge_Res_Hot, near: precharge.repeated, means: The precharge resistor is too hot after repeated closing,
         causes: [something makes the contactors cycle], steps: ["Let it cool, then find out why the contactors do not stay closed."]}
      - {code: BMS_f063_SW_Precharge_Failure, near: precharge.stalled, means: Precharge failed}
      - {code: BMS_w073_SW_Unexpctd_HV_Sys_Bhvr, near: precharge.stalled, means: The link behaved oddly during precharge}
      - {code: BMS_f086_SW_Not_Ok_To_Precharge, means: Another condition forbids precharge, causes: [another fault], steps: [Mend the other alerts first.]}
      - {code: BMS_f149_SW_precharge_too_short, near: precharge.too_fast, means: The link rose too quickly, causes: [a drive unit is not connected],
         steps: [Check each drive unit's high-voltage connection and fuse.]}
  - check: battery
    part: battery
    codes:
      - {code: BMS_f003_HW_Module_Alarm, means: A module has raised its alarm line, causes: [a fault in a module, a very flat 12 V battery],
         steps: ["Charge the 12 V battery first. If the alarm stays, look at each module's bricks and temperatures."]}
      - {code: BMS_u008_limpMode, rank: warning, effect: less_power, means: Power is reduced because of another condition,
         causes: ["another fault, often isolation that was low in a drive"], steps: [Mend the other alerts first.]}
      - {code: BMS_u029_dSoc_Limiting, known: repairer, rank: warning, effect: less_charge, near: battery.imbalance, means: Charging is capped,
         causes: [a brick that discharges itself or is weak, "less often, a fault in its sense wire"],
         steps: ["Find the lowest brick, and measure it again after a day. Clearing the alert does not mend it."]}
      - {code: BMS_f107_SW_Cell_Voltage_Sensor, known: name, near: battery.sense_harness, means: The sensing of a brick's voltage is faulty,
         causes: [a corroded sense tab, a failed brick monitor], steps: ["Look for one brick that reads high beside one that reads low, and check their sense tab."]}
