version: 1
description: A healthy Model 3 of 2020 drives, sleeps, then charges on AC and on DC.
duration: 75s
car:
  firmware: 2020
  hvil_nodes: 3
  isolation_phase_s: 10
  soc_percent: 45
timeline:
  - {at: 0.5s, want: drive}
  - {at: 14s, want: sleep}
  - {at: 28s, want: ac_charge}
  - {at: 42s, want: standby}
  - {at: 47s, want: dc_charge}
  - {at: 68s, want: support}
