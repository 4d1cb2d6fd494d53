version: 1
description: A corroded pin adds 45 ohms to the loop, and the car does not notice.
duration: 10s
timeline:
  - {at: 0.5s, want: support}
  - {at: 4.5s, vehicle_ohm: 45}
