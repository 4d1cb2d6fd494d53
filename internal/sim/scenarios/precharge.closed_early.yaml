version: 1
description: A bench controller closes at 55 % of pack voltage, and the inrush welds its worn contactor.
duration: 10s
car:
  profile: bench
  close_at_percent: 55
  weld_a: 1k
timeline:
  - {at: 1s, want: support}
  - {at: 4s, want: standby}
