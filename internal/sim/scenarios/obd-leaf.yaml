version: 1
description: A Leaf behind its OBD socket, with a weak cell.
car:
  profile: nissan-leaf
  running: true
  want: support
  odd_brick_v: -0.4
