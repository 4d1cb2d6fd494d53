version: 1
description: A bench pack's inverter is not connected, so its link charges four times too fast.
duration: 6s
car:
  profile: bench
  link_f: 1.5m
timeline:
  - {at: 1s, want: support}
