# Ranks, effects, causes and steps are model-labelled. docs/vehicles.md credits the sources of the meanings.
version: 1
title: BMW i3
known: list
codes:
  - joins: hvil.open
    codes:
      - {code: "21F0C8", means: The service disconnect is out}
      - {code: "21F0DF", means: The interlock loop is open}
  - near: hvil.open
    codes:
      - {code: "21F0C9", means: The service disconnect's reading is not believable}
  - joins: hvil.current_source
    codes:
      - {code: "21F0DE", means: The controller sends no interlock signal}
  - near: hvil.node_count
    codes:
      - {code: "21F0E0", means: The interlock loop is shorted to itself}
  - near: hvil.current_source
    codes:
      - {code: "21F0E1", means: The interlock loop is shorted to the supply}
      - {code: "21F0E2", means: The interlock loop is shorted to ground}
  - joins: isolation.low
    codes:
      - {code: "21F0E3", means: There is a leak to chassis with the contactors closed}
      - {code: "21F266", means: There is a leak to chassis with the contactors closed}
      - {code: "21F0E5", detail: {location: internal}, means: There is a leak to chassis inside the pack}
  - joins: isolation.degraded
    codes:
      - {code: "21F0E4", means: The insulation is weak with the contactors closed}
      - {code: "21F267", means: The insulation is weak with the contactors closed}
      - {code: "21F0E7", detail: {location: internal}, means: The insulation is weak inside the pack}
  - rank: warning
    check: isolation
    part: battery
    causes: [moisture in the pack, the monitor's wiring, a failed battery controller]
    steps: ["Do not trust the car's isolation reading: measure it with an insulation tester."]
    codes:
      - {code: "21F0E6", means: The isolation monitor is switched off}
  - joins: contactor.welded
    codes:
      - {code: "21F0D2", detail: {contactor: negative}, means: The negative contactor sticks}
      - {code: "21F0D4", detail: {contactor: positive}, means: The positive contactor sticks}
  - joins: contactor.stuck_open
    codes:
      - {code: "21F0D3", detail: {contactor: negative}, means: The negative contactor will not close}
      - {code: "21F0D5", detail: {contactor: positive}, means: "The positive contactor will not close, or fuse blown"}
  - joins: contactor.blocked
    codes:
      - {code: "21F146", means: "The BMS takes the fuse for blown, after too much current"}
      - {code: "21F13F", means: Closing is blocked after too many failed tries}
      - {code: "21F140", means: Closing is blocked because the link's voltage is out of range}
      - {code: "21F141", means: Closing is blocked because its conditions are not met}
      - {code: "21F142", means: Closing is blocked because the car is in transport mode}
  - near: contactor.blocked
    effect: shut_down
    causes: [a crash, a fault in the airbag unit or its wire]
    steps: ["Inspect the pack and the high-voltage cables for damage before any power-up."]
    codes:
      - {code: "21F0CA", means: "A crash was signalled, of a kind that can be reset"}
      - {code: "21F0CB", means: "A crash was signalled, of a kind that cannot be reset"}
  - joins: contactor.dropped_out
    codes:
      - {code: "21F230", means: "The contactors dropped out because their supply, terminal 30C, was low"}
  - near: precharge.repeated
    codes:
      - {code: "21F13E", means: Closing is blocked so that the precharge resistor can cool}
  - near: precharge.stalled
    codes:
      - {code: "21F0E8", means: There was too much current during precharge}
  - joins: precharge.stalled
    codes:
      - {code: "21F0E9", means: Precharge failed because of a load on the link}
  - joins: precharge.too_fast
    codes:
      - {code: "21F0EA", means: Precharge ended too soon}
  - joins: precharge.no_rise
    codes:
      - {code: "21F0EB", means: The link is shorted}
  - joins: battery.brick_overvoltage
    codes:
      - {code: "21F231", to: "21F240", means: A cell's voltage is too high. The codes count the modules from 1 to 16}
  - joins: battery.brick_undervoltage
    codes:
      - {code: "21F241", to: "21F250", means: A cell's voltage is too low. The codes count the modules from 1 to 16}
  - joins: battery.sense_harness
    codes:
      - {code: "21F20B", to: "21F21A", means: A cell's sense wire is open. The codes count the modules from 1 to 16}
  - joins: lv.low
    codes:
      - {code: "21F0CC", means: The 12 V supply is too low}
  # Flags that the battery broadcasts.
  - known: name
    part: battery
    after: [hvil., isolation.low]
    causes: [a fault that the battery has stored a code for]
    steps: ["Read the battery's trouble codes and its cells, with hvdiag scan."]
    codes:
      - {code: service_disconnect_pulled, rank: warning, effect: no_restart, after: [], means: The service disconnect is pulled,
         causes: [it was not put back after work], steps: ["Once all work is done, push the service disconnect home until it latches."]}
      - {code: open_now_request, rank: warning, effect: shut_down, means: The battery asks for the contactors to open at once}
      - {code: emergency_mode, rank: warning, effect: less_power, means: The battery is in its emergency mode}
      - {code: service_request, rank: info, after: [hvil., isolation., contactor.welded], means: The battery asks for service}
