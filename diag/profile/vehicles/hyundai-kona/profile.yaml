# Hyundai Kona Electric and Kia e-Niro. docs/vehicles.md credits the sources of these facts.
version: 1
name: hyundai-kona
title: Hyundai Kona Electric / Kia e-Niro
dbc: [kona.dbc, replies.dbc]
parts: [precharge_relay, front_drive]

circuit: {precharge: resistor, precharge_tau_s: 0.039}

recognise:
  - messages: [BMS_contactors, BMS_power, BMS_charge, BMS_5D8]
  - messages: [BMS_0101]
    when: BMS_0101.supported == 0xFFF7E7FF   # other Hyundais answer this read with another mask
    partial: This bus has only the BMS's diagnostic replies, as the OBD socket does. A tap on P-CAN also shows the precharge.

messages:
  BMS_0101: {reply: {request: 0x7E4, response: 0x7EC, identifier: 0x0101, every: 1s}}
  BMS_0102: {reply: {request: 0x7E4, response: 0x7EC, identifier: 0x0102, every: 2s}}
  BMS_0103: {reply: {request: 0x7E4, response: 0x7EC, identifier: 0x0103, every: 2s}}
  BMS_0104: {reply: {request: 0x7E4, response: 0x7EC, identifier: 0x0104, every: 2s}}
  BMS_0105: {reply: {request: 0x7E4, response: 0x7EC, identifier: 0x0105, every: 2s}}

readings:
  pack.voltage: [{value: BMS_power.voltage, range: [20, 500]}, BMS_0101.voltage]
  pack.current: [BMS_power.current, BMS_0101.current]
  pack.soc: [BMS_display.soc, BMS_0105.soc_display, BMS_charge.soc, BMS_0101.soc]
  pack.soh: BMS_0105.soh
  pack.temperature_min: [BMS_supply.temperature_min, BMS_0101.temperature_min]
  pack.temperature_max: [BMS_supply.temperature_max, BMS_0101.temperature_max]
  brick.voltage_min: [BMS_0101.cell_min, "min(BMS_power.cell_min, BMS_power.cell_max)"]
  brick.voltage_max: [BMS_0101.cell_max, "max(BMS_power.cell_min, BMS_power.cell_max)"]
  brick.number_min: BMS_0101.cell_min_number
  brick.number_max: BMS_0101.cell_max_number
  lv.voltage: [BMS_supply.aux_voltage, BMS_0101.aux_voltage]

  # On a bench an emulator sends pack voltage in the inverter's place, whatever the contactors do.
  # That would look like a weld, so without a car it is not believed until they have been closed.
  link.voltage:
    - value: Inverter_status.dc_voltage
      when: seen(Car_291) || highest(BMS_contactors.closed) == 1 || contactor.set != "open" || Inverter_status.dc_voltage < 0.97 * pack.voltage
    - {value: BMS_0101.inverter_voltage, when: BMS_0101.main_relay == 1 && !seen(Inverter_status) && BMS_0101.inverter_voltage > 0}

  contactor.set:
    - {is: closed, when: BMS_contactors.closed == 1}
    # The relay's flag clears a moment before the contactors' is set.
    - {is: closing, when: BMS_contactors.closed == 0 && (BMS_power.precharge_relay == 1 || steady(BMS_power.precharge_relay) < 0.15)}
    - {is: open, when: BMS_contactors.closed == 0}
    - {value: BMS_0101.main_relay, states: {0: open, 1: closed}}
  contactor.precharge: {value: BMS_power.precharge_relay, states: {0: open, 1: closed}}

  isolation.resistance: {value: BMS_0101.isolation * 1000, ceilings: [1e6, 3e6]}

bricks:   # a cell that is not fitted reads under 0.1 V
  - {value: "BMS_0102.cell_{n}", first: 1, last: 32, when: "BMS_0102.cell_{n} > 0.09"}
  - {value: "BMS_0103.cell_{n}", first: 33, last: 64, when: "BMS_0103.cell_{n} > 0.09"}
  - {value: "BMS_0104.cell_{n}", first: 65, last: 96, when: "BMS_0104.cell_{n} > 0.09"}
  - {value: "BMS_0105.cell_{n}", first: 97, last: 98, when: "BMS_0105.cell_{n} > 0.09"}

alerts:
  flags:
    - {name: water_in_pack, when: BMS_water.sensor == 0, hold: 2s}   # it reads 0 for 0.2 s after a restart
  ranks:
    - {match: [water_in_pack], severity: warning, check: battery, part: battery, summary: The pack's water sensor reads wet.}
