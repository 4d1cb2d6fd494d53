version: 1
description: The low-voltage battery is down to 9.8 V when the car wakes.
duration: 12s
car:
  lv_v: 9.8
timeline:
  - {at: 6s, want: support}
