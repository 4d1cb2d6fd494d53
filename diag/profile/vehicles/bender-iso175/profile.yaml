# Bender iso175 insulation monitor, alone or beside a vehicle. docs/vehicles.md credits the sources of these facts.
version: 1
name: bender-iso175
title: Bender iso175
codes: [bender]
monitor: true
dbc: [iso175.dbc]

circuit: {isolation_cycle_s: 30}   # our own allowance for a new measurement

# It may send only one id, so the content must fit too. An iso165C sends six bytes there.
recognise:
  - messages: [IMD_general]
    when: >-
      IMD_general.status >= 252 && repeats(IMD_general.status) >= 1 && IMD_general.activity <= 2 &&
      (!valid(IMD_general.resistance) || IMD_general.resistance <= 50000)

readings:
  pack.voltage: IMD_voltages.system
  isolation.resistance:
    value: IMD_general.resistance * 1000
    when: &trusted IMD_general.status == "NORMAL" && IMD_general.activity == "NORMAL" && IMD_general.outdated == 0 && IMD_general.flags_invalid == 0 && IMD_general.device_error == 0 && IMD_general.earth_connection_fault == 0
    ceilings: [35e6, 40.5e6]
  isolation.status:
    - {is: low, when: IMD_general.alarm == 1 && IMD_general.activity == "NORMAL" && IMD_general.flags_invalid == 0}
    - {is: degraded, when: IMD_general.warning == 1 && IMD_general.activity == "NORMAL" && IMD_general.flags_invalid == 0}
    # With no voltage on the bus there is no limit. Under 30 kilohms is too little for any
    # high-voltage system (60 V), and a megohm is enough for any (1000 V).
    - {is: low, when: IMD_general.resistance < 30 && valid(isolation.resistance) && !valid(pack.voltage)}
    - {is: ok, when: IMD_general.resistance >= 1000 && valid(isolation.resistance)}
  isolation.positive_resistance: {value: IMD_poles.positive * 1000, when: *trusted, ceilings: [50e6]}
  isolation.negative_resistance: {value: IMD_poles.negative * 1000, when: *trusted, ceilings: [50e6]}
  isolation.positive_voltage: IMD_voltages.positive
  isolation.negative_voltage: IMD_voltages.negative
  isolation.y_capacitance: IMD_system.capacitance / 1e6

alerts:
  flags:
    - {name: monitor_device_error, when: IMD_general.device_error == 1 && IMD_general.flags_invalid == 0, hold: 200ms}
    - {name: monitor_earth_connection, when: IMD_general.earth_connection_fault == 1 && IMD_general.flags_invalid == 0, hold: 200ms}
    - {name: monitor_positive_connection, when: IMD_general.positive_connection_fault == 1 && IMD_general.flags_invalid == 0, hold: 200ms}
    - {name: monitor_negative_connection, when: IMD_general.negative_connection_fault == 1 && IMD_general.flags_invalid == 0, hold: 200ms}
    - {name: unbalance_alarm, when: IMD_general.unbalance_alarm == 1 && IMD_general.flags_invalid == 0, hold: 200ms}
    - {name: undervoltage_alarm, when: IMD_general.undervoltage_alarm == 1 && IMD_general.flags_invalid == 0, hold: 200ms}
