version: 1
description: An E-GMP that had a leak, which has dried. It stays blocked until clear-codes.
duration: 5s
car:
  profile: hyundai-egmp
  running: true
  want: support
  isolation_phase_s: 1
timeline:
  - {at: 0s, for: 1.5s, leak_ohm: 120k, leak_side: internal}
