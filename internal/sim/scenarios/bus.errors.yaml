version: 1
description: A bad joint on the bus gives error frames.
duration: 10s
timeline:
  - {at: 0.5s, want: support}
  - {at: 3s, errors_per_s: 20}
