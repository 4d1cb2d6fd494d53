# VW ID.3 and ID.4, Škoda Enyaq and their kin. docs/vehicles.md credits the sources of these facts.
version: 1
name: vw-meb
title: VW MEB (ID.3, ID.4, Enyaq)
caveat: This car gives no reading of its interlock, isolation or contactors. Only its trouble codes can show a fault in those.
parts: [rear_drive]
codes: [generic, vw]
vin: {prefixes: [WVW, WVG, 1V2, TMB, VSS], never: [WP0, WP1]}

ecus:
  - {name: battery, request: 0x17FC007B, response: 0x17FE007B, codes: [19 02 AF, 19 02 09], own_numbers: 3}
  - {name: converter, request: 0x17FC00B9, response: 0x17FE00B9, codes: [19 02 AF, 19 02 09], own_numbers: 3}
  - {name: any, request: 0x18DB33F1, response: 0x18DAF100, last_response: 0x18DAF1FF}   # whichever gives the standard readings

# A Taycan's battery is at the same address, and takes some of the same reads. Only the voltage tells them apart.
recognise:
  - {messages: [Pack], when: Pack.volts > 250}
  - {messages: [Terminals], when: Terminals.volts > 250}
  - {messages: [Link], when: Link.volts > 250}

replies:
  Pack: {read: 22 1E 36, lengths: [5], fields: {volts: {byte: 3, size: 2, scale: 0.03125, only: [0, 480]}}}
  Terminals: {read: 22 1E 3B, lengths: [5], fields: {volts: {byte: 3, size: 2, scale: 0.25, not_available: [0x0FFE], only: [0, 480]}}}
  Link: {read: 22 1E 38, lengths: [5], fields: {volts: {byte: 3, size: 2, signed: true, scale: 0.03125, only: [-50, 480]}}}
  Current: {read: 22 1E 3E, lengths: [7], every: 1s, fields: {amperes: {byte: 3, size: 4, scale: -0.01, offset: 1500}}}
  Mode: {read: 22 74 48, lengths: [4], fields: {mode: {byte: 3}}}
  Supply: {ecu: converter, read: 22 46 5D, lengths: [5], fields: {volts: {byte: 3, size: 2, scale: 0.001953125, not_available: [0]}}}
  HighestCell:
    read: 22 1E 33
    lengths: [7]
    fields: &cell
      volts: {byte: 3, size: 2, scale: 0.000244140625, not_available: [0, 0xFFFE, 0xFFFF]}
      number: {byte: 5, size: 2, not_available: [0, 0xFFFE, 0xFFFF]}
  LowestCell: {read: 22 1E 34, lengths: [7], fields: *cell}
  Warmest: {read: 22 1E 0E, lengths: [7], every: 10s, fields: &degrees {degrees: {byte: 3, size: 2, signed: true, scale: 0.015625}}}
  Coldest: {read: 22 1E 0F, lengths: [7], every: 10s, fields: *degrees}
  Charge: {read: 22 02 8C, lengths: [4], every: 10s, fields: {percent: {byte: 3, scale: 0.4, not_available: [0xFE, 0xFF]}}}
  Cells:
    read: 22 1E 40
    lengths: [5]
    every: 30s
    bricks: {first: 1, last: 108, series: true, byte: 3, size: 2, scale: 0.001, offset: 1, not_available: [0, 0x0FFE, 0x0FFF]}
  Speed: {ecu: any, read: 01 0D, lengths: [3], fields: {kmh: {byte: 2, not_available: [0xFF]}}}

readings:
  pack.voltage: [Pack.volts, Terminals.volts]
  pack.current: Current.amperes
  pack.soc: Charge.percent
  pack.mode: {value: Mode.mode, states: {0: standby, 1: drive, 4: charge, 6: charge}}
  pack.temperature_min: Coldest.degrees
  pack.temperature_max: Warmest.degrees
  brick.voltage_min: LowestCell.volts
  brick.voltage_max: HighestCell.volts
  vehicle.speed: Speed.kmh
  brick.number_min: LowestCell.number
  brick.number_max: HighestCell.number
  lv.voltage: Supply.volts
  link.voltage: Link.volts
