version: 1
description: Brick 37's sense wire has corroded, so its reading drops under the bleed resistor.
duration: 10s
car:
  firmware: 2021
  odd_brick_sense_ohm: 4
timeline:
  - {at: 0.5s, want: support}
