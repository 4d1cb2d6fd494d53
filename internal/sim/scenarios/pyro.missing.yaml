version: 1
description: The pyro fuse's connector was left off after a repair.
duration: 8s
car:
  pyro: missing
timeline:
  - {at: 0.5s, want: support}
