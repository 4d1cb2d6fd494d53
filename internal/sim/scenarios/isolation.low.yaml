version: 1
description: Coolant reaches the pack at brick 82, and isolation falls to 60 kilohms.
duration: 30s
car:
  firmware: 2023
  running: true
  want: support
  leak_side: internal
  leak_position: 0.85
timeline:
  - {at: 0.5s, leak_ohm: 60k}
