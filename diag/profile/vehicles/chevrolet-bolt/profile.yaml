# Chevrolet Bolt EV. docs/vehicles.md credits the sources of these facts.
version: 1
name: chevrolet-bolt
title: Chevrolet Bolt EV
caveat: This car is known from documents only. No reading but its cells and its state of charge has been compared with a real one.
parts: [front_drive]
circuit: {nominal_v: 350}
codes: [generic, gm]
vin: {prefixes: [1G1]}

ecus:
  - {name: battery, request: 0x7E4, response: 0x7EC, codes: &either [19 02 AF, 19 02 08, "03"]}
  - {name: cell monitor, request: 0x7E7, response: 0x7EF, codes: *either}
  - {name: any, request: 0x7DF, response: 0x7E8, last_response: 0x7EB}   # whichever gives the standard readings

recognise:
  - any: [Charge, Pack, Isolation, Cells1, Cells2]

replies:   # 43 10, 43 11 and 44 F8 tell of the interlock and a lock-out, but their values are not known
  Charge: {read: 22 43 AF, lengths: [5], every: 10s, fields: {percent: {byte: 3, size: 2, scale: 0.00152590219}}}
  Pack: {read: 22 43 2D, lengths: [5], fields: {volts: {byte: 3, size: 2, scale: 0.52}}}
  Isolation: {read: 22 43 A6, lengths: [4], fields: {ohms: {byte: 3, scale: 25000}}}
  LowestCell: {read: 22 43 29, lengths: [5], fields: &cell {volts: {byte: 3, size: 2, scale: 0.000600240096, not_available: [0]}}}
  HighestCell: {read: 22 43 2B, lengths: [5], fields: *cell}
  Warmest: {read: 22 43 49, lengths: [4], every: 10s, fields: &degrees {degrees: {byte: 3, offset: -40, not_available: [0xFF]}}}
  Coldest: {read: 22 43 4A, lengths: [4], every: 10s, fields: *degrees}
  Cells1: &series
    ecu: cell monitor
    read: 22 41 81
    lengths: [5]
    every: 30s
    bricks: &cells {first: 1, last: 31, series: true, byte: 3, size: 2, scale: 7.629510948e-05, not_available: [0, 0xFFFF]}
  Cells2: {<<: *series, read: 22 42 00, bricks: {<<: *cells, first: 32, last: 96}}
  Hybrid:   # the standard read of the current, which the guards of clear-codes need
    ecu: any
    read: 01 9A
    lengths: [8]
    fields: {given: {byte: 2, only: [0, 15]}, amperes: {byte: 6, size: 2, signed: true, scale: 0.1}}
  Speed: {ecu: any, read: 01 0D, lengths: [3], fields: {kmh: {byte: 2, not_available: [0xFF]}}}
  Supply: {ecu: any, read: 01 42, lengths: [4], fields: {volts: {byte: 2, size: 2, scale: 0.001, not_available: [0, 0xFFFF]}}}

readings:
  pack.voltage: Pack.volts
  pack.current: {value: Hybrid.amperes, when: (Hybrid.given & 4) != 0}
  pack.soc: Charge.percent
  pack.temperature_min: Coldest.degrees
  pack.temperature_max: Warmest.degrees
  brick.voltage_min: LowestCell.volts
  brick.voltage_max: HighestCell.volts
  vehicle.speed: Speed.kmh
  lv.voltage: Supply.volts
  isolation.resistance: {value: Isolation.ohms, ceilings: [6375000]}
