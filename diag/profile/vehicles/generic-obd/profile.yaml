# What SAE J1979 lets a tester ask of any make. docs/vehicles.md credits the sources of these facts.
version: 1
name: generic-obd
title: Any make (standard OBD)
caveat: The replies do not show which model this is, so only the standard trouble codes and readings are understood. If you know the model, name its profile.
fallback: true
codes: [generic]
vin:   # VW group, BMW and Renault
  own_numbers: [WVW, WVG, WV1, WV2, 1V2, TMB, VSS, WAU, WA1, WP0, WP1, WBY, WBA, WMW, VF1]

ecus:   # all that answer a functional request, with 11 and with 29 bits
  - {name: any, request: 0x7DF, response: 0x7E8, last_response: 0x7EF, vin: 09 02, codes: &all [19 02 AF, 19 02 08, 18 00 FF 00, "03", "07", 0A]}
  - {name: any, request: 0x18DB33F1, response: 0x18DAF100, last_response: 0x18DAF1FF, vin: 09 02, codes: *all}

replies:
  Hybrid:
    read: 01 9A
    lengths: [8]
    fields:
      given: {byte: 2, only: [0, 15]}   # a Zoe's battery answers with the reserved bits set, and nonsense after them
      volts: {byte: 4, size: 2, scale: 0.015625, not_available: [0, 0xFFFF]}
      amperes: {byte: 6, size: 2, signed: true, scale: 0.1}
  Supply: {read: 01 42, lengths: [4], fields: {volts: {byte: 2, size: 2, scale: 0.001, not_available: [0, 0xFFFF]}}}
  Charge: {read: 01 5B, lengths: [3], every: 10s, fields: {percent: {byte: 2, scale: 0.3921568627}}}
  Speed: {read: 01 0D, lengths: [3], fields: {kmh: {byte: 2, not_available: [0xFF]}}}

readings:
  pack.voltage: {value: Hybrid.volts, when: (Hybrid.given & 2) != 0}
  pack.current: {value: Hybrid.amperes, when: (Hybrid.given & 4) != 0}
  pack.soc: Charge.percent
  lv.voltage: Supply.volts
  vehicle.speed: Speed.kmh
