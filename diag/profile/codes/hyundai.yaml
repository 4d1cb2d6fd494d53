# Ranks, effects, causes and steps are model-labelled. docs/vehicles.md credits the sources of the meanings.
version: 1
title: Hyundai and Kia
known: list
codes:
  - near: contactor.stuck_open
    causes: [a short that has blown the fuse, a service disconnect that is not home]
    codes:
      - {code: P1B25, means: "The high-voltage path is broken. This is from a hybrid's bulletin, and not confirmed on an EV"}
  - rank: fault
    effect: no_restart
    check: contactors
    part: contactors
    causes: [a weak low-voltage supply, the coil's wiring, a worn or welded contact]
    steps: ["Measure the low-voltage battery, and check the coil's connector.", "It may be a weld: treat the link as live until a meter proves it dead."]
    codes:
      - {code: P1B76, means: "A contactor has a fault. This is from a hybrid's bulletin, and not confirmed on an EV"}
  - near: precharge.stalled
    codes:
      - {code: P1B77, means: "Precharge failed. This is from a hybrid's bulletin, and not confirmed on an EV"}
  - rank: warning
    effect: no_restart
    check: contactors
    part: contactors
    causes: [the wire from the airbag unit, an airbag unit that is unplugged or has seen a crash]
    steps: ["Read the airbag unit with the maker's tool, and check its wire to the BMS."]
    codes:
      - {code: P1A6F, means: The crash signal's wire is stuck high}
  # Flags that are worked out from what the BMS sends.
  - known: name
    rank: warning
    codes:
      - {code: water_in_pack, check: battery, part: battery, means: The pack's water sensor reads wet, causes: [a coolant leak in the pack, water from outside],
         steps: ["Check the coolant's level, and measure the isolation with the contactors open."]}
      - {code: link_live_with_relay_open, check: contactors, part: contactors, near: contactor.welded, causes: [welded contactors],
         means: The BMS says that the inverter stays at pack voltage with the main relay open. The contactors may be welded,
         steps: ["Treat the link as live, and measure across each contactor by the maker's procedure."]}
