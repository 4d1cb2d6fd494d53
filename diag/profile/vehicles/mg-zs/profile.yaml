# MG ZS EV. docs/vehicles.md credits the sources of these facts.
version: 1
name: mg-zs
title: MG ZS EV
caveat: This car gives no known reading of its interlock, isolation or contactors. Only its trouble codes can show a fault in those.
parts: [front_drive]
limits: {brick_max_v: 4.28}   # an early one is full at 456 V, which is over 4.22 V for each of its 108 cells
codes: [generic, mg]
vin: {prefixes: [LSJ]}

ecus:   # from 2021, and before
  - {name: battery, request: 0x7E5, response: 0x7ED, codes: [19 02 AF, 19 02 08]}
  - {name: battery, request: 0x781, response: 0x789, codes: [19 02 AF, 19 02 08]}
  - {name: any, request: 0x7DF, response: 0x7E8, last_response: 0x7EB}   # whichever gives the standard readings

recognise:
  - any: [Pack, Link, Current, Charge, Health]

replies:   # B0 45 may be the isolation, and B0 49, 4A and 52 are relays. No source says how to read them
  Pack: {read: 22 B0 42, lengths: [5], fields: &volts {volts: {byte: 3, size: 2, scale: 0.25, not_available: [0x0FFE, 0xFFFE]}}}
  Link: {read: 22 B0 41, lengths: [5], fields: *volts}
  Current: {read: 22 B0 43, lengths: [5], every: 1s, fields: {amperes: {byte: 3, size: 2, scale: 0.025, offset: -1000, not_available: [0xFFFE, 0xFFFF]}}}
  HighestCell: {read: 22 B0 58, lengths: [5, 6], fields: &cell {volts: {byte: 3, size: 2, scale: 0.001, not_available: [0, 0x1FFE, 0xFFFE]}}}
  LowestCell: {read: 22 B0 59, lengths: [5, 6], fields: *cell}
  Charge: {read: 22 B0 46, lengths: [5], every: 10s, fields: {percent: {byte: 3, size: 2, scale: 0.1}}}
  Health: {read: 22 B0 61, lengths: [5], every: 10s, fields: {percent: {byte: 3, size: 2, scale: 0.01, not_available: [0]}}}
  Speed: {ecu: any, read: 01 0D, lengths: [3], fields: {kmh: {byte: 2, not_available: [0xFF]}}}
  Supply: {ecu: any, read: 01 42, lengths: [4], fields: {volts: {byte: 2, size: 2, scale: 0.001, not_available: [0, 0xFFFF]}}}

readings:
  pack.voltage: Pack.volts
  pack.current: Current.amperes
  pack.soc: Charge.percent
  pack.soh: Health.percent
  brick.voltage_min: LowestCell.volts
  brick.voltage_max: HighestCell.volts
  vehicle.speed: Speed.kmh
  lv.voltage: Supply.volts
  link.voltage: Link.volts
