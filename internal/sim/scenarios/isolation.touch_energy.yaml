version: 1
description: An 800 V conversion has so much Y capacitance that a pole stores over 0.2 J.
duration: 20s
car:
  profile: bench
  running: true
  want: support
  bricks: 192
  y_f: 4u
  insulation_ohm: 4M
