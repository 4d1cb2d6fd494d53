version: 1
description: The lid is lifted, and with its discharge circuit dead the link stays high.
duration: 10s
car:
  discharge_ohm: open
timeline:
  - {at: 0.5s, want: support}
  - {at: 4.5s, lid_ohm: open}
