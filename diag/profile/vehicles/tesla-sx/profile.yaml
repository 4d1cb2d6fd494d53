# Tesla Model S and X up to 2020, on the powertrain bus. docs/vehicles.md credits the sources of these facts.
version: 1
name: tesla-sx
title: Tesla Model S/X up to 2020
caveat: This car's alerts cannot be read from its bus, so read them on its own screen. "hvdiag explain" knows some.
dbc: [powertrain.dbc, current.dbc, current-2017.dbc]
bindings: bindings.yaml
codes: [tesla-sx]
parts: [precharge_relay, fastcharge, rear_drive]

habits:
  hvil_untested: an idle pack may not test it
  least_bricks: 84
  link_sleeps: true
  cautions:
    clear-blocked-contactors: >-
      Its alerts cannot be read, so hvdiag cannot see why the car blocked them: read them on the car's screen, and mend
      their cause first. This request has not been tried on a car.

circuit:
  precharge: resistor   # its time constant is not known, so the pace is not judged
  isolation_cycle_s: 16
  nominal_v: 350
limits:
  max_current_a: 2000   # the quickest cars draw more than a Model 3
  discharge_s: 5        # ours: no figure is published

# A Model 3 has 0x212 too, with eight bytes. So one frame of five, which may have been cut short, is not enough.
recognise:
  - {messages: [BMS_status, BMS_powerAvailable], when: count(BMS_status) > 1}
  - messages: [BMS_status, BMS_hvBusStatus]
    when: count(BMS_status) > 1 && abs(BMS_hvBusStatus.BMS_packVoltage - 320) < 100
  - messages: [BMS_status, BMS_driveLimits]
    when: count(BMS_status) > 1 && abs(BMS_driveLimits.BMS_maxBusVoltage - 370) < 50
  - messages: [BMS_status, BMS_brickValues]
    when: count(BMS_status) > 1 && BMS_brickValues.BMS_brickIndex < 32 && changes(BMS_brickValues.BMS_brickIndex) >= 1
  - messages: [BMS_hvBusStatus, BMS_brickValues]
    when: >-
      changes(BMS_brickValues.BMS_brickIndex) >= 3 &&
      abs(BMS_hvBusStatus.BMS_packVoltage / BMS_brickValues.BMS_brickVoltage1 - 90) < 8
    partial: The BMS's status, 0x212, is not in this source, which looks filtered. It has the contactors, the interlock and the isolation.

# The BMS's frames have no checksum, and real logs hold corrupt ones.
messages:
  BMS_status:
    jumps: {BMS_hvilStatus: 0, BMS_contactorState: 0, BMS_contactorStateFC: 0, BMS_state: 0, BMS_isolationResistance: 60}
  BMS_hvBusStatus: {lengths: [6, 8], jumps: {BMS_packVoltage: 10}}
  BMS_hvBusCurrent: {lengths: [6, 8], jumps: {BMS_packCurrent: 15}}
  BMS_hvBusCurrent_2017: {lengths: [8, 6], jumps: {BMS_packCurrent: 15}}
  BMS_brickValues: {jumps: {BMS_brickVoltage: 0.03}}
  BMS_socStatus: {lengths: [3, 8]}
  DI_hvBusStatus: {lengths: [7, 8]}
  DI_torque2: {checksum: {kind: sum, byte: 5, start: 0x17}}   # the sum starts with both bytes of the id

# The drive unit sleeps with the contactors closed, so it is not listed.
controllers: {BMS: BMS_status}

layouts:
  # The frame's length may not tell these apart. Where one reads under 300 A, the other reads 700 A or more,
  # which only a discharge can be.
  current:
    - {use: [BMS_hvBusCurrent_2017], when: abs(BMS_hvBusCurrent_2017.BMS_packCurrent) < 300}
    - {use: [BMS_hvBusCurrent], when: abs(BMS_hvBusCurrent.BMS_packCurrent) < 300}

