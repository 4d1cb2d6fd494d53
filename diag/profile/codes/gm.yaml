# Ranks, effects, causes and steps are model-labelled. docs/vehicles.md credits the sources of the meanings.
version: 1
title: GM
known: list
codes:
  - near: isolation.low
    codes:
      - {code: P1F0E, means: "The charging circuit leaks to the chassis. This is from the Volt's manual, and not confirmed on a Bolt"}
  - rank: warning
    check: isolation
    part: battery
    causes: [moisture in the pack, the monitor's wiring, a failed battery controller]
    steps: ["Do not trust the car's isolation reading: measure it with an insulation tester."]
    codes:
      - {code: P1AE6, means: "The isolation monitor has a fault. This is from the Volt's manual, and not confirmed on a Bolt"}
  - joins: contactor.stuck_open
    codes:
      - {code: P1EC0, means: "The main contactors will not close. This is from the Volt's manual, and not confirmed on a Bolt"}
