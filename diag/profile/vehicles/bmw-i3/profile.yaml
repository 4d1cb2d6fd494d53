# BMW i3. docs/vehicles.md credits the sources of these facts.
version: 1
name: bmw-i3
title: BMW i3
dbc: [i3.dbc]
codes: [generic, bmw]
vin: {prefixes: [WBY]}
parts: [precharge_relay, rear_drive]

circuit:
  precharge: resistor
  precharge_tau_s: 0.018   # cars give 13 to 22 ms
  isolation_cycle_s: 16
  nominal_v: 360
habits: {least_bricks: 80}   # of a plug-in hybrid; an i3 has 96
limits: {discharge_s: 4}   # a normal discharge takes 2.1 s

# All four are needed: a Kona's body bus has the first two.
recognise:
  - messages: [SME_power, SME_status, SME_pack, SME_charge]
  - any: [SME_DD68, SME_DD6A, SME_DD69, SME_DDBF, SME_DDC0, SME_DDBC]
    partial: This bus has only the battery's diagnostic replies, as the OBD socket does. A tap on PT-CAN also shows the precharge.

messages:
  EME_request: {checksum: {kind: crc8, byte: 0, polynomial: 0x1D, start: 0x3F}}

ecus:
  - {name: battery, request: 0x6F1, response: 0x607, address: 0x07, codes: [19 02 0C], vin: 22 F1 90, own_numbers: 3}

replies:
  SME_DD68: {read: 22 DD 68, lengths: [5], fields: &volts {volts: {byte: 3, size: 2, scale: 0.01, not_available: [0xFFFF]}}}
  SME_DD66: {read: 22 DD 66, lengths: [5], fields: *volts}
  SME_DD69: {read: 22 DD 69, lengths: [7], every: 1s, fields: {amperes: {byte: 3, size: 4, signed: true, scale: -0.01}}}
  SME_DD6A:   # its value for the inside of the pack is 0 until a service routine has measured it
    read: 22 DD 6A
    lengths: [12]
    fields:
      ohms: {byte: 5, size: 2, scale: 1000, not_available: [0xFFFF]}
      measured: {byte: 10}
  SME_DD60: {read: 22 DD 60, lengths: [4], fields: {contactors: {byte: 3}}}
  SME_DD64: {read: 22 DD 64, lengths: [4], fields: {loop_closed: {byte: 3, not_available: [0xFF]}}}
  SME_DDBD: {read: 22 DD BD, lengths: [4], fields: {disconnect_in: {byte: 3}}}
  SME_DD72: {read: 22 DD 72, lengths: [4], fields: {reason: {byte: 3, not_available: [0xFF]}}}
  SME_DDBF:
    read: 22 DD BF
    lengths: [7]
    fields:
      cell_min: &cell {byte: 3, size: 2, scale: 0.001, not_available: [0, 0xFFFF]}
      cell_max: {<<: *cell, byte: 5}
  SME_DDC0:
    read: 22 DD C0
    lengths: [9]
    every: 10s
    fields:
      coldest: &degrees {byte: 3, size: 2, signed: true, scale: 0.01, not_available: [0x7FFF, 0x8000]}
      warmest: {<<: *degrees, byte: 5}
  SME_DDBC: {read: 22 DD BC, lengths: [9], every: 10s, fields: {soc: {byte: 3, size: 2, scale: 0.1, not_available: [0xFFFF]}}}
  SME_DD7B: {read: 22 DD 7B, lengths: [4], every: 10s, fields: {soh: {byte: 3, not_available: [0, 0xFF]}}}

controllers: {battery controller: SME_power}

