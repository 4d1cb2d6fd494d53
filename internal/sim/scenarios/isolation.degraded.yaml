version: 1
description: Damp in the compressor leaves 260 kilohms from the link's negative pole to chassis.
duration: 20s
car:
  firmware: 2023
  running: true
  want: support
  leak_ohm: 260k
  leak_position: 0
