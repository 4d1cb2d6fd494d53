# Ioniq 5 and 6, EV6 and EV9, and the Niro EV from 2023 and Kona from 2024, which reply alike.
# docs/vehicles.md credits the sources of these facts.
version: 1
name: hyundai-egmp
title: Hyundai / Kia E-GMP
caveat: This car gives no reading of its interlock or contactors. Only its trouble codes can show a fault in those.
parts: [rear_drive]
habits: {least_bricks: 78}
limits: {brick_max_v: 4.32}   # a sound Niro EV of 2023 reads 4.24 V when full, and 4.28 V as it brakes
codes: [generic, hyundai]
vin: {prefixes: [KM, TMA, KN, U5Y], never: [KNM, KN1]}

ecus:
  - {name: battery, request: 0x7E4, response: 0x7EC, codes: [19 02 AF, 19 02 08]}
  - {name: vehicle controller, request: 0x7E2, response: 0x7EA, codes: &either [19 02 AF, 19 02 08, 18 00 FF 00]}
  - {name: motor controller, request: 0x7E3, response: 0x7EB, codes: *either}
  - {name: charger, request: 0x7E5, response: 0x7ED, codes: *either}
  - {name: any, request: 0x7DF, response: 0x7E8, last_response: 0x7EB}   # whichever gives the standard readings

recognise:
  - {messages: [Status], when: Status.variant == 0xEFFBE7EF || Status.variant == 0xEFFBE7ED}

replies:
  Status:   # byte 12 has a Kona's relay bit. Here it is always 0, so it is not read
    read: 22 01 01
    lengths: [62]
    every: 1s
    fields:
      variant: {byte: 3, size: 4, never: [0xFFF7E7FF]}
      soc: {byte: 7, scale: 0.5}
      current: {byte: 13, size: 2, signed: true, scale: 0.1}
      voltage: {byte: 15, size: 2, scale: 0.1, not_available: [0]}
      temperature_max: {byte: 17, signed: true}
      temperature_min: {byte: 18, signed: true}
      cell_max: {byte: 26, scale: 0.02, not_available: [0]}
      cell_max_number: {byte: 27, not_available: [0]}
      cell_min: {byte: 28, scale: 0.02, not_available: [0]}
      cell_min_number: {byte: 29, not_available: [0]}
      supply: {byte: 32, scale: 0.1, not_available: [0]}
      link: {byte: 54, size: 2, not_available: [0x1999, 0xFFFF]}
      motor_speed: {byte: 56, size: 2, signed: true, not_available: [0x7FFF]}
      isolation: {byte: 60, size: 2, scale: 1000, not_available: [0xFFFF]}
  Cells1: {read: 22 01 02, lengths: [39], every: 5s, bricks: &cells {first: 1, last: 32, byte: 7, scale: 0.02, fitted: 3, not_available: [0]}}
  Cells2: {read: 22 01 03, lengths: [39], every: 5s, bricks: {<<: *cells, first: 33, last: 64}}
  Cells3: {read: 22 01 04, lengths: [39], every: 5s, bricks: {<<: *cells, first: 65, last: 96}}
  Cells4: {read: 22 01 0A, lengths: [39], every: 5s, bricks: {<<: *cells, first: 97, last: 128}}
  Cells5: {read: 22 01 0B, lengths: [39], every: 5s, bricks: {<<: *cells, first: 129, last: 160}}
  Cells6: {read: 22 01 0C, lengths: [39], every: 5s, bricks: {<<: *cells, first: 161, last: 192}}
  Health: {read: 22 01 05, every: 10s, fields: {soh: {byte: 28, size: 2, scale: 0.1, not_available: [0]}}}
  Speed: {ecu: any, read: 01 0D, lengths: [3], fields: {kmh: {byte: 2, not_available: [0xFF]}}}

readings:
  pack.voltage: Status.voltage
  pack.current: Status.current
  pack.soc: Status.soc
  pack.soh: Health.soh
  pack.temperature_min: Status.temperature_min
  pack.temperature_max: Status.temperature_max
  brick.voltage_min: Status.cell_min
  brick.voltage_max: Status.cell_max
  vehicle.speed: [Speed.kmh, {value: Status.motor_speed, when: Status.motor_speed == 0}]   # a motor at rest is a car at rest
  brick.number_min: Status.cell_min_number
  brick.number_max: Status.cell_max_number
  lv.voltage: Status.supply
  link.voltage: Status.link
  isolation.resistance: {value: Status.isolation, ceilings: [1e6, 3e6]}