# SME_status has no checksum, and real logs hold corrupt frames. So a fault in it counts
# once it is repeated, or once another message bears it out.
readings:
  pack.voltage: [SME_power.voltage, SME_DD68.volts]
  pack.current: [-SME_power.current, SME_DD69.amperes]
  pack.soc: [SME_charge.soc_display, SME_power.soc, SME_DDBC.soc]
  # The packs of BMW's plug-in hybrids speak alike. An i3's holds 18 kWh or more when it is new.
  vehicle.model: {is: BMW plug-in hybrid, when: SME_pack.energy_capacity > 1 && SME_pack.energy_capacity < 12}
  pack.soh: SME_DD7B.soh
  pack.temperature_min: [SME_status.cell_temperature_min, SME_DDC0.coldest]
  pack.temperature_max: [SME_status.cell_temperature_max, SME_DDC0.warmest]
  brick.voltage_min: SME_DDBF.cell_min
  brick.voltage_max: SME_DDBF.cell_max
  link.voltage:
    - {value: EME_link.voltage, when: EME_link.qualifier == "VALID"}
    - SME_power.link_voltage
    - {value: SME_DD66.volts, when: &asked_only '!seen(SME_status)'}

  contactor.set:
    # A healthy pack says "blocked" for 0.4 s after waking, and for 2 s around each close.
    - {is: blocked, when: SME_status.precharge_blocked == "ACTIVE" && SME_status.contactors == "OPEN", hold: 2900ms}
    - {value: SME_status.contactors, states: {OPEN: open, PRECHARGING: closing, CLOSED: closed}}
    - {is: blocked, when: '!seen(SME_status) && SME_DD60.contactors == 0 && (SME_DD72.reason == 1 || SME_DD72.reason == 2)'}
    - {value: SME_DD60.contactors, states: {0: open, 1: closed, 2: welded}, when: *asked_only}
  contactor.block_reason: {value: SME_DD72.reason, states: {1: fault_in_the_pack, 2: fault_outside_the_pack}}
  contactor.request: {value: EME_request.contactors, states: {OPEN: open, CLOSE: close}}
  contactor.weld:
    value: SME_status.weld
    states: {NONE: none, ONE: unknown, BOTH: both}
    when: SME_status.weld == "NONE" || repeats(SME_status.weld) >= 1

  hvil.status:
    - {is: open, when: SME_status.interlock_fault == "ACTIVE" && (repeats(SME_status.interlock_fault) >= 1 || SME_power.open_fast_request == "ACTIVE")}
    - {value: SME_status.interlock_fault, states: {OK: ok}, else: unknown}
    - {is: ok, when: SME_DD64.loop_closed == 1}
    # What a sleeping car replies is not known, so "not closed" counts only when another reply bears it out.
    - {is: open, when: SME_DD64.loop_closed == 0 && (SME_DDBD.disconnect_in == 0 || SME_DD72.reason > 0)}
    - {is: unknown, when: SME_DD64.loop_closed == 0}

  isolation.resistance: {value: SME_DD6A.ohms, when: SME_DD6A.measured == 1}
  isolation.status:
    - {is: low, when: &inside SME_status.isolation_fault_internal == "ACTIVE" && repeats(SME_status.isolation_fault_internal) >= 1}
    - {is: low, when: &outside SME_status.isolation_fault_external == "ACTIVE" && repeats(SME_status.isolation_fault_external) >= 1}
    - {is: degraded, when: SME_status.isolation_warning == "ACTIVE" && repeats(SME_status.isolation_warning) >= 1}
    # Many cars never evaluate the internal flag.
    - {is: ok, when: SME_status.isolation_fault_external == "OK" && SME_status.isolation_fault_internal != "ACTIVE" && SME_status.isolation_warning != "ACTIVE"}
  isolation.location:
    - {is: internal, when: *inside}
    - {is: external, when: *outside}
    - {is: none, when: SME_status.isolation_fault_external == "OK"}

alerts:
  flags:
    - {name: service_disconnect_pulled, when: SME_pack.service_disconnect == "PULLED" || SME_DDBD.disconnect_in == 0, hold: 1s}
    - {name: open_now_request, when: SME_power.open_now_request == "ACTIVE", hold: 100ms}
    - {name: emergency_mode, when: SME_status.emergency_mode == "ACTIVE", hold: 900ms}
    - {name: service_request, when: SME_status.service_request == "ACTIVE", hold: 900ms}