readings:
  # With the contactors open 0x102 may follow the link, so then it counts only where it plainly does not.
  pack.voltage:
    - {value: BMS_hvBusStatus.BMS_packVoltage, when: BMS_status.BMS_contactorState == "CLOSED", range: &volts [-20, 500]}
    - {value: bricks(BMS_brickValues.BMS_brickVoltage96), when: valid(BMS_status.BMS_contactorState)}
    - value: BMS_hvBusStatus.BMS_packVoltage
      when: >-
        BMS_hvBusStatus.BMS_packVoltage > 220 && (!valid(BMS_status.BMS_contactorState) ||
        !valid(DI_hvBusStatus.DI_linkVoltage) || DI_hvBusStatus.DI_linkVoltage < 0.9 * BMS_hvBusStatus.BMS_packVoltage)
      range: *volts
      follows_link: true
  pack.current: [-BMS_hvBusCurrent.BMS_packCurrent, BMS_hvBusCurrent_2017.BMS_packCurrent]
  pack.soc: BMS_socStatus.BMS_socUI
  pack.mode:
    - value: BMS_status.BMS_state
      states: {STANDBY: standby, DRIVE: drive, SUPPORT: support, CHARGE: charge, FASTCHARGE: charge, CHARGERVOLTAGE: charge,
               FAULT: fault, WELD: fault}
    - {is: fault, when: BMS_status.BMS_state == "CLEAR_FAULT", hold: 3s}
  pack.temperature_min: {value: BMS_bmbMinMax.BMS_moduleTMin, not_available: [-40]}
  pack.temperature_max: {value: BMS_bmbMinMax.BMS_moduleTMax, not_available: [-40]}

  brick.voltage_min: BMS_bmbMinMax.BMS_brickVoltageMin
  brick.voltage_max: BMS_bmbMinMax.BMS_brickVoltageMax
  brick.number_min: {value: BMS_bmbMinMax.BMS_brickNumVoltageMin, range: &numbers [1, 96]}
  brick.number_max: {value: BMS_bmbMinMax.BMS_brickNumVoltageMax, range: *numbers}

  # The scale of the discharge current's limit is in doubt, so that is left out.
  limit.voltage_min: {value: BMS_driveLimits.BMS_minBusVoltage, range: [0, 340]}
  limit.voltage_max: {value: BMS_driveLimits.BMS_maxBusVoltage, range: [300, 450]}
  limit.charge_current:   # a limit for the drive units, which a charger does not keep to
    value: BMS_driveLimits.BMS_maxChargeCurrent
    when: BMS_status.BMS_state == "DRIVE"
  limit.regen_power: BMS_powerAvailable.BMS_maxRegenPower * 1000
  limit.discharge_power: BMS_powerAvailable.BMS_maxDischargePower * 1000

  link.voltage: &link   # an inverter that has just woken may not have measured yet
    - {value: DI_hvBusStatus.DI_linkVoltage, when: DI_hvBusStatus.DI_linkVoltage > 60, range: *volts}
    - {value: DI_hvBusStatus.DI_linkVoltage, when: valid(DI_hvBusStatus.DI_linkVoltage), hold: 1s, range: *volts}
  drive.rear_voltage: *link
  lv.voltage:   # what a converter that is switched off sends is not known
    value: DCDC_status.DCDC_outputVoltage
    when: DCDC_status.DCDC_outputCurrent > 0 || (BMS_status.BMS_contactorState == "CLOSED" && DCDC_status.DCDC_outputVoltage > 9)

  contactor.set:
    - {is: welded, when: &weld BMS_status.BMS_contactorState == "WELD" || BMS_status.BMS_state == "WELD"}
    # It has no word for "blocked": a BMS that refuses to close them says that it is in a fault state.
    - {is: blocked, when: BMS_status.BMS_contactorState == "OPEN" && BMS_status.BMS_state == "FAULT"}
    - {value: BMS_status.BMS_contactorState, states: {OPEN: open, PRECHARGE: closing, CLOSED: closed, OPENING: opening}}
  contactor.weld:
    value: *weld
    states: {0: none, 1: unknown}
  fastcharge.set: {value: BMS_status.BMS_contactorStateFC, states: {OPEN: open, PRECHARGE: closing, CLOSED: closed}}

  hvil.status:   # no frame with this flag at 0 has been published, so it counts only where the loop must be in use
    - {is: ok, when: BMS_status.BMS_hvilStatus == 1}
    - is: open
      when: >-
        BMS_status.BMS_hvilStatus == 0 &&
        (BMS_status.BMS_state == "FAULT" || (BMS_status.BMS_contactorState == "CLOSED" && BMS_status.BMS_state != "STANDBY"))
    - {is: open, when: BMS_status.BMS_hvilStatus == 0 && BMS_status.BMS_state != "STANDBY", hold: 3s}
    - {is: unknown, when: BMS_status.BMS_hvilStatus == 0}

  isolation.resistance:   # 0 may be a monitor that has not measured yet, or that rests for a DC charger's
    - value: &ohms BMS_status.BMS_isolationResistance * 1000
      when: BMS_status.BMS_isolationResistance > 0 || !valid(BMS_status.BMS_isolationResistance) || BMS_status.BMS_state == "FAULT"
      ceilings: [5080000]
    - value: *ohms
      when: BMS_status.BMS_isolationResistance == 0 && BMS_status.BMS_contactorState == "CLOSED" && BMS_status.BMS_contactorStateFC == "OPEN"
      hold: 5s
    - {value: *ohms, when: BMS_status.BMS_isolationResistance == 0 && BMS_status.BMS_contactorStateFC == "OPEN", hold: 30s}

  vehicle.speed: DI_torque2.DI_vehicleSpeed * 1.609344
  vehicle.gear: {value: DI_torque2.DI_gear, states: {P: park, R: reverse, N: neutral, D: drive}}

bricks:   # a smaller pack sends 0, or no value, for those that it lacks
  - {value: "BMS_brickValues.BMS_brickVoltage{n}", first: 1, last: 96, when: "BMS_brickValues.BMS_brickVoltage{n} > 0"}
