version: 1
description: The BMS goes into its fault state and opens the contactors, with no alert to say why.
duration: 14s
timeline:
  - {at: 0.5s, want: support}
  - {at: 6s, controller: fault}
