# A home-built or converted pack that speaks hvdiag's own frames. docs/bench.md describes them.
version: 1
name: bench
title: Bench pack
dbc: [bench.dbc]
parts: [precharge_relay]

# The reference design. If your parts differ, copy the profile and change these.
habits:
  least_bricks: 1   # any count will do
  balance_from_v: 4.0
  balance_spread_v: 0.005
  hvil_untested: its source is off, as it is whenever the car is idle

circuit:
  precharge: resistor
  precharge_ohm: 50
  precharge_tau_s: 0.3          # with a link of 6 mF
  divider_top_ohm: 1e6
  divider_bottom_ohm: 2e3
  pulse_limit_ohm: 2.4e6
  pulse_sample_ohm: 27e3
  isolation_cycle_s: 8          # a pulse of 4 s each way

recognise:
  - {messages: [BenchStatus, BenchPower], when: BenchStatus.Version == 1}

readings:
  pack.voltage: BenchPower.PackVoltage
  pack.current: BenchPower.PackCurrent
  pack.soc: BenchCharge.SOC
  pack.soh: BenchCharge.SOH
  pack.soh_test: {value: BenchTests.SOHTest, states: {IDLE: idle, RUNNING: running}}
  pack.mode: {value: BenchStatus.Mode, states: {STANDBY: standby, DRIVE: drive, CHARGE: charge, SUPPORT: support, FAULT: fault}}
  pack.temperature_min: BenchBrickSummary.Coolest
  pack.temperature_max: BenchBrickSummary.Warmest

  brick.voltage_min: BenchBrickSummary.Lowest
  brick.voltage_max: BenchBrickSummary.Highest
  brick.number_min: BenchBrickSummary.LowestNumber
  brick.number_max: BenchBrickSummary.HighestNumber
  brick.bleed_drop: BenchTests.BleedDrop
  brick.bleed_number: BenchTests.BleedNumber
  cac.min: BenchCharge.LeastCapacity
  cac.max: BenchCharge.GreatestCapacity

  limit.voltage_min: BenchLimits.MinVoltage
  limit.voltage_max: BenchLimits.MaxVoltage
  limit.charge_current: BenchLimits.ChargeCurrent
  limit.discharge_current: BenchLimits.DischargeCurrent

  link.voltage: BenchPower.LinkVoltage
  lv.voltage: BenchPower.LVVoltage

  contactor.set:
    value: BenchStatus.Set
    states: &contactor {OPEN: open, CLOSING: closing, CLOSED: closed, OPENING: opening, BLOCKED: blocked, WELDED: welded}
  contactor.positive: {value: BenchStatus.Positive, states: *contactor}
  contactor.negative: {value: BenchStatus.Negative, states: *contactor}
  contactor.precharge: {value: BenchStatus.Precharge, states: *contactor}
  contactor.request: {value: BenchStatus.Request, states: {OPEN: open, CLOSE: close}}
  contactor.block_reason:
    value: BenchStatus.BlockReason
    when: BenchStatus.BlockReason != "NONE"
    states:
      ISOLATION: low isolation
      PRECHARGE: a failed precharge
      FELL_OPEN: a contactor fell open
      MISMATCH: link and pack voltage disagree
      INTERLOCK: interlock fault
      WELD: a welded contactor
      PYRO: pyro fault
      OVERVOLTAGE: voltage too high
      UNDERVOLTAGE: voltage too low
      TEMPERATURE: too hot
      HARNESS: a brick's sense wire
  divider.voltage_1: BenchDivider.Measurement1
  divider.voltage_2: BenchDivider.Measurement2
  divider.voltage_3: BenchDivider.Measurement3
  divider.voltage_4: BenchDivider.Measurement4

  hvil.status:
    value: BenchLoopStatus.Status
    states: {UNKNOWN: unknown, OK: ok, CURRENT_SOURCE: current_source, INTERNAL_OPEN: internal_open, VEHICLE_OPEN: vehicle_open,
             LID_OPEN: lid_open, OPEN: open, NODE_COUNT: node_count, NO_SUPPLY: no_supply, VEHICLE_OR_LID_OPEN: vehicle_or_lid_open}
    else: unknown_code
  hvil.out_voltage: BenchLoopVoltages.Out
  hvil.internal_voltage: BenchLoopVoltages.Internal
  hvil.lid_voltage: BenchLoopVoltages.Lid
  hvil.in_voltage: BenchLoopVoltages.In
  hvil.nodes: {value: BenchLoopStatus.Nodes, range: [1, 6]}

  isolation.resistance: {value: BenchIsolation.Resistance * 1000, ceilings: [65534000]}
  isolation.alert: {value: BenchIsolation.Alert, states: {CLEAR: clear, SET: set}}
  isolation.location: {value: BenchIsolation.Side, states: {NONE: none, INTERNAL: internal, EXTERNAL: external}}
  isolation.positive_voltage: BenchIsolation.PositiveVoltage
  isolation.negative_voltage: BenchIsolation.NegativeVoltage
  isolation.pulse_source: BenchPulse.Source
  isolation.pulse_sample: BenchPulse.Sample

  vehicle.speed: BenchVehicle.Speed

bricks:
  - {value: "BenchBricks.Brick{n}", first: 1, last: 216, when: "BenchBricks.Brick{n} > 0"}

alerts:
  flags:
    - {name: IsolationAlert, when: BenchIsolation.Alert == "SET"}
    - {name: FellOpen, when: BenchStatus.BlockReason == "FELL_OPEN"}
    - {name: Overvoltage, when: BenchStatus.BlockReason == "OVERVOLTAGE"}
    - {name: Undervoltage, when: BenchStatus.BlockReason == "UNDERVOLTAGE"}
    - {name: TooHot, when: BenchStatus.BlockReason == "TEMPERATURE"}
    - {name: SenseWire, when: BenchStatus.BlockReason == "HARNESS"}
  ranks:
    - {match: [IsolationAlert], code: isolation.low}
    - {match: [FellOpen], code: contactor.dropped_out}
    - {match: [Overvoltage], code: battery.brick_overvoltage}
    - {match: [Undervoltage], code: battery.brick_undervoltage}
    - {match: [TooHot], code: battery.temperature}
    - {match: [SenseWire], code: battery.sense_harness}
