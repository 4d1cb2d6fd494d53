version: 1
description: The compressor's HV connector is pulled.
duration: 10s
timeline:
  - {at: 0.5s, want: support}
  - {at: 4.5s, vehicle_ohm: open}
