version: 1
description: Brick 37 rests 90 mV under the others.
duration: 12s
car:
  odd_brick_v: -90m
timeline:
  - {at: 0.5s, want: support}
