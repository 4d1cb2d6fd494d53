# Ranks, effects, causes and steps are model-labelled. docs/vehicles.md credits the sources of the meanings.
version: 1
title: Nissan Leaf
known: list
codes:
  - rank: warning
    check: isolation
    part: battery
    causes: [moisture in the pack, the monitor's wiring, a failed battery controller]
    steps: ["Do not trust the car's isolation reading: measure it with an insulation tester."]
    codes:
      - {code: P33DF, means: The isolation monitor's signal is too high}
      - {code: P33E0, means: The isolation monitor's signal is too low}
      - {code: P33E1, means: The isolation monitor's signal does not vary}
  - joins: battery.brick_overvoltage
    codes:
      - {code: P3302, to: P3331, means: A cell's voltage is too high}
  - joins: battery.brick_undervoltage
    codes:
      - {code: P3375, to: P33A4, means: A cell's voltage is too low}
  - joins: battery.imbalance
    codes:
      - {code: P33E6, means: The cells' voltages are too far apart at rest}
  - joins: battery.temperature
    codes:
      - {code: P33E2, means: The pack is too hot}
  - joins: battery.over_limit
    codes:
      - {code: P30FC, means: The pack's current was too high}
  # Flags that the battery broadcasts.
  - known: name
    part: battery
    after: [hvil., battery.]
    causes: [a cell that is too low or too high, an open interlock, a fault that the battery has stored a code for]
    steps: ["Read the battery's trouble codes and its cells, with hvdiag scan."]
    codes:
      - {code: relay_cut_request, rank: fault, effect: shut_down, check: battery, means: The battery asks for the main relays to open}
      - {code: stop_request, rank: warning, effect: power_off, check: battery, means: The battery asks for the car to stop drawing from it}
      - {code: warning_lamp_request, rank: info, after: [hvil., battery., stop_request], means: The battery asks for the warning lamp}
      - {code: insulation_sensor_malfunction, rank: warning, after: [], means: The battery's insulation sensor has failed,
         causes: [moisture in the pack, a failed battery controller], steps: [Measure the isolation with an insulation tester.]}
