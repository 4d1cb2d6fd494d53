version: 1
description: A bench pack's key switch chatters, and it precharges every three seconds.
duration: 22s
car:
  profile: bench
timeline:
  - {at: 0.5s, every: 3s, for: 2s, want: support}
