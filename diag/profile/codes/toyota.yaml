# Ranks, effects, causes and steps are model-labelled. docs/vehicles.md credits the sources of the meanings.
version: 1
title: Toyota
known: list
codes:
  - near: precharge.stalled
    codes:
      - {code: P3004, means: "Precharge failed. Detail code 132 means no rise, and 800 too much current"}
