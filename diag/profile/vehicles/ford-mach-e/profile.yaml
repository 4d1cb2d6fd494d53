# Ford Mustang Mach-E. docs/vehicles.md credits the sources of these facts.
version: 1
name: ford-mach-e
title: Ford Mustang Mach-E
caveat: This car gives no reading of its interlock or contactors. Only its trouble codes can show a fault in those.
parts: [rear_drive]
circuit: {nominal_v: 350}
codes: [generic, ford]
vin: {prefixes: [1F, 3F, WF0]}

ecus:
  - {name: battery, request: 0x7E4, response: 0x7EC, codes: [19 02 8F, 19 02 08]}
  - {name: any, request: 0x7DF, response: 0x7E8, last_response: 0x7EB}   # whichever gives the standard readings

recognise:
  - any: [Pack, Isolation, Positive, Negative, Link, Current, Charge, LowestCell, Temperatures]

replies:   # the bits of the contactor word, 48 02, are not known, so it is not read
  Pack: {read: 22 48 0D, lengths: [5], fields: &volts {volts: {byte: 3, size: 2, scale: 0.01, not_available: [0xFFFF]}}}
  Link: {read: 22 48 05, lengths: [5], fields: *volts}
  # One source gives the step as 25 ohm, and another as 1000. The smaller never hides a leak.
  Isolation: {read: 22 48 13, lengths: [5], fields: &ohms {ohms: {byte: 3, size: 2, scale: 25, not_available: [0]}}}
  Positive: {read: 22 48 11, lengths: [5], fields: *ohms}
  Negative: {read: 22 48 12, lengths: [5], fields: *ohms}
  Current: {read: 22 48 F9, lengths: [5], every: 1s, fields: {amperes: {byte: 3, size: 2, signed: true, scale: 0.1}}}
  Supply: {read: 22 F4 42, lengths: [5], fields: {volts: {byte: 3, size: 2, scale: 0.001, not_available: [0]}}}
  LowestCell: {read: 22 48 40, lengths: [5], fields: {volts: {byte: 3, size: 2, scale: 0.001, not_available: [0, 0xFFFF]}}}
  Temperatures:
    read: 22 48 08
    lengths: [7]
    every: 10s
    fields:
      highest: {byte: 3, offset: -50, not_available: [0xFF]}
      lowest: {byte: 4, offset: -50, not_available: [0xFF]}
  Charge: {read: 22 48 01, lengths: [5], every: 10s, fields: {percent: {byte: 3, size: 2, scale: 0.002, not_available: [0xFFFF]}}}
  Health: {read: 22 49 0C, lengths: [4], every: 10s, fields: {percent: {byte: 3, scale: 0.5, not_available: [0, 0xFF]}}}
  Speed: {ecu: any, read: 01 0D, lengths: [3], fields: {kmh: {byte: 2, not_available: [0xFF]}}}

readings:
  pack.voltage: Pack.volts
  pack.current: Current.amperes
  pack.soc: Charge.percent
  pack.soh: Health.percent
  pack.temperature_min: Temperatures.lowest
  pack.temperature_max: Temperatures.highest
  brick.voltage_min: LowestCell.volts
  lv.voltage: Supply.volts
  vehicle.speed: Speed.kmh
  link.voltage: Link.volts
  isolation.resistance:   # the worse pole, if it is worse than the car's figure for both
    - value: min(Positive.ohms, Negative.ohms)
      when: '!valid(Isolation.ohms) || min(Positive.ohms, Negative.ohms) < Isolation.ohms'
      ceilings: &top [1638375]
    - {value: Isolation.ohms, ceilings: *top}
  isolation.positive_resistance: {value: Positive.ohms, ceilings: *top}
  isolation.negative_resistance: {value: Negative.ohms, ceilings: *top}
