version: 1
description: Brick 37 has twice the resistance of the rest, which shows in two firm accelerations.
duration: 40s
car:
  running: true
  want: support
  speed_kmh: 110
  odd_brick_resistance_factor: 2
timeline:
  - {at: 2s, want: drive}
  - {at: 13s, want: support}
  - {at: 21s, want: drive}
  - {at: 31s, want: support}
