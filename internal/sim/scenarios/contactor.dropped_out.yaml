version: 1
description: The negative contactor's coil wire breaks while it is closed.
duration: 10s
timeline:
  - {at: 0.5s, want: support}
  - {at: 4.5s, negative: coil_open}
