# Ranks, effects, causes and steps are model-labelled. docs/vehicles.md credits the sources of the meanings.
version: 1
title: Renault Zoe phase 1, vehicle controller
known: list
codes:
  - joins: hvil.open
    codes:
      - {code: "0432", means: The powertrain's interlock has a fault}
      - {code: "042F", means: The junction box's interlock has a fault}
      - {code: "0430", means: The interlock of the heater or the air conditioning has a fault}
      - {code: "0433", means: The interlock of the heater or the air conditioning has a fault}
      - {code: "0434", means: The interlock of the heater or the air conditioning has a fault}
  - near: hvil.charge_port_open
    codes:
      - {code: "0431", means: The charging circuit's interlock has a fault}
  - joins: isolation.low
    codes:
      - {code: "0440", means: The high-voltage system leaks to the chassis}
      - {code: "0442", detail: {location: external}, means: There is a leak to chassis at the motor}
      - {code: "0443", detail: {location: external}, means: There is a leak to chassis at the air conditioning}
  - rank: warning
    check: isolation
    part: battery
    causes: [moisture in the pack, the monitor's wiring, a failed battery controller]
    steps: ["Do not trust the car's isolation reading: measure it with an insulation tester."]
    codes:
      - {code: "0441", means: The isolation monitor has a fault}
  - rank: fault
    effect: no_restart
    check: contactors
    part: contactors
    causes: [a weak low-voltage supply, the coil's wiring, a worn or welded contact]
    steps: ["Measure the low-voltage battery, and check the coil's connector.", "It may be a weld: treat the link as live until a meter proves it dead."]
    codes:
      - {code: "0481", means: A main contactor has a fault. The code's last byte tells its kind}
      - {code: "0482", means: A main contactor has a fault. The code's last byte tells its kind}
      - {code: "0486", means: A main contactor has a fault. The code's last byte tells its kind}
  - rank: fault
    effect: no_restart
    check: precharge
    part: contactors
    causes: [a weak low-voltage supply, the coil's wiring, a worn or welded contact]
    steps: ["Measure the low-voltage battery, and check the coil's connector.", "It may be a weld: treat the link as live until a meter proves it dead."]
    codes:
      - {code: "0480", means: The precharge relay has a fault. The code's last byte tells its kind}
