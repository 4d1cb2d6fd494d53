# Nissan Leaf and e-NV200. docs/vehicles.md credits the sources of these facts.
version: 1
name: nissan-leaf
title: Nissan Leaf
dbc: [leaf.dbc]
codes: [generic, nissan]
vin: {prefixes: [JN, SJN, 1N]}
parts: [precharge_relay, front_drive]

circuit: {precharge: resistor, precharge_tau_s: 0.04}
habits: {least_bricks: 96}
limits: {discharge_s: 4}   # a normal discharge takes 1.7 s

recognise:
  - messages: [LBC_status, LBC_limits, LBC_charge]
  - any: [LBC_2101, LBC_2102]
    partial: This bus has only the battery's diagnostic replies. EV-CAN also shows the interlock, the contactors and the precharge.

messages:
  LBC_status: &crc {checksum: {kind: crc8, byte: 7, polynomial: 0x85}}
  LBC_charge: *crc
  VCM_status: *crc
  Inverter_status: *crc

ecus:
  - {name: battery, request: 0x79B, response: 0x7BB, codes: [19 02 AF, 19 02 0E]}
  - {name: vehicle controller, request: 0x797, response: 0x79A, codes: [19 02 AF, 19 02 0E], vin: 21 81}

replies:
  LBC_2101:   # bytes 24 and 25 are a sensor's amplitude, and no resistance. The reply of 44 bytes after waking is not sound
    read: 21 01
    lengths: [41, 43, 53]
    fields:
      first_current: {byte: 2, signed: true, only: [-1, 0]}   # its sign. A Zoe answers this read with other bytes
      current: {byte: 8, size: 4, signed: true, scale: -0.0009765625}
      voltage: {byte: 20, size: 2, scale: 0.01, not_available: [0, 0xFFFF]}
      supply: {byte: 22, size: 2, scale: 0.001, not_available: [0, 0xFFFF]}
      soc: {byte: 33, size: 3, scale: 0.0001}
  LBC_2102: {read: 21 02, lengths: [198], every: 5s, bricks: {first: 1, last: 96, byte: 2, size: 2, scale: 0.001, not_available: [0, 0xFFFF]}}
  LBC_2161: {read: 21 61, every: 10s, fields: {soh: {byte: 4, size: 2, scale: 0.01, not_available: [0, 0xFFFF]}}}
  VCM_speed: {ecu: vehicle controller, read: 22 12 1A, lengths: [5], fields: {kmh: {byte: 3, size: 2, scale: 0.1, not_available: [0xFFFF]}}}

controllers: {battery controller: LBC_status}

readings:
  pack.voltage: [LBC_status.voltage, LBC_2101.voltage]
  pack.current: [-LBC_status.current, LBC_2101.current]
  pack.soc: [LBC_charge.soc, {value: LBC_2101.soc, when: length(LBC_2101) == 53}]
  pack.soh: [LBC_health.soh, LBC_2161.soh]
  lv.voltage: LBC_2101.supply
  vehicle.speed: VCM_speed.kmh
  pack.temperature_min:
    - LBC_temperatures.lowest
    # Only the first packs have a temperature there, and they send it at a fifth of the later ones' rate.
    - &first_packs {value: LBC_health.temperature, when: '!seen(LBC_temperatures) && count(LBC_charge) >= 10 && count(LBC_charge) > 3 * count(LBC_health)'}
  pack.temperature_max: [LBC_temperatures.highest, *first_packs]
  link.voltage: Inverter_status.dc_voltage

  contactor.set:
    - {is: closed, when: VCM_status.hv_supplied == 1}
    - {is: open, when: VCM_status.main_relay_output == 0}
    # At shut-down the relay stays on for half a second.
    - {is: opening, when: steady(VCM_status.hv_supplied) < 1}
    - {is: closing, when: VCM_status.main_relay_output == 1}
  contactor.request: {value: VCM_status.main_relay_output, states: {0: open, 1: close}}

  # A healthy pack says "open" for up to 0.4 s after waking, and again some 2 s after shut-down.
  hvil.status:
    - {is: ok, when: LBC_status.interlock_closed == 1}
    - {is: open, when: LBC_status.interlock_closed == 0 && VCM_status.hv_supplied == 1}
    - is: open   # it has never closed, or there is no car to shut down
      when: >-
        LBC_status.interlock_closed == 0 && (LBC_status.main_relay_permission == 1 || LBC_status.warning_lamp_request == 1) &&
        (highest(LBC_status.interlock_closed) == 0 || !seen(VCM_status)) && valid(LBC_status.current)
      hold: 800ms
    - {is: open, when: highest(LBC_status.interlock_closed) == 0, hold: 2500ms}
    - is: open   # the battery complains, or there has been no shut-down to explain it
      when: LBC_status.interlock_closed == 0 && (LBC_status.warning_lamp_request == 1 || highest(VCM_status.hv_supplied) == 0)
      hold: 5s
    - {is: unknown, when: LBC_status.interlock_closed == 0}

alerts:
  flags:
    - {name: relay_cut_request, when: LBC_status.relay_cut_request > 0, hold: 100ms}
    - {name: stop_request, when: LBC_status.stop_request == 1, hold: 1s}
    - {name: warning_lamp_request, when: LBC_status.warning_lamp_request == 1, hold: 1s}
    - {name: insulation_sensor_malfunction, when: LBC_charge.insulation_sensor_malfunction == 1, hold: 1s}
