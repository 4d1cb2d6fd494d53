# A scenario as version 1 of the format has it. It must load for ever: never edit it.
version: 1
description: >
  A lid that rattles
  on a cold morning.
duration: 12
car:
  firmware: 2021
  hvil_nodes: 3
  temperature_degc: -4.5
  running: true
  want: drive
timeline:
  - {at: 2s, every: 4s, for: 1500ms, lid_ohm: open}
  - at: 9.5
    leak_ohm: 1.5M
    leak_position: 0.25
