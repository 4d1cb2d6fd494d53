# Renault Zoe, phase 2. docs/vehicles.md credits the sources of these facts.
version: 1
name: renault-zoe2
title: Renault Zoe, phase 2
caveat: This car is known from documents only. No reading has been compared with a real one.
parts: [front_drive]
circuit: {nominal_v: 360}
codes: [generic, renault-ph2]
vin: {prefixes: [VF1]}

ecus:
  - {name: battery, request: 0x18DADBF1, response: 0x18DAF1DB, codes: [19 02 AF, 19 02 08], own_numbers: 2}
  # Its numbers are not the battery's, and no list of them is known. They are shown whole.
  - {name: vehicle controller, request: 0x18DADAF1, response: 0x18DAF1DA, codes: [19 02 AF, 19 02 08], own_numbers: 3}

recognise:
  - {messages: [Pack], when: Pack.volts > 240 && Pack.volts < 410}
  - any: [Interlock, HighestCell, LowestCell, Charge, Isolation]

replies:
  Pack: {read: 22 90 05, lengths: [5], fields: {volts: {byte: 3, size: 2, scale: 0.1}}}
  Interlock: {read: 22 90 1A, lengths: [4], fields: {state: {byte: 3, mask: 0x03}}}
  Isolation: {ecu: vehicle controller, read: 22 30 3D, lengths: [5], fields: {ohms: {byte: 3, size: 2, scale: 100, not_available: [0, 0xFFFF]}}}
  Supply: {read: 22 90 11, lengths: [5], fields: &volts {volts: {byte: 3, size: 2, scale: 0.0009765625, not_available: [0, 0xFFFF]}}}
  HighestCell: {read: 22 90 07, lengths: [5], fields: *volts}
  LowestCell: {read: 22 90 09, lengths: [5], fields: *volts}
  Coldest: {read: 22 90 13, lengths: [5], every: 10s, fields: &degrees {degrees: {byte: 3, size: 2, scale: 0.0625, offset: -40}}}
  Warmest: {read: 22 90 14, lengths: [5], every: 10s, fields: *degrees}
  Charge: {read: 22 90 02, lengths: [5], every: 10s, fields: &percent {percent: {byte: 3, size: 2, scale: 0.01}}}
  Health: {read: 22 90 03, lengths: [5], every: 10s, fields: *percent}
  Hybrid:   # the standard read of the current, which the guards of clear-codes need
    ecu: vehicle controller
    read: 01 9A
    lengths: [8]
    fields: {given: {byte: 2, only: [0, 15]}, amperes: {byte: 6, size: 2, signed: true, scale: 0.1}}
  Speed: {ecu: vehicle controller, read: 01 0D, lengths: [3], fields: {kmh: {byte: 2, not_available: [0xFF]}}}

readings:
  pack.voltage: Pack.volts
  pack.current: {value: Hybrid.amperes, when: (Hybrid.given & 4) != 0}
  pack.soc: Charge.percent
  pack.soh: Health.percent
  pack.temperature_min: Coldest.degrees
  pack.temperature_max: Warmest.degrees
  brick.voltage_min: LowestCell.volts
  brick.voltage_max: HighestCell.volts
  vehicle.speed: Speed.kmh
  lv.voltage: Supply.volts
  hvil.status: {value: Interlock.state, states: {1: open, 2: ok}}
  isolation.resistance: Isolation.ohms
