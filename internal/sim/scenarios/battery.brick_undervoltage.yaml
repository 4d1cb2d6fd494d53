version: 1
description: One brick of a nearly empty pack collapses to 2.3 V.
duration: 10s
car:
  soc_percent: 5
timeline:
  - {at: 0.5s, want: support}
  - {at: 4s, odd_brick_v: -1}
