version: 1
description: The lid is lifted on a car of 2019, whose controller cannot tell it from the vehicle loop.
duration: 10s
car:
  firmware: 2019
  hvil_nodes: 3
timeline:
  - {at: 0.5s, want: support}
  - {at: 4.5s, lid_ohm: open}
