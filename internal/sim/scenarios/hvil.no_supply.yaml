version: 1
description: The loop's source loses its 12 V.
duration: 10s
timeline:
  - {at: 0.5s, want: support}
  - {at: 4.5s, loop_supply: false}
