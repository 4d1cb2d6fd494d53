# Ranks, effects, causes and steps are model-labelled. docs/vehicles.md credits the sources of the meanings.
version: 1
title: Any make (the standard codes)
known: list
codes:
  - joins: hvil.open
    codes:
      - {code: P0A0A, means: The interlock loop has a fault}
      - {code: P0A0D, means: "The interlock loop's signal is too high, as when the loop is open"}
      - {code: P0B37, means: The service disconnect is out}
  - near: hvil.open
    codes:
      - {code: P0A0B, means: The interlock loop's signal is not believable}
      - {code: P0A0C, means: The interlock loop's signal is too low}
      - {code: U3511, to: U3548, means: A further interlock loop has a fault. Each loop from B on has four codes}
      - {code: P0B33, to: P0B36, means: The sensing of the service disconnect has a fault}
  - near: hvil.open
    causes: [a loose or corroded interlock pin]
    codes:
      - {code: P0A0E, means: The interlock loop opens now and then}
  - near: hvil.charge_port_open
    codes:
      - {code: P0D15, to: P0D19, means: The charging circuit's interlock has a fault}
  - joins: isolation.low
    codes:
      - {code: P0AA6, means: The high-voltage system leaks to the chassis}
      - {code: P0E74, detail: {location: internal}, means: There is a leak to chassis inside the pack}
      - {code: P2C85, detail: {location: external}, means: There is a leak to chassis outside the pack}
  - joins: isolation.degraded
    codes:
      - {code: P2C86, detail: {location: internal}, means: The insulation is weak inside the pack}
      - {code: P2C87, detail: {location: external}, means: The insulation is weak outside the pack}
      - {code: P2C88, means: The insulation of the whole system is weak}
  - near: isolation.low
    codes:
      - {code: P0DAA, means: The charging circuit leaks to the chassis}
  - rank: warning
    check: isolation
    part: battery
    causes: [moisture in the pack, the monitor's wiring, a failed battery controller]
    steps: ["Do not trust the car's isolation reading: measure it with an insulation tester."]
    codes:
      - {code: P0AA7, means: "The isolation monitor has a fault, so its reading cannot be trusted"}
      - {code: P0AA8, means: "The isolation monitor is not believable, so its reading cannot be trusted"}
      - {code: P0AA9, means: "The isolation monitor's signal is too low, so its reading cannot be trusted"}
      - {code: P0AAA, means: "The isolation monitor's signal is too high, so its reading cannot be trusted"}
      - {code: P0AAB, means: "The isolation monitor is erratic, so its reading cannot be trusted"}
  - rank: fault
    effect: no_restart
    check: contactors
    part: contactors
    causes: [a weak low-voltage supply, the coil's wiring, a worn or welded contact]
    steps: ["Measure the low-voltage battery, and check the coil's connector.", "It may be a weld: treat the link as live until a meter proves it dead."]
    codes:
      - {code: P0AA0, means: The positive contactor has a fault}
      - {code: P0AA3, means: The negative contactor has a fault}
  - joins: contactor.welded
    codes:
      - {code: P0AA1, detail: {contactor: positive}, means: The positive contactor will not open}
      - {code: P0AA4, detail: {contactor: negative}, means: The negative contactor will not open}
      - {code: P0D08, detail: {contactor: positive, set: fastcharge}, means: The positive charging contactor will not open}
      - {code: P0D0F, detail: {contactor: negative, set: fastcharge}, means: The negative charging contactor will not open}
  - joins: contactor.stuck_open
    codes:
      - {code: P0AA2, detail: {contactor: positive}, means: The positive contactor will not close}
      - {code: P0AA5, detail: {contactor: negative}, means: The negative contactor will not close}
  - near: contactor.stuck_open
    codes:
      - {code: P0AD9, means: The positive contactor's coil circuit is broken}
      - {code: P0ADA, means: The positive contactor's coil circuit is not believable}
      - {code: P0ADB, means: The positive contactor's coil circuit is too low}
      - {code: P0ADC, means: The positive contactor's coil circuit is too high}
      - {code: P0ADD, means: The negative contactor's coil circuit is broken}
      - {code: P0ADE, means: The negative contactor's coil circuit is not believable}
      - {code: P0ADF, means: The negative contactor's coil circuit is too low}
      - {code: P0AE0, means: The negative contactor's coil circuit is too high}
      - {code: P2C92, to: P2C95, means: The supply of the contactors' coils has a fault}
  - rank: warning
    effect: less_charge
    check: contactors
    part: fastcharge
    causes: [the coil's wiring, a worn contactor]
    steps: ["Check the coil's supply and connector, then test the contactor."]
    codes:
      - {code: P0D09, means: "The positive charging contactor will not close, which stops only charging"}
      - {code: P0D10, means: "The negative charging contactor will not close, which stops only charging"}
  - near: contactor.stuck_open
    causes: [a short that has blown the fuse, a service disconnect that is not home]
    codes:
      - {code: P0A95, means: A high-voltage fuse has a fault}
      - {code: P0E2F, means: A high-voltage fuse has a fault}
      - {code: P0E30, means: A high-voltage fuse has a fault}
  - near: hvil.slow_discharge
    codes:
      - {code: P0C76, means: The link discharges too slowly}
  - rank: fault
    effect: no_restart
    check: precharge
    part: contactors
    causes: [a weak low-voltage supply, the coil's wiring, a worn or welded contact]
    steps: ["Measure the low-voltage battery, and check the coil's connector.", "It may be a weld: treat the link as live until a meter proves it dead."]
    codes:
      - {code: P0AE1, means: The precharge relay has a fault}
  - near: contactor.welded
    check: precharge
    codes:
      - {code: P0AE2, means: The precharge relay will not open}
  - joins: precharge.no_rise
    codes:
      - {code: P0AE3, means: The precharge relay will not close}
  - near: precharge.no_rise
    codes:
      - {code: P0AE4, means: The precharge relay's coil circuit is broken}
      - {code: P0AE5, means: The precharge relay's coil circuit is not believable}
      - {code: P0AE6, means: The precharge relay's coil circuit is too low}
      - {code: P0AE7, means: The precharge relay's coil circuit is too high}
  - joins: precharge.too_fast
    codes:
      - {code: P0C77, means: Precharge ended too soon}
  - near: precharge.stalled
    codes:
      - {code: P0C78, means: Precharge took too long}
      - {code: P2C89, means: There was too much current during precharge}
  - joins: battery.brick_undervoltage
    codes:
      - {code: P0DE6, means: A cell's voltage is too low}
  - joins: battery.brick_overvoltage
    codes:
      - {code: P0DE7, means: A cell's voltage is too high}
  - joins: battery.imbalance
    codes:
      - {code: P0BBD, means: The cells' voltages are too far apart}
  - joins: battery.temperature
    codes:
      - {code: P0A7E, means: The pack is too hot}
  - joins: battery.sense_harness
    codes:
      - {code: P0B3B, to: P0B3F, means: A cell's voltage sense line has a fault}
  - near: battery.over_limit
    codes:
      - {code: P0AFA, means: The pack's voltage is too low}
      - {code: P0AFB, means: The pack's voltage is too high}
  - rank: fault
    effect: less_power
    check: battery
    part: battery
    causes: [a weak or worn module]
    steps: ["Compare the cells' voltages at rest and under load, to find the weak module."]
    codes:
      - {code: P0A80, means: The car wants the pack replaced}
  - rank: warning
    effect: less_power
    check: battery
    part: battery
    causes: [a weak or worn module]
    steps: ["Compare the cells' voltages at rest and under load, to find the weak module."]
    codes:
      - {code: P0A7F, means: The pack has aged}
  - rank: warning
    effect: less_power
    check: battery
    part: battery
    causes: [the car was driven or left until flat]
    steps: ["Check that no cell is too low, then charge the car."]
    codes:
      - {code: P0A7D, means: The pack is nearly empty}
  - rank: fault
    effect: no_restart
    check: battery
    part: battery
    causes: [its low-voltage supply, a failed controller]
    steps: ["Check the controller's supply and ground. If the code comes back, suspect the controller."]
    codes:
      - {code: P0A1F, means: The battery's controller has a fault}
  - joins: lv.low
    codes:
      - {code: P0562, means: The low-voltage supply is too low}
  - joins: ecu.silent
    codes:
      - {code: U0111, means: The battery's controller is not heard}
      - {code: U0110, means: The motor's controller is not heard}
      - {code: U0293, means: The hybrid or vehicle controller is not heard}
