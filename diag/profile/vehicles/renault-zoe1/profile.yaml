# Renault Zoe, phase 1. docs/vehicles.md credits the sources of these facts.
version: 1
name: renault-zoe1
title: Renault Zoe, phase 1
caveat: This car is known from documents only. No reading has been compared with a real one.
parts: [precharge_relay, front_drive]
circuit: {nominal_v: 360}
limits: {discharge_s: 5}   # no figure is known for this car; a Leaf takes 1.7 s
codes: [generic, renault-ph1]
vin: {prefixes: [VF1]}

ecus:
  - {name: battery, request: 0x79B, response: 0x7BB, codes: [19 02 AF, 19 02 0F]}
  - {name: vehicle controller, request: 0x7E4, response: 0x7EC, codes: [19 02 AF, 19 02 0F], own_numbers: 2}

recognise:
  - any: [Status, Cells1, Cells2]
  - {messages: [Extremes], when: Extremes.cell_max > 2.5 && Extremes.cell_max < 4.4 && Extremes.cell_min <= Extremes.cell_max}
  - {messages: [Pack], when: Pack.volts > 240 && Pack.volts < 410}

replies:   # the published examples include the padding of their last frame, so any length that ends in that frame is taken
  Status:
    read: 21 01
    lengths: [49, 50, 51, 52, 53, 54, 55]
    fields:
      not_a_leaf: {byte: 2, never: [0x00, 0xFF]}   # there a Leaf has the sign of its current
      supply: {byte: 28, size: 2, scale: 0.01, not_available: [0]}
      interlock: {byte: 44, mask: 0x30, not_available: [0, 3]}
      service_disconnect: {byte: 44, mask: 0x01}
      isolation: {byte: 45, size: 2, scale: 100, not_available: [0, 0xFFFF]}
  Extremes:
    read: 21 03
    lengths: [28, 29, 30, 31, 32, 33, 34]
    fields:
      cell_max: {byte: 12, size: 2, scale: 0.01, not_available: [0], only: [0, 6]}
      cell_min: {byte: 14, size: 2, scale: 0.01, not_available: [0], only: [0, 6]}
      relays: {byte: 23, mask: 0x0C}
      soc: {byte: 24, size: 2, scale: 0.01}
  Cells1:
    read: 21 41
    lengths: [126, 127, 128, 129, 130, 131, 132]
    every: 5s
    bricks: &cells {first: 1, last: 62, byte: 2, size: 2, scale: 0.001, not_available: [0, 0xFFFF]}
  Cells2: {read: 21 42, lengths: [70, 71, 72, 73, 74, 75, 76], every: 5s, bricks: {<<: *cells, first: 63, last: 96}}

  Pack: &volts {ecu: vehicle controller, read: 22 32 03, lengths: [5], fields: {volts: {byte: 3, size: 2, scale: 0.5}}}
  Link: {<<: *volts, read: 22 30 08}
  Isolation: {<<: *volts, read: 22 33 EE, fields: {ohms: {byte: 3, size: 2, scale: 100, not_available: [0, 0xFFFF]}}}
  Charge: {<<: *volts, read: 22 20 02, every: 10s, fields: {percent: {byte: 3, size: 2, scale: 0.02}}}
  Relays: &state {ecu: vehicle controller, read: 22 33 08, lengths: [4], fields: {state: {byte: 3, mask: 0x03}}}
  Leak: {<<: *state, read: 22 33 0C}
  # Its six interlocks, each 1 when open and 2 when closed.
  AtPack: {<<: *state, read: 22 33 78}
  AtInverter: {<<: *state, read: 22 31 0B}
  AtCover: {<<: *state, read: 22 31 0D}
  AtCharger: {<<: *state, read: 22 31 0E}
  AtCompressor: {<<: *state, read: 22 33 77}
  AtHeaters: {<<: *state, read: 22 33 79}

readings:
  pack.voltage: Pack.volts
  pack.soc: [Extremes.soc, Charge.percent]
  brick.voltage_min: Extremes.cell_min
  brick.voltage_max: Extremes.cell_max
  lv.voltage: Status.supply
  link.voltage: Link.volts
  contactor.set:
    - {value: Extremes.relays, states: {0: closing, 1: closed, 2: open}}
    - {value: Relays.state, states: {0: open, 1: closing, 2: closed}}
  hvil.status:
    - is: open
      when: >-
        Status.interlock == 1 || AtPack.state == 1 || AtInverter.state == 1 || AtCover.state == 1 ||
        AtCharger.state == 1 || AtCompressor.state == 1 || AtHeaters.state == 1
    - {is: ok, when: Status.interlock == 2 || AtPack.state == 2}
  isolation.resistance:
    - {value: Isolation.ohms, when: '!valid(Status.isolation) || Isolation.ohms < Status.isolation', ceilings: [1e6]}
    - {value: Status.isolation, ceilings: [1e6]}
  isolation.status: {value: Leak.state, states: {0: ok, 1: degraded, 2: low}}

alerts:
  flags:
    - {name: service_disconnect_pulled, when: Status.service_disconnect == 0}
    - {name: interlock_open_at_pack, when: AtPack.state == 1}
    - {name: interlock_open_at_inverter, when: AtInverter.state == 1}
    - {name: interlock_open_at_junction_box_cover, when: AtCover.state == 1}
    - {name: interlock_open_at_charging_cable, when: AtCharger.state == 1}
    - {name: interlock_open_at_compressor, when: AtCompressor.state == 1}
    - {name: interlock_open_at_heaters, when: AtHeaters.state == 1}
  ranks:
    - {match: [service_disconnect_pulled], severity: warning, effect: no_restart, part: battery, summary: The service disconnect is pulled.}
    - {match: [interlock_open], code: hvil.open}
