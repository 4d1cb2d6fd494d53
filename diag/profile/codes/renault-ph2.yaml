# Ranks, effects, causes and steps are model-labelled. docs/vehicles.md credits the sources of the meanings.
version: 1
title: Renault Zoe phase 2, battery
known: list
codes:
  - near: hvil.open
    codes:
      - {code: "1B18", to: "1B1B", means: One of the pack's four interlocks has a fault}
  - near: contactor.stuck_open
    codes:
      - {code: "1B0A", means: The circuit that drives a main contactor has a fault}
  - near: precharge.no_rise
    codes:
      - {code: "1B0B", means: The circuit that drives the precharge relay has a fault}
  - joins: battery.sense_harness
    codes:
      - {code: "1B01", means: The cells' sense wires have a fault}
