# Hyundai Ioniq Electric, 28 kWh. docs/vehicles.md credits the sources of these facts.
version: 1
name: hyundai-ioniq28
title: Hyundai Ioniq 28 kWh
caveat: This car is known from documents only. No reading has been compared with a real one.
parts: [precharge_relay, front_drive]
codes: [generic, hyundai]
vin: {prefixes: [KM]}

ecus:
  - {name: battery, request: 0x7E4, response: 0x7EC, codes: &either [19 02 AF, 19 02 08, 18 00 FF 00]}
  - {name: vehicle controller, request: 0x7E2, response: 0x7EA, codes: *either}
  - {name: motor controller, request: 0x7E3, response: 0x7EB, codes: *either}
  - {name: any, request: 0x7DF, response: 0x7E8, last_response: 0x7EB}   # whichever gives the standard readings

recognise:   # the hybrids reply alike, with fewer cells
  - {messages: [Status], when: Status.voltage > 90 * Status.cell_min && Status.voltage < 100 * Status.cell_max}

replies:   # the published examples include the padding of their last frame, so that length is taken too
  Status:
    read: 21 01
    lengths: [61, 62]
    every: 1s
    fields:
      soc: {byte: 6, scale: 0.5}
      main_relay: {byte: 11, mask: 0x01}
      current: {byte: 12, size: 2, signed: true, scale: 0.1}
      voltage: {byte: 14, size: 2, scale: 0.1, not_available: [0]}
      temperature_max: {byte: 16, signed: true}
      temperature_min: {byte: 17, signed: true}
      cell_max: {byte: 25, scale: 0.02, not_available: [0]}
      cell_max_number: {byte: 26, not_available: [0]}
      cell_min: {byte: 27, scale: 0.02, not_available: [0]}
      cell_min_number: {byte: 28, not_available: [0]}
      supply: {byte: 31, scale: 0.1, not_available: [0]}
      link: {byte: 53, size: 2, not_available: [0x1999, 0xFFFF]}
      motor_speed: {byte: 55, size: 2, signed: true, not_available: [0x7FFF]}
      isolation: {byte: 59, size: 2, scale: 1000, not_available: [0xFFFF]}
  Cells1: {read: 21 02, lengths: [38, 41], every: 5s, bricks: &cells {first: 1, last: 32, byte: 6, scale: 0.02, not_available: [0]}}
  Cells2: {read: 21 03, lengths: [38, 41], every: 5s, bricks: {<<: *cells, first: 33, last: 64}}
  Cells3: {read: 21 04, lengths: [38, 41], every: 5s, bricks: {<<: *cells, first: 65, last: 96}}
  Speed: {ecu: any, read: 01 0D, lengths: [3], fields: {kmh: {byte: 2, not_available: [0xFF]}}}

readings:
  pack.voltage: Status.voltage
  pack.current: Status.current
  pack.soc: Status.soc
  pack.temperature_min: Status.temperature_min
  pack.temperature_max: Status.temperature_max
  brick.voltage_min: Status.cell_min
  brick.voltage_max: Status.cell_max
  vehicle.speed: [Speed.kmh, {value: Status.motor_speed, when: Status.motor_speed == 0}]   # a motor at rest is a car at rest
  brick.number_min: Status.cell_min_number
  brick.number_max: Status.cell_max_number
  lv.voltage: Status.supply
  contactor.set: {value: Status.main_relay, states: {0: open, 1: closed}}
  # The BMS only repeats what the inverter last said, so a link that goes against the relay is not believed.
  link.voltage:
    - {value: Status.link, when: Status.main_relay == 0 && Status.link < 0.9 * Status.voltage}
    - {value: Status.link, when: Status.main_relay == 1 && Status.link > 0 && (Status.link > 0.8 * Status.voltage || abs(Status.current) < 1)}
  isolation.resistance: {value: Status.isolation, ceilings: [1e6, 3e6]}

alerts:
  flags:
    - name: link_live_with_relay_open
      when: Status.main_relay == 0 && valid(Status.motor_speed) && Status.link > 0.97 * Status.voltage
      hold: 5s
  ranks:
    - match: [link_live]
      severity: warning
      check: contactors
      part: contactors
      summary: The BMS says that the inverter stays at pack voltage with the main relay open. The contactors may be welded.
