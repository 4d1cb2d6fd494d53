version: 1
description: One node is partly bypassed, so two nodes give 2.0 V.
duration: 10s
timeline:
  - {at: 0.5s, want: support}
  - {at: 4.5s, node_ohm: 38}
