version: 1
description: A heater sticks on, so the contactors open on 60 A when the car powers down.
duration: 10s
timeline:
  - {at: 0.5s, want: support}
  - {at: 3.5s, link_load_ohm: 6}
  - {at: 5s, want: standby}
