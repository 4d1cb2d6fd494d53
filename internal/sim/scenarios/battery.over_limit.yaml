version: 1
description: The BMS allows 25 A, and the drive units take far more.
duration: 15s
car:
  running: true
  want: drive
  speed_kmh: 140
  obeys_limits: false
timeline:
  - {at: 2s, discharge_limit_a: 25}
