version: 1
description: With HVIL over CAN, the front drive unit loses its low-voltage supply.
duration: 10s
car:
  hvil_nodes: 0
timeline:
  - {at: 0.5s, want: support}
  - {at: 4.5s, front_inverter: unpowered}
