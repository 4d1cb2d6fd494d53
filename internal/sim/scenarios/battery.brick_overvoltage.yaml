version: 1
description: One brick of a full pack rises to 4.28 V.
duration: 10s
car:
  soc_percent: 98
timeline:
  - {at: 0.5s, want: support}
  - {at: 4s, odd_brick_v: 0.125}
