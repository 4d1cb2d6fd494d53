version: 1
description: The loop opens on a controller that measures it only at its two ends.
duration: 10s
car:
  loop_sensed: false
timeline:
  - {at: 0.5s, want: support}
  - {at: 4.5s, vehicle_ohm: open}
