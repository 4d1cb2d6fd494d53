version: 1
description: A healthy Model 3, nearly full, closes, powers down and stays awake with its contactors open.
duration: 12s
car:
  soc_percent: 95
  soh_test: stuck   # for reset-soh
timeline:
  - {at: 0.5s, want: support}
  - {at: 7s, want: standby}
