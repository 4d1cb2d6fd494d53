# Ranks, effects, causes and steps are model-labelled. docs/vehicles.md credits the sources of the meanings.
version: 1
title: VW MEB
known: list
codes:
  - joins: contactor.welded
    codes:
      - {code: "00A4FF", also: [P0AA1, "42239"], detail: {contactor: positive}, means: The positive contactor will not open}
      - {code: "00A508", also: [P0AA4, "42248"], detail: {contactor: negative}, means: The negative contactor will not open}
      - {code: "00A51A", also: [P0D08, "42266"], detail: {contactor: positive, set: fastcharge}, means: The positive charging contactor will not open}
      - {code: "00A523", also: [P0D0F, "42275"], detail: {contactor: negative, set: fastcharge}, means: The negative charging contactor will not open}
  - joins: contactor.stuck_open
    codes:
      - {code: "00A502", also: [P0AA2, "42242"], detail: {contactor: positive}, means: The positive contactor will not close}
      - {code: "00A50B", also: [P0AA5, "42251"], detail: {contactor: negative}, means: The negative contactor will not close}
  - rank: warning
    effect: less_charge
    check: contactors
    part: fastcharge
    causes: [the coil's wiring, a worn contactor]
    steps: ["Check the coil's supply and connector, then test the contactor."]
    codes:
      - {code: "00A51D", also: [P0D09, "42269"], means: "The positive charging contactor will not close, which stops only charging"}
      - {code: "00A526", also: [P0D10, "42278"], means: "The negative charging contactor will not close, which stops only charging"}
  - near: precharge.stalled
    codes:
      - {code: "00A52F", also: [P0C78, "42287"], means: Precharge took too long}
  - rank: warning
    check: isolation
    part: battery
    causes: [moisture in the pack, the monitor's wiring, a failed battery controller]
    steps: ["Do not trust the car's isolation reading: measure it with an insulation tester."]
    codes:
      - {code: "00A53B", also: [P0AA7, "42299"], means: "The isolation monitor has a fault, so its reading cannot be trusted"}
  - joins: isolation.low
    codes:
      - {code: "00A53D", also: [P0E74, "42301"], detail: {location: internal, pole: positive}, means: There is a leak to chassis inside the pack}
      - {code: "00A53F", also: [P0AA6, "42303"], detail: {pole: positive}, means: The high-voltage system leaks to the chassis}
      - {code: "00A541", also: [P0E74, "42305"], detail: {location: internal, pole: positive}, means: There is a leak to chassis inside the pack}
      - {code: "00A544", also: [P0AA6, "42308"], detail: {pole: positive}, means: The high-voltage system leaks to the chassis}
      - {code: "00A547", also: [P0E74, "42311"], detail: {location: internal, pole: negative}, means: There is a leak to chassis inside the pack}
      - {code: "00A549", also: [P0AA6, "42313"], detail: {pole: negative}, means: The high-voltage system leaks to the chassis}
      - {code: "00A54E", also: [P0E74, "42318"], detail: {location: internal, pole: negative}, means: There is a leak to chassis inside the pack}
      - {code: "00A550", also: [P0AA6, "42320"], detail: {pole: negative}, means: The high-voltage system leaks to the chassis}
  - joins: hvil.open
    codes:
      - {code: "00A55D", also: [P0A0A, "42333"], means: The interlock loop has a fault}
      - {code: "00A55F", also: [P0A0D, "42335"], means: "The interlock loop's signal is too high, as when the loop is open"}
  - near: hvil.open
    codes:
      - {code: "00A561", also: [P0A0C, "42337"], means: The interlock loop's signal is too low}
  - near: hvil.open
    causes: [a loose or corroded interlock pin]
    codes:
      - {code: "00A567", also: [P0A0E, "42343"], means: The interlock loop opens now and then}
  - joins: pyro.blown
    codes:
      - {code: "00A64C", also: [P1CAC, "42572"], means: The pyro fuse has fired}
