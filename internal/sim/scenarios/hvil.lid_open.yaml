version: 1
description: The ancillary bay's lid is lifted.
duration: 10s
timeline:
  - {at: 0.5s, want: support}
  - {at: 4.5s, lid_ohm: open}
