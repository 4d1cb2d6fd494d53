# Alerts of the Model 3/Y whose numbers have been given a new meaning. Ranks, causes and steps are model-labelled.
version: 1
title: Tesla Model 3/Y, firmware of 2026
known: name
same: {DIR: DI, DIF: DI}
codes:
  - {code: BMS_a163_GridFormAborted, rank: info, part: pcs, means: The export of power was broken off,
     causes: [the load or the equipment that takes the power], steps: ["Try again with a smaller load."]}
  - {code: BMS_a179_HvpGpoRequestActive, rank: warning, effect: power_off, check: contactors, part: hvc,
     after: [lv., hvil., isolation.low, pyro., battery., contactor., alert.], means: The HV processor asks for an orderly power-off,
     causes: [another fault], steps: [Mend the HV processor's other alerts first.]}
  - {code: DI_a007, rank: info, part: rear_drive, means: A drive unit has an alert about its stator,
     causes: [the motor or its temperature sensor], steps: [Read the drive unit's alerts in Service Mode.]}
  - {code: DI_a086_activeDischargeOn, rank: info, part: rear_drive, after: [hvil.], means: A drive unit is discharging the link,
     causes: [a normal power-down, an open interlock], steps: ["If the car was meant to be on, check the interlock."]}
