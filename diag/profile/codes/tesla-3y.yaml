# Alerts of the Model 3/Y. Ranks, effects, causes and steps are model-labelled, not Tesla's.
# docs/vehicles.md credits the sources of the names, the meanings and the log layouts.
version: 1
title: Tesla Model 3/Y
known: name
same: {DIR: DI, DIF: DI, DIS: DI}   # rear, front and third drive unit
codes:
  # ---- The interlock ----
  - part: hvil
    check: hvil
    codes:
      - joins: hvil.open
        codes:
          - {code: BMS_a036_SW_HvpHvilFault, means: The HV processor reports an interlock fault}
          - {code: BMS_d259_highVoltageInterlockFailure, means: The interlock loop has failed}
          - code: HVP_w026_HvilFault
            means: The interlock loop has a fault
            log:
              - {is: interlock status code, at: 16, bits: 4}
              - {is: loop voltage in, at: 24, bits: 8, times: 0.04, unit: V}
              - {is: loop voltage out, at: 32, bits: 8, times: 0.04, unit: V}
              - {is: loop voltage after the bay connectors, at: 40, bits: 8, times: 0.04, unit: V, none: [255]}
              - {is: loop voltage at the rear inverter, at: 48, bits: 8, times: 0.04, unit: V, none: [255]}
              - {is: loop voltage at the front inverter, at: 56, bits: 8, times: 0.04, unit: V, none: [255]}
      - joins: hvil.charge_port_open
        codes:
          - {code: BMS_d260_chargePortInterlockFailure, means: The charge port's interlock has failed}
          - {code: HVP_w038_CpilFault, means: The charge port's interlock loop has a fault}
      - code: HVP_w067_HvilCalNodeMismatch
        means: The controller is set for one kind of interlock, and the car for another
        rank: fault
        effect: no_restart
        part: hvc
        causes: [a pack or HV controller from a car of another build]
        steps: ["Compare the pack's part number with the car's build, then install the car's firmware again."]
        log:
          - {is: controller's interlock, at: 16, bits: 2, words: &loop_kinds {1: wired, 2: over CAN}}
          - {is: car's interlock, at: 18, bits: 2, words: *loop_kinds}
      - rank: warning
        effect: less_charge
        part: charge_port
        after: [hvil.charge_port_open, CP_a009]
        causes: [the cover was not put back, its sensor has failed]
        steps: ["Check that the cover on the back of the charge port is fitted and latched, then test its sensor."]
        codes:
          - code: CP_a009_coverOpen
            means: The cover behind the charge port is open, which stops charging
            log:
              - {is: first cover sensor, at: 40, bits: 3, words: &cover {0: closed, 1: open, 2: shorted, 3: shorted}}
              - {is: second cover sensor, at: 43, bits: 3, words: *cover}
          - {code: CP_a163_coverOpenDcChgBlocked, means: "The charge port's cover is open, which stops DC charging"}
          - {code: CP_a173_coverOpenAcChgBlocked, means: "The charge port's cover is open, which stops AC charging"}
      - part: rear_drive
        after: [hvil.]
        near: hvil.inverter_open
        causes: [the drive unit's high-voltage connector is not home, the loop is open somewhere else]
        steps: ["With the car powered down and proved dead, check that drive unit's high-voltage connector and its interlock pins."]
        codes:
          - {code: DI_a012_hvilNotClosed, rank: fault, effect: power_off, means: A drive unit's interlock is not closed}
          - {code: DI_a007, also: [DI_a007_hwHvilNotPresent], normal_when_off: true, rank: warning, effect: no_restart,
             means: A drive unit sees no interlock current}
          - {code: DI_a086, also: [DI_a086_hvilNotPresent], normal_when_off: true, rank: warning, effect: no_restart,
             means: A drive unit sees no interlock}
      - code: BMS_a094_SW_Drive_Inverter_MIA
        means: The BMS cannot hear a drive unit
        rank: warning
        effect: no_restart
        after: [lv., hvil.inverter_missing]
        causes: [the inverter has no low-voltage supply, its CAN wiring is broken]
        steps: ["Check the drive unit's low-voltage supply, ground and logic connector, then its CAN wiring."]

  # ---- Isolation ----
  - part: battery
    check: isolation
    causes: ["coolant or water in a drive unit, the heater, the compressor or the charge port", a chafed high-voltage cable, water in the pack]
    codes:
      - joins: isolation.low
        codes:
          - code: BMS_a027_SW_Repeated_Isolation_Failure_In_Drive
            means: Isolation has failed in many drives
            log: &drives [{is: drives with a failure, at: 16, bits: 8}]
          - {code: BMS_a034_SW_Passive_Isolation, means: The poles' voltages to chassis show a leak}
          - code: BMS_a035_SW_Isolation
            means: Isolation is under its limit
            log: &isolation_test
              - {is: isolation resistance, at: 16, bits: 9, times: 10000, unit: ohm}
              - {is: test, at: 25, bits: 3, words: &tests {1: normal, 2: FEIM on the negative pole, 3: FEIM on the positive pole, 4: settling}}
              - {is: bridge voltage 1, at: 28, bits: 9, unit: V}
              - {is: bridge voltage 2, at: 37, bits: 9, unit: V}
              - {is: bridge voltage 3, at: 46, bits: 9, unit: V}
              - {is: bridge voltage 4, at: 55, bits: 9, unit: V}
          - detail: {location: internal}
            causes: [water or coolant in the pack]
            codes:
              - code: BMS_a123_SW_Internal_Isolation
                means: Isolation is low inside the pack
                log:
                  - {is: isolation resistance, at: 40, bits: 10, times: 10000, unit: ohm}
                  - {is: positive pole to chassis, at: 32, bits: 8, times: 4, unit: V}
                  - {is: negative pole to chassis, at: 56, bits: 8, signed: true, times: 4, unit: V}
              - {code: BMS_d257_internalIsolationFault, means: Isolation is low inside the pack}
          - detail: {location: external}
            causes: ["coolant or water in a drive unit, the heater, the compressor or the charge port", a chafed high-voltage cable]
            codes:
              - code: BMS_a151_SW_external_isolation
                means: Isolation is low once the contactors are closed
                known: maker
                log:
                  - {is: positive pole's resistance, at: 32, bits: 10, times: 10000, unit: ohm}
                  - {is: negative pole's resistance, at: 42, bits: 10, times: 10000, unit: ohm}
              - {code: BMS_d258_externalIsolationFault, means: Isolation is low outside the pack}
      - joins: isolation.degraded
        codes:
          - code: BMS_a142_SW_Isolation_Degradation
            means: "Isolation is low, but the car can still be used"
            known: maker
            log: [{is: isolation resistance, at: 16, bits: 10, times: 10000, unit: ohm}, {is: test, at: 32, bits: 3, words: *tests}]
          - {code: BMS_d287_systemIsolationWarning, means: Isolation is near its limit}
      - code: BMS_a172_SW_Isolation_Failure_In_Drive_Warning
        means: "Isolation has failed in several drives, and the car may not start again"
        known: maker
        rank: fault
        effect: no_restart
        after: [isolation.low]
        near: isolation.low
        steps: [Record a drive in the wet and watch when the isolation falls., "Test the insulation of each drive unit, the heater and the compressor."]
        log: *drives
      - effect: less_charge
        part: charge_port
        after: [isolation.low]
        causes: [the charger or its cable, a wet charge port, a leak in the car itself]
        steps: ["Dry the charge port, and try another charger.", "If it comes back, measure the car's own isolation with no charger on it."]
        codes:
          - {code: BMS_a152_Isolation_In_Dc_Charge, known: maker, rank: fault, log: *isolation_test,
             means: "Isolation fell too low during DC charging, which was stopped"}
          - {code: CP_a090_ccsEvseLowIso, rank: warning, means: A CCS charger reports low isolation}
      - causes: [water has got into the pack, the port or its switch is damaged]
        steps: ["Look for damage under the pack, and for liquid at its flood ports.", Measure the isolation with the contactors open.]
        codes:
          - {code: BMS_a037_SW_Flood_Port_Open, known: maker, rank: warning, means: The switch of one of the pack's flood ports reads open}
          - {code: BMS_a124_Battery_Coolant_Flood, rank: fault, effect: no_restart, means: There is coolant inside the pack,
             causes: [a coolant leak inside the pack],
             steps: ["Do not charge the car, and park it outside, away from anything that can burn.", Check the coolant's level and test the pack's cooling circuit for pressure.]}
      - code: BMS_a087_SW_Feim_Test_Blocked
        means: The car could not run FEIM
        rank: warning
        effect: no_restart
        after: [lv., hvil., isolation.low, contactor.welded]
        causes: [an open interlock, a weak low-voltage battery, a welded contactor]
        steps: ["Mend the other findings, then run FEIM again."]
      - code: CP_a206_peToChassisDisconnected
        means: The charge port's earth is not joined to the body
        rank: fault
        effect: less_charge
        part: charge_port
        causes: [the earth strap was left off or has corroded]
        steps: [Do not charge the car., Measure the resistance from the charge port's earth pin to the body.]
      - code: VCFRONT_a161_compressorSelfFault
        means: The compressor reports a fault of its own
        rank: warning
        part: compressor
        causes: [a failed compressor]
        steps: ["Test the compressor's insulation, and its resistance across the link."]

  # ---- Contactors ----
  - part: contactors
    check: contactors
    codes:
      - joins: contactor.blocked
        detail: {set: pack}
        codes:
          - code: BMS_a081_SW_Ctr_Close_Blocked
            means: Other alerts keep the BMS from closing the contactors
            log:
              - {is: blocked by, at: 20, bits: 9, names: BMS_a}
              - {is: also blocked by, at: 29, bits: 9, names: BMS_a}
          - code: HVP_w041_packCtrCloseBlocked
            means: The HV processor refuses to close the pack contactors for as long as the cause lasts
            known: maker
            log:
              - {is: blocked by, at: 16, names: HVP_w007}
              - {is: blocked by, at: 17, names: HVP_w006}
              - {is: blocked by, at: 18, names: HVP_w005}
              - {is: blocked by, at: 19, names: HVP_w009}
              - {is: blocked by, at: 20, names: HVP_w008}
              - {is: blocked by, at: 21, names: HVP_w010}
              - {is: blocked by, at: 22, names: HVP_w004}
              - {is: blocked by, at: 23, names: HVP_w035}
              - {is: blocked by, at: 25, names: HVP_w011}
              - {is: blocked by, at: 26, names: HVP_w026}
              - {is: blocked by, at: 28, names: HVP_w020}
              - {is: blocked by, at: 30, names: HVP_w028}
              - {is: blocked by, at: 35, names: HVP_w021}
              - {is: blocked by, at: 36, names: HVP_w045}
          - {code: HVP_w042_fcCtrCloseBlocked, detail: {set: fastcharge}, means: The HV processor refuses to close the fast-charge contactors}
      - joins: contactor.welded
        codes:
          - code: BMS_a165_SW_Pack_Partial_Weld
            means: One pack contactor is welded
            known: maker
            detail: {set: pack}
            log: &weld
              - {is: pack's positive pole, at: 16, bits: 12, signed: true, times: 0.25, unit: V}
              - {is: pack's negative pole, at: 28, bits: 12, signed: true, times: 0.25, unit: V}
              - {is: link's positive pole, at: 40, bits: 12, signed: true, times: 0.25, unit: V}
              - {is: link's negative pole, at: 52, bits: 12, signed: true, times: 0.25, unit: V}
          - {code: BMS_a166_SW_Pack_Full_Weld, detail: {set: pack, contactor: both}, log: *weld, means: Both pack contactors are welded}
          - {code: BMS_a167_SW_FC_Partial_Weld, detail: {set: fastcharge}, means: One fast-charge contactor is welded}
          - {code: BMS_a168_SW_FC_Full_Weld, detail: {set: fastcharge, contactor: both}, means: Both fast-charge contactors are welded}
          - {code: BMS_a169_SW_FC_Pack_Weld, detail: {set: pack}, means: Pack and fast-charge contactors are welded}
          - {code: BMS_d276_packPosContactorAStuckClosed, detail: {set: pack, contactor: positive}, means: The positive pack contactor is stuck closed}
          - {code: BMS_d278_packNegContactorAStuckClosed, detail: {set: pack, contactor: negative}, means: The negative pack contactor is stuck closed}
          - {code: BMS_d280_fastChargePosContactorAStuckClosed, detail: {set: fastcharge, contactor: positive},
             means: The positive fast-charge contactor is stuck closed}
          - {code: BMS_d283_fastChargeNegContactorAStuckClosed, detail: {set: fastcharge, contactor: negative},
             means: The negative fast-charge contactor is stuck closed}
      - joins: contactor.dropped_out
        codes:
          - code: HVP_w039_PackContactorFellOpen
            means: A closed pack contactor dropped out
            known: maker
            log: [{is: positive contactor dropped out, at: 16}, {is: negative contactor dropped out, at: 17}]
          - {code: HVP_w040_FcContactorFellOpen, means: A closed fast-charge contactor dropped out}
      - rank: fault
        effect: no_restart
        after: [lv., HVP_w024, HVP_w035]
        causes: [a weak low-voltage supply, the coil's wiring, a worn contactor]
        steps:
          - Measure the low-voltage battery while the car tries to close.
          - "With the car powered down and proved dead, check the coils' connector, and measure each coil's resistance."
        codes:
          - {code: BMS_a085_SW_Pack_Contactor_Mismatch, means: The pack contactors are not in the state that was asked for,
             after: [lv., hvil., contactor., HVP_w035]}
          - {code: BMS_a163, also: [BMS_a163_SW_Contactor_Mismatch],
             means: The contactors are not in the state that was asked for}
          - {code: BMS_d275_packPosContactorACircuitFailure, means: The positive pack contactor's circuit has failed}
          - {code: BMS_d277_packNegContactorACircuitFailure, means: The negative pack contactor's circuit has failed}
          - code: HVP_w035_packContHwFault
            means: "The circuit of the pack contactors' coils has a fault, which blocks closing"
            log: &coil
              - {is: coil supply, at: 16, bits: 16, times: 0.1, unit: V}
              - {is: coil current, at: 32, bits: 16, times: 0.1, unit: A}
          - after: &stops_closing [lv., hvil., isolation.low, precharge., contactor., pyro., PCS_a043, PCS_a045, PCS_a046, PCS_a081, HVP_w035]
            causes: [a precharge that failed, a link with no capacitor or drive unit on it, a weak low-voltage supply, the coil's wiring, a worn contactor]
            steps:
              - Measure the low-voltage battery while the car tries to close.
              - "Check that a drive unit is connected: the car will not close onto a link with no capacitor on it."
              - "With the car powered down and proved dead, check the coils' connector, and measure each coil's resistance."
            codes:
              - {code: BMS_a083_SW_Ctr_Close_Failure, means: The pack contactors failed to close}
              - code: HVP_w049_packCtrCloseFailed
                means: The pack contactors failed to close
                log: &closing
                  - {is: coil supply, at: 16, bits: 16, times: 0.1, unit: V}
                  - {is: coil current, at: 32, bits: 16, times: 0.1, unit: A}
                  - {is: positive contactor, at: 48, bits: 3,
                     words: &pole {1: open, 2: precharge, 3: blocked, 4: pulled in, 5: opening, 6: closed, 7: welded}}
                  - {is: negative contactor, at: 51, bits: 3, words: *pole}
          - rank: warning
            effect: less_charge
            part: fastcharge
            codes:
              - {code: BMS_a086_SW_FC_Contactor_Mismatch, known: maker, means: "The fast-charge contactors opened by themselves, which stops DC charging"}
              - {code: BMS_a160_SW_FC_Ctr_Clean_Failed, rank: info, means: The cleaning of the fast-charge contacts failed}
              - {code: BMS_d279_fastChargePosContactorACircuitFailure, means: The positive fast-charge contactor's circuit has failed}
              - {code: BMS_d281_fastChargePosContactorAStuckOpen, means: The positive fast-charge contactor will not close}
              - {code: BMS_d282_fastChargeNegContactorACircuitFailure, means: The negative fast-charge contactor's circuit has failed}
              - {code: BMS_d284_fastChargeNegContactorAStuckOpen, means: The negative fast-charge contactor will not close}
              - {code: HVP_w033_fcContHwFault, log: *coil, means: The circuit of the fast-charge contactors' coils has a fault}
              - {code: HVP_w050_fcCtrCloseFailed, log: *closing, means: The fast-charge contactors failed to close}
      - rank: fault
        effect: no_restart
        after: [contactor.welded]
        near: contactor.welded
        causes: [a welded contactor, current that was still flowing]
        steps:
          - "Treat every high-voltage part as live, even with the car off, until a meter proves it dead."
          - "Measure across each contactor, by the maker's procedure."
        codes:
          - code: HVP_w056_contactorFailedToOpen
            means: A contactor did not open when it was told to. Treat the link as live
            log:
              - {is: reason, at: 16, bits: 2, words: {0: no current reading, 1: high current, 2: weld}}
              - {is: current, at: 24, bits: 16, signed: true, times: 0.1, unit: A}
              - {is: positive contactor, at: 40, bits: 3, words: *pole}
              - {is: negative contactor, at: 43, bits: 3, words: *pole}
          - part: pcs
            causes: [a welded contactor, a failed PCS]
            after: [contactor.welded, HVP_w056, PCS_a074]
            codes:
              - {code: PCS_a074_hvBusDischargeFailure, means: The PCS could not discharge the link. Treat it as live}
              - {code: PCS_a075_hvBusDischargeTimeout, rank: warning, means: The link took too long to discharge. Treat it as live}
              - {code: PCS_a089_hvBusDischargeIrrational, rank: warning, means: The link did not discharge as the PCS expected. Treat it as live}
      - rank: fault
        effect: shut_down
        after: [contactor.opened_under_load, contactor.dropped_out]
        causes: [the contactor opened while current was flowing]
        steps: ["Find out why it opened under load.", "Test it for a weld, and check the pyro fuse, which an arc can fire."]
        log:
          - {is: voltage on the pack's side, at: 16, bits: 16, signed: true, times: 0.1, unit: V}
          - {is: voltage on the link's side, at: 32, bits: 16, signed: true, times: 0.1, unit: V}
        codes:
          - {code: HVP_w030_PackPosCtrArcFault, means: There was an arc across the positive pack contactor}
          - {code: HVP_w031_packNegCtrArcFault, means: There was an arc across the negative pack contactor}
      - rank: warning
        effect: less_power
        causes: [burnt contacts, "a loose joint at a busbar, the pyro fuse or a contactor"]
        steps: ["With the car powered down and proved dead, look for heat marks, and measure each joint with a milliohm meter."]
        codes:
          - {code: BMS_a055_SW_HvChain_Model_Fault, means: The path of the pack's current does not behave as the BMS expects}
          - {code: BMS_a080_SW_Pack_Ctr_Impedance, means: The resistance across the pack contactors is high}
      - rank: fault
        effect: power_off
        after: [contactor.opened_under_load, contactor.dropped_out, BMS_a039, HVP_w045]
        causes: [the contactors opened during regeneration, a faulty charger or PCS]
        steps: ["Find out whether the contactors opened while the car was moving or charging, and why."]
        codes:
          - code: BMS_a039_SW_DC_Link_Over_Voltage
            means: The link's voltage is too high
            log: [{is: link voltage, at: 16, bits: 10, unit: V}, {is: pack voltage, at: 26, bits: 10, unit: V}]
          - {code: BMS_d286_dcLinkVoltageHigh, means: The link's voltage is too high}
          - {code: HVP_w045_dcLinkOverVoltage, means: "The link's voltage is too high, which blocks closing",
             log: [{is: link voltage, at: 16, bits: 16, times: 0.1, unit: V}]}
          - {code: DI_a021_hwBusOV, rank: warning, part: rear_drive, means: A drive unit's hardware caught too high a voltage on the link}
          - {code: DI_a036_busOV, rank: warning, part: rear_drive, means: A drive unit sees too high a voltage on the link}
          - {code: PCS_a034_hvBusOv, rank: warning, part: pcs, check: precharge, means: The link's voltage is too high for the converter,
             log: &pcs_link [{is: link voltage, at: 16, bits: 12, times: 0.146484375, unit: V}]}
      - rank: fault
        effect: no_restart
        after: [pyro., battery.stack_open, contactor.stuck_open]
        causes: [an open pyro fuse, a broken voltage sense wire, a contactor that does not conduct]
        steps: ["With the car powered down and proved dead, test the pyro fuse for continuity, then the voltage sense harness."]
        codes:
          - code: BMS_a059_SW_Pack_Voltage_Sensing
            means: The pack's voltage is not what its bricks add up to
            check: battery
            part: battery
            log: [{is: sum of the bricks, at: 16, bits: 16, times: 0.01, unit: V}, {is: pack voltage, at: 32, bits: 16, times: 0.01, unit: V}]
          - code: HVP_w028_PackVoltMismatchFault
            means: "The pack's voltage is not what its bricks add up to, which blocks closing"
            part: battery
            log: [{is: pack voltage, at: 16, bits: 16, times: 0.1, unit: V}, {is: sum of the bricks, at: 32, bits: 16, times: 0.1, unit: V}]
          - {code: BMS_a139_SW_DC_Link_V_Irrational, known: maker, means: "Link and pack voltage disagree, so the car neither drives nor charges",
             log: [{is: link voltage, at: 32, bits: 16, times: 0.01, unit: V}]}
          - {code: BMS_d285_packVoltageSensorACircuitFailure, check: battery, part: hvc, means: The circuit that measures the pack's voltage has failed}
          - code: HVP_w053_hvVoltageSensorRationality
            means: The high-voltage sensors disagree
            rank: warning
            part: hvc
            log: [{is: pack voltage, at: 16, bits: 16, times: 0.01, unit: V}, {is: link voltage, at: 32, bits: 16, times: 0.01, unit: V}]
      # These follow from something else.
      - rank: warning
        effect: power_off
        after: &anything [lv., hvil., isolation.low, pyro., battery., precharge., contactor., alert.]
        causes: [another fault]
        steps: [Mend the other findings first.]
        codes:
          - {code: BMS_a071_SW_SM_TransCon_Not_Met, effect: no_restart, means: The BMS refused to change its state because of another alert,
             log: [{is: blocked by, at: 24, bits: 10, names: BMS_a}]}
          - {code: BMS_a082_SW_Ctr_Force_Open, known: maker, means: Another alert made the BMS open the contactors}
          - {code: BMS_a134_SW_Delayed_Ctr_Off, rank: info, means: The contactors were opened late}
          - {code: BMS_a176_SW_GracefulPowerOff, known: maker, means: The BMS has begun an orderly power-off}
          - {code: BMS_a179, also: [BMS_a179_SW_Hvp_12V_Fault],
             means: The HV processor's 12 V supply is faulty}
          - code: HVP_w043_packContactorForceOpen
            means: The HV processor forced the pack contactors open
            known: maker
            log:
              - {is: forced by, at: 20, names: HVP_w008}
              - {is: forced by, at: 21, names: HVP_w010}
              - {is: forced by, at: 22, names: HVP_w004}
              - {is: forced by, at: 23, names: HVP_w035}
              - {is: forced by, at: 25, names: HVP_w011}
          - {code: HVP_w044_fcContactorForceOpen, effect: less_charge, part: fastcharge, means: The HV processor forced the fast-charge contactors open}
          - {code: BMS_a170_SW_Limp_Mode, known: maker, effect: less_power, check: battery, part: battery,
             means: Drive power is reduced because of another condition}
          - {code: BMS_a180_SW_ECU_reset_blocked, rank: info, effect: none, part: battery, means: The BMS will not be reset in its present state}
          - causes: [the contactors opened, the pyro fuse is open, a high-voltage cable is off]
            part: rear_drive
            normal_when_off: true
            codes:
              - {code: DI_a037_busUV, means: A drive unit sees too low a voltage on the link}
              - {code: DI_a071_busDisconnected, means: A drive unit has lost the link}
              - {code: PCS_a033_hvBusUv, part: pcs, check: precharge, log: *pcs_link, means: The link's voltage is too low for the converter}

  # ---- The HV controller and those it listens to ----
  - part: hvc
    check: contactors
    effect: no_restart
    codes:
      - code: HVP_w004_CrashEvent
        means: The HV controller has had a crash signal
        rank: fault
        effect: shut_down
        causes: [a crash, a fault in the restraint controller or its signal wire]
        steps: ["Inspect the pack and the high-voltage cables for damage before any power-up.", "Read the restraint controller, and check the pyro fuse."]
      - rank: fault
        causes: [a controller or pack was swapped with no firmware install after it, a firmware install did not finish]
        steps: ["Install the car's firmware again, with a support charger on the low-voltage battery."]
        codes:
          - {code: BMS_a144_Hvp_Config_Mismatch, known: maker, means: "The two processors' configurations differ, so the car neither drives nor charges"}
          - {code: VCFRONT_a173_HVBlckdByMsmtch, means: The front body controller withholds high voltage because of a mismatch}
          - rank: warning
            codes:
              - {code: BMS_a001_Pack_Config_Mismatch, means: The pack is not of the kind that the car is configured for}
              - {code: BMS_a121_SW_NVRAM_Config_Error, means: The BMS's stored configuration is damaged}
              - {code: BMS_a149_SW_Missing_Config_Block, means: Part of the BMS's configuration is missing}
              - {code: BMS_d264_invalidFirmwareConfig, means: The BMS's configuration is not valid}
              - {code: BMS_d268_hvpInvalidFirmwareConfig, means: The HV processor's configuration is not valid}
              - {code: HVP_w054_swMissingConfigBlock, means: Part of the HV processor's configuration is missing}
          - rank: info
            effect: none
            codes:
              - {code: BMS_a002_Pack_Performance_Config_Mismatch, means: The pack's performance class is not the car's}
              - {code: BMS_a003_SW_Pack_Birth_Date_Missing, means: The pack's date of build is not stored}
              - {code: BMS_a004_Cal_Vs_Serial_Birth_Date_Mismatch, means: The pack's stored date does not fit its serial number}
              - {code: BMS_a016_Pack_Module_Id_Mismatch, means: A module is not of the kind that the pack expects}
              - {code: BMS_a148_SW_Unsupported_BMB_ASIC_Type, means: A brick monitor is of a kind that the firmware does not know}
              - {code: BMS_a150_SW_Missing_Part_Number, means: The BMS has no part number stored}
              - {code: HVP_w055_swMissingPartNumber, means: The HV processor has no part number stored}
              - {code: PCS_a108_misconfigurationDetected, part: pcs, means: The PCS's configuration is wrong}
      - after: [lv.]
        causes: [a dip in the low-voltage supply, a failing HV controller]
        steps: ["Check the controller's low-voltage supply and ground, then power the car down and up.", "If it comes back, suspect the HV controller."]
        codes:
          - {code: BMS_a158_SW_HVP_HVI_Comms, near: ecu.silent, known: maker, rank: fault, means: "The BMS cannot hear the HV processor, so the car neither drives nor charges"}
          - {code: BMS_d270_hvpCommsLost, near: ecu.silent, rank: fault, means: The BMS cannot hear the HV processor}
          - {code: BMS_a159_SW_HVP_ECU_Error, known: maker, rank: warning, effect: power_off,
             means: "The HV processor has an internal error, and high voltage is lost for a while"}
          - {code: HVP_w014_BmsMiaOnHviFault, near: ecu.silent, rank: warning, means: The HV processor cannot hear the BMS on their own bus}
          - {code: HVP_w027_BmsMiaOnHvsFault, near: ecu.silent, rank: warning, means: The HV processor cannot hear the BMS on the HV system's bus}
          - rank: info
            effect: none
            codes:
              - {code: BMS_a040_SW_Watch_Dog_HW_Triggered, means: The BMS's hardware watchdog has acted}
              - {code: BMS_a042_SW_MPU_Error, means: The BMS had a memory protection error}
              - {code: BMS_a043_SW_Watch_Dog_Reset, means: The BMS was restarted by its watchdog}
              - {code: BMS_a044_SW_Assertion, means: The BMS's software failed one of its own checks}
              - {code: BMS_a045_SW_Exception, means: The BMS's software stopped on an error}
              - {code: BMS_a047_SW_Task_Stack_Overflow, means: The BMS's software ran out of memory}
              - {code: BMS_a051_SW_HVC_Vref_Bad, means: The HV controller's reference voltage is wrong}
              - {code: BMS_a056_SW_Standby_Supply_Fault, means: The standby supply has a fault}
              - {code: BMS_a084_SW_Sleep_Wake_Aborted, means: The BMS broke off going to sleep or waking}
              - {code: BMS_a130_IO_CAN_Error, means: The BMS sees errors on a CAN bus}
              - {code: BMS_a133_IO_CAN_Bus_Off, means: The BMS left a CAN bus after too many errors}
              - {code: HVP_w001_WatchdogReset, means: The HV processor was restarted by its watchdog}
              - {code: HVP_w003_SwAssertion, means: The HV processor's software failed one of its own checks}
              - {code: HVP_w069_hviCanFrameRxDropped, means: The HV processor lost frames from the BMS}
              - {code: HVP_w070_hvsCanFrameRxDropped, means: The HV processor lost frames on the HV system's bus}
      - rank: warning
        check: battery
        after: [pyro., battery.stack_open, HVP_w028]
        causes: [no pack voltage reaches the controller, a failed HV controller]
        steps: ["Check that the controller reads the pack's voltage. If it does, suspect the controller."]
        codes:
          - {code: BMS_a054_SW_Ver_Supply_Fault, means: The supply of the controller's energy reserve is faulty}
          - {code: BMS_d266_energyReserveVoltageLow, means: The controller's energy reserve is low}
          - {code: HVP_w025_VerSupplyFault, means: The supply of the controller's energy reserve is out of range,
             log: [{is: pack voltage, at: 48, bits: 16, times: 0.1, unit: V}]}
      - rank: warning
        after: [lv., hvil.no_supply]
        causes: [a flat or disconnected low-voltage battery, a cut or unplugged first-responder loop]
        steps: ["Measure the low-voltage battery, then check the first-responder loop and the controller's supply."]
        codes:
          - {code: HVP_w024_Supply12vFault, means: The HV controller's 12 V supply is out of range}
          - {code: BMS_a073_Unexpected_Loss_Of_Lv, means: Low-voltage power was lost without warning}
      - rank: warning
        after: [lv., BMS_a089]
        causes: [that controller has no supply, its CAN wiring is broken]
        steps: ["Check that controller's low-voltage supply and ground, then its CAN wiring."]
        codes:
          - {code: BMS_a089_SW_VcFront_MIA, near: ecu.silent, means: "The BMS cannot hear the front body controller, which asks for high voltage"}
          - {code: BMS_a088_SW_VcFront_MIA_InDrive, near: ecu.silent, means: The BMS lost the front body controller during a drive}
          - {code: BMS_d273_vcFrontCommsLost, near: ecu.silent, means: The BMS cannot hear the front body controller}
          - {code: BMS_a090_SW_Gateway_MIA, rank: info, effect: none, means: The BMS cannot hear the gateway}
          - {code: BMS_a095_SW_UI_MIA, rank: info, effect: none, means: The BMS cannot hear the car's computer}
          - {code: HVP_w029_EnsMiaFault, rank: info, effect: none, means: The HV processor gets no signal on the wire that would tell it of a crash}

  # ---- The pyro fuse and the shunt ----
  - part: pyro
    check: battery
    codes:
      - joins: pyro.blown
        codes:
          - code: HVP_w036_pyroFuseBlown
            means: The pyro fuse was fired
            log:
              - {is: fired because of, at: 16, bits: 4,
                 words: {2: too much current, 3: too much current, 4: too much current, 5: too high a voltage, 6: too low a voltage, 7: heat,
                         8: a demand to open at once, 9: a missing shunt, 10: a crash, 11: an arc at the positive contactor,
                         12: an arc at the negative contactor}}
          - {code: HVP_w047_passivePyroDeploy, means: The pyro fuse fired by itself}
          - {code: BMS_d269_highVoltageFuseABlown, means: The pack's main fuse is open}
      - code: HVP_w021_PyroMiaFault
        means: The pyro fuse fails its test
        joins: pyro.missing
        causes: [its firing connector was left off, the wrong fuse is fitted]
        log:
          - {is: pyro fuse, at: 16, bits: 2, words: {1: ok, 2: fault, 3: fired}}
          - {is: squib test failed, at: 23}
          - {is: squib resistance, at: 25, bits: 16, times: 0.001, unit: ohm}
      - code: HVP_w037_pyroFuseFailedToBlow
        means: The pyro fuse was fired but did not open the pack
        rank: fault
        effect: shut_down
        causes: [a faulty or bridged pyro fuse, a broken firing circuit]
        steps: ["Treat the pack as whole and live, and do not let the contactors close.", "Find out why it was fired, then replace the fuse and test its firing circuit."]
      - {code: HVP_w071_PassivePyroVrefRationality, rank: info, means: The reference voltage that fires the pyro fuse is not believable,
         causes: [a failing HV controller], steps: ["If it comes back after a power-down, suspect the HV controller."]}
      - part: shunt
        rank: fault
        effect: no_restart
        after: [lv., HVP_w020]
        causes: [the shunt's connector, a failed shunt]
        steps: ["With the car powered down and proved dead, check the shunt's connector. If that is sound, replace the shunt."]
        codes:
          - {code: BMS_a128_SW_shunt_MIA, known: maker, means: "The shunt sends nothing, so the car neither drives nor charges"}
          - {code: BMS_a127_SW_shunt_SNA, rank: warning, means: The shunt gives no value for the current}
          - {code: BMS_d274_packCurrentSensorACircuitFailure, means: The circuit of the current sensor has failed}
          - code: HVP_w020_ShuntHwMiaFault
            means: "The shunt does not answer, which blocks closing"
            check: contactors
            log:
              - {is: energy reserve, at: 16, bits: 16, times: 0.001, unit: V}
              - {is: current, at: 32, bits: 16, signed: true, times: 0.1, unit: A, none: [0x8000]}
          - {code: HVP_w032_ShuntHwAndBmsMiaFault, effect: shut_down, means: The HV processor hears neither the shunt nor the BMS}
          - rank: info
            effect: none
            codes:
              - {code: BMS_a028_ShuntAsicCurrentOffsetDeviation, means: The shunt's zero has drifted}
              - {code: HVP_w051_shuntThermistorMia, means: The shunt's temperature sensor is missing}
              - {code: HVP_w061_ShuntCurrentRationality, means: The shunt's current is not believable}
              - {code: HVP_w068_shuntUnexpectedThermistor, means: The shunt has a temperature sensor that it should not have}
      - part: shunt
        rank: warning
        effect: less_power
        causes: [a loose joint at the shunt or the pyro fuse, a pyro fuse that is not the original part]
        steps: ["With the car powered down and proved dead, check the pyro fuse's part number and the joints on both sides of the shunt."]
        codes:
          - {code: BMS_a181_SW_Shunt_Over_Temperature, known: maker, means: The shunt ran hot during a drive}
          - code: HVP_w046_shuntOverTemperature
            means: The shunt is too hot
            log:
              - {is: current, at: 16, bits: 16, signed: true, times: 0.1, unit: A}
              - {is: shunt temperature, at: 32, bits: 16, signed: true, times: 0.01, unit: degC}

  # ---- Bricks ----
  - part: battery
    check: battery
    codes:
      - {code: BMS_a017_SW_Brick_OV, joins: battery.brick_overvoltage, means: A brick's voltage is too high}
      - {code: BMS_d261_batteryPackCellVoltageHigh, joins: battery.brick_overvoltage, means: A brick's voltage is too high}
      - {code: BMS_a018_SW_Brick_UV, joins: battery.brick_undervoltage, means: A brick's voltage is too low}
      - {code: BMS_d288_batteryPackCellVoltageLow, joins: battery.brick_undervoltage, means: A brick's voltage is too low}
      - {code: BMS_a019_SW_Module_OT, joins: battery.temperature, means: A module is too hot}
      - {code: BMS_d289_batteryPackAOverTemperature, joins: battery.temperature, means: The pack is too hot}
      - {code: BMS_a062_SW_BrickV_Imbalance, joins: battery.imbalance, means: The bricks' voltages are too far apart}
      - code: BMS_a129_SW_VSH_Failure
        means: A brick's sense wire failed its test
        joins: battery.sense_harness
        log: [{is: brick, at: 16, bits: 8, add: 1}, {is: drop under the bleed resistor, at: 24, bits: 16, signed: true, times: 0.0002, unit: V}]
      - {code: BMS_d267_batteryPackCellVoltageSenseHarnessFailure, joins: battery.sense_harness, means: The bricks' sense harness has failed}
      - rank: fault
        effect: shut_down
        after: [BMS_a032, BMS_a033]
        causes: [a failing cell, a failed sense circuit]
        steps:
          - "Keep people away from the car, and do not charge it. If it smokes, hisses or smells sweet, call the fire service."
          - "Watch the temperatures and the bricks from a distance, and follow the maker's emergency guide."
        codes:
          - {code: BMS_a049_SW_Thermal_Event, means: The BMS suspects a thermal event in the pack. Keep people away from the car}
          - {code: BMS_a100_ThermalEventSuspected, means: The BMS suspects a thermal event in the pack. Keep people away from the car}
          - {code: BMS_a032_VoltageLoss, known: maker, means: "A brick's voltage was lost, which can be a sign of a thermal event"}
          - {code: BMS_a033_VoltageDeviation, known: maker, means: "A brick's voltage strayed, which can be a sign of a thermal event"}
      - rank: fault
        effect: shut_down
        after: [battery.]
        codes:
          - causes: [a short on the link, a load or charger that ignores the limits, a faulty shunt]
            steps: ["With the car powered down and proved dead, measure the resistance across the link.", Compare the shunt's current with a clamp meter.]
            codes:
              - {code: HVP_w005_OverDchgCurrentFault, means: The discharge current was too high,
                 log: [{is: current, at: 16, bits: 24, signed: true, times: 0.001, unit: A}]}
              - {code: HVP_w006_OverChargeCurrentFault, means: The charge current was too high}
              - {code: HVP_w007_OverCurrentFault, means: The pack's current was too high}
              - {code: BMS_d263_batterySystemCurrentHigh, effect: power_off, means: The pack's current was too high}
              - code: BMS_a022_SW_Over_Current
                means: The current stayed beyond the limit that the BMS gives
                effect: power_off
                log:
                  - {is: while charging, at: 16}
                  - {is: excess current, at: 17, bits: 23, times: 10, unit: A²s}
                  - {is: its limit, at: 40, bits: 23, times: 10, unit: A²s}
          - code: HVP_w008_OverTemperatureFault
            means: A module is too hot
            causes: [too little coolant or no flow, a faulty sensor]
            steps: &cooling ["Check the coolant's level and flow, then compare the highest temperature with the others."]
            log: [{is: temperature, at: 16, bits: 16, signed: true, times: 0.01, unit: degC}, {is: sensor, at: 32, bits: 6, add: 1}]
          - causes: [a failing cell, a broken sense wire, a pack that was overcharged or left flat]
            steps: ["Do not charge the pack. Compare the brick with its neighbours: one high beside one low points to a sense wire."]
            codes:
              - code: HVP_w009_OverVoltageFault
                means: A brick's voltage is too high
                log: &brick [{is: brick, at: 32, bits: 7, add: 1}, {is: its voltage, at: 16, bits: 16, signed: true, times: 0.001, unit: V}]
              - {code: HVP_w010_UnderVoltageFault, log: *brick, means: A brick's voltage is too low}
              - {code: BMS_a023_SW_Stack_OV, effect: power_off, means: The voltage of a group of bricks is too high,
                 log: [{is: brick monitor, at: 16, bits: 5, add: 1}, {is: its voltage, at: 24, bits: 16, times: 0.00128, unit: V}]}
              - {code: BMS_a146_SW_Brick_Overdischarged, effect: no_restart, means: A brick has been discharged too far,
                 log: [{is: brick, at: 40, bits: 7, add: 1}, {is: its voltage, at: 48, bits: 16, times: 0.0000762939, unit: V}]}
              - rank: warning
                effect: less_charge
                codes:
                  - {code: BMS_a137_SW_Brick_UV_Warning, effect: less_power, means: A brick is near its lowest voltage}
                  - {code: BMS_a138_SW_Brick_OV_Warning, means: A brick is near its highest voltage}
                  - {code: BMS_a154_SW_Brick_OV_Warning_Stop_Charge, means: Charging was stopped by a brick that is too high}
                  - {code: BMS_a197_SW_High_SOC_OV, means: A brick went too high near full charge}
                  - {code: BMS_a201_SW_Brick_OV_During_Charge, means: A brick went too high during charging}
                  - {code: BMS_a196_SW_PackVoltageUnderThreshold, effect: less_power, means: The pack's voltage is too low}
      - rank: warning
        effect: less_charge
        near: battery.imbalance
        after: [BMS_a117, battery., BMS_a064, BMS_a029]
        causes: [a brick that discharges itself or is weak, "less often, a fault in its sense wire"]
        steps:
          - "Find the lowest brick, and measure it again after the car has stood for a day."
          - "A brick that keeps falling has a failing cell: the pack needs repair or replacement. Clearing the alert does not mend it."
        codes:
          - {code: BMS_a020_SW_Brick_Instability, means: One brick's voltage is unsteady}
          - {code: BMS_a029_dSoc_Limiting, means: Charging is capped because one brick loses charge}
          - code: BMS_a064_SW_SOC_Imbalance
            means: "The bricks differ so much in charge that the car will not charge fully"
            known: maker
            log:
              - {is: lowest brick, at: 16, bits: 7, add: 1}
              - {is: its charge, at: 24, bits: 8, times: 0.5, unit: "%"}
              - {is: average charge, at: 48, bits: 8, times: 0.5, unit: "%"}
          - code: BMS_a066_SOC_Imbalance_Warning
            means: The lowest brick's charge is falling behind the others
            known: maker
            log:
              - {is: lowest brick, at: 16, bits: 7, add: 1}
              - {is: its charge, at: 24, bits: 8, times: 0.5, unit: "%"}
              - {is: average charge, at: 56, bits: 8, times: 0.5, unit: "%"}
          - {code: BMS_a070_BrickV_Imbalance_Limiting, means: The spread of the bricks' voltages is limiting the pack,
             log: [{is: lowest brick, at: 24, bits: 7, add: 1}, {is: its voltage, at: 32, bits: 12, times: 0.002, unit: V}]}
          - code: BMS_a074_Max_Charge_Level_Reduced
            means: The BMS has lowered the level to which the pack may be charged
            log: &ceiling
              - {is: highest voltage allowed, at: 16, bits: 8, times: 0.01, add: 2, unit: V}
              - {is: highest brick, at: 24, bits: 8, times: 0.01, add: 2, unit: V}
          - {code: BMS_a079_Max_Charge_Level_Exceeded, known: repairer, rank: fault, log: *ceiling,
             means: "The pack refuses to charge: it is above the lowered level that the BMS allows for a weak brick"}
          - {code: BMS_a117_SW_Delta_SOC_Weak_Short, rank: fault, after: [battery.], means: "A brick drains itself, as with a soft short in a cell"}
          - {code: BMS_a118_SW_Delta_SOC_Weak_Short_Warning, means: A brick is beginning to drain itself}
          - {code: BMS_a120_SW_Delta_SOC_User_Warning, means: The driver was warned of a brick that loses charge}
          - {code: BMS_a155_SW_Weak_short_impedence, means: A brick's impedance suggests a soft short}
          - {code: BMS_a291_SOC_Imbalance_By_Delta_Voltage_Over_Delta_SOC, means: The way that the bricks' voltages move shows that they differ in charge}
          - {code: BMS_d265_replaceBatteryPack, rank: fault, after: [battery., alert.], means: The BMS wants the pack replaced}
      - rank: warning
        effect: less_power
        after: [BMS_a024, BMS_a065]
        causes: ["broken cell bonds, so that a brick has lost cells", an aged brick]
        steps: ["Record a drive with one firm acceleration, to see which brick sags.", "Compare the bricks' capacities on the HV Devices tab."]
        codes:
          - {code: BMS_a024_SW_Islanded_Brick, means: One brick behaves as if some of its cells were cut off,
             log: [{is: brick, at: 16, bits: 8, add: 1}, {is: voltage step, at: 24, bits: 16, signed: true, times: 0.0001, unit: V}]}
          - {code: BMS_a030_Impedance_Deviation, means: One brick's resistance stands out,
             log: [{is: brick, at: 16, bits: 8, add: 1}, {is: its resistance, at: 24, bits: 10, times: 0.0001, unit: ohm}]}
          - {code: BMS_a072_Module_Brick_Split, means: A brick appears to have split in two}
          - {code: BMS_a254_LdcsCacImbalance, effect: less_charge, means: The bricks differ in capacity}
          - log:
              - {is: brick, at: 16, bits: 7, add: 1}
              - {is: its capacity, at: 24, bits: 13, times: 0.1, unit: Ah}
              - {is: average capacity, at: 40, bits: 13, times: 0.1, unit: Ah}
            codes:
              - {code: BMS_a065_SW_CAC_Imbalance, effect: less_charge, means: The bricks differ in capacity}
              - {code: BMS_a067_CAC_Imbalance_Limiting, means: The spread of the bricks' capacities is limiting the pack}
              - {code: BMS_a068_CAC_Imbalance_Limp, rank: fault, means: The spread of the bricks' capacities has forced limp mode}
      - rank: warning
        effect: less_power
        after: [battery.]
        causes: [a pack that is nearly empty or very cold, a weak brick]
        steps: ["Charge and warm the pack, then look at its lowest brick."]
        codes:
          - {code: BMS_a069_SW_Low_Power, means: The pack can give too little power,
             log: [{is: state of charge, at: 32, bits: 8, times: 0.05, unit: "%"}, {is: lowest brick, at: 56, bits: 8, times: 0.01, add: 2, unit: V}]}
          - {code: BMS_a256_SW_Low_Power_Warning, rank: info, means: The power that the pack can give is getting low}
          - {code: BMS_d262_batteryPackLowStateOfCharge, rank: info, means: The pack is nearly empty}
          - {code: BMS_a162_SW_No_Power_For_Support, known: maker, rank: fault, effect: no_restart, causes: [the car was left flat],
             means: The pack is too empty to feed the low-voltage system,
             steps: ["Put a support charger on the low-voltage battery, check that no brick is too low, then charge the car."]}
      - rank: fault
        effect: no_restart
        after: [HVP_w011, BMS_a099, HVP_w013]
        causes: [a corroded or unplugged brick monitor, a break in the monitors' chain, water in the pack]
        steps:
          - "See which bricks are missing on the HV Devices tab, and look for water at the pack."
          - "The pack cannot be switched off inside: only someone trained for live work may check the monitors and their connectors."
        codes:
          - {code: BMS_a050_SW_Brick_Voltage_MIA, means: Some bricks give no reading, log: [{is: brick, at: 32, bits: 8, add: 1}]}
          - {code: BMS_a098_SW_BMB_Data_Integrity_Loss, means: The brick monitors' data cannot be trusted}
          - {code: BMS_a106_SW_All_Module_Tsense, known: maker, means: "A module has no working temperature sensor, so the car neither drives nor charges"}
          - {code: BMS_a107_SW_Stack_Voltage_MIA, known: maker, effect: less_charge, means: "The voltage of a group of bricks cannot be read, so the car does not charge"}
          - {code: BMS_d272_batteryPackSensorCommsLost, means: The BMS cannot hear the brick monitors}
          - {code: HVP_w011_PrimaryBmbMiaFault, after: [lv.], means: The brick monitors do not answer}
          - rank: warning
            effect: none
            codes:
              - {code: BMS_a099_SW_BMB_Communication, means: The chain of brick monitors is broken}
              - {code: BMS_d271_batteryPackSensorFailure, means: A sensor in the pack has failed}
              - {code: BMS_d290_batteryPackTempSensorACircuitFailure, means: The circuit of a temperature sensor has failed}
              - {code: HVP_w013, also: [HVP_w013_BmbMismatchFault, HVP_w013_BmbCommunication],
                 means: "In 2026, the chain of brick monitors is broken. On older firmware, its two directions disagree",
                 log: [{is: first break in the chain, at: 16, bits: 5}, {is: second break in the chain, at: 24, bits: 5}]}
              - {code: BMS_a131_Bleed_FET_Failure, means: A brick's balancing switch has failed, causes: [a failed brick monitor],
                 log: [{is: brick, at: 16, bits: 8, add: 1}, {is: voltage step, at: 24, bits: 16, signed: true, times: 0.0002, unit: V}]}
              - code: BMS_a171_SW_Stack_Voltage_Sense
                means: The voltage of a group of bricks is not what they add up to
                log:
                  - {is: group, at: 48, bits: 8, add: 1}
                  - {is: its voltage, at: 16, bits: 16, times: 0.00128, unit: V}
                  - {is: sum of its bricks, at: 32, bits: 16, times: 0.00128, unit: V}
          - rank: info
            effect: none
            codes:
              - {code: BMS_a060_SW_Leakage_Test_Failure, means: A brick monitor failed its leakage test}
              - {code: BMS_a097_SW_BMB_Over_CAN_Communication, means: The brick monitors' data does not come through over CAN}
              - {code: BMS_a105_SW_One_Module_Tsense, means: One of a module's temperature sensors has failed}
              - {code: BMS_a108_SW_BMB_Device_OT, means: A brick monitor is too hot}
              - {code: BMS_a122_SW_BMS_Therm_Irrational, means: A temperature is not believable}
              - {code: BMS_a126_SW_Thermistor_Failure, means: A temperature sensor has failed}
              - {code: BMS_a132_HW_BMB_OTP_Uncorrctbl, means: A brick monitor's memory is damaged}
              - {code: BMS_a135_HW_BMB_Diagnostics_Failure, means: A brick monitor failed its own test}
              - {code: BMS_a140_HW_BMB_Status_Fault, means: A brick monitor reports a fault}
              - {code: BMS_a141_SW_BMB_Status_Warning, means: A brick monitor gives a warning}
              - {code: BMS_a156_SW_BMB_Vref_bad, means: A brick monitor's reference voltage is wrong}
              - {code: HVP_w023_BmbResetRecovery, means: The brick monitors had to be restarted}
              - {code: HVP_w052_BmbStatusRegError, means: A brick monitor reports an error}
              - {code: HVP_w057_BatmanDiagnosticsError, means: A brick monitor failed its own test}
              - {code: HVP_w058_BmbVrefBad, means: A brick monitor's reference voltage is wrong}
              - {code: HVP_w059_BmbVrefWarning, means: A brick monitor's reference voltage is drifting}
              - {code: HVP_w060_StackVoltageSense, means: The voltage of a group of bricks is not what they add up to}
              - {code: HVP_w062_BmbOtpConfigError, means: A brick monitor's configuration is wrong}
              - {code: HVP_w063_BmbBrickVRationality, means: A brick's voltage is not believable}
              - {code: HVP_w064_BmbAuxVRationality, means: One of a brick monitor's other voltages is not believable}
      - rank: fault
        effect: no_restart
        near: battery.sense_harness
        after: [battery.sense_harness]
        causes: [a broken sense wire or bond]
        steps: ["The pack cannot be switched off inside: only someone trained for live work may check that brick's sense wire and bond."]
        codes:
          - {code: BMS_a119_Fast_Open_Vsh_Detected, means: A brick's sense wire is open}
          - {code: HVP_w065_FastOpenVshDetected, means: A brick's sense wire is open}
      - effect: less_power
        after: [battery.temperature]
        causes: [too little coolant or no flow]
        steps: *cooling
        codes:
          - {code: BMS_a136_SW_Module_OT_Warning, known: maker, rank: warning, means: "A module is hot, so power is limited",
             log: [{is: sensor, at: 16, bits: 5, add: 1}, {is: temperature, at: 40, bits: 8, times: 0.4, add: -20, unit: degC}]}
          - {code: BMS_a195_SW_DeltaTempOverThreshold, rank: info, means: The pack's temperatures are too far apart}

  # ---- The converter, precharge and the low-voltage system ----
  - part: pcs
    check: precharge
    effect: no_restart
    codes:
      - rank: warning
        after: [lv., precharge., PCS_a035, PCS_a045, PCS_a043]
        causes: [a weak low-voltage battery, a short or a load on the link, a failed PCS]
        steps:
          - "Put a support charger on the low-voltage battery, which is what raises the link, and try again."
          - "With the car powered down and proved dead, measure the resistance across the link. If it is low, unplug the loads one by one."
        codes:
          - code: PCS_a043_hvBusPrechargeFailure
            means: "Precharge failed: the PCS could not raise the link"
            log:
              - {is: low-voltage supply, at: 16, bits: 10, times: 0.0390625, unit: V}
              - {is: link voltage, at: 26, bits: 12, times: 0.146484375, unit: V}
              - {is: target voltage, at: 40, bits: 12, times: 0.146484375, unit: V}
          - {code: PCS_a081_dcdcPchgTimeout, means: Precharge ran out of time}
          - log: &link_impedance
              - {is: link capacitance, at: 16, bits: 10, times: 7.820137e-6, unit: F}
              - {is: link resistance, at: 26, bits: 10, times: 48.87586, unit: ohm}
            after: [precharge.]
            codes:
              - {code: PCS_a045_hvBusLowImpedance, means: The link looks shorted or loaded, causes: ["a shorted inverter, heater or compressor"]}
              - {code: PCS_a046_hvBusHighImpedence, means: The link has too little capacitance, causes: [no drive unit is connected],
                 steps: ["Check that each drive unit's high-voltage connector is home. A lone pack needs a capacitor on its link."]}
      - rank: warning
        after: [lv.]
        near: lv.low
        causes: ["a weak, worn or disconnected low-voltage battery", a loose terminal or cable]
        steps: ["Put a support charger on the low-voltage battery, and check its terminals.", "Load-test it, and replace it if it fails."]
        codes:
          - {code: PCS_a035_lvBusUv, means: The low-voltage side is too low for the converter,
             log: [{is: low-voltage supply, at: 16, bits: 12, times: 0.009765625, unit: V}]}
          - {code: PCS_a103_pchgWithLowLvDetected, means: Precharge was tried with the low-voltage side too low}
          - {code: VCFRONT_a182_replace12VBattery, means: The low-voltage battery is worn out}
          - {code: VCFRONT_a196_discnctd12VBattery, means: The low-voltage battery is disconnected}
      - {code: PCS_a036_lvBusOv, known: maker, rank: fault, means: "The low-voltage side is too high, so there is no precharge",
         causes: [the wrong support charger, the wrong kind of low-voltage battery],
         steps: ["Take the support charger off, and measure the low-voltage battery."]}
      - after: [lv., VCFRONT_a129, HVP_w016]
        causes: ["the PCS's supply, connector or CAN wiring", a failed PCS]
        steps: ["Check the PCS's low-voltage supply and logic connector, then its CAN wiring."]
        rank: fault
        codes:
          - {code: BMS_a052_SW_PCS_MIA, near: ecu.silent, means: "The BMS cannot hear the PCS, which does the precharge"}
          - {code: HVP_w016_PcsMiaFault, near: ecu.silent, means: "The PCS does not answer, so nothing can precharge"}
      - after: [lv., PCS_a021]
        causes: [that controller has no supply or is not connected, the CAN wiring to it is broken]
        steps: ["Check that controller's low-voltage supply, then the CAN wiring from the PCS. On a bench with no other part, this is as expected."]
        codes:
          - {code: PCS_a021_hvpMia, near: ecu.silent, rank: warning, means: The PCS cannot hear the HV processor}
          - {code: PCS_a022_bmsMia, near: ecu.silent, rank: warning, means: The PCS cannot hear the BMS}
          - rank: info
            effect: none
            codes:
              - {code: PCS_a023_cpMia, means: The PCS cannot hear the charge port}
              - {code: PCS_a024_vcfrontMia, means: The PCS cannot hear the front body controller}
              - {code: PCS_a031_uiMia, means: The PCS cannot hear the car's computer}
              - {code: PCS_a107_vcPcsDCDCInterfaceMia, means: The PCS gets no requests for the converter from the body controller}
              - {code: PCS_a030_canRationality, means: What the PCS hears over CAN is not believable}
      - rank: warning
        after: *anything
        causes: [the harness between the HV controller and the PCS]
        steps: [Check the harness from the HV controller to the PCS for a loose pin.]
        codes:
          - {code: PCS_a042_dcdcEnableLineMismatch, means: The converter's enable wire disagrees with the request over CAN,
             log: [{is: enable wire, at: 16, bits: 1, words: &on_off {0: "off", 1: "on"}}, {is: request over CAN, at: 17, bits: 1, words: *on_off}]}
          - {code: PCS_a076_dcdcEnDeassertedErr, means: The converter's enable wire dropped while it was working}
      - rank: fault
        after: [VCFRONT_a129, PCS_a085]
        causes: [a failed PCS, its low-voltage cable]
        steps: ["Put a support charger on the low-voltage battery.", "Check the PCS's low-voltage cable and its coolant. If they are sound, suspect the PCS."]
        codes:
          - {code: PCS_a050_dcdc12VsupportFaulted, known: maker, means: The converter has stopped feeding the low-voltage system}
          - {code: PCS_a085_dcdcFetsNotSwitching, means: The converter's switches are not working}
          - {code: PCS_a094_pcsDcdcNeedService, means: The converter needs service}
          - {code: PCS_d110_dcdcNeedsService, means: The converter needs service}
          - {code: VCFRONT_a129_pcsEFuseTrip, after: [lv.], means: The PCS's electronic fuse has tripped, causes: [a short in the PCS or its cable]}
          - rank: info
            effect: none
            codes:
              - {code: PCS_a025_cpu2Malfunction, means: One of the PCS's processors is not working}
              - {code: PCS_a026_watchdogAlarmed, means: The PCS's watchdog has acted}
              - {code: PCS_a037_resonantTankOc, means: There was too much current inside the converter}
              - {code: PCS_a040_dcdcMaxPowerReached, means: The converter is at its highest power}
              - {code: PCS_a041_dcdcOverTemp, means: The converter is too hot}
              - {code: PCS_a044_12vSupportRegulation, means: The converter cannot hold the low-voltage side at its target}
              - {code: PCS_a049_dcdcTempRationality, means: The converter's temperature is not believable}
              - {code: PCS_a066_dcdcHvRationality, means: The converter's reading of the link is not believable}
              - {code: PCS_a067_dcdcLvRationality, means: The converter's reading of the low-voltage side is not believable}
              - {code: PCS_a086_dcdcInsufficientCooling, means: The converter is not cooled enough}
              - {code: PCS_d112_logicHardwareIssue, means: The PCS's logic has a hardware fault}
      - after: *anything
        causes: [whatever keeps the contactors open, a failed PCS, a weak low-voltage battery]
        steps: ["Put a support charger on the low-voltage battery, then mend the other findings. If there are none, suspect the PCS."]
        codes:
          - {code: VCFRONT_a180_12VNotSupported, normal_when_off: true, rank: warning, means: The low-voltage system is not being fed from the pack}
          - {code: VCFRONT_a190_DCDCNotOperational, rank: fault, means: The converter is not working}
          - {code: VCFRONT_a191_exitDriveLow12V, rank: fault, effect: power_off, means: The drive is being ended because the low-voltage battery is too low}
          - {code: VCFRONT_a192_criticalLoadShed, rank: warning, means: Loads are being switched off to spare the low-voltage battery}
      - {code: DI_a038_busVsensor, rank: warning, part: rear_drive, means: A drive unit's sensor of the link's voltage is faulty,
         causes: [a failed inverter], steps: [Compare that drive unit's reading of the link with the PCS's on the HV Devices tab.]}

  # ---- Charging and the compressor, which count against no check ----
  - rank: warning
    effect: less_charge
    codes:
      - part: charge_port
        after: [lv., HVP_w015]
        causes: ["the charge port's supply, connector or CAN wiring", a failed charge port controller]
        steps: ["Check the charge port controller's supply and connector, then its CAN wiring."]
        codes:
          - {code: BMS_a063_SW_ChargePort_Fault, means: The charge port signals a fault, log: [{is: fault line, at: 16, bits: 12, times: 0.001, unit: V}]}
          - {code: HVP_w015_CpMiaFault, means: The charge port does not answer}
          - {code: CP_a044_lostCommsHVP, means: The charge port cannot hear the HV processor}
          - {code: HVP_w019_CpFault, rank: info, means: The charge port signals a fault to the HV processor}
          - {code: BMS_a091_SW_ChargePort_MIA, rank: info, means: The BMS cannot hear the charge port}
          - {code: BMS_a092_SW_ChargePort_Mia_On_Hvs, rank: info, means: The BMS cannot hear the charge port on the HV system's bus}
          - {code: CP_a006_lostCommsBMS, rank: info, means: The charge port cannot hear the BMS}
          - {code: CP_a060_lostCommsPCS, rank: info, means: The charge port cannot hear the PCS}
      - {code: CP_a085_dcPinTempFaulted, part: charge_port, means: A DC pin of the charge port is too hot, causes: [worn or dirty pins],
         steps: ["Let it cool, then look at the pins of the port and of the charger's plug."]}
      - part: pcs
        causes: [the wall equipment or its supply, a failed charger phase in the PCS]
        steps: ["Try other wall equipment. If it comes back, suspect the PCS."]
        codes:
          - {code: PCS_a016_chgAllPhasesFaulted, means: "Every phase of the charger has failed, so there is no AC charging"}
          - {code: PCS_a019_acChargePowerLimited, means: AC charging runs at reduced power,
             log: [{is: phase A failed, at: 40}, {is: phase B failed, at: 41}, {is: phase C failed, at: 42}]}
          - {code: PCS_a073_unexpectedAcInputVoltage, means: There is AC voltage at the charger when there should be none,
             causes: [a stuck relay in the wall equipment]}
          - rank: info
            codes:
              - {code: BMS_a075_SW_Chg_Disable_Failure, means: The charger did not stop when it was told to}
              - {code: BMS_a077_SW_Charger_Regulation, means: The charger does not keep to the current that it was asked for}
              - {code: BMS_a174_SW_Charge_Failure, means: Charging failed}
              - {code: BMS_a175_Charge_Failure_External, means: Charging failed for a reason outside the car}
              - {code: BMS_a202_AcChargeFaulted, means: AC charging failed}
              - {code: BMS_a227_ExcessChargeCurrentInCharge, means: The charger gave too much current}
              - {code: PCS_a080_damagedPhaseDetected, means: One phase of the charger is damaged}
      - {code: VCFRONT_a160_compressorInhibited, rank: info, effect: none, part: compressor, after: *anything, means: The compressor is not allowed to run,
         causes: [too little refrigerant, no high voltage], steps: ["Mend the other findings, then check the refrigerant's pressure."]}
