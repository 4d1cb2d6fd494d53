version: 1
description: The adapter is on the bus inside the HV system, which has no BMS status.
duration: 10s
car:
  bus: hv
  firmware: 2020
timeline:
  - {at: 0.5s, want: support}
