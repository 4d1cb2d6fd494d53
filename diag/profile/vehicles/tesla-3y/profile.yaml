# Tesla Model 3/Y, firmware from 2019 to 2026. docs/vehicles.md credits the sources of these facts.
version: 1
name: tesla-3y
title: Tesla Model 3/Y
dbc: [common.dbc, alerts.dbc, drives.dbc, first.dbc, early.dbc, middle.dbc, late.dbc]
bindings: bindings.yaml
codes: [tesla-3y]
parts: [hvc, pcs, pyro, shunt, fastcharge, compressor, charge_port, rear_drive, front_drive]

habits:
  least_bricks: 96
  phosphate_bricks: [106, 107, 108]
  balance_from_v: 4.0
  balance_spread_v: 0.005
  hvil_untested: its source is off, as it is whenever the car is idle
  precharge_pause_v: 60

circuit:
  precharge: boost
  bridge_switched_ohm: 6e6
  bridge_fixed_ohm: 10e6
  isolation_cycle_s: 16         # four phases of 4 s; a car seen to take longer is given longer
  nominal_v: 350
  consumption_wh_per_km: 150    # about the rated figure, which differs between variants

# A Model S up to 2020 uses these ids with other lengths, so it matches none of these.
recognise:
  - messages: [HVP_contactorState, BMS_status]
  - messages: [HVP_contactorState, BMS_hvBusStatus]
  - messages: [BMS_status, BMS_hvBusStatus, BMS_socStatus]
  - messages: [BMS_status, BMS_contactorRequest, HVP_debugMessage]
  - messages: [BMS_hvBusStatus, BMS_socStatus, BMS_powerAvailable, BMS_driveLimits]
  - messages: [HVP_contactorState, BMS_contactorRequest]
    partial: &partial The BMS's status is not on this bus, which looks like the one inside the HV system. The vehicle bus also has mode, state of charge and the isolation reading.
  - {messages: [HVP_contactorState, HVP_pcsControl], partial: *partial}
  - {messages: [HVP_contactorState, HVP_debugMessage], partial: *partial}
  - messages: [PCS_alertMatrix, PCS_dcdcStatus, PCS_thermalStatus]
    when: alert(PCS_a021) && !seen(HVP_contactorState) && !seen(BMS_status)
    partial: This is a PCS on its own, as on a bench. No HV controller or BMS is on its bus, so only its own alerts can be judged.

messages:
  PM_systemState: {irregular: true}   # no recording bears its period out
  HVP_pcsControl: {irregular: true}   # ten times as often on the bus inside the HV system
  BMS_hvBusStatus: {lengths: [8, 6]}
  BMS_hvBusCurrent: {lengths: [8, 6]}
  DIR_hvBusStatus: {lengths: [3, 5, 7]}
  DIF_hvBusStatus: {lengths: [3, 5, 7]}
  DIR_hvStatus_2020: {}   # no reading needs these two, but their frames are not of a wrong length
  DIF_hvStatus_2020: {}
  HVP_alertLog: {event: true}
  BMS_alertLog: {event: true}
  PCS_alertLog: {event: true}
  CP_alertLog: {event: true}
  VCFRONT_LVPowerState: {checksum: {kind: sum, byte: 7, start: 0x23}}   # the sum starts with both bytes of the id
  EPBR_status: {checksum: {kind: sum, byte: 7, start: 0xEA}}

vin: {message: VIN_info, pages: [0x10, 0x11, 0x12]}

# The drive units sleep with the contactors closed, so they are not listed.
controllers: {BMS: BMS_status, HV controller: HVP_contactorState, PCS: PCS_dcdcStatus}

