# Ranks, effects, causes and steps are model-labelled. docs/vehicles.md credits the sources of the meanings.
version: 1
title: Ford
known: list
codes:
  - near: contactor.blocked
    effect: shut_down
    causes: [a crash, a fault in the airbag unit or its wire]
    steps: ["Inspect the pack and the high-voltage cables for damage before any power-up."]
    codes:
      - {code: B11D5, means: High voltage is switched off after a crash}
  - near: contactor.blocked
    codes:
      - {code: P1A0F, means: The powertrain's controller has switched high voltage off}
