# Ranks, effects, causes and steps are model-labelled. docs/vehicles.md credits the sources of the meanings.
version: 1
title: MG
known: list
codes:
  - near: hvil.current_source
    codes:
      - {code: P1E2B, means: The signal that feeds the interlock loop is wrong}
      - {code: P1E2C, means: The signal that feeds the interlock loop is wrong}
  - near: hvil.open
    codes:
      - {code: P1E3F, means: The heater's interlock has a fault}
      - {code: P1F85, means: The interlock at one of the high-voltage units has a fault}
      - {code: P1F86, means: The interlock at one of the high-voltage units has a fault}
      - {code: P1F87, means: The interlock at one of the high-voltage units has a fault}
  - joins: isolation.low
    codes:
      - {code: P1E04, detail: {location: external}, means: There is a leak to chassis outside the pack}
      - {code: P1E05, detail: {location: internal}, means: There is a leak to chassis inside the pack}
      - {code: P1EB2, means: Isolation was low during charging}
  - joins: contactor.welded
    codes:
      - {code: P1E4C, detail: {contactor: positive}, means: The positive contactor fails its weld test}
      - {code: P1E52, detail: {contactor: positive}, means: The positive contactor fails its weld test}
      - {code: P1E4D, detail: {contactor: negative}, means: The negative contactor fails its weld test}
      - {code: P1E53, detail: {contactor: negative}, means: The negative contactor fails its weld test}
      - {code: P1E51, detail: {set: fastcharge}, means: The fast-charge contactor fails its weld test}
      - {code: P1E57, detail: {set: fastcharge}, means: The fast-charge contactor fails its weld test}
  - joins: contactor.stuck_open
    codes:
      - {code: P1E58, detail: {contactor: positive}, means: The positive contactor will not close}
      - {code: P1E59, detail: {contactor: negative}, means: The negative contactor will not close}
  - joins: contactor.dropped_out
    codes:
      - {code: P1E5F, means: A main contactor opened by itself}
      - {code: P1E60, means: A main contactor opened by itself}
  - joins: contactor.opened_under_load
    codes:
      - {code: P1E22, means: The contactors opened while current was flowing}
  - joins: precharge.no_rise
    codes:
      - {code: P1E5A, means: The precharge relay will not close}
  - near: precharge.repeated
    codes:
      - {code: P1E0D, means: The precharge resistor is too hot}
  - joins: battery.brick_overvoltage
    codes:
      - {code: P1E70, means: A cell's voltage is too high}
      - {code: P1E71, means: A cell's voltage is too high}
  - joins: battery.brick_undervoltage
    codes:
      - {code: P1E72, means: A cell's voltage is too low}
      - {code: P1E73, means: A cell's voltage is too low}
  - joins: lv.low
    codes:
      - {code: P1EC1, means: The 12 V supply is too low for the contactors to close}
