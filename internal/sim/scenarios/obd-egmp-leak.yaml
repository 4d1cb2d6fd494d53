version: 1
description: An E-GMP whose pack leaks to chassis. It holds P0AA6 and will not close.
car:
  profile: hyundai-egmp
  running: true
  want: support
  leak_ohm: 120k
  leak_side: internal
