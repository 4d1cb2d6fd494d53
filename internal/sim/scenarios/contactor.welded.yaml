version: 1
description: The positive contactor welds while closed, and is found out when the car powers down.
duration: 10s
timeline:
  - {at: 0.5s, want: support}
  - {at: 3s, positive: welded}
  - {at: 4s, want: standby}
