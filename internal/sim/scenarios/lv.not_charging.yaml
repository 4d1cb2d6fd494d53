version: 1
description: The converter gives nothing. High voltage is up, and the low-voltage battery runs down.
duration: 60s
car:
  converter_v: 0
  lv_v: 12.3
timeline:
  - {at: 0.5s, want: support}
