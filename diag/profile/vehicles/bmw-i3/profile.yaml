# BMW i3. docs/vehicles.md credits the sources of these facts.
version: 1
name: bmw-i3
title: BMW i3
dbc: [i3.dbc]
parts: [precharge_relay, rear_drive]

circuit:
  precharge: resistor
  precharge_tau_s: 0.018   # cars give 13 to 22 ms
  isolation_cycle_s: 16
limits: {discharge_s: 4}   # a normal discharge takes 2.1 s

# All four are needed: a Kona's body bus has the first two.
recognise:
  - messages: [SME_power, SME_status, SME_pack, SME_charge]

messages:
  EME_request: {checksum: {kind: crc8, byte: 0, polynomial: 0x1D, start: 0x3F}}

controllers: {battery controller: SME_power}

# SME_status has no checksum, and real logs hold corrupt frames. So a fault in it counts
# once it is repeated, or once another message bears it out.
readings:
  pack.voltage: SME_power.voltage
  pack.current: -SME_power.current
  pack.soc: [SME_charge.soc_display, SME_power.soc]
  pack.temperature_min: SME_status.cell_temperature_min
  pack.temperature_max: SME_status.cell_temperature_max
  link.voltage:
    - {value: EME_link.voltage, when: EME_link.qualifier == "VALID"}
    - SME_power.link_voltage

  contactor.set:
    # A healthy pack says "blocked" for 0.4 s after waking, and for 2 s around each close.
    - {is: blocked, when: SME_status.precharge_blocked == "ACTIVE" && SME_status.contactors == "OPEN", hold: 2900ms}
    - {value: SME_status.contactors, states: {OPEN: open, PRECHARGING: closing, CLOSED: closed}}
  contactor.request: {value: EME_request.contactors, states: {OPEN: open, CLOSE: close}}
  contactor.weld:
    value: SME_status.weld
    states: {NONE: none, ONE: unknown, BOTH: both}
    when: SME_status.weld == "NONE" || repeats(SME_status.weld) >= 1

  hvil.status:
    - {is: open, when: SME_status.interlock_fault == "ACTIVE" && (repeats(SME_status.interlock_fault) >= 1 || SME_power.open_fast_request == "ACTIVE")}
    - {value: SME_status.interlock_fault, states: {OK: ok}, else: unknown}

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
    - {name: service_disconnect_pulled, when: SME_pack.service_disconnect == "PULLED", hold: 1s}
    - {name: open_now_request, when: SME_power.open_now_request == "ACTIVE", hold: 100ms}
    - {name: emergency_mode, when: SME_status.emergency_mode == "ACTIVE", hold: 900ms}
    - {name: service_request, when: SME_status.service_request == "ACTIVE", hold: 900ms}
  ranks:
    - {match: [service_disconnect_pulled], severity: warning, effect: no_restart, part: battery, summary: The service disconnect is pulled.}
    - {match: [open_now_request], severity: warning, effect: shut_down, part: battery, summary: The battery asks for the contactors to open at once., after: [hvil., isolation.low]}
    - {match: [emergency_mode], severity: warning, effect: less_power, part: battery, after: [hvil., isolation.low]}
    - {match: [service_request], part: battery, after: [hvil., isolation., contactor.welded]}