# Messages changed one by one, not in step, so each is told apart by itself. Six bytes on 0x132,
# or any 0x32A, mark late firmware; five bytes on 0x2B4 mark early firmware.
layouts:
  isolation:
    - {use: [], when: &late length(BMS_hvBusStatus) == 6 || seen(BMS_vehicleNotifications)}
    # 0x32A comes every 5 s. Frames are counted, as some logs have no times.
    - {use: [BMS_statusIsolation], when: count(BMS_status) >= 60 && length(BMS_hvBusStatus) == 8}

  state:   # it equals the request when steady, or fits the HV state
    - {use: [BMS_state], when: *late}
    - {use: [BMS_state_2019], when: BMS_state_2019.BMS_state == "DRIVE" && BMS_statusIsolation.BMS_hvState == "UP_FOR_DRIVE" && BMS_state.BMS_state != "DRIVE" && BMS_state_2020.BMS_state != "DRIVE"}
    - use: [BMS_state_2020]
      when: >-
        BMS_state_2020.BMS_state == BMS_state_2020.BMS_smStateRequest && BMS_state_2020.BMS_state > 0 &&
        repeats(BMS_state_2020.BMS_state) >= 2 && BMS_state.BMS_state != BMS_state.BMS_smStateRequest
    - use: [BMS_state]
      when: >-
        BMS_state.BMS_state == BMS_state.BMS_smStateRequest && BMS_state.BMS_state > 0 &&
        repeats(BMS_state.BMS_state) >= 2 && BMS_state_2020.BMS_state != BMS_state_2020.BMS_smStateRequest
    - use: [BMS_state_2019]
      when: >-
        BMS_state.BMS_state == 0 && BMS_state_2020.BMS_state == 0 && BMS_state_2019.BMS_state == "SUPPORT" &&
        BMS_statusIsolation.BMS_hvState == "UP" && repeats(BMS_state_2019.BMS_state) >= 2
    # A BMS that stays in FAULT (6) or WELD (7) may ask for another state. Today's layout reads as 12 or more at bit 31,
    # and that of 2020 as CHARGE at bit 32. No other layout has 6 or 7 where that of 2019 has its state.
    - use: [BMS_state]
      when: BMS_state_2020.BMS_state >= 12 && BMS_state.BMS_state <= 7 && repeats(BMS_state.BMS_state) >= 5
    - use: [BMS_state_2020]
      when: >-
        abs(BMS_state_2020.BMS_state - 6.5) < 1 && repeats(BMS_state_2020.BMS_state) >= 20 && BMS_state.BMS_smStateRequest != "CHARGE" &&
        BMS_statusIsolation.BMS_hvState != "UP_FOR_CHARGE" && BMS_statusIsolation.BMS_hvState != "UP_FOR_DC_CHARGE" &&
        BMS_statusIsolation.BMS_hvState != "COMING_UP" && length(PCS_dcdcRailStatus) == 5
    - use: [BMS_state_2019]
      when: abs(BMS_state_2019.BMS_state - 6.5) < 1 && repeats(BMS_state_2019.BMS_state) >= 5 && length(BMS_hvBusStatus) == 8

  current:   # the two layouts are 1000 A apart
    - {use: [BMS_hvBusCurrent], when: length(BMS_hvBusStatus) == 6}
    - {use: [BMS_hvBusCurrent], when: abs(BMS_hvBusCurrent.BMS_packCurrent + HVP_debugMessage_2020.HVP_shuntCurrentDebug) < 50}
    - {use: [BMS_hvBusCurrent_2019], when: abs(BMS_hvBusCurrent_2019.BMS_packCurrent + HVP_debugMessage_2020.HVP_shuntCurrentDebug) < 50}
    # With no shunt on the bus: no car charges at 750 A, or holds 1000 A.
    - {use: [BMS_hvBusCurrent_2019], when: BMS_hvBusCurrent.BMS_packCurrent < -750 && count(BMS_hvBusStatus) > 10}
    - {use: [BMS_hvBusCurrent], when: BMS_hvBusCurrent.BMS_packCurrent > -20 && count(BMS_hvBusStatus) > 10}

  limits:   # the highest voltage of these packs is about 400 V
    - {use: [BMS_driveLimits], when: BMS_driveLimits.BMS_maxBusVoltage > 300 && BMS_driveLimits.BMS_maxBusVoltage < 500 && BMS_driveLimits.BMS_minBusVoltage < 340}
    - {use: [BMS_driveLimits_2020], when: BMS_driveLimits_2020.BMS_maxBusVoltage > 300 && BMS_driveLimits_2020.BMS_maxBusVoltage < 500}

  discharge power:   # the scale changed in 2020 or 2021, and between these marks nothing tells which it is
    - {use: [BMS_dischargePower], when: length(PCS_dcdcRailStatus) == 6 || length(BMS_hvBusStatus) == 6}
    - use: [BMS_dischargePower_2020]
      when: >-
        length(PCS_dcdcRailStatus) == 5 && BMS_state_2020.BMS_state > 0 && repeats(BMS_state_2020.BMS_state) >= 2 &&
        BMS_state_2020.BMS_state == BMS_state_2020.BMS_smStateRequest && BMS_state.BMS_state != BMS_state.BMS_smStateRequest

  HVP alerts:   # pages alternate. Read as flat, page 1 would be a watchdog alert
    - {use: [HVP_alertMatrix], when: changes(HVP_alertMatrix.HVP_matrixIndex) >= 3 && highest(HVP_alertMatrix.HVP_matrixIndex) == 1}
    - {use: [HVP_alertMatrix], when: changes(HVP_alertMatrix.HVP_matrixIndex) >= 1 && (length(BMS_hvBusStatus) == 6 || seen(BMS_vehicleNotifications))}
    - use: [HVP_alertMatrix_2020]
      when: >-
        repeats(HVP_alertMatrix.HVP_matrixIndex) >= 3 && seen(HVP_contactorState) &&
        length(BMS_hvBusStatus) != 6 && !seen(BMS_vehicleNotifications)

  drive unit alerts:   # 0x356 gained pages, and on late firmware the other ids may be other messages
    - {use: [DIF_alertMatrix], when: changes(DIF_alertMatrix.matrixIndex) >= 3 && (length(BMS_hvBusStatus) == 6 || seen(BMS_vehicleNotifications))}
    - use: [DI_alertMatrix1, DI_alertMatrix2, DI_alertMatrix3, DI_alertMatrix4]
      when: length(BMS_hvBusStatus) == 8 && seen(DI_alertMatrix1) && seen(DI_alertMatrix2) && seen(DI_alertMatrix3) && seen(DI_alertMatrix4)
  other drive unit's alerts:
    - {use: [DIR_alertMatrix], when: changes(DIR_alertMatrix.matrixIndex) >= 3 && (length(BMS_hvBusStatus) == 6 || seen(BMS_vehicleNotifications))}
    - use: [DIS_alertMatrix1, DIS_alertMatrix2, DIS_alertMatrix3, DIS_alertMatrix4]
      when: length(BMS_hvBusStatus) == 8 && seen(DIS_alertMatrix1) && seen(DIS_alertMatrix2) && seen(DIS_alertMatrix3) && seen(DIS_alertMatrix4)
  body controller's alerts:   # once its pages are seen to turn, and on the vehicle bus only
    - {use: [VCFRONT_alertMatrix], when: changes(VCFRONT_alertMatrix.matrixIndex) >= 3 && seen(BMS_status)}

  rear drive voltage:   # five bytes hold something else
    - {use: [DIR_hvBusStatus], when: length(DIR_hvBusStatus) != 5}
  front drive voltage:
    - {use: [DIF_hvBusStatus], when: length(DIF_hvBusStatus) != 5}

  debug pages:   # late firmware has more pages, and has dropped the shunt's
    - {use: [], when: *late}
    - {use: [HVP_debugMessage_2020], when: length(PCS_dcdcRailStatus) == 5}
    - {use: [], when: highest(HVP_debugMessage.HVP_debugMessageMultiplexer) > 6}
    - {use: [HVP_debugMessage_2020], when: count(HVP_debugMessage) >= 21}

  capacity:   # on the bus inside the HV system 0x3B2 is another message
    - use: [BMS_log2]
      when: >-
        seen(BMS_status) && length(PCS_dcdcRailStatus) != 5 && BMS_log2.BMS_cacMin > 50 && BMS_log2.BMS_cacMax < 350 &&
        BMS_log2.BMS_cacMin <= BMS_log2.BMS_cacAvg && BMS_log2.BMS_cacAvg <= BMS_log2.BMS_cacMax
    - use: [BMS_log2_2020]
      when: >-
        seen(BMS_status) && BMS_log2_2020.BMS_cacMin > 50 && BMS_log2_2020.BMS_cacMax < 350 &&
        BMS_log2_2020.BMS_cacMin <= BMS_log2_2020.BMS_cacAvg && BMS_log2_2020.BMS_cacAvg <= BMS_log2_2020.BMS_cacMax
    - {use: [BMS_log2_2020], when: seen(BMS_status) && length(PCS_dcdcRailStatus) == 5 && seen(BMS_log2_2020)}

  nodes:   # by the firmware's age where it is plain, since the loop's voltage is what is being judged
    - {use: [GTW_carConfig_2020], when: length(PCS_dcdcRailStatus) == 5}
    - use: [GTW_carConfig]
      when: abs(HVP_debugMessage.HVP_hvilOutVoltage / max(GTW_carConfig.GTW_numberHVILNodes, 1) - 1.2) < 0.17
    - use: [GTW_carConfig_2020]
      when: abs(HVP_debugMessage.HVP_hvilOutVoltage / GTW_carConfig_2020.GTW_numberHVILNodes - 1.2) < 0.17 && hvil.status == "ok"
    - {use: [GTW_carConfig], when: length(PCS_dcdcRailStatus) == 6}
    - {use: [GTW_carConfig], when: *late}
    # With nothing else to go by, a wired loop's count is in the one field that is not 0.
    - {use: [GTW_carConfig], when: GTW_carConfig_2020.GTW_numberHVILNodes == 0 && GTW_carConfig.GTW_numberHVILNodes > 0 && HVP_debugMessage.HVP_hvilOutVoltage > 1.8}
    - {use: [GTW_carConfig_2020], when: GTW_carConfig.GTW_numberHVILNodes == 0 && GTW_carConfig_2020.GTW_numberHVILNodes > 0 && HVP_debugMessage.HVP_hvilOutVoltage > 1.8}

