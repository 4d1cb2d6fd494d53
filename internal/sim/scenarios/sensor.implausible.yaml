version: 1
description: The pack's temperatures stay not available, on a car that closes all the same.
duration: 25s
car:
  lost_sensor: temperature
  notices: false
timeline:
  - {at: 0.5s, want: support}
