version: 1
description: A drive unit's connector in the ancillary bay works loose.
duration: 10s
timeline:
  - {at: 0.5s, want: support}
  - {at: 4.5s, bay_ohm: open}