readings:
  pack.voltage:
    - {value: HVP_debugMessage.HVP_packVoltage, range: &volts [-20, 500]}
    # 0x132 follows the link on some firmware, so it counts only while closed, or in a log that has nothing else.
    - value: BMS_hvBusStatus.BMS_packVoltage
      when: contactor.set == "closed" || (count(BMS_hvBusStatus) > 30 && !seen(BMS_status) && !seen(HVP_contactorState) && !seen(HVP_debugMessage))
      range: *volts
      follows_link: true
  pack.current:
    - BMS_hvBusCurrent.BMS_packCurrent
    - BMS_hvBusCurrent_2019.BMS_packCurrent
    - -HVP_debugMessage_2020.HVP_shuntCurrentDebug
  pack.soc: BMS_socStatus.BMS_socUI
  pack.soh: BMS_stateOfHealth.BMS_stateOfHealth
  pack.soh_test: {value: BMS_stateOfHealth.BMS_userFacingSohTestState, states: {0: idle}, else: running}
  pack.mode:
    - value: BMS_state.BMS_state
      states: &modes {STANDBY: standby, DRIVE: drive, SUPPORT: support, CHARGE: charge, FEIM: feim, CLEAR_FAULT: fault, FAULT: fault, WELD: fault}
    - {value: BMS_state_2020.BMS_state, states: *modes}
    - {value: BMS_state_2019.BMS_state, states: *modes}
    # Until the state's layout is told:
    - {value: BMS_statusIsolation.BMS_hvState, states: {UP_FOR_DRIVE: drive, UP_FOR_CHARGE: charge, UP_FOR_DC_CHARGE: charge, UP: support}}
    - is: standby
      when: BMS_status.BMS_contactorState != "CLOSED" && BMS_state.BMS_state == 0 && BMS_state_2020.BMS_state == 0 && BMS_state_2019.BMS_state == 0
  pack.temperature_min: {value: BMS_bmbMinMax.BMS_thermistorTMin, not_available: [-40, 87.5]}
  pack.temperature_max: {value: BMS_bmbMinMax.BMS_thermistorTMax, not_available: [-40, 87.5]}

  brick.voltage_min: BMS_bmbMinMax.BMS_brickVoltageMin
  brick.voltage_max: BMS_bmbMinMax.BMS_brickVoltageMax
  brick.number_min: BMS_bmbMinMax.BMS_brickNumVoltageMin
  brick.number_max: BMS_bmbMinMax.BMS_brickNumVoltageMax
  brick.bleed_drop: {value: BMS_log2_2020.BMS_vshTestMaxDeltaV, not_available: [0.51]}
  brick.bleed_number: BMS_log2_2020.BMS_vshTestMaxDeltaVBrickID
  cac.min: [{value: BMS_log2.BMS_cacMin, range: &capacity [20, 350]}, {value: BMS_log2_2020.BMS_cacMin, range: *capacity}]
  cac.max: [{value: BMS_log2.BMS_cacMax, range: *capacity}, {value: BMS_log2_2020.BMS_cacMax, range: *capacity}]

  limit.voltage_min: [BMS_driveLimits.BMS_minBusVoltage, BMS_driveLimits_2020.BMS_minBusVoltage]
  limit.voltage_max: [BMS_driveLimits.BMS_maxBusVoltage, BMS_driveLimits_2020.BMS_maxBusVoltage]
  limit.charge_current:   # a limit for the drive units, which a charger does not keep to
    - value: BMS_driveLimits.BMS_maxChargeCurrent
      when: &not_charging '!(valid(pack.mode) && pack.mode == "charge") && !(valid(fastcharge.set) && fastcharge.set == "closed")'
    - {value: BMS_driveLimits_2020.BMS_maxChargeCurrent, when: *not_charging}
  limit.discharge_current: [BMS_driveLimits.BMS_maxDischargeCurrent, BMS_driveLimits_2020.BMS_maxDischargeCurrent]
  limit.regen_power: BMS_powerAvailable.BMS_maxRegenPower * 1000
  limit.discharge_power: [BMS_dischargePower.BMS_maxDischargePower * 1000, BMS_dischargePower_2020.BMS_maxDischargePower * 1000]

  link.voltage:
    - {value: BMS_hvBusStatus.BMS_packVoltage, when: length(BMS_hvBusStatus) == 6, range: *volts}
    # 0x22A is quick and 0x7AA is fine, so the fine one is used while they agree. Then a frame of either is a new sample.
    - value: >-
        pick(abs(HVP_debugMessage.HVP_dcLinkVoltage - HVP_pcsControl.HVP_dcLinkVoltageFiltered) <= 1,
        HVP_debugMessage.HVP_dcLinkVoltage, HVP_pcsControl.HVP_dcLinkVoltageFiltered)
      when: abs(HVP_debugMessage.HVP_dcLinkVoltage - HVP_pcsControl.HVP_dcLinkVoltageFiltered) <= 1
      range: *volts
    - {value: HVP_pcsControl.HVP_dcLinkVoltageFiltered, range: *volts}
    - {value: PCS_dcdcRailStatus.PCS_dcdcHvBusVolt, range: *volts}
    - {value: PCS_dcdcRailStatus_2020.PCS_dcdcHvBusVolt, range: *volts}
    - {value: HVP_debugMessage.HVP_dcLinkVoltage, range: *volts}
  lv.voltage: [PCS_dcdcRailStatus.PCS_dcdcLvBusVolt, PCS_dcdcRailStatus_2020.PCS_dcdcLvBusVolt]

  contactor.set:
    - {is: welded, when: HVP_contactorState.HVP_packContactorSetState == "PARTIAL_WELD" || HVP_contactorState.HVP_packContactorSetState == "WELDED"}
    - {is: welded, when: BMS_status.BMS_contactorState == "WELDED"}
    - {is: blocked, when: HVP_contactorState.HVP_packContactorSetState == "BLOCKED"}
    # The HV controller moves the contactors, but tells only once a second. The BMS fills in.
    - value: BMS_status.BMS_contactorState
      states: &bms_set {OPEN: open, OPENING: opening, CLOSING: closing, CLOSED: closed, BLOCKED: blocked}
      when: >-
        BMS_status.BMS_contactorState == "BLOCKED" || BMS_status.BMS_contactorState == "CLOSING" ||
        steady(BMS_status.BMS_contactorState) < age(HVP_contactorState.HVP_packContactorSetState) + 0.5 ||
        (BMS_status.BMS_contactorState == "CLOSED" && HVP_contactorState.HVP_packContactorSetState == "CLOSED")
    - value: HVP_contactorState.HVP_packContactorSetState
      states: &set {OPEN: open, CLOSING: closing, BLOCKED: blocked, OPENING: opening, CLOSED: closed, PARTIAL_WELD: welded, WELDED: welded,
                    POSITIVE_CLOSED: closing, NEGATIVE_CLOSED: closing}
    - {value: BMS_status.BMS_contactorState, states: *bms_set}
  contactor.positive:
    value: HVP_contactorState.HVP_packContPositiveState
    states: &pole {OPEN: open, PRECHARGE: closing, BLOCKED: blocked, PULLED_IN: closed, OPENING: opening, ECONOMIZED: closed, WELDED: welded}
  contactor.negative: {value: HVP_contactorState.HVP_packContNegativeState, states: *pole}
  contactor.weld:
    - {is: both, when: HVP_contactorState.HVP_packContactorSetState == "WELDED"}
    - {value: BMS_state.BMS_state, states: &weld {WELD: unknown}}
    - {value: BMS_state_2020.BMS_state, states: *weld}
    - {value: BMS_state_2019.BMS_state, states: *weld}
    - {value: HVP_contactorState.HVP_packContactorSetState, states: {PARTIAL_WELD: unknown}, else: none}
  contactor.request:
    - {is: open, when: HVP_contactorState.HVP_packCtrsOpenRequested == 1 || HVP_contactorState.HVP_packCtrsOpenNowRequested == 1}
    - {value: BMS_contactorRequest.BMS_packContactorRequest, states: {CLOSE: close}, else: open}
  contactor.block_reason:
    - {is: interlock fault, when: HVP_alertLog.HVP_a041_hvilFault == 1 && HVP_alertLog.HVP_alertSet == 1}
    - {is: a welded contactor, when: HVP_alertLog.HVP_a041_contactorStateWelded == 1 && HVP_alertLog.HVP_alertSet == 1}
    - {is: pyro fault, when: HVP_alertLog.HVP_a041_pyroFault == 1 && HVP_alertLog.HVP_alertSet == 1}
    - {is: crash event, when: HVP_alertLog.HVP_a041_crashEvent == 1 && HVP_alertLog.HVP_alertSet == 1}
    - {is: too much current, when: HVP_alertLog.HVP_a041_overCurrent == 1 && HVP_alertLog.HVP_alertSet == 1}
    - {is: too much charge current, when: HVP_alertLog.HVP_a041_overChargeCurrent == 1 && HVP_alertLog.HVP_alertSet == 1}
    - {is: too much discharge current, when: HVP_alertLog.HVP_a041_overDischargeCurrent == 1 && HVP_alertLog.HVP_alertSet == 1}
    - {is: voltage too high, when: HVP_alertLog.HVP_a041_overVoltage == 1 && HVP_alertLog.HVP_alertSet == 1}
    - {is: voltage too low, when: HVP_alertLog.HVP_a041_underVoltage == 1 && HVP_alertLog.HVP_alertSet == 1}
    - {is: too hot, when: HVP_alertLog.HVP_a041_overTemperature == 1 && HVP_alertLog.HVP_alertSet == 1}
    - {is: contactor hardware fault, when: HVP_alertLog.HVP_a041_packContactorHw == 1 && HVP_alertLog.HVP_alertSet == 1}
    - {is: a brick monitor is missing, when: HVP_alertLog.HVP_a041_bmbMia == 1 && HVP_alertLog.HVP_alertSet == 1}
    - {is: the shunt is missing, when: HVP_alertLog.HVP_a041_shuntHwMia == 1 && HVP_alertLog.HVP_alertSet == 1}
    - {is: no shunt current, when: HVP_alertLog.HVP_a041_shuntCurrentMia == 1 && HVP_alertLog.HVP_alertSet == 1}
    - {is: pack voltages disagree, when: HVP_alertLog.HVP_a041_packVoltageMismatch == 1 && HVP_alertLog.HVP_alertSet == 1}
    - {is: link voltage too high, when: HVP_alertLog.HVP_a041_dcLinkOverVoltage == 1 && HVP_alertLog.HVP_alertSet == 1}
    - {is: not allowed to energise, when: HVP_alertLog.HVP_a041_notAllowedtoEnergize == 1 && HVP_alertLog.HVP_alertSet == 1}
    - {is: a power-off is under way, when: HVP_alertLog.HVP_a041_gpoRequestActive == 1 && HVP_alertLog.HVP_alertSet == 1}
    - {is: fast-charge contactors are closing, when: HVP_alertLog.HVP_a041_fcContactorClosing == 1 && HVP_alertLog.HVP_alertSet == 1}
    - {is: fast-charge contactors are opening, when: HVP_alertLog.HVP_a041_fcContactorOpening == 1 && HVP_alertLog.HVP_alertSet == 1}
    - {is: a reset is required, when: HVP_alertLog.HVP_a041_resetRequestRequired == 1 && HVP_alertLog.HVP_alertSet == 1}
  fastcharge.set: {value: HVP_contactorState.HVP_fcContactorSetState, states: *set}
  fastcharge.positive: {value: HVP_contactorState.HVP_fcContPositiveState, states: *pole}
  fastcharge.negative: {value: HVP_contactorState.HVP_fcContNegativeState, states: *pole}
  fastcharge.voltage: HVP_debugMessage.HVP_fcLinkVoltage

  hvil.status:
    value: HVP_contactorState.HVP_hvilStatus
    states: {0: unknown, 1: ok, 2: current_source, 3: internal_open, 4: vehicle_open, 5: lid_open, 6: open, 7: node_count, 8: no_supply,
             9: vehicle_or_lid_open, 10: inverter_missing, 11: inverter_missing, 12: inverter_open, 13: inverter_open}
    else: unknown_code
  hvil.out_voltage: HVP_debugMessage.HVP_hvilOutVoltage
  hvil.internal_voltage: BMS_contactorRequest.BMS_internalHvilSenseV
  hvil.lid_voltage:   # early controllers have no lid sense, and send 0
    value: BMS_contactorRequest.BMS_hvilCoverVSense
    when: highest(BMS_contactorRequest.BMS_hvilCoverVSense) > 0.1 || length(BMS_hvBusStatus) == 6 || seen(BMS_vehicleNotifications)
  hvil.in_voltage: HVP_debugMessage.HVP_hvilInVoltage
  hvil.nodes: [GTW_carConfig.GTW_numberHVILNodes, GTW_carConfig_2020.GTW_numberHVILNodes]
  hvil.charge_port: {value: alert(HVP_w038), states: {0: closed, 1: open}}
  hvil.drive_units:   # early firmware has other signals in these bits
    - is: open
      when: DI_systemStatus.DI_hvilSystemStatus == "OPEN" && (length(PCS_dcdcRailStatus) == 6 || length(BMS_hvBusStatus) == 6)
      hold: 100ms
    - {is: open, when: PM_locState.PM_hvilSystemStatus == "OPEN" && length(BMS_hvBusStatus) == 6, hold: 100ms}
    - {is: open, when: PM_systemState.PM_hvilSystemStatus == "OPEN" && length(PCS_dcdcRailStatus) == 6, hold: 100ms}
    - value: DI_systemStatus.DI_hvilSystemStatus
      states: {DISABLED: disabled, CLOSED: closed}
      when: length(PCS_dcdcRailStatus) == 6 || length(BMS_hvBusStatus) == 6
  hvil.inverter_rear:
    - {value: DIR_hvStatus.DIR_hvilStatus, states: &inverter {DISABLED: disabled, OPEN: open, CLOSED: closed}}
    - {value: DIR_hvStatus_2023.DIR_hvilStatus, states: *inverter}
  hvil.inverter_front:
    - {value: DIF_hvStatus.DIF_hvilStatus, states: *inverter}
    - {value: DIF_hvStatus_2023.DIF_hvilStatus, states: *inverter}

  isolation.resistance:
    - BMS_vehicleNotifications.BMS_isolationResistance * 1000
    # Where there is any sign of later firmware, 0 may be battery power, not a short.
    - value: BMS_statusIsolation.BMS_isolationResistance * 1000
      when: highest(BMS_statusIsolation.BMS_isolationResistance) > 0 || (length(PCS_dcdcRailStatus) != 6 && length(DIR_hvStatus) != 8)
  isolation.alert:
    value: alert(BMS_a034) || alert(BMS_a035) || alert(BMS_a123) || alert(BMS_a151)
    states: &alert {0: clear, 1: set}
  isolation.location:
    - {is: external, when: alert(BMS_a151)}
    - {value: alert(BMS_a123), states: {0: none, 1: internal}}
  isolation.positive_voltage: HVP_debugMessage.HVP_packPositiveV
  isolation.negative_voltage: HVP_debugMessage.HVP_packNegativeV

  pyro.status:   # it has no status of its own
    - {is: blown, when: alert(HVP_w036) || alert(HVP_w047)}
    - {value: alert(HVP_w021), states: {0: ok, 1: missing}}
  pyro.resistance: HVP_log1hz.HVP_pyroSquibResistance

  pcs.state:
    - {is: fault, when: PCS_dcdcStatus.PCS_dcdcFaulted == 1 || PCS_dcdcStatus.PCS_dcdcPrechargeStatus == "FAULTED"}
    - {is: precharge, when: PCS_dcdcStatus.PCS_dcdcPrechargeStatus == "ACTIVE"}
    - {value: HVP_pcsControl.HVP_pcsControlRequest, states: {SHUTDOWN: standby, SUPPORT: support, PRECHARGE: precharge, DISCHARGE: discharge}}
  pcs.voltage: [PCS_dcdcRailStatus.PCS_dcdcHvBusVolt, PCS_dcdcRailStatus_2020.PCS_dcdcHvBusVolt]
  pcs.lv_current: [PCS_dcdcRailStatus.PCS_dcdcLvOutputCurrent, PCS_dcdcRailStatus_2020.PCS_dcdcLvOutputCurrent]
  pcs.temperature: PCS_thermalStatus.PCS_dcdcTemp
  drive.rear_voltage: [DIR_hvStatus.DIR_vBat, DIR_hvBusStatus.DIR_vBat]
  drive.front_voltage: [DIF_hvStatus.DIF_vBat, DIF_hvBusStatus.DIF_vBat]
  compressor.state:
    - {value: CMPD_state.CMPD_state, states: {RUNNING: running, FAULT: fault}, else: idle}
    - {value: CMP_state.CMP_state, states: {NORMAL: running, SOFT_START: running, FAULT: fault}, else: idle}
  compressor.voltage: CMPD_state.CMPD_inputHVVoltage
  shunt.current:   # late firmware has only the BMS's filtered copy
    - -HVP_debugMessage_2020.HVP_shuntCurrentDebug
    - BMS_hvBusCurrent.BMS_packCurrent
  shunt.temperature:   # with more than seven pages, page 6 holds something else
    value: HVP_debugMessage_2020.HVP_shuntBarTempDbg
    when: count(HVP_debugMessage) > 8 && highest(HVP_debugMessage.HVP_debugMessageMultiplexer) <= 6
  hvc.coil_voltage: HVP_debugMessage.HVP_packContVoltage
  hvc.reserve_voltage: HVP_log1hz.HVP_energyReserveAvg
  bms.reset_blocked: {value: alert(BMS_a180), states: *alert}
  # Only a whole car's bus, unfiltered, has the parking brake, the gateway and the charge port too.
  # The BMS and the HV controller share a board, and wake together. The PCS may sleep until it is needed.
  controller.missing:
    - is: BMS
      when: >-
        valid(EPBR_status.EPBR_systemStatus) && seen(GTW_carConfig) && seen(CP_alertMatrix) && age(HVP_contactorState.HVP_hvilStatus) < 2 &&
        !valid(BMS_status.BMS_contactorState) && !valid(BMS_socStatus.BMS_socUI) && !valid(BMS_contactorRequest.BMS_internalHvilSenseV)
      hold: 4s
    - is: HV controller
      when: >-
        valid(EPBR_status.EPBR_systemStatus) && seen(GTW_carConfig) && seen(CP_alertMatrix) && age(BMS_status.BMS_contactorState) < 1 &&
        !valid(HVP_contactorState.HVP_hvilStatus) && !valid(HVP_pcsControl.HVP_pcsControlRequest) &&
        !valid(HVP_debugMessage.HVP_debugMessageMultiplexer) && !valid(HVP_alertMatrix.HVP_matrixIndex)
      hold: 4s
    - is: PCS
      when: >-
        valid(EPBR_status.EPBR_systemStatus) && seen(GTW_carConfig) && seen(CP_alertMatrix) && age(HVP_contactorState.HVP_hvilStatus) < 2 &&
        highest(HVP_contactorState.HVP_hvilStatus) > 0 && !seen(PCS_dcdcStatus) && !seen(PCS_dcdcRailStatus) && !seen(PCS_dcdcRailStatus_2020)
      hold: 4s
    - {is: none, when: valid(HVP_contactorState.HVP_hvilStatus) && seen(BMS_contactorRequest) && seen(PCS_dcdcStatus)}
  vehicle.speed: DI_speed.DI_vehicleSpeed
  vehicle.gear: {value: DI_systemStatus.DI_gear, states: {P: park, R: reverse, N: neutral, D: drive}}
  # These two go on after the drive units have gone to sleep. Only "parked" has been seen on a real brake.
  vehicle.parking_brake: {value: EPBR_status.EPBR_systemStatus, states: {PARKED: parked}, else: released}
  vehicle.power:
    value: VCFRONT_LVPowerState.VCFRONT_vehiclePowerState
    states: {"OFF": "off", CONDITIONING: standby, ACCESSORY: standby, DRIVE: drive}
  # More frames than pages have come. The HV controller's layout takes four more to tell, and the PCS may be asleep.
  vehicle.alerts:
    is: heard
    when: >-
      valid(BMS_alertMatrix.BMS_matrixIndex) && count(BMS_alertMatrix) > highest(BMS_alertMatrix.BMS_matrixIndex) + 1 &&
      valid(alert(HVP_w004)) && valid(alert(HVP_w037)) &&
      count(HVP_alertMatrix) > highest(HVP_alertMatrix.HVP_matrixIndex) + 4

