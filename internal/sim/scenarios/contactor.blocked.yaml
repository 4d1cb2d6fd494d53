version: 1
description: Water gives a passing leak in a drive. It dries, but the next close is blocked until FEIM and both clears.
duration: 16s
car:
  firmware: 2023
  running: true
  want: drive
  speed_kmh: 35
timeline:
  - {at: 0s, for: 3s, leak_ohm: 40k}   # outside the pack
  - {at: 8s, want: standby}   # by now the reading is good again
  - {at: 12s, want: support}
