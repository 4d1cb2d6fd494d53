version: 1
description: The pack overheats.
duration: 10s
car:
  temperature_degc: 48
timeline:
  - {at: 0.5s, want: support}
  - {at: 4s, temperature_degc: 66}