bricks:
  - {value: "BMS_brickVoltages.BMS_brickVoltage{n}", first: 1, last: 109, step: 3, when: BMS_brickVoltages.BMS_brickVoltageStatus1 == "NOMINAL"}
  - {value: "BMS_brickVoltages.BMS_brickVoltage{n}", first: 2, last: 110, step: 3, when: BMS_brickVoltages.BMS_brickVoltageStatus2 == "NOMINAL"}
  - {value: "BMS_brickVoltages.BMS_brickVoltage{n}", first: 3, last: 111, step: 3, when: BMS_brickVoltages.BMS_brickVoltageStatus3 == "NOMINAL"}

alerts:
  # Only the logs that have been seen on a real bus may raise an alert.
  numbered:
    - {prefix: BMS_a, part: battery, matrices: [{message: BMS_alertMatrix}], log: {message: BMS_alertLog, number_bits: 9}}
    - prefix: HVP_w
      part: hvc
      matrices: [{message: HVP_alertMatrix}, {message: HVP_alertMatrix_2020}]
      log: {message: HVP_alertLog, number_bits: 7, raises: true}
    - {prefix: PCS_a, part: pcs, matrices: [{message: PCS_alertMatrix}], log: {message: PCS_alertLog, number_bits: 8, raises: true}}
    - {prefix: CP_a, part: charge_port, matrices: [{message: CP_alertMatrix}], log: {message: CP_alertLog, number_bits: 15}}
    - {prefix: VCFRONT_a, matrices: [{message: VCFRONT_alertMatrix}]}
    - {prefix: DIR_a, part: rear_drive, matrices: [{message: DIR_alertMatrix}]}
    - {prefix: DIF_a, part: front_drive, matrices: [{message: DIF_alertMatrix}]}
    # On older firmware the sources disagree on which of these two is the rear unit, so neither has a part.
    - prefix: DI_a
      matrices: [{message: DI_alertMatrix1}, {message: DI_alertMatrix2, first: 65}, {message: DI_alertMatrix3, first: 129}, {message: DI_alertMatrix4, first: 193}]
    - prefix: DIS_a
      matrices: [{message: DIS_alertMatrix1}, {message: DIS_alertMatrix2, first: 65}, {message: DIS_alertMatrix3, first: 129}, {message: DIS_alertMatrix4, first: 193}]
  later: {when: *late, codes: [tesla-3y-2026]}
