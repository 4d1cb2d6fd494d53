# Ranks, effects, causes and steps are model-labelled. docs/vehicles.md credits the sources of the meanings.
version: 1
title: BYD Atto 3
known: list
codes:
  - joins: hvil.open
    codes:
      - {code: P1A60, means: The interlock loop has a fault}
      - {code: P1AC2, means: The interlock loop has a fault}
      - {code: P1AFA, means: The interlock at one of the high-voltage units has a fault}
      - {code: P1AFB, means: The interlock at one of the high-voltage units has a fault}
      - {code: P1AFC, means: The interlock at one of the high-voltage units has a fault}
      - {code: P1AFD, means: The interlock at one of the high-voltage units has a fault}
  - joins: isolation.low
    codes:
      - {code: P1A00, means: There is a severe leak to chassis}
  - near: isolation.degraded
    codes:
      - {code: P1A01, means: There is a lesser leak to chassis}
  - joins: contactor.welded
    codes:
      - {code: P1A41, means: The main contactor is welded}
      - {code: P1A42, detail: {contactor: negative}, means: The negative contactor is welded}
      - {code: P1ACB, detail: {set: fastcharge}, means: A fast-charge contactor is welded}
      - {code: P1ACC, detail: {set: fastcharge}, means: A fast-charge contactor is welded}
  - near: precharge.stalled
    codes:
      - {code: P1A34, means: Precharge failed}
  - rank: fault
    effect: no_restart
    check: precharge
    part: contactors
    causes: [a weak low-voltage supply, the coil's wiring, a worn or welded contact]
    steps: ["Measure the low-voltage battery, and check the coil's connector.", "It may be a weld: treat the link as live until a meter proves it dead."]
    codes:
      - {code: P1A3F, means: The precharge relay's feedback is wrong}
