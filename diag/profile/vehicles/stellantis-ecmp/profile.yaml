# Peugeot e-208, Opel Corsa-e and their kin. docs/vehicles.md credits the sources of these facts.
version: 1
name: stellantis-ecmp
title: Stellantis e-CMP (e-208, Corsa-e)
caveat: This car is known from documents only. No reading but its state of charge has been compared with a real one.
parts: [front_drive]
circuit: {nominal_v: 400}
codes: [generic]
vin: {prefixes: [VF3, VR7, W0V]}

ecus:
  - {name: battery, request: 0x6B4, response: 0x694, codes: [19 02 AF, 19 02 09]}
  - {name: any, request: 0x7DF, response: 0x7E8, last_response: 0x7EB}   # whichever gives the standard readings

recognise:
  - any: [Charge, Pack, Positive, Negative, Isolation, LowestCell, HighestCell]

replies:   # the sources disagree on the scale of the battery's own read of the current, so it is not used
  Charge: {read: 22 D4 10, lengths: [5], every: 10s, fields: {percent: {byte: 3, size: 2, scale: 0.001953125}}}
  Pack: {read: 22 D8 15, lengths: [5], fields: {volts: {byte: 3, size: 2, scale: 0.0625}}}
  Positive: {read: 22 D8 7B, lengths: [7], fields: &ohms {ohms: {byte: 3, size: 4, scale: 1000, not_available: [0, 0xFFFFFFFF]}}}
  Negative: {read: 22 D8 7C, lengths: [7], fields: *ohms}
  Isolation: {read: 22 D4 7A, lengths: [7], fields: *ohms}
  Weld: {read: 22 D8 14, lengths: [4], fields: &state {state: {byte: 3, not_available: [0xFF]}}}
  Interlock: {read: 22 D8 69, lengths: [4], fields: *state}
  Supply: {read: 22 D8 22, lengths: [5], fields: &volts {volts: {byte: 3, size: 2, scale: 0.001, not_available: [0, 0xFFFF]}}}
  LowestCell: {read: 22 D8 6F, lengths: [5], fields: *volts}
  HighestCell: {read: 22 D8 70, lengths: [5], fields: *volts}
  Coldest: {read: 22 D8 7D, lengths: [4], every: 10s, fields: &degrees {degrees: {byte: 3, offset: -40, not_available: [0xFF]}}}
  Warmest: {read: 22 D8 17, lengths: [4], every: 10s, fields: *degrees}
  Cells: {read: 22 D4 40, every: 5s, bricks: {first: 1, last: 108, byte: 3, size: 2, scale: 0.001, not_available: [0, 0xFFFF]}}
  Hybrid:   # the standard read of the current, which the guards of clear-codes need
    ecu: any
    read: 01 9A
    lengths: [8]
    fields: {given: {byte: 2, only: [0, 15]}, amperes: {byte: 6, size: 2, signed: true, scale: 0.1}}
  Speed: {ecu: any, read: 01 0D, lengths: [3], fields: {kmh: {byte: 2, not_available: [0xFF]}}}

readings:
  pack.voltage: {value: Pack.volts, range: [0, 480]}
  pack.current: {value: Hybrid.amperes, when: (Hybrid.given & 4) != 0}
  pack.soc: Charge.percent
  pack.temperature_min: Coldest.degrees
  pack.temperature_max: Warmest.degrees
  brick.voltage_min: LowestCell.volts
  brick.voltage_max: HighestCell.volts
  vehicle.speed: Speed.kmh
  lv.voltage: Supply.volts
  # Of these two it is known only that 0 is good. Any other value is shown as an alert, and earns no pass.
  hvil.status: {value: Interlock.state, states: {0: ok}, else: unknown}
  contactor.weld: {value: Weld.state, states: {0: none}}
  isolation.resistance:   # the worse pole, if it is worse than the car's figure for both
    - {value: 'min(Positive.ohms, Negative.ohms)', when: '!valid(Isolation.ohms) || min(Positive.ohms, Negative.ohms) < Isolation.ohms'}
    - Isolation.ohms
  isolation.positive_resistance: Positive.ohms
  isolation.negative_resistance: Negative.ohms

alerts:
  flags:
    - {name: weld_status_not_good, when: Weld.state > 0}
    - {name: interlock_status_not_good, when: Interlock.state > 0}
  ranks:
    - {match: [weld_status], severity: warning, check: contactors, part: contactors, summary: The battery's weld status is not the one for good contactors. One may be welded.}
    - {match: [interlock_status], severity: warning, part: hvil, summary: The battery's interlock status is not the one for a closed loop. It may be open.}
