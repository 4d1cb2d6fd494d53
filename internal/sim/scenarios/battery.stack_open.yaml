version: 1
description: A busbar in the pack has parted. Every brick is sound, but the pack reads 0 V.
duration: 14s
car:
  stack: open
timeline:
  - {at: 5s, want: support}
