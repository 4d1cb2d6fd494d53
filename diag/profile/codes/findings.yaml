# The usual causes of hvdiag's own findings, for `explain`. They are model-labelled. All else comes from the rules.
version: 1
title: hvdiag's own findings
codes:
  - {code: hvil.internal_open, causes: [a connector in the ancillary bay that is not latched after work, a pushed-back interlock pin]}
  - {code: hvil.vehicle_open, causes: [the compressor's high-voltage connector, chafed or chewed wiring]}
  - {code: hvil.lid_open, causes: [a lid that is not bolted down after work, its switch]}
  - {code: hvil.vehicle_or_lid_open, causes: [the compressor's high-voltage connector, a lid that is not bolted down, the loop's wiring]}
  - {code: hvil.open, causes: [a service disconnect or connector that is not latched, a cover that is off, a corroded pin]}
  - {code: hvil.node_count, causes: [a jumper left in the loop, a configuration that does not fit the drive units]}
  - {code: hvil.current_source, causes: [wet or chafed loop wiring, a failed controller]}
  - {code: hvil.high_resistance, causes: [a corroded or loose interlock pin]}
  - {code: hvil.no_supply, causes: [a flat low-voltage battery, a fuse, a cut first-responder loop]}
  - {code: hvil.inverter_open, causes: [a drive unit's connector that is not latched]}
  - {code: hvil.inverter_missing, causes: [an inverter with no low-voltage supply, its CAN wiring]}
  - {code: hvil.charge_port_open, causes: [the cover behind the charge port, its connector at the pack]}
  - {code: hvil.unknown_code, causes: [firmware that is newer than the profile]}
  - {code: hvil.slow_discharge, causes: [a welded contactor, an active discharge with no low-voltage supply]}
  - causes: ["coolant or water in a drive unit, the heater, the compressor or the charge port", a chafed high-voltage cable, water in the pack]
    codes: [{code: isolation.low}, {code: isolation.degraded}, {code: isolation.falling}]
  - {code: isolation.touch_energy, causes: [added equipment with filter capacitors to chassis]}
  - {code: precharge.no_rise, causes: [a blown main fuse, "a dead precharge relay, resistor or converter", a short across the link]}
  - {code: precharge.stalled, causes: [a heater or compressor that draws during precharge, a soft short in an inverter]}
  - {code: precharge.too_slow, causes: [a weak low-voltage battery, a load on the link, added capacitance]}
  - {code: precharge.too_fast, causes: [an inverter that is not connected, a precharge resistor that is bridged]}
  - {code: precharge.closed_early, causes: [a faulty sense of the link's voltage, too short a precharge time]}
  - {code: precharge.repeated, causes: [another fault that opens the contactors again]}
  - {code: contactor.welded, means: A contactor stays closed when it should be open, causes: [closing onto a link that was not charged, opening under load]}
  - {code: contactor.stuck_open, causes: [a broken coil or its wiring, a blown fuse, burnt contacts]}
  - {code: contactor.blocked, means: The controller refuses to close the contactors, causes: [low isolation, an open interlock, a weld, a failed precharge]}
  - {code: contactor.dropped_out, causes: [a dip in the low-voltage supply, the coil's wiring, a BMS that has seen a bad cell]}
  - {code: contactor.opened_under_load, causes: [another fault that forced them open]}
  - {code: contactor.not_closing, means: "High voltage was asked for, and the contactors did not close",
     causes: [a fault that the controller keeps to itself, a broken coil, a weak low-voltage battery]}
  - {code: controller.fault, means: A controller's own state is a fault, causes: [another fault, a controller that has failed]}
  - {code: battery.brick_overvoltage, causes: [a broken sense wire, a brick that has lost capacity, overcharging]}
  - {code: battery.brick_undervoltage, causes: [a failing cell, a broken sense wire, a pack that was left flat]}
  - {code: battery.imbalance, causes: [a cell that discharges itself, a pack that never gets to balance]}
  - {code: battery.temperature, causes: [too little coolant or no flow, a faulty sensor]}
  - {code: battery.over_limit, causes: [a charger or inverter that ignores the limits, a faulty current sensor]}
  - {code: battery.sense_harness, causes: [a broken bond, a corroded connector on a brick monitor]}
  - {code: battery.stack_open, causes: [an open pyro or main fuse, a service disconnect that is out, a busbar, the voltage sense]}
  - {code: battery.weak_brick, causes: [broken cell bonds, a loose joint, an aged brick]}
  - {code: pyro.blown, causes: [a crash, a short, too much current]}
  - {code: pyro.missing, causes: [a firing connector that was left off, the wrong fuse]}
  - {code: lv.low, causes: [a worn battery, a car that has stood with high voltage down, a loose terminal]}
  - {code: lv.not_charging, causes: [a failed converter, its fuse or cable]}
  - {code: sensor.implausible, means: A reading that a check rests on cannot be believed, causes: [a sense wire, a controller with too low a supply]}
  - {code: ecu.silent, means: A controller does not talk while the others do, causes: [its low-voltage supply, its CAN wiring]}
  - {code: bus.errors, causes: [a missing or extra terminator, the wrong bit rate, a slow adapter],
     steps: ["Check the wiring, the terminators and the bit rate, then record again."]}
  - {code: bus.partial, means: The source shows only a part of the high-voltage system, causes: [a bus inside the HV system, a part on a bench]}
