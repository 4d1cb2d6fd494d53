# A profile of version 1 that uses every key. It must load in every later release: never edit it.
version: 1
name: fixture
title: Fixture pack
monitor: false
dbc: [pack.dbc, replies.dbc]
bindings: bindings.yaml
parts: [precharge_relay, pyro]
circuit: {precharge: resistor, precharge_tau_s: 0.1, precharge_ohm: 50, bridge_switched_ohm: 6e6, bridge_fixed_ohm: 10e6,
          pulse_limit_ohm: 2.4e6, pulse_sample_ohm: 27e3, isolation_cycle_s: 8, divider_top_ohm: 1e6, divider_bottom_ohm: 2e3,
          nominal_v: 350, consumption_wh_per_km: 160}
limits: {brick_max_v: 3.67}
recognise:
  - {messages: [Status], when: count(Status) >= 1}
  - {messages: [Cells], partial: Only cells.}
messages:
  Status: {lengths: [8], period: 100ms, checksum: {kind: sum, byte: 7, polynomial: 0, start: 0x11, xor: 0}}
  Cells: {event: true}
  Health: {reply: {request: 0x7E0, response: 0x7E8, identifier: 0x0101, every: 1s}}
layouts:
  cells:
    - {use: [Cells], when: seen(Status) && length(Status) == 8}
controllers: {BMS: Status}
readings:
  pack.voltage: {value: Status.volts, not_available: [0], range: [100, 500]}
  pack.current: pick(valid(Status.amps), -min(abs(Status.amps), max(900, 1)), 0)
  pack.soh: {value: Health.soh, ceilings: [100]}
  contactor.set:
    - {is: welded, when: alert(Weld) && highest(Status.state) >= 0 && age(Status.state) < 1, hold: 100ms}
    - {value: Status.state, states: {OPEN: open, 2: closed}, else: closing}
  pyro.status: {is: ok, when: steady(Status.state) > 0 || repeats(Status.state) + changes(Status.state) >= 0 & 1}
bricks:
  - {value: "Cells.cell{n}", when: "Cells.cell{n} > 0", first: 1, last: 2, step: 1}
alerts:
  messages: [Status]
  flags:
    - {name: Hot, when: Status.amps > 500, hold: 1s}
  ranks:
    - {match: [Weld], code: contactor.welded, detail: {contactor: positive}}
    - {match: [Hot], severity: warning, effect: less_power, check: battery, part: battery, summary: Hot., after: [battery.]}
files:
  bindings.yaml: |
    version: 1
  replies.dbc: |
    BO_ 1 Health: 4 BMS
     SG_ soh : 24|8@1+ (1,0) [0|0] "%" Vector__XXX
