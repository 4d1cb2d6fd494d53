version: 1
description: A heater left on holds the link at about 240 V.
duration: 12s
car:
  link_load_ohm: 100
timeline:
  - {at: 1s, want: support}
