version: 1
description: The pyro fuse fires and splits the pack.
duration: 10s
timeline:
  - {at: 0.5s, want: support}
  - {at: 4.5s, pyro: blown}
