# Hyundai Kona Electric and Kia e-Niro. docs/vehicles.md credits the sources of these facts.
version: 1
name: hyundai-kona
title: Hyundai Kona Electric / Kia e-Niro
dbc: [kona.dbc]
codes: [generic, hyundai]
vin: {prefixes: [KM, TMA, KN, U5Y], never: [KNM, KN1]}
parts: [precharge_relay, front_drive]

circuit: {precharge: resistor, precharge_tau_s: 0.039}
habits: {least_bricks: 88}

recognise:
  - messages: [BMS_contactors, BMS_power, BMS_charge, BMS_5D8]
  - messages: [BMS_0101]
    when: BMS_0101.supported == 0xFFF7E7FF   # other Hyundais answer this read with another mask
    partial: This bus has only the BMS's diagnostic replies, as the OBD socket does. A tap on P-CAN also shows the precharge.

ecus:
  - {name: battery, request: 0x7E4, response: 0x7EC, codes: [19 02 AF, 19 02 08]}
  - {name: vehicle controller, request: 0x7E2, response: 0x7EA, codes: [18 00 FF 00]}
  - {name: motor controller, request: 0x7E3, response: 0x7EB, codes: [18 00 FF 00]}
  - {name: charger, request: 0x7E5, response: 0x7ED, codes: [18 00 FF 00]}
  - {name: any, request: 0x7DF, response: 0x7E8, last_response: 0x7EB}   # whichever gives the standard readings

replies:
  BMS_0101:
    read: 22 01 01
    lengths: [62]
    every: 1s
    fields:
      supported: {byte: 3, size: 4, never: [0xEFFBE7EF, 0xEFFBE7ED]}   # those are hyundai-egmp
      soc: {byte: 7, scale: 0.5}
      main_relay: {byte: 12, mask: 0x01}
      current: {byte: 13, size: 2, signed: true, scale: 0.1}
      voltage: {byte: 15, size: 2, scale: 0.1, not_available: [0]}
      temperature_max: {byte: 17, signed: true}
      temperature_min: {byte: 18, signed: true}
      cell_max: {byte: 26, scale: 0.02, not_available: [0]}
      cell_max_number: {byte: 27, not_available: [0]}
      cell_min: {byte: 28, scale: 0.02, not_available: [0]}
      cell_min_number: {byte: 29, not_available: [0]}
      aux_voltage: {byte: 32, scale: 0.1, not_available: [0]}
      inverter_voltage: {byte: 54, size: 2, not_available: [0x1999, 0xFFFF]}
      motor_speed: {byte: 56, size: 2, signed: true, not_available: [0x7FFF]}
      isolation: {byte: 60, size: 2, scale: 1000, not_available: [0xFFFF]}
  # A cell that is not fitted reads under 0.1 V.
  BMS_0102: {read: 22 01 02, lengths: [39], bricks: &cells {first: 1, last: 32, byte: 7, scale: 0.02, not_available: [0, 1, 2, 3, 4]}}
  BMS_0103: {read: 22 01 03, lengths: [39], bricks: {<<: *cells, first: 33, last: 64}}
  BMS_0104: {read: 22 01 04, lengths: [39], bricks: {<<: *cells, first: 65, last: 96}}
  BMS_0105:
    read: 22 01 05
    fields:
      soh: {byte: 28, size: 2, scale: 0.1, not_available: [0]}
      soc_display: {byte: 34, scale: 0.5}
    bricks: {<<: *cells, first: 97, last: 98, byte: 37}
  Speed: {ecu: any, read: 01 0D, lengths: [3], fields: {kmh: {byte: 2, not_available: [0xFF]}}}

readings:
  pack.voltage:
    - {value: BMS_power.voltage, range: [20, 500]}
    - {value: BMS_power.voltage, when: BMS_power.voltage < 20 && BMS_power.cell_min > 2, hold: 1s}   # and so no boot value
    - BMS_0101.voltage
  pack.current: [BMS_power.current, BMS_0101.current]
  pack.soc: [BMS_display.soc, BMS_0105.soc_display, BMS_charge.soc, BMS_0101.soc]
  pack.soh: BMS_0105.soh
  pack.temperature_min: [BMS_supply.temperature_min, BMS_0101.temperature_min]
  pack.temperature_max: [BMS_supply.temperature_max, BMS_0101.temperature_max]
  brick.voltage_min: [BMS_0101.cell_min, "min(BMS_power.cell_min, BMS_power.cell_max)"]
  brick.voltage_max: [BMS_0101.cell_max, "max(BMS_power.cell_min, BMS_power.cell_max)"]
  vehicle.speed: [Speed.kmh, {value: BMS_0101.motor_speed, when: BMS_0101.motor_speed == 0}]   # a motor at rest is a car at rest
  brick.number_min: BMS_0101.cell_min_number
  brick.number_max: BMS_0101.cell_max_number
  lv.voltage: [BMS_supply.aux_voltage, BMS_0101.aux_voltage]

  # On a bench an emulator sends pack voltage in the inverter's place, whatever the contactors do.
  # That would look like a weld, so without a car it is not believed until they have been closed.
  link.voltage:
    - value: Inverter_status.dc_voltage
      when: seen(Car_291) || highest(BMS_contactors.closed) == 1 || contactor.set != "open" || Inverter_status.dc_voltage < 0.97 * pack.voltage
    # The BMS only repeats what the inverter last said, so a link that goes against the relay is not believed.
    - value: BMS_0101.inverter_voltage
      when: >-
        !seen(Inverter_status) && pick(BMS_0101.main_relay,
        BMS_0101.inverter_voltage > 0 && (BMS_0101.inverter_voltage > 0.8 * BMS_0101.voltage || abs(BMS_0101.current) < 1),
        BMS_0101.inverter_voltage < 0.9 * BMS_0101.voltage)

  contactor.set:
    - {is: closed, when: BMS_contactors.closed == 1}
    # The relay's flag clears a moment before the contactors' is set.
    - {is: closing, when: BMS_contactors.closed == 0 && (BMS_power.precharge_relay == 1 || steady(BMS_power.precharge_relay) < 0.15)}
    - {is: open, when: BMS_contactors.closed == 0}
    - {value: BMS_0101.main_relay, states: {0: open, 1: closed}, when: BMS_0101.supported == 0xFFF7E7FF}
  contactor.request: {value: VCU_request.high_voltage, states: {0: open, 1: close}}
  contactor.precharge: {value: BMS_power.precharge_relay, states: {0: open, 1: closed}}

  isolation.resistance: {value: BMS_0101.isolation, ceilings: [1e6, 3e6]}

alerts:
  flags:
    - {name: water_in_pack, when: BMS_water.sensor == 0, hold: 2s}   # it reads 0 for 0.2 s after a restart
    - name: link_live_with_relay_open   # an emulator on a bench sends no motor speed
      when: >-
        !seen(Inverter_status) && contactor.set == "open" && valid(BMS_0101.motor_speed) &&
        BMS_0101.inverter_voltage > 0.97 * BMS_0101.voltage
      hold: 5s
