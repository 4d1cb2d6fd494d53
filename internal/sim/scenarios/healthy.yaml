version: 1
description: A healthy Model 3 wakes, precharges, closes its contactors, drives for a moment and parks.
duration: 20s
timeline:
  - {at: 0.5s, want: support}
  - {at: 6s, want: drive}
  - {at: 15s, want: support}
